package issuing

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ReadRestingOn is RestingOn in a transaction of its own.
func ReadRestingOn(ctx context.Context, env *work.Env, doc billing.Summary) ([]message.Text, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]message.Text, error) { return RestingOn(env, tx, doc) })
}
