package closing

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// TryExtra returns the invoice that InvoiceExtra would issue, without a number, and keeps nothing.
func TryExtra(ctx context.Context, env *work.Env, o Ordering) (doc billing.Summary, err error) {
	err = env.Store.DryRun(ctx, func(store *sql.Store) error {
		doc, err = InvoiceExtra(ctx, env.WithStore(store), o)
		return err
	})
	doc.Number = billing.Number{}
	return doc, err
}
