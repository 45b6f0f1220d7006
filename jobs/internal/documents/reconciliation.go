package documents

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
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
	return reconciliationFile(renderer, act)
}

func reconciliationFile(renderer *papers.Renderer, act books.Reconciliation) (papers.File, error) {
	file, err := renderer.ReconciliationOf(act)
	file.Name = papers.SafeName(string(act.Contract)) + "_reconciliation.pdf"
	return file, err
}

// ExportReconciliations writes the act of each contract that has anything to show into a folder, and counts them.
func (printer *Printer) ExportReconciliations(ctx context.Context, env *work.Env, days billing.Period, folder string) (int, error) {
	renderer, rendererErr := printer.renderer()
	acts, err := accounting.ReconcileEach(ctx, env, "", days)
	if err := cmp.Or(rendererErr, err, env.Settings.Complete(), os.MkdirAll(folder, 0o750)); err != nil {
		return 0, err
	}
	taken := map[string]int{}
	for _, act := range acts {
		file, err := reconciliationFile(renderer, act)
		if taken[strings.ToLower(file.Name)]++; taken[strings.ToLower(file.Name)] > 1 { // as for the contracts 1/2 and 1.2
			file.Name = fmt.Sprint(taken[strings.ToLower(file.Name)], "_", file.Name)
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		if err := file.Save(filepath.Join(folder, file.Name)); err != nil {
			return 0, err
		}
	}
	return len(acts), nil
}
