package documents

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// Printer makes documents' files.
type Printer struct {
	renderer func() (*papers.Renderer, error) // made on first use, so that a missing logo stops only what needs it
}

// NewPrinter reads nothing yet.
func NewPrinter(settings configs.Settings) *Printer {
	return &Printer{sync.OnceValues(func() (*papers.Renderer, error) { return newRenderer(settings) })}
}

// Load reports whether files can be made.
func (printer *Printer) Load() error {
	_, err := printer.renderer()
	return err
}

func newRenderer(settings configs.Settings) (*papers.Renderer, error) {
	options := papers.Options{Complaints: settings.Documents.Complaints, Emergency: map[string]string{"": settings.Documents.Emergency}}
	for name, operator := range settings.Operators {
		options.Emergency[name] = operator.Emergency
	}
	if path := settings.Documents.LogoFile; path != "" {
		var err error
		if options.Logo, err = os.ReadFile(path); err != nil {
			return nil, fmt.Errorf("documents.logo: %w", err)
		}
	}
	return papers.NewRenderer(options)
}

// Rendered is documents' files, and for each document that has none, why.
type Rendered struct {
	files  map[billing.Number][]sql.File
	faults map[billing.Number]error
}

// Of returns a document's files, or why it has none.
func (r Rendered) Of(number billing.Number) ([]papers.File, error) {
	files := make([]papers.File, len(r.files[number]))
	for i, file := range r.files[number] {
		files[i] = papers.File(file)
	}
	return files, r.faults[number]
}

// Render returns the files of at most a batch of documents. Each document is rendered once, on all
// cores, and its files are stored before anyone sees them, so they always come back byte for byte.
func (printer *Printer) Render(ctx context.Context, env *work.Env, numbers []billing.Number) (Rendered, error) {
	result := Rendered{faults: map[billing.Number]error{}}
	var docs []billing.Document
	var movements map[billing.ContractID][]billing.Movement
	var owners map[billing.ContractID]companies.History
	err := env.Store.Read(ctx, func(tx *sql.Tx) (err error) {
		if result.files, err = tx.Files(numbers); err != nil {
			return err
		}
		numbers = slices.DeleteFunc(slices.Clone(numbers), func(n billing.Number) bool { return result.files[n] != nil })
		if len(numbers) == 0 {
			return nil
		}
		if docs, err = tx.Documents(sql.DocumentFilter{Numbers: numbers}); err != nil {
			return err
		}
		ids := lists.Distinct(docs, func(d billing.Document) billing.ContractID { return d.Contract })
		if movements, err = tx.Movements(ids, 0); err != nil {
			return err
		}
		if owners, err = companies.OfAll(tx, ids); err != nil {
			return err
		}
		return tx.LoadHours(slices.DeleteFunc(slices.Clone(docs), func(d billing.Document) bool { return d.Kind == billing.Planned }))
	})
	if err != nil || len(docs) == 0 {
		return result, err
	}
	renderer, err := printer.renderer()
	if err != nil {
		return result, err
	}
	made := make([][]papers.File, len(docs))
	faults := pool.Each(len(docs), func(i int) (err error) {
		doc := docs[i]
		dating := env.Settings.Documents.ActDating
		doc.ActDate = dating.Of(doc.Summary)
		made[i], err = renderer.Render(doc, dating.Applied(owners[doc.Contract].Labelled(movements[doc.Contract])))
		return err
	})
	for i, doc := range docs {
		result.faults[doc.Number] = faults[i]
		for _, file := range made[i] {
			result.files[doc.Number] = append(result.files[doc.Number], sql.File(file))
		}
	}
	return result, env.Store.Write(ctx, func(tx *sql.Tx) error { return tx.KeepFiles(numbers, result.files) })
}
