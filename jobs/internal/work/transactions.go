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

// UseCase does what is asked of an installation.
type UseCase[Asked, Result any] func(context.Context, *Env, Asked) (Result, error)

// Tried returns a use case that says what another comes to, and keeps nothing.
func Tried[Asked, Result any](do UseCase[Asked, Result]) UseCase[Asked, Result] {
	return func(ctx context.Context, env *Env, asked Asked) (result Result, err error) {
		err = env.Store.DryRun(ctx, func(store *sql.Store) error {
			result, err = do(ctx, env.WithStore(store), asked)
			return err
		})
		return result, err
	}
}

// TriedIf is Tried for a dry run, and else the use case itself.
func TriedIf[Asked, Result any](isDryRun bool, do UseCase[Asked, Result]) UseCase[Asked, Result] {
	if isDryRun {
		return Tried(do)
	}
	return do
}
