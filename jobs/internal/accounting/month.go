package accounting

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/register"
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
		_, sales, err := readSales(env, tx, month)
		return sales, err
	})
}

func readSales(env *work.Env, tx *sql.Tx, month billing.Month) (reader, books.Sales, error) {
	r, err := newReader(env, tx)
	if err != nil {
		return r, books.Sales{}, err
	}
	sales := books.Sales{Month: month, Supplier: r.closingOn(month.Last()).Supplier}
	err = r.eachBook(month.Days(), func(_ billing.Contract, book books.Book) { sales.Add(book) })
	return r, sales, err
}

// RegisterWorkbook returns a month's register, under the supplier's details as its books were closed with.
func RegisterWorkbook(ctx context.Context, env *work.Env, month billing.Month) ([]byte, error) {
	turnovers, turnoversErr := Turnovers(ctx, env, month)
	closings, err := Closings(ctx, env)
	if err := cmp.Or(turnoversErr, err); err != nil {
		return nil, err
	}
	supplier := env.Settings.Supplier
	if closing, closed := closings.Covering(month.Last()); closed {
		supplier = closing.Supplier
	}
	return register.Workbook(month, supplier, turnovers)
}
