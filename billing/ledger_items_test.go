package billing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func (b *book) items(day string, rules billing.DemandRules) billing.Items {
	return billing.Ledger{}.Advanced(b.movements, Date(day), Date(day)).Items(rules)
}

// listed writes "serial owed demand day" for each item.
func listed(items billing.Items) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = fmt.Sprintf("%s %s %s %s", strings.TrimPrefix(item.Ref, "2025-00000"), item.Owed(), item.Demand, item.PayBy.Format("01-02"))
	}
	return strings.Join(parts, "; ")
}

func TestASmallSumWaitsForTheNextInvoiceAndGoesWithIt(t *testing.T) {
	b, rules := newBook("fixed-price"), billing.DemandRules{Least: Money("1")}
	b.debt("2025-05-15", "100")
	b.pay("2025-05-15", "99.01")
	Equal(t, "alone", listed(b.items("2025-06-01", rules)), "1 0.99 with-next 05-15")
	Equal(t, "at the least sum", listed(b.items("2025-06-01", billing.DemandRules{Least: Money("0.99")})), "1 0.99 now 05-15")
	next := b.invoice(billing.Planned, "2025-07", "2025-06-12", "2025-06-16", "200")
	Equal(t, "with the next", listed(b.items("2025-06-12", rules).AskedBy(next)), "1 0.99 later 06-16; 3 200.00 later 06-16")
	bill := billing.NewBill(next, billing.Ledger{}, b.movements, rules)
	Equal(t, "to pay, added and overdue elsewhere", fmt.Sprint(bill.ToPay, bill.Added, bill.OtherOverdue), "200.99 0.99 0.00")
}

func TestSanctionsBeyondTheirAccrualAreNotDemandedOfTheNewestInvoices(t *testing.T) {
	b := newBook("fixed-price")
	for _, day := range []string{"2025-06-12", "2025-07-12"} {
		m := b.movement(b.invoice(billing.Sanctions, day[:7], day, day, "100").Number.String())
		m.Account, m.Sanctions = billing.GeneralAccount, billing.Accrued{Penalty: Money("80"), Interest: Money("20")}
	}
	Equal(t, "of one kind", listed(b.items("2025-08-01", billing.DemandRules{Excess: billing.Accrued{Penalty: Money("90")}})), "1 90.00 now 06-12; 2 20.00 now 07-12")
	Equal(t, "of both", listed(b.items("2025-08-01", billing.DemandRules{Excess: billing.Accrued{Penalty: Money("80"), Interest: Money("20")}})), "1 100.00 now 06-12; 2 0.00 none 07-12")
}

func TestAReplacementInheritsPaymentsAndAnAgreement(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-04-15", "500")
	old := b.debt("2025-05-15", "1000")
	b.pay("2025-05-15", "400", old.Number)
	b.agree(t, agreement("2025-05-16", []string{"2025-000002"}, "2025-06-30=200", "2025-07-30=400"))
	b.replace("2025-000002", "2025-05-20", "2025-05-27", "1100")
	Equal(t, "only the rise is new", b.owed(t, "2025-05-20"), "1 04-15 500.00; 5 05-27 100.00; 5 06-30 200.00; 5 07-30 400.00")
	ledger, _ := b.on(t, Date("2025-05-20"))
	standings := ledger.Covers(b.movements, ledger.Items(billing.DemandRules{})).Standings
	Equal(t, "the old one", fmt.Sprint(standings["2025-000002"].State, " ", standings["2025-000002"].ReplacedBy), "replaced 2025-000005")
	Equal(t, "the new one", fmt.Sprint(standings["2025-000005"].State, standings["2025-000005"].PaidBy), "deferred[{P3 payment 2025-05-15 400.00}]")
}

func TestAPaymentForAnInstalmentAndAnInvoiceLeavesFarInstalmentsAlone(t *testing.T) {
	for stored, want := range map[bool]string{false: "1 07-30 600.00", true: "3 06-16 300.00; 1 07-30 300.00"} {
		b := newBook("fixed-price")
		deferred := b.debt("2025-05-15", "1000")
		b.agree(t, agreement("2025-05-16", first, "2025-06-15=400", "2025-07-30"))
		next := b.invoice(billing.Final, "2025-05", "2025-06-12", "2025-06-16", "300")
		b.pay("2025-06-13", "700", deferred.Number, next.Number)
		b.movement("P4").Pooled = stored
		Equal(t, fmt.Sprint("stored before format 16: ", stored), b.owed(t, "2025-06-13"), want)
	}
}

