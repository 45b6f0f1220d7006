package tax

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	dayMark         = "vat drafted through"
	firstNumberMark = "vat_first_number"
	// batchSize is small, since a contract without a checkpoint brings all the documents that it has ever had.
	batchSize = 100
)

// job is the state of one drafting.
type job struct {
	settings        vat.Settings
	day             billing.Date
	fresh, replaced int
	dropped         int
	revisions       []vat.Document
}

// Draft drafts every tax invoice and correction that is due by the run's day. It reads only the contracts that have new facts.
func Draft(ctx context.Context, r *work.Run) error {
	if r.Settings.VAT == nil {
		r.Notef("config.yaml has no vat section, so no tax invoices are drafted")
		return nil
	}
	if r.Month != 0 {
		r.Notef("each tax document follows from those before it, so --month does not narrow the drafting")
	}
	if _, err := issuerOf(r.Env); err != nil {
		return err
	}
	j := job{settings: *r.Settings.VAT}
	ids, err := work.Write(ctx, r.Store, func(tx *sql.Tx) (ids []billing.ContractID, err error) {
		if j.day, err = draftedThrough(r.Env, tx); err != nil {
			return nil, err
		}
		if j.day > r.Day { // or the later documents would be taken back
			r.Notef("tax invoices were drafted through %s already, and stay as of that day", j.day)
		}
		j.day = max(j.day, r.Day)
		if err := tx.SetMark(dayMark, j.day.String()); err != nil {
			return nil, err
		}
		return j.undrafted(tx)
	})
	if err != nil {
		return err
	}
	err = r.InTransactions(ctx, slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !r.Covers(id) }), batchSize, j.batch)
	if err != nil {
		return err
	}
	j.report(r)
	return r.Store.Read(ctx, func(tx *sql.Tx) error { return reportStanding(r, tx) })
}

// draftedThrough is never after today, where a clock that was ahead may have left the mark.
func draftedThrough(env *work.Env, tx *sql.Tx) (day billing.Date, err error) {
	mark, err := tx.Mark(dayMark)
	err = cmp.Or(err, day.UnmarshalText([]byte(mark)))
	return min(day, env.Today()), err
}

// rules are all that drafts depend on beside the database.
func (j *job) rules() string { return fmt.Sprint(vat.Rules, j.settings) }

// undrafted returns the contracts to draft. Until the first export a new first_number starts the series anew.
func (j *job) undrafted(tx *sql.Tx) ([]billing.ContractID, error) {
	first := strconv.Itoa(j.settings.FirstNumber)
	mark, err := tx.Mark(firstNumberMark)
	if err == nil && mark != first {
		err = cmp.Or(tx.RestartTaxSeries(max(j.settings.FirstNumber, 1)), tx.SetMark(firstNumberMark, first))
	}
	if err != nil {
		return nil, err
	}
	return tx.Undrafted(j.rules())
}

func (j *job) batch(tx *sql.Tx, ids []billing.ContractID) (work.BatchResult, error) {
	from, err := tx.TaxCheckpoints(ids, j.rules(), j.day)
	if err != nil {
		return work.BatchResult{}, err
	}
	all, err := draftAccounts(tx, j.settings, j.day, ids, from)
	if err != nil {
		return work.BatchResult{}, err
	}
	var removed []int
	for i := range all {
		removed = append(removed, all[i].keepNumbers()...)
	}
	j.dropped += len(removed)
	if err := j.number(tx, all); err != nil {
		return work.BatchResult{}, err
	}
	var saved []vat.Document
	var holds []sql.Hold
	var done []billing.ContractID
	checkpoints := map[billing.ContractID]vat.Checkpoint{}
	for _, a := range all {
		for _, mark := range a.marks {
			if err := tx.AddTaxHandling(a.id, mark); err != nil {
				return work.BatchResult{}, err
			}
		}
		if a.checkpoint != nil {
			checkpoints[a.id] = *a.checkpoint
		}
		fresh, replacing := a.changed()
		for _, doc := range replacing {
			removed = append(removed, doc.Number)
		}
		saved, holds = append(append(saved, fresh...), replacing...), append(holds, a.holds(j.day)...)
		j.fresh, j.replaced = j.fresh+len(fresh), j.replaced+len(replacing)
		if !a.hasLater {
			done = append(done, a.id)
		}
	}
	j.revisions = append(j.revisions, slices.DeleteFunc(slices.Clone(saved), func(d vat.Document) bool { return !d.Revises })...)
	if err := tx.ReplaceTaxDrafts(removed, saved); err != nil {
		return work.BatchResult{}, err
	}
	return work.BatchResult{}, cmp.Or(tx.ReplaceHolds(string(joblist.VAT), ids, holds), tx.MarkDrafted(done, j.rules()),
		tx.SaveTaxCheckpoints(checkpoints, j.rules()), tx.EndTaxUpgrades(ids))
}

