package work

import (
	"cmp"
	"context"
	"errors"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/pool"
	"rakhunok/sql"
)

// finishTimeout is how long a run that is being stopped may take to record that.
const finishTimeout = 5 * time.Second

// Record does one job between its two entries in the record of runs, and returns its report. A panic ends that job only.
func Record(ctx context.Context, r *Run, job joblist.Job, do func(context.Context, *Run) error) (Report, error) {
	r.Report = &Report{Job: job, Date: r.Day, DryRun: r.DryRun, Issued: []billing.Summary{}, Holds: []Hold{}}
	entry := sql.Run{Job: string(job), Trigger: cmp.Or(r.Trigger, sql.Manual), Date: r.Day, Started: r.Now()}
	var err error
	if entry.ID, err = Write(ctx, r.Store, func(tx *sql.Tx) (int, error) { return tx.StartRun(entry) }); err != nil {
		return *r.Report, err
	}
	err = pool.Safely(func() error {
		if r.Trigger == sql.NewData && job != joblist.Inbox { // whose new data is files, not inputs of holds
			return r.retry(ctx, do)
		}
		return do(ctx, r)
	})
	entry.Finished, entry.Summary = r.Now(), r.Report.Summary()
	entry.Issued, entry.Held = len(r.Report.Issued), len(r.Report.Holds)
	switch {
	case errors.Is(ctx.Err(), context.Canceled) && err != nil:
		entry.Outcome = sql.Stopped
	case err != nil:
		entry.Outcome, entry.Summary = sql.Broke, err.Error()
	case r.Report.NeedsAttention():
		entry.Outcome = sql.Held
	default:
		entry.Outcome = sql.Done
	}
	return *r.Report, cmp.Or(err, finishRun(ctx, r.Store, entry))
}

// finishRun outlives ctx for a while, so that a stopped run is recorded as one.
func finishRun(ctx context.Context, store *sql.Store, entry sql.Run) error {
	ending, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	stopTimer := context.AfterFunc(ctx, func() { time.AfterFunc(finishTimeout, cancel) })
	defer stopTimer()
	return store.Write(ending, func(tx *sql.Tx) error { return tx.FinishRun(entry) })
}
