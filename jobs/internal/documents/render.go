package documents

import (
	"cmp"
	"context"
	"maps"
	"os"
	"slices"
	"sync"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/receivables"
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
	options := papers.Options{
		Complaints: settings.Documents.Complaints, Emergency: map[string]string{"": settings.Documents.Emergency},
		Least: settings.Sanctions.Least, Mix: settings.EnergyMix, Calendar: settings.Calendar,
	}
	for name, operator := range settings.Operators {
		options.Emergency[name] = operator.Emergency
	}
	if path := settings.Documents.LogoFile; path != "" {
		var err error
		if options.Logo, err = os.ReadFile(path); err != nil {
			return nil, message.Errorf("documents.logo: %w", err)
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
	const piece = 24 // small, so that even a short list is loaded while its start is rendered
	all := Rendered{files: map[billing.Number][]sql.File{}, faults: map[billing.Number]error{}}
	return all, pool.Overlapped(slices.Chunk(numbers, piece), func(some []billing.Number) (pool.Batch, error) {
		return printer.Rendering(ctx, env, some, func(made Rendered) error {
			maps.Copy(all.files, made.files)
			maps.Copy(all.faults, made.faults)
			return nil
		})
	})
}

// Download returns one of a document's files, or the zero File. A cancelled document's is made anew, marked as such and not stored.
func (printer *Printer) Download(ctx context.Context, env *work.Env, doc billing.Summary, name string) (papers.File, error) {
	var files []papers.File
	var err error
	if doc.Cancelled == 0 {
		files, err = printer.AsIssued(ctx, env, doc.Number)
	} else {
		files, err = printer.cancelled(ctx, env, doc.Number)
	}
	i := slices.IndexFunc(files, func(f papers.File) bool { return f.Name == name })
	if i < 0 {
		return papers.File{}, err
	}
	if doc.Cancelled != 0 {
		files[i].Name = cancelledPrefix + name
	}
	return files[i], err
}

const cancelledPrefix = "cancelled_"

// AsIssued returns a document's stored files.
func (printer *Printer) AsIssued(ctx context.Context, env *work.Env, number billing.Number) ([]papers.File, error) {
	rendered, err := printer.Render(ctx, env, []billing.Number{number})
	files, fault := rendered.Of(number)
	return files, cmp.Or(err, fault)
}

func (printer *Printer) cancelled(ctx context.Context, env *work.Env, number billing.Number) ([]papers.File, error) {
	renderer, rendererErr := printer.renderer()
	b, err := work.Read(ctx, env.Store, func(tx *sql.Tx) (batch, error) { return loadUnrendered(env, tx, []billing.Number{number}) })
	if err := cmp.Or(rendererErr, err); err != nil {
		return nil, err
	}
	return renderer.RenderCancelled(b.docs[0], b.histories[b.docs[0].Contract], b.standings[0])
}

// batch is some documents' stored files, and all that it takes to render the others.
type batch struct {
	files     map[billing.Number][]sql.File
	docs      []billing.Document // without files
	standings []papers.Standing  // one for each of docs
	histories map[billing.ContractID][]billing.Movement
}

func loadBatch(ctx context.Context, env *work.Env, numbers []billing.Number) (batch, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (b batch, err error) {
		files, err := tx.Files(numbers)
		lacking := slices.DeleteFunc(slices.Clone(numbers), func(n billing.Number) bool { return files[n] != nil })
		if err == nil && len(lacking) > 0 {
			b, err = loadUnrendered(env, tx, lacking)
		}
		b.files = files
		return b, err
	})
}

func loadUnrendered(env *work.Env, tx *sql.Tx, numbers []billing.Number) (b batch, err error) {
	if b.docs, err = tx.Documents(sql.DocumentFilter{Numbers: numbers}); err != nil {
		return b, err
	}
	for i, doc := range b.docs {
		b.docs[i].ActDate = env.Settings.Documents.ActDating.Of(doc.Summary)
	}
	contracts, err := tx.Contracts(lists.Distinct(b.docs, func(d billing.Document) billing.ContractID { return d.Contract })...)
	if err != nil {
		return b, err
	}
	if b.histories, err = loadHistories(env, tx, contracts); err != nil {
		return b, err
	}
	if b.standings, err = loadStandings(env, tx, contracts, b.docs); err != nil {
		return b, err
	}
	return b, tx.LoadHours(slices.DeleteFunc(slices.Clone(b.docs), func(d billing.Document) bool { return d.Kind == billing.Planned }))
}

func loadHistories(env *work.Env, tx *sql.Tx, contracts []billing.Contract) (map[billing.ContractID][]billing.Movement, error) {
	histories, err := receivables.Histories(tx, contracts, receivables.Resuming{})
	movements := make(map[billing.ContractID][]billing.Movement, len(histories))
	for _, h := range histories {
		movements[h.Contract] = env.Settings.Documents.ActDating.Applied(h.Movements)
	}
	return movements, err
}

// leads returns each contract's, worked out by whichever core first needs it.
func (b batch) leads() map[billing.ContractID]func() books.Lead {
	docs := map[billing.ContractID][]billing.Summary{}
	for _, doc := range b.docs {
		docs[doc.Contract] = append(docs[doc.Contract], doc.Summary)
	}
	leads := make(map[billing.ContractID]func() books.Lead, len(docs))
	for id := range docs {
		leads[id] = sync.OnceValue(func() books.Lead { return books.NewLead(b.histories[id], docs[id]...) })
	}
	return leads
}

// Rendering loads documents, and returns the work of making their missing files. It stores them, and then gives use all the files.
func (printer *Printer) Rendering(ctx context.Context, env *work.Env, numbers []billing.Number, use func(Rendered) error) (pool.Batch, error) {
	b, err := loadBatch(ctx, env, numbers)
	if err != nil {
		return pool.Batch{}, err
	}
	result := Rendered{files: b.files, faults: map[billing.Number]error{}}
	if len(b.docs) == 0 {
		return pool.Batch{Use: func([]error) error { return use(result) }}, nil
	}
	renderer, err := printer.renderer()
	made, leads := make([][]papers.File, len(b.docs)), b.leads()
	render := func(i int) (err error) {
		made[i], err = renderer.RenderFrom(b.docs[i], leads[b.docs[i].Contract](), b.standings[i])
		return err
	}
	keep := func(faults []error) error {
		for i, doc := range b.docs {
			result.faults[doc.Number] = faults[i]
			for _, file := range made[i] {
				result.files[doc.Number] = append(result.files[doc.Number], sql.File(file))
			}
		}
		unrendered := lists.Distinct(b.docs, func(d billing.Document) billing.Number { return d.Number })
		if err := env.Store.Write(ctx, func(tx *sql.Tx) error { return tx.KeepFiles(unrendered, result.files) }); err != nil {
			return err
		}
		return use(result)
	}
	return pool.Batch{Count: len(b.docs), Do: render, Use: keep}, err
}
