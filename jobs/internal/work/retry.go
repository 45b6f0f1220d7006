package work

import (
	"context"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/sql"
)

// QuietHolds returns the contract-months that a job holds, and whose inputs have changed and then rested through a moment.
func QuietHolds(env *Env, tx *sql.Tx, job joblist.Job, now time.Time) (map[sql.ContractMonth]time.Time, error) {
	changed, err := tx.ChangedHolds(job)
	maps.DeleteFunc(changed, func(_ sql.ContractMonth, at time.Time) bool { return now.Sub(at) < env.Settings.Issuing.Quiet })
	return changed, err
}

// retry does a job for its quiet holds alone.
func (r *Run) retry(ctx context.Context, do func(context.Context, *Run) error) error {
	job := r.Report.Job
	quiet, err := Read(ctx, r.Store, func(tx *sql.Tx) (map[sql.ContractMonth]time.Time, error) { return QuietHolds(r.Env, tx, job, r.At) })
	if err != nil {
		return err
	}
	r.retried = map[billing.ContractID]bool{}
	defer func() { r.retried = nil }()
	for held := range quiet {
		r.retried[held.Contract] = true
	}
	if err := do(ctx, r); err != nil {
		return err
	}
	return r.Store.Write(ctx, func(tx *sql.Tx) error { return tx.MarkChangesSeen(job, r.At.Add(-r.Settings.Issuing.Quiet)) })
}

// MayIssue leaves out, in a retry, the contracts whose month is not a quiet hold. It asks within the
// transaction that issues, since an input may have changed after the run began.
func (r *Run) MayIssue(tx *sql.Tx, month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	if r.retried == nil {
		return ids, nil
	}
	quiet, err := QuietHolds(r.Env, tx, r.Report.Job, r.At)
	return slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool { return quiet[sql.ContractMonth{Contract: id, Month: month}].IsZero() }), err
}
