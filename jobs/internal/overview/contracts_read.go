package overview

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/spelling"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/search"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ReadContract takes a contract's number as people type it.
func ReadContract(ctx context.Context, env *work.Env, id billing.ContractID) (billing.Contract, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (billing.Contract, error) { return work.FindContract(tx, id) })
}

// PageOfContracts returns the contracts that a search finds, with what they owe today.
func PageOfContracts(ctx context.Context, env *work.Env, text string, page paging.Page) (positions []receivables.Position, hasNext bool, err error) {
	err = env.Store.Read(ctx, func(tx *sql.Tx) error {
		ids, err := search.Contracts(tx, spelling.Read(text))
		ids, hasNext = paging.Of(page, ids)
		contracts, contractsErr := search.InOrder(tx, ids)
		if err := cmp.Or(err, contractsErr); err != nil {
			return err
		}
		return receivables.Each(env, tx, contracts, env.Today(), receivables.OpenItems, func(p receivables.Position) { positions = append(positions, p) })
	})
	return positions, hasNext, err
}
