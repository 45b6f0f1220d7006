package intake

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs/internal/closing"
	"rakhunok/sql"
)

// scopeOf returns the contract-months and the jobs that an import's parts can bear on.
func scopeOf(tx *sql.Tx, kind ImportKind, parts []journal.Part) (closing.Scope, error) {
	scope := closing.Scope{Contracts: []billing.ContractID{}, Jobs: []joblist.Job{joblist.Invoice, joblist.Settle}}
	var months []billing.Month
	var eics []billing.EIC
	ofAll := false
	for _, part := range parts {
		if len(part.Rates) == 0 {
			months = append(months, part.Month)
		}
		for _, layer := range part.Layers {
			eics, ofAll = append(eics, billing.EIC(layer.Key).Point()), kind != meterFiles
		}
		for _, point := range part.Points {
			eics = append(eics, point.EIC)
			for _, before := range point.Before {
				scope.Contracts = append(scope.Contracts, before.Point.Contract)
			}
		}
		for _, filing := range part.Filings {
			scope.Contracts = append(scope.Contracts, filing.Contract)
		}
		for _, contract := range part.Contracts {
			scope.Contracts = append(scope.Contracts, contract.ID)
		}
		for _, rate := range part.Rates {
			if rate.Name == billing.NBURate || rate.Name == billing.CPI {
				scope.Jobs = append(scope.Jobs[:2], joblist.Penalties)
			}
			months, scope.Contracts, ofAll = append(months, rate.Days.From.Month()), append(scope.Contracts, rate.Contract), ofAll || rate.Contract == ""
		}
	}
	if len(months) > 0 {
		scope.First = slices.Min(months)
	}
	switch {
	case kind == paymentFiles || kind == openingFiles:
		return closing.Scope{Jobs: []joblist.Job{joblist.Penalties}}, nil
	case ofAll:
		scope.Contracts = nil
		return scope, nil
	case kind == meterFiles && len(months) > 0:
		scope.Last, scope.Jobs = slices.Max(months), []joblist.Job{joblist.Settle}
	}
	holders, err := tx.HoldersOfAny(eics)
	scope.Contracts = append(scope.Contracts, holders...)
	slices.Sort(scope.Contracts)
	scope.Contracts = slices.Compact(scope.Contracts)
	return scope, err
}
