package overview

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// NearLimit is a contract that will soon be held at its limit.
type NearLimit struct {
	Contract billing.ContractID `json:"contract"`
	Limit    billing.Budget     `json:"limit"`
	Warning  string             `json:"warning"`
}

func (n NearLimit) String() string { return n.Warning }

// Cure says how to spare the hold.
func (NearLimit) Cure() string {
	return "amend the contract, then rakhunok import contracts FILE, with its new limit"
}

func nearLimits(tx *sql.Tx, limited []billing.Contract, day billing.Date) ([]NearLimit, error) {
	var all []NearLimit
	for batch := range slices.Chunk(limited, work.BatchSize) {
		docs, err := tx.Summaries(sql.DocumentFilter{Contracts: work.IDsOf(batch), Account: billing.EnergyAccount})
		if err != nil {
			return nil, err
		}
		billed := lists.GroupBy(docs, func(d billing.Summary) billing.ContractID { return d.Contract })
		for _, contract := range batch {
			if warning := contract.BudgetWarning(billed[contract.ID], day); warning != "" {
				all = append(all, NearLimit{contract.ID, contract.Budget, warning})
			}
		}
	}
	return all, nil
}
