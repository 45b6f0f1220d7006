package work

import (
	"context"

	"rakhunok/sql"
)

// Read returns what get finds in one read-only transaction.
func Read[T any](ctx context.Context, store *sql.Store, get func(*sql.Tx) (T, error)) (T, error) {
	return within(ctx, store.Read, get)
}

// Write returns change's result once its transaction is committed.
func Write[T any](ctx context.Context, store *sql.Store, change func(*sql.Tx) (T, error)) (T, error) {
	return within(ctx, store.Write, change)
}

// within returns do's result only when its transaction ended well.
func within[T any](ctx context.Context, transact func(context.Context, func(*sql.Tx) error) error, do func(*sql.Tx) (T, error)) (T, error) {
	var result, zero T
	err := transact(ctx, func(tx *sql.Tx) (err error) {
		result, err = do(tx)
		return err
	})
	if err != nil {
		return zero, err
	}
	return result, nil
}
