package overview

import (
	"context"
	"fmt"

	"rakhunok/billing"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Verified is what Verify looked at, and what it found wrong.
type Verified struct {
	Documents    int      `json:"documents"`
	Contracts    int      `json:"contracts"`
	Payments     int      `json:"payments"`
	TaxDocuments int      `json:"tax_documents,omitempty"`
	Faults       []string `json:"faults"`
	// IntegrityChecked is false where the database has no check of its own that we may run.
	IntegrityChecked bool `json:"integrity_checked"`
	// Unbilled is no fault of the stored data, but energy that the operator must account for.
	Unbilled []closing.Unbilled `json:"unbilled_energy"`
}

func (v *Verified) failf(format string, args ...any) {
	v.Faults = append(v.Faults, fmt.Sprintf(format, args...))
}

// Verify runs the database's own integrity check. Then it works every document out again from what it kept, and checks numbering, payments and balances.
// It also holds each settled month against the meter data as it now is.
func Verify(ctx context.Context, env *work.Env, progress work.Progress) (Verified, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil {
		return Verified{}, err
	}
	damage, checked, err := env.Store.CheckIntegrity(ctx)
	v := Verified{Faults: []string{}, IntegrityChecked: checked, Unbilled: []closing.Unbilled{}}
	for _, fault := range damage {
		v.failf("the database is damaged: %s; restore a backup", fault)
	}
	if err != nil || len(damage) > 0 {
		return v, err
	}
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Verified, error) {
		gaps, err := tx.NumberGaps()
		v.Faults = lists.OrEmpty(gaps)
		if err == nil {
			err = v.documents(tx, progress)
		}
		if err == nil {
			err = v.payments(tx)
		}
		if err == nil {
			err = verifyBalances(env, tx, &v)
		}
		if err == nil {
			var faults []string
			v.TaxDocuments, faults, err = tax.Verify(env, tx)
			v.Faults = append(v.Faults, faults...)
		}
		if err == nil && len(v.Faults) == 0 { // damaged documents say nothing of what was billed
			err = verifyEnergy(r, tx, &v)
		}
		return v, err
	})
}

func verifyEnergy(r *work.Run, tx *sql.Tx, v *Verified) error {
	contracts, err := tx.ContractOutlines()
	if err != nil {
		return err
	}
	unbilled, err := closing.NewCalculator(r).FindUnbilled(tx, contracts, closing.EverySettled)
	v.Unbilled = lists.OrEmpty(unbilled)
	return err
}

func (v *Verified) documents(tx *sql.Tx, progress work.Progress) error {
	total, err := tx.CountDocuments()
	var last billing.Summary
	for err == nil {
		var docs []billing.Document
		docs, err = tx.Documents(sql.DocumentFilter{After: last.Number, Limit: work.BatchSize})
		if len(docs) == 0 {
			break
		}
		if docs[len(docs)-1].Number == last.Number { // paging by it would never end
			v.failf("%s is stored under another serial than its number; restore a backup", last.Number)
			break
		}
		if err = tx.LoadHours(docs); err != nil {
			break
		}
		for i, fault := range pool.Each(len(docs), func(i int) error { return docs[i].Verify() }) {
			doc := docs[i]
			if fault != nil {
				v.failf("%s: %s", doc.Number, fault)
			}
			if doc.Issued < last.Issued && !doc.NeverStood() || doc.Issued.Year() != doc.Number.Year {
				v.failf("%s is dated %s, out of order after %s of %s", doc.Number, doc.Issued, last.Number, last.Issued)
			}
			last = doc.Summary
			if doc.NeverStood() { // its date is a wrong clock's, and orders nothing
				last.Issued = 0
			}
		}
		v.Documents += len(docs)
		work.ReportProgress(progress, "verify", v.Documents, total)
	}
	return err
}

func (v *Verified) payments(tx *sql.Tx) error {
	payments, err := tx.Payments(sql.PaymentFilter{})
	for _, p := range payments {
		var placed, due billing.Money
		for _, a := range p.Allocations {
			placed = placed.Add(a.Amount)
		}
		if p.State == billing.Matched || p.State == billing.Assigned {
			due = p.Amount
		}
		if placed.Cmp(due) != 0 {
			v.failf("payment %s of %s UAH is %s, but %s UAH of it is placed", p.ID, p.Amount, p.State, placed)
		}
	}
	v.Payments = len(payments)
	return err
}

// months checks that a settled month's documents of each side together charge its total, no more and no less.
func (v *Verified) months(tx *sql.Tx, p receivables.Position) error {
	id := p.Contract.ID
	type run struct {
		month billing.Month
		side  billing.Side
	}
	docs, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{id}})
	charged := map[run]billing.Money{}
	for _, m := range p.Movements {
		if own := (run{m.Month, billing.SaleSide}); m.IsPrepayment() && !m.Kind.IsDocument() && m.Voided == 0 {
			charged[own] = charged[own].Add(m.Amount)
		}
	}
	for _, doc := range docs {
		if doc.Cancelled != 0 || doc.Side() == billing.SanctionsSide || doc.Side() == billing.ServiceSide {
			continue
		}
		if doc.Side() == billing.PurchaseSide {
			doc.Charge = doc.Charge.Neg()
		}
		own := run{doc.Month, doc.Side()}
		charged[own] = charged[own].Add(doc.Charge)
		if doc.Kind != billing.Planned && charged[own].Cmp(doc.Total) != 0 {
			v.failf("%s totals %s, but contract %s was charged %s for %s up to it", doc.Number, doc.Total, id, charged[own], doc.Month)
		}
	}
	return err
}
