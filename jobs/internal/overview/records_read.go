package overview

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Action is one entry of the audit record.
type Action = sql.Action

// PageOfActions returns the audit record, the newest first: one contract's, by its exact number, or for "" all of it.
func PageOfActions(ctx context.Context, env *work.Env, id billing.ContractID, page paging.Page) (actions []Action, hasNext bool, err error) {
	return work.ReadPage(ctx, env.Store, page, func(tx *sql.Tx) ([]Action, error) { return tx.PageOfActions(id, page) })
}

// Broke reports whether the job's last run failed.
func (j JobStatus) Broke() bool { return j.Last != nil && j.Last.Outcome == sql.Broke }