// number gives the new drafts the next numbers, by date.
func (j *job) number(tx *sql.Tx, all []account) error {
	last, err := tx.LastTaxNumber()
	if err != nil {
		return err
	}
	var fresh []*vat.Document
	for _, a := range all {
		for i := range a.drafts {
			if a.drafts[i].Number == 0 {
				fresh = append(fresh, &a.drafts[i])
			}
		}
	}
	slices.SortStableFunc(fresh, func(a, b *vat.Document) int { return cmp.Compare(a.Date, b.Date) })
	first := max(last+1, j.settings.FirstNumber)
	if first+len(fresh)-1 > vat.LastNumber {
		return message.Errorf("the forms take no number above %d, and the series has reached it; if vat.first_number is a slip, lower it", vat.LastNumber)
	}
	for i, doc := range fresh {
		doc.Number = first + i
	}
	return nil
}

func (j *job) report(r *work.Run) {
	if j.fresh > 0 {
		r.Didf("%s drafted", message.Count(j.fresh, "tax document"))
	}
	if j.replaced+j.dropped > 0 {
		r.Didf("%s redone and %d dropped", message.Count(j.replaced, "draft"), j.dropped)
	}
	for _, doc := range j.revisions {
		r.Troublef("%s", revisionOf(doc))
	}
}

// reportStanding tells of all that is held, also of the contracts that this run had no need to read.
func reportStanding(r *work.Run, tx *sql.Tx) error {
	holds, holdsErr := tx.Holds()
	waiting, waitingErr := waitingPayments(tx, *r.Settings.VAT, r.Day)
	r.Report.Holds = work.WithCures(slices.DeleteFunc(holds, func(h sql.Hold) bool { return h.Job != string(joblist.VAT) || !r.Covers(h.Contract) }))
	for _, payment := range waiting {
		if r.Contract == "" {
			r.Troublef("%s", payment)
		}
	}
	return cmp.Or(holdsErr, waitingErr)
}

// refresh brings the drafts up to the facts, as of the last run's day, within a transaction that is about to rely on them.
func refresh(env *work.Env, tx *sql.Tx) (*job, error) {
	day, err := draftedThrough(env, tx)
	switch {
	case err != nil:
		return nil, err
	case env.Settings.VAT == nil:
		return nil, work.WrongCallf("config.yaml has no vat section; add one, as its comments show")
	case day == 0:
		return nil, work.WrongCallf("nothing is drafted yet; run `rakhunok run vat` first")
	}
	j := &job{settings: *env.Settings.VAT, day: day}
	ids, err := j.undrafted(tx)
	for batch := range slices.Chunk(ids, batchSize) {
		if err == nil {
			_, err = j.batch(tx, batch)
		}
	}
	return j, err
}

func issuerOf(env *work.Env) (vat.Issuer, error) {
	supplier := env.Settings.Supplier
	if err := env.Settings.Complete(); err != nil {
		return vat.Issuer{}, err
	}
	if !supplier.Code.IsCompany() {
		return vat.Issuer{}, message.Errorf("the supplier is a sole trader, whose tax invoices have other forms (F12…) that are not drafted; remove the vat section")
	}
	return vat.Issuer{
		Seller: vat.Buyer{Name: supplier.Name, Code: supplier.Code, VATNumber: supplier.VATNumber}, TaxOffice: env.Settings.VAT.TaxOffice, Author: env.Settings.VAT.Author,
	}, nil
}
