package jobs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/sql"
)

const mostWarnings = 30

// ImportKind names what a file holds.
type ImportKind string

// The kinds that other jobs import too.
const (
	meterFiles    ImportKind = "meters"
	forecastFiles ImportKind = "forecasts"
)

type importKind struct {
	name ImportKind
	unit string // what its counts count
	load func(*importer, context.Context) error
}

// importKinds are in the order that lets each find what it refers to.
func importKinds() []importKind {
	return []importKind{
		{"contracts", "contract", (*importer).contracts},
		{"points", "point", (*importer).points},
		{"rates", "rate", (*importer).rates},
		{"prices", "monthly series", (*importer).prices},
		{"imbalance", "monthly series", (*importer).imbalance},
		{meterFiles, "point-month", (*importer).meters},
		{forecastFiles, "contract-month", (*importer).forecasts},
		{"openings", "entry", (*importer).openings},
		{"payments", "payment", (*importer).payments},
	}
}

// ImportKinds lists the kinds of file.
func ImportKinds() []ImportKind {
	var names []ImportKind
	for _, kind := range importKinds() {
		names = append(names, kind.name)
	}
	return names
}

// ImportOptions say how a file came and how it is written.
type ImportOptions struct {
	ReceivedAt time.Time // zero for now
	Consent    billing.Consent
	Decimal    fetch.DecimalMark
	Dates      fetch.DateOrder
	// OnlyContracts and OnlyOperators limit whose forecasts and whose meter data the file may give.
	OnlyContracts []billing.ContractID
	OnlyOperators []string
}

// Imported is what one file changed.
type Imported struct {
	File     string     `json:"file"`
	Kind     ImportKind `json:"kind"`
	Unit     string     `json:"unit"`
	New      int        `json:"new"`
	Changed  int        `json:"changed"`
	Same     int        `json:"unchanged"`
	Warnings []string   `json:"warnings"`

	filings []billing.Filing // of a file for one consumer, to tell that consumer of
}

func (i Imported) String() string {
	return fmt.Sprintf("%s: %s: %d new, %d changed, %d already stored", i.File, Count(i.New+i.Changed+i.Same, i.Unit), i.New, i.Changed, i.Same)
}

// importer is the state of one file's import.
type importer struct {
	*Service
	ImportOptions
	store    *sql.Store
	file     fetch.File
	result   Imported
	unlisted int // warnings beyond the bound
}

// ImportFile loads the file at path, whole or not at all.
func (s *Service) ImportFile(ctx context.Context, kind ImportKind, path string, options ImportOptions) (Imported, error) {
	file, release, err := openFile(path)
	if err != nil {
		return Imported{}, err
	}
	defer release()
	return s.importInto(ctx, s.store, kind, file, options)
}

// openFile copies a pipe aside, since readers may go over a file twice.
func openFile(path string) (fetch.File, func(), error) {
	handle, err := os.Open(path)
	if err != nil {
		return fetch.File{}, nil, fmt.Errorf("%w; check the file's name", err)
	}
	info, err := handle.Stat()
	if err == nil && info.Mode().IsRegular() {
		return fetch.File{Name: path, Content: handle, Size: info.Size()}, func() { _ = handle.Close() }, nil
	}
	defer handle.Close()
	if err == nil && info.IsDir() {
		err = fmt.Errorf("%s is a folder; name the files in it", path)
	}
	if err != nil {
		return fetch.File{}, nil, err
	}
	return fetch.Spool(path, handle, fetch.MaxFileBytes)
}

