package work

import (
	"context"

	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// DidNothing reports whether the job found nothing to do.
func (r Report) DidNothing() bool { return r.Summary() == sql.NothingToDo }

// AuditRun records who started a run that did something, which the record of runs does not say.
func AuditRun(ctx context.Context, env *Env, report Report) error {
	if report.DidNothing() {
		return nil
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		return env.Audit(tx, message.New("run %s", report.Job), "", report.TellSummary(), "")
	})
}
