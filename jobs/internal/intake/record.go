package intake

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// record gathers what is kept of one import.
type record struct {
	journal.Import
	parts   []journal.Part
	about   message.Text
	hashing *errgroup.Group
	cancel  context.CancelFunc
}

// startRecord hashes the file on another core while it is being read.
func startRecord(ctx context.Context, env *work.Env, kind ImportKind, file fetch.File, options ImportOptions) *record {
	r := &record{hashing: &errgroup.Group{}, Import: journal.Import{
		Kind: string(kind), File: file.Name, Bytes: file.Size, Layout: options.Layout,
		Actor: env.Actor, Via: cmp.Or(options.via, "command"), At: env.Now(), ReceivedAt: options.ReceivedAt,
	}}
	r.about = options.form.About
	ctx, r.cancel = context.WithCancel(ctx)
	r.hashing.Go(func() (err error) {
		r.SHA256, err = hashOf(ctx, file)
		return err
	})
	return r
}

func hashOf(ctx context.Context, file fetch.File) (string, error) {
	hash, content, buffer := sha256.New(), file.Open(), make([]byte, 64<<10)
	for ctx.Err() == nil {
		runtime.Gosched() // the reader decodes ahead on this core too, and must not wait for it
		n, err := content.Read(buffer)
		hash.Write(buffer[:n])
		if errors.Is(err, io.EOF) {
			return hex.EncodeToString(hash.Sum(nil)), nil
		}
		if err != nil {
			return "", err
		}
	}
	return "", ctx.Err()
}

// stop ends the hashing of a file that was refused, before the file is closed.
func (r *record) stop() {
	r.cancel()
	_ = r.hashing.Wait() // store has reported any failure that matters
}

func (r *record) add(part journal.Part) { r.parts = append(r.parts, part) }

// months returns those of the record's parts, in order.
func (r *record) months() []billing.Month {
	months := lists.Distinct(r.parts, func(p journal.Part) billing.Month { return p.Month })
	slices.Sort(months)
	return slices.DeleteFunc(months, func(m billing.Month) bool { return m == 0 })
}

// store keeps the record, and gives result its ID.
func (r *record) store(tx *sql.Tx, result *Imported) error {
	if err := r.hashing.Wait(); err != nil {
		return err
	}
	r.Outcome = journal.Outcome{
		Unit: result.Unit, New: result.New, Changed: result.Changed, Same: result.Same,
		Replaced: result.Replaced[:min(len(result.Replaced), mostAudited)], Warnings: result.Warnings, About: r.about.English,
	}
	r.Said = result.Said.Of(slices.Concat(r.Replaced, r.Warnings)...)
	if !r.about.IsZero() {
		r.Said.Add(r.about)
	}
	var err error
	result.ID, err = tx.RecordImport(r.Import, r.parts)
	return err
}

// Imports lists the records of imports, oldest first.
func Imports(ctx context.Context, env *work.Env) ([]journal.Import, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]journal.Import, error) { return tx.Imports(0) })
}
