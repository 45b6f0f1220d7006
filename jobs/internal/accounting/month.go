package accounting

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/books"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Turnovers returns the register of a month: each contract's movements, leaving out contracts with nothing to show.
// A contract that has had several companies has a turnover for each.
func Turnovers(ctx context.Context, env *work.Env, month billing.Month) ([]billing.Turnover, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (turnovers []billing.Turnover, err error) {
		r, err := newReader(env, tx)
		if err != nil {
			return nil, err
		}
		err = r.eachBook(month.Days(), func(contract billing.Contract, book books.Book) {
			turnovers = append(turnovers, book.Turnovers(contract, month)...)
		})
		return turnovers, err
	})
}

// Sales returns a month's acts, payments, entries and balances, by contract.
func Sales(ctx context.Context, env *work.Env, month billing.Month) (books.Sales, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (books.Sales, error) {
		r, err := newReader(env, tx)
		if err != nil {
			return books.Sales{}, err
		}
		sales := books.Sales{Month: month, Supplier: r.closingOn(month.Last()).Supplier}
		err = r.eachBook(month.Days(), func(_ billing.Contract, book books.Book) { sales.Add(book) })
		return sales, err
	})
}
