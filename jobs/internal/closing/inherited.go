package closing

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// inherited is what a contract's points consumed under other contracts, as a settlement for each month.
type inherited struct {
	months      []billing.Summary
	ofAllPoints bool
}

// inheritedHistories looks some months back from a month, for the points that the contracts have in it.
func inheritedHistories(tx *sql.Tx, ids []billing.ContractID, month billing.Month, monthsBack int) (map[billing.ContractID]inherited, error) {
	heirs, err := tx.SharingPoints(ids)
	if err != nil || len(heirs) == 0 {
		return nil, err
	}
	points, err := tx.SuppliedPoints(heirs)
	if err != nil {
		return nil, err
	}
	settled, err := settledByPoint(tx, lists.Distinct(points, func(p billing.Point) billing.ContractID { return p.Contract }), month-billing.Month(monthsBack), month-1)
	current := lists.GroupBy(slices.DeleteFunc(points, func(p billing.Point) bool { return !p.Days.Overlaps(month.Days()) }), func(p billing.Point) billing.ContractID { return p.Contract })
	all := map[billing.ContractID]inherited{}
	for _, id := range heirs {
		months, ofAllPoints := map[billing.Month]billing.Summary{}, true
		for _, eic := range work.EICsOf(current[id]) {
			ofAllPoints = ofAllPoints && len(settled[eic]) > 0
			for _, part := range settled[eic] {
				sum := months[part.Month]
				part.Volume += sum.Volume
				part.Days = billing.Period{From: min(part.Days.From, cmp.Or(sum.Days.From, part.Days.From)), To: max(part.Days.To, sum.Days.To)}
				months[part.Month] = part
			}
		}
		all[id] = inherited{slices.Collect(maps.Values(months)), ofAllPoints}
	}
	return all, err
}

// settledByPoint returns the contracts' newest settlements of some months under each of their points, with that point's volume alone.
func settledByPoint(tx *sql.Tx, ids []billing.ContractID, first, last billing.Month) (map[billing.EIC][]billing.Summary, error) {
	byPoint := map[billing.EIC][]billing.Summary{}
	for batch := range slices.Chunk(ids, work.BatchSize) {
		docs, err := tx.Documents(sql.DocumentFilter{Contracts: batch, FirstMonth: first, LastMonth: last, Kinds: []billing.Kind{billing.Final, billing.Correction}})
		if err != nil {
			return nil, err
		}
		seen := map[sql.ContractMonth]bool{}
		for _, doc := range slices.Backward(docs) {
			key := sql.ContractMonth{Contract: doc.Contract, Month: doc.Month}
			if !doc.Settles() || seen[key] {
				continue
			}
			seen[key] = true
			for _, line := range doc.Lines {
				for _, use := range line.Points {
					if use.Volume != nil && !line.IsCharge() {
						part := doc.Summary
						part.Volume = *use.Volume
						byPoint[use.EIC] = append(byPoint[use.EIC], part)
					}
				}
			}
		}
	}
	return byPoint, nil
}
