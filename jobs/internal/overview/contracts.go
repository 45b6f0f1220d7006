package overview

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ContractView is a contract with its points.
type ContractView struct {
	billing.Contract
	TermEnd billing.Date    `json:"term_end,omitzero"` // after any prolongations
	Offer   billing.Terms   `json:"current_terms"`
	Points  []billing.Point `json:"points"`
}

// Contracts lists one contract, or all, as they stand today.
func Contracts(ctx context.Context, env *work.Env, id billing.ContractID) ([]ContractView, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]ContractView, error) {
		contracts, err := work.ChosenContracts(tx, id)
		if err != nil {
			return nil, err
		}
		load := tx.AllPoints
		if id != "" {
			load = func() ([]billing.Point, error) { return tx.PointsOf(contracts[0].ID) }
		}
		all, err := load()
		return ViewsOf(contracts, all, env.Today()), err
	})
}

// ViewsOf gives each contract its own of some points, and its terms of a day.
func ViewsOf(contracts []billing.Contract, all []billing.Point, day billing.Date) []ContractView {
	points := lists.GroupBy(all, func(p billing.Point) billing.ContractID { return p.Contract })
	views := make([]ContractView, len(contracts))
	for i, c := range contracts {
		views[i] = ContractView{Contract: c, TermEnd: c.TermEnd(day), Offer: c.TermsOn(day), Points: append([]billing.Point{}, points[c.ID]...)}
	}
	return views
}

// Names returns the name of each contract's present company.
func Names(ctx context.Context, env *work.Env) (map[billing.ContractID]string, error) {
	contracts, err := work.Read(ctx, env.Store, (*sql.Tx).AllContracts)
	return namesOf(contracts), err
}

func namesOf(contracts []billing.Contract) map[billing.ContractID]string {
	names := make(map[billing.ContractID]string, len(contracts))
	for _, contract := range contracts {
		names[contract.ID] = contract.Consumer.Name
	}
	return names
}
