package overview

import (
	"cmp"
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
)

// taxAheadDays is how long before a registration's deadline the operator is told, which leaves working days around a weekend.
const taxAheadDays = 4

func ofPayment(p billing.Payment, _ billing.Date) Concern {
	cure := message.Command("rakhunok payments assign %s --contract ID --reason TEXT", p.ID)
	return Concern{
		Text: message.New("payment %s of %s UAH on %s is unmatched: %s", p.ID, p.Amount, p.Date, p.Reason()), Cure: cure,
		alert: alert{
			cause: "payment " + p.ID.String(), title: fmt.Sprintf("payment %s waits", p.ID), atOnce: true,
			text: withCure(fmt.Sprintf("Payment %s of %s UAH on %s waits: %s", p.ID, p.Amount, p.Date, p.Why), cure.English),
		},
	}
}

func ofRefund(r matching.PossibleRefund, _ billing.Date) Concern {
	return concernOf(r, "").alertedDaily(true, "refund "+r.ID.String(), "money went to a consumer")
}

func ofLapsed(l receivables.Lapsed, _ billing.Date) Concern {
	return concernOf(l, l.Contract).alertedDaily(true, "lapsed "+l.Number, "a prepayment is for days outside its contract")
}

func ofObligation(o receivables.Obligation, today billing.Date) Concern {
	return concernOf(o, o.Contract).alertedDaily(o.Due != 0 && o.Due <= today+warnAheadDays, "owed "+o.Ref, "a payment to a consumer is due")
}

func ofOldDebt(d receivables.OldDebt, _ billing.Date) Concern { return concernOf(d, d.Contract) }

func ofExcess(b billing.Balance, _ billing.Date) Concern {
	return Concern{
		Text:     message.New("contract %s: sanctions are invoiced %s UAH beyond their accrual", b.Contract, b.Excess.Sum()),
		Cure:     message.Command("rakhunok sanctions credit --contract %s --reason TEXT", work.ShellWord(b.Contract)),
		Contract: b.Contract,
	}
}

func (s Status) tax() *tax.Status { return cmp.Or(s.VAT, &tax.Status{}) }

func ofTaxRevision(r tax.Revision, _ billing.Date) Concern { return concernOf(r, r.Contract) }

func ofUntaxedPayment(p tax.WaitingPayment, today billing.Date) Concern {
	return concernOf(p, "").alertedBefore(p.Deadline, today, p.ID.String())
}

func ofTaxDrafts(u tax.Unexported, today billing.Date) Concern {
	return concernOf(u, "").alertedBefore(u.Deadline, today, "drafts")
}

func (c Concern) alertedBefore(registration, today billing.Date, matter string) Concern {
	isNear := registration != 0 && registration <= today+taxAheadDays
	return c.alertedDaily(isNear, fmt.Sprintf("vat %s %s", registration, matter), "tax invoices must be registered by "+registration.String())
}