func TestACancelledCreditMakesNobodyLateForWhatItHadPaid(t *testing.T) {
	b := newBook("fixed-price")
	b.invoice(billing.Planned, "2025-05", "2025-04-22", "2025-05-20", "1000")
	b.invoice(billing.Planned, "2025-05", "2025-04-22", "2025-06-10", "1000")
	credit := b.invoice(billing.Correction, "2025-03", "2025-05-14", "2025-05-21", "-1300")
	b.movement(credit.Number.String()).Voided = Date("2025-06-02")
	store := func(by billing.Summary, day, due string) (withdrawn []billing.Agreement) {
		made, withdrawn := billing.Reopening{By: by, Day: Date(day), Due: Date(due)}.Agreements(b.movements)
		for _, a := range withdrawn {
			b.movement(a.ID.String()).Voided = Date(day)
		}
		for _, a := range made {
			a.ID = billing.AgreementID(len(b.movements) + 1)
			b.movements = append(b.movements, a.Movement())
		}
		return withdrawn
	}
	store(credit, "2025-06-02", "2025-06-09")
	Equal(t, "asked anew", listed(b.items("2025-06-02", billing.DemandRules{}).ReopenedBy(credit.Number)), "1 1000.00 later 06-09; 2 700.00 later 06-10; 2 300.00 later 06-10")
	Equal(t, "sanctions", b.balance(t, "2025-06-09").Sum(), "0.00")

	smaller := b.replace(credit.Number.String(), "2025-06-03", "2025-06-11", "-900")
	Equal(t, "withdrawn", len(store(smaller, "2025-06-03", "2025-06-11")), "2")
	Equal(t, "with a smaller credit", b.owed(t, "2025-06-03"), "2 06-10 700.00; 1 06-11 100.00; 2 06-11 300.00")
}

func TestAReissueForgivesNoDelayThatWasKnown(t *testing.T) {
	b := newBook("fixed-price")
	paid := b.debt("2025-05-15", "1000")
	b.pay("2025-05-15", "1000", paid.Number)
	b.invoice(billing.Planned, "2025-05", "2025-04-22", "2025-05-20", "700")
	b.movement(paid.Number.String()).Voided = Date("2025-05-25")
	heir := b.invoice(billing.Final, "2025-05", "2025-05-28", "2025-06-04", "1000")
	b.movement(heir.Number.String()).Replaced = []billing.Movement{b.movements[0]}
	made, _ := billing.Reopening{By: heir, Day: heir.Issued, Due: heir.Due}.Agreements(b.movements)
	Equal(t, "agreements", made, "[]")
	Equal(t, "owed", b.owed(t, "2025-05-28"), "3 05-20 700.00")
}

func TestEachCompanysMoneyPaysItsOwnDebtsUnlessBothWereStoredInThePool(t *testing.T) {
	for pooled, want := range map[bool]string{false: "1 100.00 now 05-15 | 50.00", true: " | 0.00"} {
		b := newBook("fixed-price")
		b.debt("2025-05-15", "100")
		b.debt("2025-06-16", "200")
		b.pay("2025-06-16", "250")
		for i, company := range []billing.TaxCode{"old", "new", "new"} {
			b.movements[i].Company, b.movements[i].Pooled = company, pooled
		}
		ledger, _ := b.on(t, Date("2025-06-16"))
		Equal(t, "the old one's items and the new one's credit", listed(ledger.Of("old").Items(billing.DemandRules{}))+" | "+ledger.Of("new").Energy.Credit.String(), want)
	}
}

func TestReferencesAreOrderedAsNumbers(t *testing.T) {
	refs := []string{"E10", "2027-000001", "2026-1000000", "E9", "2026-999999"}
	slices.SortFunc(refs, billing.CompareRefs)
	Equal(t, "order", refs, "[2026-999999 2026-1000000 2027-000001 E9 E10]")
}

func TestAnEntryOfAnUnknownKindOrAccountIsRefused(t *testing.T) {
	entry := billing.Entry{Kind: "gift", Amount: Money("1"), Reason: "a letter"}
	Contains(t, entry.Check(billing.Balance{}), `"gift" is no kind of entry`)
	entry.Kind = "payment"
	Contains(t, entry.Check(billing.Balance{}), "is no kind of entry")
	entry.Kind, entry.Account = billing.ManualCharge, "savings"
	Contains(t, entry.Check(billing.Balance{}), "choose energy, general, purchase")
}

