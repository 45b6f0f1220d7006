package overview

import (
	"cmp"
	"context"
	"errors"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// JobStatus is a job's last run and its next.
type JobStatus struct {
	Job         joblist.Job `json:"job"`
	Last        *sql.Run    `json:"last_run"`
	LastSuccess time.Time   `json:"last_success,omitzero"`
	Next        time.Time   `json:"next_run,omitzero"` // when a daemon runs
}

func jobStatuses(env *work.Env, tx *sql.Tx) ([]JobStatus, error) {
	var statuses []JobStatus
	for _, job := range joblist.Names() {
		last, lastErr := tx.LastRun(sql.RunFilter{Job: job})
		good, goodErr := tx.LastRun(sql.RunFilter{Job: job, Outcomes: []sql.Outcome{sql.Done, sql.Held}})
		if err := errors.Join(lastErr, goodErr); err != nil {
			return nil, err
		}
		status := JobStatus{Job: joblist.Job(job), LastSuccess: good.Finished, Next: env.Settings.Schedules[job].Next(env.Now())}
		if last.ID != 0 {
			status.Last = &last
		}
		statuses = append(statuses, status)
	}
	return statuses, nil
}

// Vitals are the figures that monitoring watches.
type Vitals struct {
	Jobs                          []JobStatus
	Holds                         []sql.Hold
	Queued, InTrouble, Unassigned int
	QueueAge                      time.Duration
}

// ReadVitals is cheap enough to call every few seconds.
func ReadVitals(ctx context.Context, env *work.Env) (Vitals, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Vitals, error) {
		jobs, jobsErr := jobStatuses(env, tx)
		holds, holdsErr := tx.Holds()
		queued, oldest, queueErr := tx.QueueSize()
		notices, noticesErr := tx.Notices(sql.NoticeFilter{InTrouble: true})
		payments, paymentsErr := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
		notices, _ = splitUnaddressed(notices)
		vitals := Vitals{Jobs: jobs, Holds: holds, Queued: queued, InTrouble: len(notices), Unassigned: len(payments)}
		if queued > 0 {
			vitals.QueueAge = env.Now().Sub(oldest)
		}
		return vitals, cmp.Or(jobsErr, holdsErr, queueErr, noticesErr, paymentsErr)
	})
}
