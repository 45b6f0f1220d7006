package reports

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// eachSettlement gives visit a batch of contracts at a time, with the month's newest settlement of each that is metered and settled.
func eachSettlement(tx *sql.Tx, contracts []billing.Contract, month billing.Month, visit func([]billing.Contract, map[billing.ContractID]billing.Document) error) error {
	for batch := range slices.Chunk(contracts, work.BatchSize) {
		docs, err := newestSettlements(tx, batch, month)
		if err != nil {
			return err
		}
		if err := visit(batch, docs); err != nil {
			return err
		}
	}
	return nil
}

func newestSettlements(tx *sql.Tx, contracts []billing.Contract, month billing.Month) (map[billing.ContractID]billing.Document, error) {
	summaries, err := tx.Summaries(sql.DocumentFilter{Contracts: work.IDsOf(contracts), FirstMonth: month, LastMonth: month})
	var numbers []billing.Number
	for doc := range maps.Values(work.NewestSettlements(summaries)) {
		if !doc.Expected {
			numbers = append(numbers, doc.Number)
		}
	}
	if err != nil || len(numbers) == 0 {
		return nil, err
	}
	docs, err := tx.Documents(sql.DocumentFilter{Numbers: numbers})
	byContract := map[billing.ContractID]billing.Document{}
	for _, doc := range docs {
		byContract[doc.Contract] = doc
	}
	return byContract, err
}
