package jobs

import (
	"context"
	"errors"
	"iter"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

const (
	// batchSize bounds how much is loaded at once.
	batchSize = 500
	// billedAtOnce bounds how long other writers wait for a transaction that plans or settles.
	billedAtOnce = 4 * batchSize
)

// outcome is what became of one contract: documents, a hold, or nothing to do.
type outcome struct {
	contract billing.ContractID
	docs     []billing.Document
	err      error
}

func (o outcome) hold(job Job, month billing.Month, since billing.Date) sql.Hold {
	hold, ok := errors.AsType[*billing.Hold](o.err)
	if !ok {
		hold = &billing.Hold{Cause: billing.NeedsOffer, Reason: o.err.Error()}
	}
	return sql.Hold{Job: string(job), Contract: o.contract, Month: month, Cause: hold.Cause, Reason: hold.Reason, Figure: hold.Figure, Since: since}
}

// done is what a committed transaction adds to the report.
type done struct {
	issued   []billing.Summary
	holds    []sql.Hold
	accruals []Growth
}

func (d *done) add(more done) {
	d.issued, d.holds, d.accruals = append(d.issued, more.issued...), append(d.holds, more.holds...), append(d.accruals, more.accruals...)
}

// inTransactions gives work size contracts at a time. work must check again what is
// still to do, since another process may have done it meanwhile.
func (r *run) inTransactions(ctx context.Context, ids []billing.ContractID, size int, work func(*sql.Tx, []billing.ContractID) (done, error)) error {
	for i, some := range slices.Collect(slices.Chunk(ids, size)) {
		did, err := write(ctx, r.store, func(tx *sql.Tx) (done, error) { return work(tx, some) })
		if err != nil {
			return err
		}
		for _, summary := range did.issued {
			if r.DryRun {
				summary.Number = billing.Number{}
			}
			r.report.Issued = append(r.report.Issued, summary)
		}
		r.report.Holds = append(r.report.Holds, withCures(did.holds)...)
		r.report.Accruals = append(r.report.Accruals, did.accruals...)
		reportProgress(r.Progress, string(r.report.Job), i*size+len(some), len(ids))
	}
	return nil
}

// conclude issues the outcomes' documents, records their holds, and releases the contracts that have none.
func (r *run) conclude(tx *sql.Tx, month billing.Month, outcomes []outcome) (done, error) {
	var did done
	var docs []billing.Document
	var released []billing.ContractID
	for _, o := range outcomes {
		if o.err == nil {
			docs, released = append(docs, o.docs...), append(released, o.contract)
			continue
		}
		did.holds = append(did.holds, o.hold(r.report.Job, month, r.day))
	}
	if err := r.issue(tx, docs); err != nil {
		return done{}, err
	}
	for _, doc := range docs {
		did.issued = append(did.issued, doc.Summary)
	}
	return did, errors.Join(tx.SaveHolds(did.holds), tx.Release(string(r.report.Job), month, released))
}

// issue is the one way that a document comes to be.
func (r *run) issue(tx *sql.Tx, docs []billing.Document) error {
	if len(docs) == 0 {
		return nil
	}
	if err := r.settings.Complete(); err != nil {
		return err
	}
	if r.needsBackdate() {
		return wrongCallf("mail is configured, so documents dated %s would really go out; add --backdate if you mean that", r.day)
	}
	if err := tx.Issue(docs); err != nil {
		return asWrongCall(err)
	}
	if err := r.queueDocuments(tx, docs); err != nil {
		return err
	}
	return r.rematchForDocuments(tx, docs)
}

func asWrongCall(err error) error {
	if backdated, ok := errors.AsType[*sql.BackdatedError](err); ok {
		return wrongCallf("%s", backdated)
	}
	return err
}

// releaseStale removes the job's holds on contract-months that no longer wait for it.
func (r *run) releaseStale(ctx context.Context, waits func(sql.Hold) bool) error {
	holds, err := read(ctx, r.store, (*sql.Tx).Holds)
	holds = slices.DeleteFunc(holds, func(h sql.Hold) bool { return h.Job != string(r.report.Job) || !r.covers(h.Contract) || waits(h) })
	if err != nil || len(holds) == 0 {
		return err
	}
	return r.store.Write(ctx, func(tx *sql.Tx) error {
		for _, hold := range holds {
			if err := tx.Release(hold.Job, hold.Month, []billing.ContractID{hold.Contract}); err != nil {
				return err
			}
		}
		return nil
	})
}

// place gives a document its part and, where it takes the place of a cancelled one, that one's number.
// month holds all the contract's documents of the document's month.
func place(doc *billing.Document, month []billing.Summary) {
	for _, other := range month {
		switch {
		case other.Kind != doc.Kind:
		case doc.Kind == billing.Correction:
			doc.Part = other.Part + 1
		case other.Part == doc.Part && other.Cancelled != 0:
			doc.Replaces = other.Number
		}
	}
}

// inMonthBatches cuts items that come in order of month into batches of one month each.
func inMonthBatches[T any](items iter.Seq[T], monthOf func(T) billing.Month) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		var batch []T
		for item := range items {
			if len(batch) == batchSize || len(batch) > 0 && monthOf(batch[0]) != monthOf(item) {
				if !yield(batch) {
					return
				}
				batch = nil
			}
			batch = append(batch, item)
		}
		if len(batch) > 0 {
			yield(batch)
		}
	}
}
