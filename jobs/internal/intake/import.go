package intake

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	mostWarnings = 30
	mostReplaced = 1000
	// mostAudited is how many of an import's replacements its audit record repeats.
	mostAudited = 20
)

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
	load func(context.Context, *importer) error
}

// importKinds are in the order that lets each find what it refers to.
func importKinds() []importKind {
	return []importKind{
		{"contracts", "contract", importContracts},
		{"points", "point", importPoints},
		{"rates", "rate", importRates},
		{"prices", "monthly series", importPrices},
		{"imbalance", "monthly series", importImbalance},
		{meterFiles, "point-month", importMeters},
		{forecastFiles, "contract-month", importForecasts},
		{"openings", "entry", importOpenings},
		{"payments", "payment", importPayments},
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
	Confirmed  bool // takes figures that look like a wrong unit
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
	Replaced []string   `json:"replaced"` // in words, with old and new values
	Warnings []string   `json:"warnings"`
	// LeftOut are the rows of a statement that are no incoming payment in hryvnias.
	LeftOut []billing.LeftOutRow `json:"left_out,omitempty"`

	filings []billing.Filing // of a file for one consumer, to tell that consumer of
}

func (i Imported) String() string {
	return fmt.Sprintf("%s: %s: %d new, %d changed, %d already stored", i.File, work.Count(i.New+i.Changed+i.Same, i.Unit), i.New, i.Changed, i.Same)
}

// add counts one of an archive's files.
func (i *Imported) add(member Imported) {
	i.Unit = member.Unit
	i.New += member.New
	i.Changed += member.Changed
	i.Same += member.Same
	i.Replaced = append(i.Replaced, member.Replaced[:min(len(member.Replaced), mostReplaced+1-len(i.Replaced))]...)
	i.Warnings = append(i.Warnings, member.Warnings[:min(len(member.Warnings), mostWarnings-len(i.Warnings))]...)
	i.LeftOut = append(i.LeftOut, member.LeftOut...)
	i.filings = append(i.filings, member.filings...)
}

// Details returns a line for each thing that the import replaced, left out or warns of.
func (i Imported) Details() []string {
	var lines []string
	for _, change := range i.Replaced {
		lines = append(lines, "replaced: "+change)
	}
	for _, row := range i.LeftOut {
		lines = append(lines, "left out: "+row.String())
	}
	for _, warning := range i.Warnings {
		lines = append(lines, "note: "+warning)
	}
	return lines
}

// importer is the state of one file's import.
type importer struct {
	ImportOptions
	env              *work.Env
	file             fetch.File
	result           Imported
	unlistedWarnings int // warnings beyond the bound
	unlistedChanges  int // replacements beyond the bound
}

// ImportFile loads the file at path, whole or not at all.
func ImportFile(ctx context.Context, env *work.Env, kind ImportKind, path string, options ImportOptions) (Imported, error) {
	file, release, err := OpenFile(path)
	if err != nil {
		return Imported{}, err
	}
	defer release()
	return importAny(ctx, env, kind, file, options)
}

// OpenFile copies a pipe aside, since readers may go over a file twice.
func OpenFile(path string) (fetch.File, func(), error) {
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

// importAny loads a file, or all the files of an archive as one.
func importAny(ctx context.Context, env *work.Env, kind ImportKind, file fetch.File, options ImportOptions) (Imported, error) {
	const mostFromConsumer = 64 << 20
	if !archive.Is(file) {
		return importOne(ctx, env, kind, file, options)
	}
	limit := int64(fetch.MaxFileBytes)
	if options.OnlyContracts != nil {
		limit = mostFromConsumer
	}
	all := Imported{File: file.Name, Kind: kind, Replaced: []string{}, Warnings: []string{}}
	err := env.Store.Atomically(ctx, func(store *sql.Store) error {
		return archive.Each(file, limit, func(member fetch.File) error {
			one, err := importOne(ctx, env.WithStore(store), kind, member, options)
			all.add(one)
			return err
		})
	})
	return all, err
}

func importOne(ctx context.Context, env *work.Env, kind ImportKind, file fetch.File, options ImportOptions) (Imported, error) {
	i := slices.IndexFunc(importKinds(), func(k importKind) bool { return k.name == kind })
	switch now := env.Now(); {
	case i < 0:
		var names []string
		for _, name := range ImportKinds() {
			names = append(names, string(name))
		}
		return Imported{}, work.WrongCallf("there is no kind of file %q; %s", kind, billing.DidYouMean(string(kind), names))
	case options.Consent != billing.ByRight && kind != forecastFiles:
		return Imported{}, work.WrongCallf("--accept is for forecasts only")
	case options.ReceivedAt.After(now):
		return Imported{}, work.WrongCallf("--received-at is in the future; give the time that the file came, in Kyiv")
	case options.ReceivedAt.IsZero():
		options.ReceivedAt = now
	}
	options.ReceivedAt = options.ReceivedAt.Truncate(time.Second)
	imp := &importer{ImportOptions: options, env: env, file: file}
	imp.result = Imported{File: file.Name, Kind: kind, Unit: importKinds()[i].unit, Replaced: []string{}, Warnings: []string{}}
	imp.file.Decimal, imp.file.Dates, imp.file.Confirmed, imp.file.Warn = options.Decimal, options.Dates, options.Confirmed, imp.warn
	if err := importKinds()[i].load(ctx, imp); err != nil {
		if _, refused := errors.AsType[*fetch.Refusal](err); !refused {
			err = fmt.Errorf("%s: %w", file.Name, err)
		}
		return Imported{}, err
	}
	if imp.unlistedWarnings > 0 {
		imp.result.Warnings = append(imp.result.Warnings, fmt.Sprintf("… and %d more", imp.unlistedWarnings))
	}
	if imp.unlistedChanges > 0 {
		imp.result.Replaced = append(imp.result.Replaced, fmt.Sprintf("… and %d more", imp.unlistedChanges))
	}
	if r := &imp.result; r.New+r.Changed+r.Same == 0 && len(r.Warnings)+len(r.LeftOut) == 0 {
		imp.warn("the file has a header and no figures")
	}
	return imp.result, nil
}

func (imp *importer) warn(warning string) {
	if len(imp.result.Warnings) == mostWarnings {
		imp.unlistedWarnings++
	} else {
		imp.result.Warnings = append(imp.result.Warnings, warning)
	}
}

// replaced records what has given way to the file.
func (imp *importer) replaced(changes ...string) {
	told := min(len(changes), mostReplaced-len(imp.result.Replaced))
	imp.result.Replaced = append(imp.result.Replaced, changes[:told]...)
	imp.unlistedChanges += len(changes) - told
}

// save runs the import's one transaction, and records it when it changed anything.
func (imp *importer) save(ctx context.Context, change func(*sql.Tx) (sql.Saved, error)) error {
	return imp.env.Store.Write(ctx, func(tx *sql.Tx) error {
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
			imp.file.Warnf("this may bear on %s; `rakhunok run settle` shows any difference", work.Count(more, "settled contract-month"))
		}
		detail := imp.result.String()
		if imp.Consent != billing.ByRight {
			detail += "; accepted as " + string(imp.Consent)
		}
		if imp.Confirmed {
			detail += "; with --confirm"
		}
		if changes := imp.result.Replaced; len(changes) > 0 {
			detail += "; replaced: " + strings.Join(changes[:min(len(changes), mostAudited)], "; ")
		}
		return imp.env.Audit(tx, "import "+string(imp.result.Kind), "", detail, "")
	})
}

func contractIndex(tx *sql.Tx) (billing.ContractIndex, error) {
	contracts, err := tx.AllContracts()
	return billing.IndexContracts(contracts), err
}
