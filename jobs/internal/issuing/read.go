package issuing

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ReadRestingOn is RestingOn in a transaction of its own.
func ReadRestingOn(ctx context.Context, env *work.Env, doc billing.Summary) ([]string, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]string, error) { return RestingOn(env, tx, doc) })
}
