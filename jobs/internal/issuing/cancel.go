package issuing

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Cancel withdraws a document that was issued in error. It stays on record, and the next scheduled
// run of its job issues another in its place from the inputs as they then are.
func Cancel(ctx context.Context, env *work.Env, number billing.Number, dating work.Dating, reason string) (billing.Summary, error) {
	return cancelling(ctx, env, dating, reason, func(r *work.Run, tx *sql.Tx) (billing.Summary, error) {
		doc, err := work.FindDocument(tx, number)
		if err != nil {
			return billing.Summary{}, err
		}
		return cancel(r, tx, doc, reason)
	})
}

// CancelFuture cancels every document that is dated after today, the newest first, and returns them.
func CancelFuture(ctx context.Context, env *work.Env, reason string) ([]billing.Summary, error) {
	return cancelling(ctx, env, work.Dating{}, reason, func(r *work.Run, tx *sql.Tx) (cancelled []billing.Summary, err error) {
		future, err := tx.DatedAfter(r.Day)
		if err == nil && len(future) == 0 {
			err = work.WrongCallf("no document is dated after today, %s", r.Day)
		}
		for i := len(future) - 1; err == nil && i >= 0; i-- {
			var doc billing.Document
			if doc, err = work.FindDocument(tx, future[i].Number); err == nil {
				doc.Summary, err = cancel(r, tx, doc, reason)
			}
			cancelled = append(cancelled, doc.Summary)
		}
		return cancelled, err
	})
}

// cancelling refuses under a clock that has jumped, since a cancellation's date can never be put right.
func cancelling[T any](ctx context.Context, env *work.Env, dating work.Dating, reason string, do func(*work.Run, *sql.Tx) (T, error)) (none T, err error) {
	if err := work.NeedReason(reason); err != nil {
		return none, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: dating})
	if err != nil {
		return none, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (T, error) {
		if jump, err := work.StoredJump(tx, env.Now()); err != nil || jump.Stands() {
			return none, cmp.Or(err, work.WrongCallf("%s", jump.WithCure()))
		}
		return do(r, tx)
	})
}

func cancel(r *work.Run, tx *sql.Tx, doc billing.Document, reason string) (billing.Summary, error) {
	if doc.Cancelled != 0 {
		return billing.Summary{}, work.WrongCallf("%s was already cancelled on %s", doc.Number, doc.Cancelled)
	}
	later, err := restingDocuments(tx, doc.Summary)
	if err != nil {
		return billing.Summary{}, err
	}
	if len(later) > 0 {
		return billing.Summary{}, work.WrongCallf("%s", mustGoFirst(later[0], doc.Summary))
	}
	if err := tx.Cancel(doc.Summary, r.Day, reason); err != nil {
		return billing.Summary{}, r.AsWrongCall(err)
	}
	if !doc.Extra() && doc.Kind != billing.Service { // or the daemon's retry of that hold would bring the document back before the schedule does
		if err := tx.Release(string(JobFor(doc.Summary)), doc.Month, []billing.ContractID{doc.Contract}); err != nil {
			return billing.Summary{}, err
		}
	}
	if _, err := matching.RematchWeighed(r.Env, tx, r.Day); err != nil {
		return billing.Summary{}, err
	}
	if doc.Account == billing.EnergyAccount {
		if err := receivables.TrimWaivers(r.Env, tx, doc.Contract, r.Day, reason); err != nil {
			return billing.Summary{}, err
		}
	}
	doc.Cancelled = r.Day
	if doc.Charge.Sign() < 0 {
		if err := receivables.DeferReopened(r, tx, []billing.Summary{doc.Summary}); err != nil {
			return billing.Summary{}, err
		}
	}
	ref := doc.Number.String()
	_, err = tx.Queue(delivery.NoticesFor(r.Env, doc.Consumer, sql.Notice{
		Kind: billing.CancellationNotice, Cause: ref, Contract: doc.Contract, Day: r.Day, Ref: ref, Details: billing.NoticeDetails{Text: reason},
	}))
	if err != nil {
		return billing.Summary{}, err
	}
	return doc.Summary, r.Audit(tx, message.New("cancel"), doc.Contract, message.New("%s: %s of %s, %s UAH", doc.Number, doc.Kind, doc.Month, doc.Charge), reason)
}

// CancelAll cancels those of some documents that still stand, the last first.
func CancelAll(r *work.Run, tx *sql.Tx, numbers []billing.Number, reason string) error {
	for _, number := range slices.Backward(numbers) {
		doc, err := work.FindDocument(tx, number)
		if err == nil && doc.Cancelled == 0 {
			_, err = cancel(r, tx, doc, reason)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// redeclared is the reason that the consumer reads.
const redeclared = "змінився заявлений обсяг на цей місяць"

func cancelSuperseded(r *work.Run, tx *sql.Tx, numbers []billing.Number) (cancelled []billing.Summary, err error) {
	for _, number := range numbers {
		doc, err := work.FindDocument(tx, number)
		if err = cmp.Or(err, refuseBackdating(r)); err == nil {
			doc.Summary, err = cancel(r, tx, doc, redeclared)
		}
		if err != nil {
			return nil, err
		}
		cancelled = append(cancelled, doc.Summary)
	}
	return cancelled, nil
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