func TestAReplacementOfAPooledInvoiceKeepsTheOtherCompanysMoney(t *testing.T) {
	b := newBook("fixed-price")
	b.pay("2025-05-13", "100")
	b.debt("2025-06-13", "100")
	b.movements[0].Company, b.movements[0].Pooled, b.movements[1].Company, b.movements[1].Pooled = "old", true, "new", true
	b.movement(b.replace("2025-000002", "2025-06-20", "2025-06-27", "100").Number.String()).Company = "new"
	Equal(t, "owed", b.owed(t, "2025-06-20"), "")
}

func TestSanctionsThatWereInvoicedInThePoolAreNotInvoicedAgain(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-05-15", "219000")
	b.pay("2025-05-25", "219000")
	b.debt("2025-06-13", "438000")
	_, billed := b.on(t, Date("2025-06-30"))
	invoice := b.movement(b.invoice(billing.Sanctions, "2025-06", "2025-07-12", "2025-07-18", billed.Total.Sum().String()).Number.String())
	invoice.Account, invoice.Sanctions = billing.GeneralAccount, billed.Total
	for i, company := range []billing.TaxCode{"old", "old", "new", "new"} {
		b.movements[i].Company, b.movements[i].Pooled = company, true
	}
	ledger, accrual := b.on(t, Date("2025-07-25"))
	shares := Must(ledger.Shares(accrual, []billing.TaxCode{"old", "new"}, func(day billing.Date) (billing.Accrual, error) {
		_, then := b.on(t, day)
		return then, nil
	}))(t)
	Equal(t, "the old company's", shares[0].Unbilled().Sum(), "0.00")
	Equal(t, "the new one's", shares[1].Unbilled().Sum(), accrual.Total.Minus(billed.Total).Sum().String())
}

func TestMoneyTakenBackFromAVoidPrepaymentPaysTheNewInvoicesMonth(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-04-15", "100")
	void := b.invoice(billing.Planned, "2025-07", "2025-05-22", "2025-06-27", "100")
	b.movement(void.Number.String()).Lapsed = true
	b.pay("2025-05-23", "100", void.Number)
	b.debt("2025-06-13", "100")
	Equal(t, "unpaid", b.unpaid(t, "2025-06-13"), "[100.00 100.00 0.00]")
}

func TestACreditOfSanctionsPaysSanctionsFirstUnlessItWasStoredBefore(t *testing.T) {
	for stored, want := range map[bool]string{false: "1 50.00 now 05-01", true: "2 50.00 now 06-12"} {
		b := newBook("fixed-price")
		b.invoice(billing.Fine, "2025-04", "2025-05-01", "2025-05-01", "50")
		b.invoice(billing.Sanctions, "2025-05", "2025-06-12", "2025-06-12", "50")
		b.invoice(billing.Correction, "2025-06", "2025-07-14", "2025-07-14", "-50")
		for i, penalty := range []string{"0", "50", "-50"} {
			b.movements[i].Account, b.movements[i].Sanctions.Penalty, b.movements[i].Pooled = billing.GeneralAccount, Money(penalty), stored
		}
		Equal(t, fmt.Sprint("stored: ", stored), listed(b.items("2025-07-14", billing.DemandRules{})), want)
	}
}

func TestAPooledCreditOfTheFormerCompanysSanctionsIsNotInvoicedToTheNext(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-05-15", "219000")
	b.invoice(billing.Sanctions, "2025-05", "2025-06-12", "2025-06-19", "900")
	b.invoice(billing.Correction, "2025-05", "2025-06-27", "2025-07-04", "-500")
	for i, company := range []billing.TaxCode{"old", "old", "new"} {
		m := &b.movements[i]
		if m.Company, m.Pooled = company, true; i > 0 {
			m.Account, m.Sanctions.Penalty = billing.GeneralAccount, m.Amount
		}
	}
	ledger, accrual := b.on(t, Date("2025-06-27"))
	shares := Must(ledger.Shares(accrual, []billing.TaxCode{"old", "new"}, func(billing.Date) (billing.Accrual, error) { return accrual, nil }))(t)
	Equal(t, "invoiced to the old one, and left for the new", fmt.Sprint(shares[0].Ledger.Invoiced.Penalty, shares[1].Unbilled().Sum()), "400.00 0.00")
}
