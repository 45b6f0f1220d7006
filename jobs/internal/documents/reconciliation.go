package documents

import (
	"cmp"
	"context"

	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
)

// Reconciliation returns a reconciliation act as a PDF.
func (printer *Printer) Reconciliation(ctx context.Context, env *work.Env, asked accounting.Reconciling) (papers.File, error) {
	renderer, err := printer.renderer()
	if err = cmp.Or(err, env.Settings.Complete()); err != nil {
		return papers.File{}, err
	}
	act, err := accounting.Reconcile(ctx, env, asked)
	if err != nil {
		return papers.File{}, err
	}
	return renderer.ReconciliationOf(act)
}
