package overview

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Actions returns the audit record: one contract's, or all of it.
func Actions(ctx context.Context, env *work.Env, id billing.ContractID) ([]sql.Action, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Action, error) {
		exact, err := work.ExactID(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Actions(exact)
	})
}

// Runs returns the newest runs, of one job or of all. Unless all is set, it leaves out those that had nothing to do.
func Runs(ctx context.Context, env *work.Env, job joblist.Job, all bool, limit int) ([]sql.Run, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Run, error) {
		return tx.Runs(sql.RunFilter{Job: string(job), Eventful: !all, Limit: limit})
	})
}
