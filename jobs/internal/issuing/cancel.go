package issuing

import (
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/joblist"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Cancel withdraws a document that was issued in error. It stays on record, and the next run of
// its job issues another in its place from the inputs as they then are.
func Cancel(ctx context.Context, env *work.Env, number billing.Number, dating work.Dating, reason string) (billing.Summary, error) {
	if err := work.NeedReason(reason); err != nil {
		return billing.Summary{}, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: dating})
	if err != nil {
		return billing.Summary{}, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.Summary, error) {
		doc, err := work.FindDocument(tx, number)
		if err != nil {
			return billing.Summary{}, err
		}
		if doc.Cancelled != 0 {
			return billing.Summary{}, work.WrongCallf("%s was already cancelled on %s", number, doc.Cancelled)
		}
		later, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{doc.Contract}, After: number})
		if err != nil {
			return billing.Summary{}, err
		}
		for _, other := range slices.Backward(later) {
			if other.Cancelled == 0 && restsOn(other, doc.Summary) {
				return billing.Summary{}, work.WrongCallf("%s was worked out from %s; cancel %[1]s first", other.Number, number)
			}
		}
		if err := tx.Cancel(doc.Summary, r.Day, reason); err != nil {
			return billing.Summary{}, work.AsWrongCall(err)
		}
		if _, err := matching.RematchWeighed(env, tx, r.Day); err != nil {
			return billing.Summary{}, err
		}
		ref := number.String()
		_, err = tx.Queue(delivery.NoticesFor(env, doc.Consumer, sql.Notice{
			Kind: billing.CancellationNotice, Cause: ref, Contract: doc.Contract, Day: r.Day, Ref: ref, Details: billing.NoticeDetails{Text: reason},
		}))
		if err != nil {
			return billing.Summary{}, err
		}
		doc.Cancelled = r.Day
		return doc.Summary, env.Audit(tx, "cancel", doc.Contract, fmt.Sprintf("%s: %s of %s, %s UAH", number, doc.Kind, doc.Month, doc.Charge), reason)
	})
}

// restsOn reports whether a later document of the same contract was worked out from an earlier one, or with it.
func restsOn(later, earlier billing.Summary) bool {
	if earlier.Side() == billing.SanctionsSide || later.Side() == billing.SanctionsSide {
		return later.Side() == earlier.Side()
	}
	return later.Month == earlier.Month && later.Kind != billing.Planned && (later.Side() == earlier.Side() || earlier.Settles())
}

// JobFor returns the job that issues documents like this one.
func JobFor(doc billing.Summary) joblist.Job {
	switch {
	case doc.Side() == billing.SanctionsSide:
		return joblist.Penalties
	case doc.Kind == billing.Planned:
		return joblist.Invoice
	}
	return joblist.Settle
}
