package work

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// BatchSize bounds how many contracts or documents are loaded at once.
const BatchSize = 500

// CommittedAtOnce bounds how long other writers wait for a job's transaction.
const CommittedAtOnce = 4 * BatchSize

// BatchResult is what a committed transaction adds to the report.
type BatchResult struct {
	Issued   []billing.Summary
	Holds    []sql.Hold
	Accruals []Growth
	// Superseded are the planned invoices that a changed declaration has cancelled.
	Superseded []billing.Summary
}

// Add takes in the result of another batch.
func (d *BatchResult) Add(more BatchResult) {
	d.Issued, d.Holds, d.Accruals = append(d.Issued, more.Issued...), append(d.Holds, more.Holds...), append(d.Accruals, more.Accruals...)
	d.Superseded = append(d.Superseded, more.Superseded...)
}

// InTransactions calls do for size contracts at a time, each in its own transaction. do must check again what is
// still to do, since another process may have done it meanwhile.
func (r *Run) InTransactions(ctx context.Context, ids []billing.ContractID, size int, do func(*sql.Tx, []billing.ContractID) (BatchResult, error)) error {
	for i, some := range slices.Collect(slices.Chunk(ids, size)) {
		did, err := Write(ctx, r.Store, func(tx *sql.Tx) (BatchResult, error) { return do(tx, some) })
		if err != nil {
			return err
		}
		for _, summary := range did.Issued {
			if r.DryRun {
				summary.Number = billing.Number{}
			}
			r.Report.Issued = append(r.Report.Issued, summary)
		}
		for _, doc := range did.Superseded {
			r.Notef("planned invoice %s of contract %s is cancelled, since the declaration for %s has changed", doc.Number, doc.Contract, doc.Month)
		}
		r.Report.Superseded += len(did.Superseded)
		r.Report.Holds = append(r.Report.Holds, WithCures(did.Holds)...)
		r.Report.Accruals = append(r.Report.Accruals, did.Accruals...)
		ReportProgress(r.Progress, string(r.Report.Job), i*size+len(some), len(ids))
	}
	return nil
}

// ReleaseStale removes the job's holds on contract-months that no longer wait for it, and those that a clock which was ahead has left.
func (r *Run) ReleaseStale(ctx context.Context, waits func(sql.Hold) bool) error {
	holds, err := Read(ctx, r.Store, (*sql.Tx).Holds)
	holds = slices.DeleteFunc(holds, func(h sql.Hold) bool {
		return h.Job != string(r.Report.Job) || !r.Covers(h.Contract) || waits(h) && h.Since <= max(r.Day, r.Today())
	})
	if err != nil || len(holds) == 0 {
		return err
	}
	return r.Store.Write(ctx, func(tx *sql.Tx) error {
		for _, hold := range holds {
			if err := tx.Release(hold.Job, hold.Month, []billing.ContractID{hold.Contract}); err != nil {
				return err
			}
		}
		return nil
	})
}
