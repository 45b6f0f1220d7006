package issuing

import (
	"cmp"
	"errors"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Outcome is what became of one contract: documents, a hold, or nothing to do.
type Outcome struct {
	Contract billing.ContractID
	Docs     []billing.Document
	Err      error
	// OnAllMeters is set where the price uses the supplier's volume.
	OnAllMeters bool
	// Supersedes are planned invoices that a new declaration has ended. They are cancelled when Docs are issued.
	Supersedes []billing.Number

	bodies []sql.Body // of Docs, once they are sealed
}

// Seal writes out the documents for storing, after which they must not change. It needs no database,
// and is quickest right after the calculation, while the figures are still in the processor's cache.
func (o *Outcome) Seal(r *work.Run) (err error) {
	dateActs(r, o.Docs)
	o.bodies = make([]sql.Body, len(o.Docs))
	for i := 0; err == nil && i < len(o.Docs); i++ {
		o.bodies[i], err = sql.BodyOf(&o.Docs[i])
	}
	return err
}

// Hold turns the outcome's error into a hold. An error that names no cause is put down to the offer.
func (o Outcome) Hold(job joblist.Job, month billing.Month, since billing.Date) sql.Hold {
	hold, ok := errors.AsType[*billing.Hold](o.Err)
	if !ok {
		hold = billing.NewHold(billing.NeedsOffer, message.Of(o.Err))
	}
	return sql.Hold{Job: string(job), Contract: o.Contract, Month: month, Since: since, OnAllMeters: o.OnAllMeters, Draft: o.draft(job)}.Because(hold)
}

// IssueOrHold issues the outcomes' documents, records their holds, and releases the contracts that have none.
func IssueOrHold(r *work.Run, tx *sql.Tx, month billing.Month, outcomes []Outcome) (work.BatchResult, error) {
	var did work.BatchResult
	var docs []billing.Document
	var bodies []sql.Body
	var released []billing.ContractID
	var superseded []billing.Number
	var kept []sql.Hold
	for _, o := range outcomes {
		if o.Err == nil {
			docs, released = append(docs, o.Docs...), append(released, o.Contract)
			superseded = append(superseded, o.Supersedes...)
			bodies = append(append(bodies, o.bodies...), make([]sql.Body, len(o.Docs)-len(o.bodies))...)
			continue
		}
		hold := o.Hold(r.Report.Job, month, r.Day)
		did.Holds = append(did.Holds, hold)
		if isPremature(r, hold) {
			released = append(released, o.Contract)
		} else {
			kept = append(kept, hold)
		}
	}
	var err error
	if did.Superseded, err = cancelSuperseded(r, tx, superseded); err != nil {
		return work.BatchResult{}, err
	}
	if err := issue(r, tx, docs, bodies); err != nil {
		return work.BatchResult{}, err
	}
	for _, doc := range docs {
		did.Issued = append(did.Issued, doc.Summary)
	}
	return did, errors.Join(tx.SaveHolds(kept), tx.Release(string(r.Report.Job), month, released))
}

// isPremature reports whether a hold is only told, and not kept: nothing is late for a month that is not over.
// One that waits for a person's word is kept, so that the word can be given.
func isPremature(r *work.Run, h sql.Hold) bool {
	isOver := h.Month < r.Day.Month()
	return r.Report.Job == joblist.Settle && !isOver && h.Cause != billing.NeedsApproval && h.Cause != billing.NeedsReview
}

// Issue is the one way that a document comes to be.
func Issue(r *work.Run, tx *sql.Tx, docs []billing.Document) error {
	return issue(r, tx, docs, make([]sql.Body, len(docs)))
}

func issue(r *work.Run, tx *sql.Tx, docs []billing.Document, bodies []sql.Body) error {
	if len(docs) == 0 {
		return nil
	}
	if err := cmp.Or(r.Settings.Complete(), refuseBackdating(r)); err != nil {
		return err
	}
	dateActs(r, docs)
	if err := tx.IssueWritten(docs, bodies); err != nil {
		return r.AsWrongCall(err)
	}
	if err := delivery.QueueDocuments(r.Env, tx, docs); err != nil {
		return err
	}
	if err := matching.RematchForDocuments(r, tx, docs); err != nil {
		return err
	}
	var replacements []billing.Summary
	for _, doc := range docs {
		if doc.Replaces != (billing.Number{}) {
			replacements = append(replacements, doc.Summary)
		}
	}
	return receivables.DeferReopened(r, tx, replacements)
}

func dateActs(r *work.Run, docs []billing.Document) {
	for i := range docs {
		if doc := &docs[i]; doc.HasAct() {
			doc.ActDate, doc.Place = r.Settings.Documents.ActDating.Of(doc.Summary), r.Settings.Documents.Place
		}
	}
}

func refuseBackdating(r *work.Run) error {
	if r.NeedsBackdate() {
		return work.WrongCallf("mail is configured, so documents dated %s would really go out; add --backdate if you mean that", r.Day)
	}
	return nil
}

// SetPart numbers a correction or an extra invoice within its month, and points a reissued document to the cancelled one that it replaces.
// Pass all of the contract's documents of that month.
func SetPart(doc *billing.Document, month []billing.Summary) {
	for _, other := range month {
		switch {
		case other.Kind != doc.Kind || other.Extra() != doc.Extra() || (other.Side() == billing.FineSide) != (doc.Side() == billing.FineSide):
		case doc.Kind == billing.Correction || doc.Extra():
			doc.Part = max(doc.Part, other.Part+1)
		case other.Part == doc.Part && other.Cancelled != 0:
			doc.Replaces = other.Number
		}
	}
	if doc.Kind != billing.Correction || doc.Side() == billing.SanctionsSide {
		return
	}
	for _, other := range month { // a correction replaces the last document of its side, if that is a cancelled correction
		if other.Side() == doc.Side() {
			if doc.Replaces = (billing.Number{}); other.Kind == billing.Correction && other.Cancelled != 0 {
				doc.Replaces = other.Number
			}
		}
	}
}
