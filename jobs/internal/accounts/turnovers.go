package accounts

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Turnovers returns each contract's movements that are dated in a month, leaving out contracts with nothing to show.
// A contract that has had several companies has a turnover for each.
func Turnovers(ctx context.Context, env *work.Env, month billing.Month) ([]billing.Turnover, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Turnover, error) {
		contracts, err := tx.AllContracts()
		if err != nil {
			return nil, err
		}
		var turnovers []billing.Turnover
		for batch := range slices.Chunk(contracts, work.BatchSize) {
			movements, err := tx.Movements(work.IDsOf(batch), 0)
			if err != nil {
				return nil, err
			}
			docs, err := tx.Documents(sql.DocumentFilter{Contracts: work.IDsOf(batch), MovedIn: month.Days()})
			if err != nil {
				return nil, err
			}
			vat := map[string]billing.Money{}
			for _, doc := range docs {
				vat[doc.Number.String()] = doc.VATCharged()
			}
			moved := lists.GroupBy(docs, func(d billing.Document) billing.ContractID { return d.Contract })
			for _, contract := range batch {
				owners, err := companies.Of(tx, contract, moved[contract.ID]...)
				if err != nil {
					return nil, err
				}
				turnovers = append(turnovers, owners.Turnovers(movements[contract.ID], vat, month.Days())...)
			}
		}
		return turnovers, nil
	})
}
