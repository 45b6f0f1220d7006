package documents

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
)

func numbersOf(docs []billing.Summary) []billing.Number {
	return lists.Distinct(docs, func(d billing.Summary) billing.Number { return d.Number })
}

// Exported counts what Export wrote.
type Exported struct{ Documents, Files int }

// Export writes the chosen documents' files into a folder, each named by contract and number.
// A document that cannot be rendered does not stop the others.
func (printer *Printer) Export(ctx context.Context, env *work.Env, selection Selection, folder string, progress work.Progress) (Exported, error) {
	const renderBatch = 200
	docs, err := Summaries(ctx, env, selection)
	if err == nil {
		err = os.MkdirAll(folder, 0o750)
	}
	if err != nil {
		return Exported{}, err
	}
	var exported Exported
	var faults []error
	for batch := range slices.Chunk(docs, renderBatch) {
		all, err := printer.Render(ctx, env, numbersOf(batch))
		if err != nil {
			return exported, err
		}
		errs := pool.Each(len(batch), func(i int) error { return writeFiles(folder, batch[i], all) })
		for i, err := range errs {
			faults = append(faults, err)
			if err == nil {
				exported.Documents, exported.Files = exported.Documents+1, exported.Files+len(all.files[batch[i].Number])
			} else if all.faults[batch[i].Number] == nil {
				return exported, err // the folder is at fault, not the document
			}
		}
		work.ReportProgress(progress, "export", len(faults), len(docs))
	}
	return exported, errors.Join(faults...)
}

func writeFiles(folder string, doc billing.Summary, all Rendered) error {
	files, err := all.Of(doc.Number)
	for _, file := range files {
		name := papers.SafeName(string(doc.Contract)) + "_" + file.Name
		if doc.Cancelled != 0 {
			_ = os.Remove(filepath.Join(folder, name)) // from an export before the cancellation
			name = "cancelled_" + name
		}
		err = cmp.Or(err, file.Save(filepath.Join(folder, name)))
	}
	return err
}
