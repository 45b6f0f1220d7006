package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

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

// rendered is documents' files, and for each document that has none, why.
type rendered struct {
	files  map[billing.Number][]sql.File
	faults map[billing.Number]error
}

func (r rendered) of(number billing.Number) ([]papers.File, error) {
	files := make([]papers.File, len(r.files[number]))
	for i, file := range r.files[number] {
		files[i] = papers.File(file)
	}
	return files, r.faults[number]
}

// render returns the files of at most a batch of documents. Each document is rendered once, on all
// cores, and its files are stored before anyone sees them, so they always come back byte for byte.
func (s *Service) render(ctx context.Context, numbers []billing.Number) (rendered, error) {
	result := rendered{faults: map[billing.Number]error{}}
	var docs []billing.Document
	var movements map[billing.ContractID][]billing.Movement
	var owners map[billing.ContractID]companies
	err := s.store.Read(ctx, func(tx *sql.Tx) (err error) {
		if result.files, err = tx.Files(numbers); err != nil {
			return err
		}
		if numbers = slices.DeleteFunc(slices.Clone(numbers), func(n billing.Number) bool { return result.files[n] != nil }); len(numbers) == 0 {
			return nil
		}
		if docs, err = tx.Documents(sql.DocumentFilter{Numbers: numbers}); err != nil {
			return err
		}
		ids := distinct(docs, func(d billing.Document) billing.ContractID { return d.Contract })
		if movements, err = tx.Movements(ids, 0); err != nil {
			return err
		}
		if owners, err = companiesOfAll(tx, ids); err != nil {
			return err
		}
		return tx.LoadHours(slices.DeleteFunc(slices.Clone(docs), func(d billing.Document) bool { return d.Kind == billing.Planned }))
	})
	if err != nil || len(docs) == 0 {
		return result, err
	}
	renderer, err := s.renderer()
	if err != nil {
		return result, err
	}
	made := make([][]papers.File, len(docs))
	faults := inParallel(len(docs), func(i int) (err error) {
		doc := docs[i]
		made[i], err = renderer.Render(doc, owners[doc.Contract].labelled(movements[doc.Contract], doc.Consumer.Code))
		return err
	})
	for i, doc := range docs {
		result.faults[doc.Number] = faults[i]
		for _, file := range made[i] {
			result.files[doc.Number] = append(result.files[doc.Number], sql.File(file))
		}
	}
	return result, s.store.Write(ctx, func(tx *sql.Tx) error { return tx.KeepFiles(numbers, result.files) })
}

// distinct returns the items' keys, each once, in order.
func distinct[T any, Key comparable](items []T, key func(T) Key) []Key {
	var keys []Key
	seen := map[Key]bool{}
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}

func numbersOf(docs []billing.Summary) []billing.Number {
	return distinct(docs, func(d billing.Summary) billing.Number { return d.Number })
}

// Exported counts what Export wrote.
type Exported struct{ Documents, Files int }

// Export writes the chosen documents' files into a folder, each named by contract and number.
// A document that cannot be rendered does not stop the others.
func (s *Service) Export(ctx context.Context, selection Selection, folder string, progress Progress) (Exported, error) {
	const renderBatch = 200
	docs, err := s.Summaries(ctx, selection)
	if err == nil {
		err = os.MkdirAll(folder, 0o750)
	}
	if err != nil {
		return Exported{}, err
	}
	var exported Exported
	var faults []error
	for batch := range slices.Chunk(docs, renderBatch) {
		all, err := s.render(ctx, numbersOf(batch))
		if err != nil {
			return exported, err
		}
		errs := inParallel(len(batch), func(i int) error { return writeFiles(folder, batch[i], all) })
		for i, err := range errs {
			if faults = append(faults, err); err == nil {
				exported.Documents, exported.Files = exported.Documents+1, exported.Files+len(all.files[batch[i].Number])
			} else if all.faults[batch[i].Number] == nil {
				return exported, err // the folder is at fault, not the document
			}
		}
		reportProgress(progress, "export", len(faults), len(docs))
	}
	return exported, errors.Join(faults...)
}

func writeFiles(folder string, doc billing.Summary, all rendered) error {
	files, err := all.of(doc.Number)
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

// Reconciliation returns a contract's reconciliation act for a period as a PDF.
func (s *Service) Reconciliation(ctx context.Context, id billing.ContractID, days billing.Period) (papers.File, error) {
	renderer, err := s.renderer()
	if err = cmp.Or(err, s.settings.Complete()); err != nil {
		return papers.File{}, err
	}
	companies, err := read(ctx, s.store, func(tx *sql.Tx) (companies, error) {
		contract, err := findContract(tx, id)
		if err != nil {
			return companies{}, err
		}
		return companiesOf(tx, contract)
	})
	if err != nil {
		return papers.File{}, err
	}
	contract := companies.contract
	statements, err := s.Statements(ctx, id, days)
	if err != nil {
		return papers.File{}, err
	}
	if days.From == 0 { // an act must name its first day
		first := min(contract.Term.From, statements[0].Days.To)
		for _, statement := range statements {
			if len(statement.Rows) > 0 {
				first = min(first, statement.Rows[0].Date)
			}
		}
		return s.Reconciliation(ctx, id, billing.Period{From: first, To: days.To})
	}
	return renderer.Reconciliation(papers.Parties{Supplier: s.settings.Supplier, Consumer: companies.on(statements[0].Days.To), Contract: contract.ID}, s.today(), statements)
}
