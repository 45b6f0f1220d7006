package issuing

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// MayGoUnreplaced is false for a settlement: energy that was consumed is always billed.
func MayGoUnreplaced(doc billing.Summary) bool {
	return doc.Kind == billing.Planned || doc.Kind == billing.Sanctions
}

// CancelForGood is Cancel for a planned or sanctions invoice whose place none takes. It may have been cancelled already.
// Sanctions are waived with their invoice, or the next month's would ask for them again.
func CancelForGood(ctx context.Context, env *work.Env, number billing.Number, dating work.Dating, reason string) (billing.Summary, error) {
	return cancelling(ctx, env, dating, reason, func(r *work.Run, tx *sql.Tx) (billing.Summary, error) {
		doc, err := work.FindDocument(tx, number)
		switch {
		case err != nil:
		case !MayGoUnreplaced(doc.Summary):
			err = work.WrongCallf("%s is neither a planned nor a sanctions invoice, so another must take its place; correct its inputs, or enter a credit", number)
		case doc.Cancelled == 0:
			doc.Summary, err = cancel(r, tx, doc, reason)
		default:
			err = checkUnreplaced(tx, doc)
		}
		if err != nil {
			return billing.Summary{}, err
		}
		if isNew, err := tx.LeaveUnreplaced(number); err != nil || !isNew {
			return billing.Summary{}, cmp.Or(err, work.WrongCallf("%s was already cancelled for good", number))
		}
		if doc.Kind == billing.Sanctions {
			err = waive(r, tx, doc, reason)
		}
		return doc.Summary, cmp.Or(err, r.Audit(tx, message.New("cancel for good"), doc.Contract, message.Value(number), reason))
	})
}

// checkUnreplaced knows that any later sanctions invoice has asked for a cancelled one's sums.
func checkUnreplaced(tx *sql.Tx, doc billing.Document) error {
	successor, err := tx.Replacement(doc.Contract, doc.Number)
	if err == nil && doc.Kind == billing.Sanctions {
		var later []billing.Document
		later, err = tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{doc.Contract}, Kinds: []billing.Kind{billing.Sanctions}, After: doc.Number})
		if i := slices.IndexFunc(later, func(d billing.Document) bool { return d.Consumer.Code == doc.Consumer.Code }); i >= 0 {
			successor = later[i].Summary
		}
	}
	if err == nil && successor.Kind != "" {
		err = work.WrongCallf("%s has already taken the place of %s; cancel that one for good", successor.Number, doc.Number)
	}
	return err
}

// waive takes no more than has accrued: a late payment may have lowered that since the invoice.
func waive(r *work.Run, tx *sql.Tx, doc billing.Document, reason string) error {
	day := min(r.Day, doc.Claim.Through)
	p, err := receivables.PositionOf(r.Env, tx, doc.Contract, r.Day)
	if err != nil {
		return err
	}
	p = p.Of(doc.Consumer.Code)
	claim, err := p.ClaimThrough(day)
	if err != nil {
		return err
	}
	var waivers []billing.Entry
	for _, line := range doc.Lines {
		amount := line.Amount
		if unbilled := claim.Unbilled().Of(line.Sanction); unbilled.Cmp(amount) < 0 {
			amount = unbilled
		}
		if amount.Sign() > 0 {
			waivers = append(waivers, billing.Entry{
				Kind: billing.Waiver, Contract: doc.Contract, Date: r.Day, Account: billing.GeneralAccount, Amount: amount, Sanction: line.Sanction, Reason: reason,
				Company: p.Company,
			})
		}
	}
	return receivables.AddAudited(r.Env, tx, waivers)
}