// importInto loads a file, or all the files of an archive as one.
func (s *Service) importInto(ctx context.Context, store *sql.Store, kind ImportKind, file fetch.File, options ImportOptions) (Imported, error) {
	const mostFromConsumer = 64 << 20
	if !archive.Is(file) {
		return s.importOne(ctx, store, kind, file, options)
	}
	limit := int64(fetch.MaxFileBytes)
	if options.OnlyContracts != nil {
		limit = mostFromConsumer
	}
	all := Imported{File: file.Name, Kind: kind, Warnings: []string{}}
	err := store.Atomically(ctx, func(store *sql.Store) error {
		return archive.Each(file, limit, func(member fetch.File) error {
			one, err := s.importOne(ctx, store, kind, member, options)
			all.Unit, all.New, all.Changed, all.Same = one.Unit, all.New+one.New, all.Changed+one.Changed, all.Same+one.Same
			all.Warnings, all.filings = append(all.Warnings, one.Warnings[:min(len(one.Warnings), mostWarnings-len(all.Warnings))]...), append(all.filings, one.filings...)
			return err
		})
	})
	return all, err
}

func (s *Service) importOne(ctx context.Context, store *sql.Store, kind ImportKind, file fetch.File, options ImportOptions) (Imported, error) {
	i := slices.IndexFunc(importKinds(), func(k importKind) bool { return k.name == kind })
	switch now := s.options.Now(); {
	case i < 0:
		var names []string
		for _, name := range ImportKinds() {
			names = append(names, string(name))
		}
		return Imported{}, wrongCallf("there is no kind of file %q; %s", kind, billing.DidYouMean(string(kind), names))
	case options.Consent != billing.ByRight && kind != forecastFiles:
		return Imported{}, wrongCallf("--accept is for forecasts only")
	case options.ReceivedAt.After(now):
		return Imported{}, wrongCallf("--received-at is in the future; give the time that the file came, in Kyiv")
	case options.ReceivedAt.IsZero():
		options.ReceivedAt = now
	}
	options.ReceivedAt = options.ReceivedAt.Truncate(time.Second)
	imp := &importer{Service: s, ImportOptions: options, store: store, file: file}
	imp.result = Imported{File: file.Name, Kind: kind, Unit: importKinds()[i].unit, Warnings: []string{}}
	imp.file.Decimal, imp.file.Dates, imp.file.Warn = options.Decimal, options.Dates, imp.warn
	if err := importKinds()[i].load(imp, ctx); err != nil {
		if _, refused := errors.AsType[*fetch.Refusal](err); !refused {
			err = fmt.Errorf("%s: %w", file.Name, err)
		}
		return Imported{}, err
	}
	if imp.unlisted > 0 {
		imp.result.Warnings = append(imp.result.Warnings, fmt.Sprintf("… and %d more", imp.unlisted))
	}
	if r := &imp.result; r.New+r.Changed+r.Same == 0 && len(r.Warnings) == 0 {
		imp.warn("the file has a header and no figures")
	}
	return imp.result, nil
}

func (imp *importer) warn(warning string) {
	if len(imp.result.Warnings) == mostWarnings {
		imp.unlisted++
	} else {
		imp.result.Warnings = append(imp.result.Warnings, warning)
	}
}

// save runs the import's one transaction, and records it when it changed anything.
func (imp *importer) save(ctx context.Context, change func(*sql.Tx) (sql.Saved, error)) error {
	return imp.store.Write(ctx, func(tx *sql.Tx) error {
		before, err := tx.CountReviews()
		if err != nil {
			return err
		}
		saved, err := change(tx)
		imp.result.New, imp.result.Changed, imp.result.Same = saved.New, saved.Changed, saved.Same
		if err != nil || saved.New+saved.Changed == 0 {
			return err
		}
		after, err := tx.CountReviews()
		if err != nil {
			return err
		}
		if more := after - before; more > 0 {
			imp.file.Warnf("this may bear on %s; `rakhunok run settle` shows any difference", Count(more, "settled contract-month"))
		}
		detail := imp.result.String()
		if imp.Consent != billing.ByRight {
			detail += "; accepted as " + string(imp.Consent)
		}
		return imp.audit(tx, "import "+string(imp.result.Kind), "", detail, "")
	})
}

func contractIndex(tx *sql.Tx) (billing.ContractIndex, error) {
	contracts, err := tx.AllContracts()
	return billing.IndexContracts(contracts), err
}
