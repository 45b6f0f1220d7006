package reports

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// shownAfterEnd is how long a list of all keeps a contract that has ended: until its last month is settled and corrected.
const shownAfterEnd = 92

// Limit is one allowance of a contract.
type Limit struct {
	Contract billing.Contract
	billing.Allowance
	// Buys is what the rest of its sum pays for at the day's price. It is nil without a sum or a price.
	Buys *billing.Energy
}

// Limits returns those of one contract, or of all that run, at the end of a day. A zero day is today.
func Limits(ctx context.Context, env *work.Env, id billing.ContractID, day billing.Date) ([]Limit, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{Contract: id})
	if err != nil {
		return nil, err
	}
	day = cmp.Or(day, r.Day)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (limits []Limit, err error) {
		contracts, err := work.ChosenContracts(tx, r.Contract)
		contracts = slices.DeleteFunc(contracts, func(c billing.Contract) bool {
			return !c.HasLimits() || id == "" && !c.Supplied().Overlaps(billing.Period{From: day - shownAfterEnd})
		})
		for batch := range slices.Chunk(contracts, work.BatchSize) {
			if err != nil {
				return nil, err
			}
			var docs []billing.Summary
			docs, err = tx.Summaries(sql.DocumentFilter{Contracts: work.IDsOf(batch), Account: billing.EnergyAccount})
			billed := lists.GroupBy(asOf(day, docs), func(d billing.Summary) billing.ContractID { return d.Contract })
			for _, contract := range batch {
				limits = append(limits, limitsOf(r, tx, contract, billed[contract.ID], day)...)
			}
		}
		return limits, err
	})
}

// asOf returns the documents as they stood at the end of a day.
func asOf(day billing.Date, docs []billing.Summary) []billing.Summary {
	for i, doc := range docs {
		if doc.Cancelled > day {
			docs[i].Cancelled = 0
		}
	}
	return slices.DeleteFunc(docs, func(doc billing.Summary) bool { return doc.Issued > day })
}

func limitsOf(r *work.Run, tx *sql.Tx, contract billing.Contract, docs []billing.Summary, day billing.Date) (limits []Limit) {
	contract.Amendments = slices.DeleteFunc(slices.Clone(contract.Amendments), func(a billing.Amendment) bool { return a.Since > day })
	all := contract.Allowances(docs, day)
	for i, allowance := range all {
		if i+1 < len(all) { // what the extension has taken over is shown there alone
			allowance.Billed.Sum = allowance.Billed.Sum.Sub(all[i+1].Carried.Sum)
		}
		limit := Limit{Contract: contract, Allowance: allowance}
		if priced := max(day, allowance.Days.From); !allowance.Limit.Sum.IsZero() && allowance.Days.Contains(priced) {
			limit.Buys = buys(r, tx, contract, allowance.Left().Sum, priced)
		}
		limits = append(limits, limit)
	}
	return limits
}

// buys returns nil where the price is not known, which only empties a cell.
func buys(r *work.Run, tx *sql.Tx, contract billing.Contract, sum billing.Money, day billing.Date) *billing.Energy {
	in, volume, err := closing.QuoteInputs(r, tx, contract.ID, day.Month())
	if err != nil {
		return nil
	}
	quote, err := in.Quote(contract.TermsOn(day), day, volume)
	if err != nil {
		return nil
	}
	return new(in.VATRateOn(day).Buys(sum, quote.Price))
}

// LimitsReport lays Limits out.
func LimitsReport(ctx context.Context, env *work.Env, id billing.ContractID, day billing.Date) (tabular.Report, error) {
	limits, err := Limits(ctx, env, id, day)
	return tabular.Report{
		Title:  "Суми та обсяги договорів станом на " + uk.Date(cmp.Or(day, env.Today())),
		Tables: []tabular.Table{tabular.Of("limits", "Ліміти", limits, limitCells)},
	}, err
}

func limitCells(row *tabular.Row, l Limit) {
	hasSum, hasVolume, kind := !l.Limit.Sum.IsZero(), l.Limit.Volume != 0, tabular.Words{English: "contract", Ukrainian: "договір"}
	if l.IsExtension {
		kind = tabular.Words{English: "extension", Ukrainian: "продовження"}
	}
	row.Consumer(l.Contract.ID, l.Contract.Consumer)
	row.Word("allowance", "Ліміт", kind)
	row.Date("to", "Діє до", l.Days.To)
	row.Money("limit_uah", "Сума, грн", l.Limit.Sum)
	row.EmptyUnless(hasSum)
	row.Money("billed_uah", "Нараховано, грн", l.Billed.Sum)
	row.Money("left_uah", "Лишилося, грн", l.Left().Sum)
	row.EmptyUnless(hasSum)
	row.Energy("limit_kwh", "Обсяг, кВт·год", l.Limit.Volume)
	row.EmptyUnless(hasVolume)
	row.Energy("billed_kwh", "Нараховано, кВт·год", l.Billed.Volume)
	row.Energy("left_kwh", "Лишилося, кВт·год", l.Left().Volume)
	row.EmptyUnless(hasVolume)
	row.Energy("buys_kwh", "Залишку суми вистачить на, кВт·год", *cmp.Or(l.Buys, new(billing.Energy)))
	row.EmptyUnless(l.Buys != nil)
	row.Month("runs_out", "Вичерпається за такого темпу", l.RunsOut())
}
