package intake

import (
	"cmp"
	"context"
	"errors"
	"os"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	mostWarnings = 30
	mostReplaced = 1000
	// mostAudited is how many of an import's replacements its audit record repeats.
	mostAudited = 20
	// mostFromConsumer is the bytes that a consumer's file may unpack to.
	mostFromConsumer = 64 << 20
	// mostConsumersHeadings is the room for its titles and headings.
	mostConsumersHeadings = 2 << 20
)

// importer is the state of one file's import.
type importer struct {
	ImportOptions
	remarks
	env       *work.Env
	file      fetch.File
	result    Imported
	record    *record
	inArchive bool
}

// ImportFile loads the file at path, whole or not at all.
func ImportFile(ctx context.Context, env *work.Env, kind ImportKind, path string, options ImportOptions) (Imported, error) {
	file, release, err := OpenFile(path)
	if err != nil {
		return Imported{}, err
	}
	defer release()
	options.reach = cmp.Or(options.reach, fewEnough)
	return importAny(ctx, env, kind, file, options)
}

// ImportSent loads a file that a clerk or a program has sent, or that a form has made.
func ImportSent(ctx context.Context, env *work.Env, kind ImportKind, file fetch.File, options ImportOptions) (Imported, error) {
	options.via, options.reach = cmp.Or(options.via, "the desk"), cmp.Or(options.reach, fewEnough)
	return importAny(ctx, env, kind, file, options)
}

// OpenFile copies a pipe aside, since readers may go over a file twice.
func OpenFile(path string) (fetch.File, func(), error) {
	handle, err := os.Open(path)
	if err != nil {
		return fetch.File{}, nil, message.Errorf("%w; check the file's name", err)
	}
	info, err := handle.Stat()
	if err == nil && info.Mode().IsRegular() {
		return fetch.File{Name: path, Content: handle, Size: info.Size()}, func() { _ = handle.Close() }, nil
	}
	defer handle.Close()
	if err == nil && info.IsDir() {
		err = message.Errorf("%s is a folder; name the files in it", path)
	}
	if err != nil {
		return fetch.File{}, nil, err
	}
	return fetch.Spool(path, handle, fetch.MaxFileBytes)
}

// importAny loads a file, or all the files of an archive as one.
func importAny(ctx context.Context, env *work.Env, name ImportKind, file fetch.File, options ImportOptions) (Imported, error) {
	kind, err := findKind(name)
	if err != nil {
		return Imported{}, err
	}
	options, described, err := options.complete(env, name)
	if err != nil {
		return Imported{}, err
	}
	file.Name = archive.ReadableName(file.Name)
	record := startRecord(ctx, env, name, file, options)
	defer record.stop()
	if options.OnlyContracts != nil {
		file.HeadingRoom = new(int64(mostConsumersHeadings))
	}
	var result Imported
	if archive.Is(file) {
		result, err = importArchive(ctx, env, kind, file, options, described, record)
	} else {
		result, err = newImporter(env, kind, file, options, described, record).run(ctx, kind)
	}
	if err == nil {
		_ = work.CheckData(ctx, env.Options, env.Store) // this only notes the first data; the next opening reports any fault
		result.Months = record.months()
		result.addAftermath(ctx, env, record, options.reach)
	}
	return result, err
}

func importArchive(ctx context.Context, env *work.Env, kind importKind, file fetch.File, options ImportOptions, described *layout.Layout, record *record) (Imported, error) {
	limit := int64(fetch.MaxFileBytes)
	if options.OnlyContracts != nil {
		limit = mostFromConsumer
	}
	all := Imported{File: file.Name, Kind: kind.name, Replaced: []string{}, Warnings: []string{}}
	err := env.Store.Atomically(ctx, func(store *sql.Store) error {
		err := archive.Each(file, limit, func(member fetch.File) error {
			imp := newImporter(env.WithStore(store), kind, member, options, described, record)
			imp.inArchive = true
			one, err := imp.run(ctx, kind)
			all.add(one)
			return err
		})
		if err != nil {
			return err
		}
		return store.Write(ctx, func(tx *sql.Tx) error { return record.store(tx, &all) })
	})
	return all, err
}

