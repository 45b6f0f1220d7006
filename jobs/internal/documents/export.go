package documents

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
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
	// A contract's documents go in one batch, so that its history is read once.
	slices.SortStableFunc(docs, func(a, b billing.Summary) int { return a.Contract.Compare(b.Contract) })
	var exported Exported
	var faults []error
	write := func(some []billing.Summary, all Rendered) error {
		if err := addSignedArchives(ctx, env, all, numbersOf(some)); err != nil {
			return err
		}
		for i, err := range pool.Each(len(some), func(i int) error { return writeFiles(folder, some[i], all) }) {
			faults = append(faults, err)
			if err == nil {
				exported.Documents, exported.Files = exported.Documents+1, exported.Files+len(all.files[some[i].Number])
			} else if all.faults[some[i].Number] == nil {
				return err // the folder is at fault, not the document
			}
		}
		work.ReportProgress(progress, "export", len(faults), len(docs))
		return nil
	}
	err = pool.Overlapped(slices.Chunk(docs, renderBatch), func(some []billing.Summary) (pool.Batch, error) {
		return printer.Rendering(ctx, env, numbersOf(some), func(all Rendered) error { return write(some, all) })
	})
	return exported, cmp.Or(err, errors.Join(faults...))
}

// addSignedArchives names each like 2025-000015-act-signed.zip. Should a file have been signed again, the later ones are numbered.
func addSignedArchives(ctx context.Context, env *work.Env, all Rendered, numbers []billing.Number) error {
	archives, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.SignedArchive, error) { return tx.SignedArchives(numbers) })
	copies := map[string]int{}
	for _, archive := range archives {
		name := strings.TrimSuffix(papers.NameOf(archive.Number, papers.Part(archive.Part)), ".pdf") + "-signed"
		if copies[name]++; copies[name] > 1 {
			name += fmt.Sprint("-", copies[name])
		}
		all.files[archive.Number] = append(all.files[archive.Number], sql.File{Name: name + ".zip", Own: archive.Content})
	}
	return err
}

func writeFiles(folder string, doc billing.Summary, all Rendered) error {
	files, err := all.Of(doc.Number)
	for _, file := range files {
		name := papers.SafeName(string(doc.Contract)) + "_" + file.Name
		if doc.Cancelled != 0 {
			_ = os.Remove(filepath.Join(folder, name)) // from an export before the cancellation
			name = cancelledPrefix + name
		}
		err = cmp.Or(err, file.Save(filepath.Join(folder, name)))
	}
	return err
}
