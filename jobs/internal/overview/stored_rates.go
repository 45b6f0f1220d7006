package overview

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// RateInForce is a rate's row for a day.
type RateInForce struct {
	billing.Rate
	Unit   string `json:"unit,omitempty"`
	Source Origin `json:"source,omitzero"`
}

// RatesOn returns the rates in force on a day: those of one contract, or those for all and every contract's own.
func RatesOn(ctx context.Context, env *work.Env, day billing.Date, id billing.ContractID) ([]RateInForce, error) {
	day = cmp.Or(day, env.Today())
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]RateInForce, error) {
		id, err := work.ExactID(tx, id)
		if err != nil {
			return nil, err
		}
		rows, rowsErr := tx.NumberedRates()
		rates, ratesErr := tx.Rates()
		originOf, parts, err := originsOf(tx, 0, "rates")
		imports := map[int]journal.ID{}
		for _, part := range parts {
			for _, row := range part.RateRows {
				imports[row] = part.Import
			}
		}
		var all []RateInForce
		for _, rate := range inForceOn(day, id, rows, rates) {
			found := RateInForce{Rate: rate, Unit: rate.Name.Unit()}
			for _, row := range rows { // the newest that fits is the one that won
				if row.Name == rate.Name && row.Contract == rate.Contract && row.Origin == rate.Origin && row.Value.Equal(rate.Value) && row.Days.Contains(day) {
					found.Source = originOf(imports[row.ID])
				}
			}
			all = append(all, found)
		}
		return all, cmp.Or(rowsErr, ratesErr, err)
	})
}

func inForceOn(day billing.Date, id billing.ContractID, rows []sql.NumberedRate, rates billing.Rates) []billing.Rate {
	var all []billing.Rate
	type slot struct {
		billing.RateSlot
		days billing.Period
	}
	seen := map[slot]bool{}
	for _, row := range rows {
		if id != "" && row.Contract != "" && row.Contract != id {
			continue
		}
		owner := cmp.Or(id, row.Contract)
		rate, found := rates.On(row.Name, owner, day)
		if row.Name == billing.DAMAverage { // each is of exactly its own days
			rate, found = rates.Average(row.Origin, owner, row.Days)
			found = found && rate.Days.Contains(day)
		}
		if key := (slot{rate.Slot(), rate.Days}); found && !seen[key] {
			seen[key], all = true, append(all, rate)
		}
	}
	slices.SortStableFunc(all, func(a, b billing.Rate) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), a.Contract.Compare(b.Contract))
	})
	return all
}