func newImporter(env *work.Env, kind importKind, file fetch.File, options ImportOptions, described *layout.Layout, record *record) *importer {
	imp := &importer{ImportOptions: options, env: env, file: file, record: record, result: Imported{File: file.Name, Kind: kind.name, Unit: kind.unit}}
	imp.file.Decimal, imp.file.Dates, imp.file.Confirmed = options.Decimal, options.Dates, options.Confirmed
	imp.file.Layout, imp.file.Trace, imp.file.Hear = described, &journal.Trace{}, imp.warn
	return imp
}

func (imp *importer) run(ctx context.Context, kind importKind) (Imported, error) {
	err := kind.load(ctx, imp)
	if err == nil {
		return imp.result, nil
	}
	if _, refused := errors.AsType[*fetch.Refusal](err); !refused {
		err = message.Errorf("%s: %w", imp.file.Name, err)
	}
	return Imported{}, err
}

// save runs the import's one transaction, with its record.
func (imp *importer) save(ctx context.Context, change func(*sql.Tx) (sql.Saved, error)) error {
	return imp.env.Store.Write(ctx, func(tx *sql.Tx) error {
		before, err := tx.CountReviews()
		if err != nil {
			return err
		}
		saved, err := change(tx)
		if err != nil {
			return err
		}
		after, err := tx.CountReviews()
		if err != nil {
			return err
		}
		imp.warnOfReviews(after - before)
		imp.conclude(saved)
		if saved.New+saved.Changed > 0 {
			err = imp.audit(tx)
		}
		if err != nil || imp.inArchive {
			return err
		}
		return imp.record.store(tx, &imp.result)
	})
}

func (imp *importer) alertFirst(warning message.Text) {
	imp.file.Trace.Alert(warning)
	imp.warnFirst(warning)
}

func (imp *importer) conclude(saved sql.Saved) {
	r := &imp.result
	if saved == (sql.Saved{}) && len(imp.warnings)+len(r.LeftOut) == 0 {
		imp.warn(message.New("the file has a header and no figures"))
	}
	r.New, r.Changed, r.Same = saved.New, saved.Changed, saved.Same
	r.Replaced, r.Warnings = imp.lists(&r.Said)
	r.ofReviews = imp.ofReviews
	r.Alerts, r.OldLinks = r.Said.Add(imp.file.Trace.Alerts...), imp.oldLinks
}

func (imp *importer) audit(tx *sql.Tx) error {
	contract, err := work.ExactID(tx, imp.form.Contract)
	if err != nil {
		return err
	}
	return imp.env.Audit(tx, message.New("import %s", imp.result.Kind), contract, imp.auditDetail(), imp.form.Reason)
}

func (imp *importer) auditDetail() message.Text {
	parts := []message.Text{message.Or(imp.form.About, imp.result.Message())}
	if imp.Consent != billing.ByRight {
		parts = append(parts, message.New("accepted as %s", imp.Consent))
	}
	if imp.Confirmed {
		parts = append(parts, message.New("with --confirm"))
	}
	return imp.withChanges(message.Join(parts, "; "))
}

// withChanges adds the first of what was replaced to a detail of the audit record.
func (r *remarks) withChanges(detail message.Text) message.Text {
	if len(r.replacements) == 0 {
		return detail
	}
	return message.New("%s; %s", detail, message.New("replaced: %s", message.Join(r.replacements[:min(len(r.replacements), mostAudited)], "; ")))
}

func contractIndex(tx *sql.Tx) (billing.ContractIndex, error) {
	contracts, err := tx.AllContracts()
	return billing.IndexContracts(contracts), err
}
