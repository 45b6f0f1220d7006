package closing

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// loadHistory adds other months' documents, for the few contracts that have a limit or go by their last price.
func loadHistory(tx *sql.Tx, all []contractMonth) error {
	needsPrice := map[*billing.Offer]bool{}
	var ids []billing.ContractID
	for _, c := range all {
		if _, known := needsPrice[c.Offer]; !known && c.Offer != nil {
			needsPrice[c.Offer] = c.Offer.NeedsPreviousPrice()
		}
		if needsPrice[c.Offer] || c.Contract.HasLimits() {
			ids = append(ids, c.id())
		}
	}
	if len(ids) == 0 {
		return nil
	}
	docs, err := tx.Summaries(sql.DocumentFilter{Contracts: slices.Compact(ids), Account: billing.EnergyAccount})
	if err != nil {
		return err
	}
	billed := lists.GroupBy(docs, func(d billing.Summary) billing.ContractID { return d.Contract })
	latest := map[billing.ContractID]billing.Number{}
	for i, c := range all {
		all[i].Billed = billed[c.id()]
		if last := latestWithEnergy(billed[c.id()], c.Month); last.Month != 0 && needsPrice[c.Offer] {
			latest[c.id()] = last.Number
		}
	}
	if len(latest) == 0 {
		return nil
	}
	settled, err := tx.Documents(sql.DocumentFilter{Numbers: slices.Collect(maps.Values(latest))})
	previous := map[billing.ContractID]*billing.PreviousPrice{}
	for _, doc := range settled {
		previous[doc.Contract] = doc.AsPrevious()
	}
	for i, c := range all {
		all[i].Previous = previous[c.id()]
	}
	return err
}

// latestWithEnergy returns the newest settlement of the last month that has a price, before a given one, or the zero Summary.
func latestWithEnergy(docs []billing.Summary, before billing.Month) (last billing.Summary) {
	for _, doc := range work.NewestSettlements(docs) {
		if doc.Month < before && doc.Month > last.Month && doc.Volume > 0 && !doc.Expected {
			last = doc
		}
	}
	return last
}
