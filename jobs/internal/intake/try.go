package intake

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// TryFiles imports files for real, each seeing those before it, and then keeps nothing.
// It gives report each one's result, with its effects on settled months, or its refusal. An error from report ends it.
func TryFiles(ctx context.Context, env *work.Env, kind ImportKind, paths []string, options ImportOptions, report func(path string, result Imported, refusal error) error) error {
	options.reach = closing.Everything
	return env.Store.DryRun(ctx, func(store *sql.Store) error {
		for _, path := range paths {
			result, err := try(ctx, env.WithStore(store), func(env *work.Env) (Imported, error) { return ImportFile(ctx, env, kind, path, options) })
			if err := report(path, result, err); err != nil {
				return err
			}
		}
		return nil
	})
}

// TrySent is ImportSent with its effects on settled months, and keeps nothing.
func TrySent(ctx context.Context, env *work.Env, kind ImportKind, file fetch.File, options ImportOptions) (result Imported, err error) {
	options.reach = closing.Everything
	err = env.Store.DryRun(ctx, func(store *sql.Store) (err error) {
		result, err = try(ctx, env.WithStore(store), func(env *work.Env) (Imported, error) { return ImportSent(ctx, env, kind, file, options) })
		return err
	})
	return result, err
}

func try(ctx context.Context, env *work.Env, load func(*work.Env) (Imported, error)) (Imported, error) {
	var result Imported
	effects, err := effectsOf(ctx, env, func() (err error) {
		result, err = load(env)
		return err
	})
	result.ID, result.DryRun, result.Effects = 0, true, effects
	result.Warnings = without(result.Warnings, result.ofReviews)
	return result, err
}

func without(warnings, outdone []string) []string {
	return slices.DeleteFunc(warnings, func(warning string) bool { return slices.Contains(outdone, warning) })
}

// effectsOf works out the settled months that change touches. Its store must be one that keeps nothing,
// since it first forgets the months that were waiting to be looked at, in order to tell them apart.
func effectsOf(ctx context.Context, env *work.Env, change func() error) ([]closing.Effect, error) {
	err := env.Store.Write(ctx, func(tx *sql.Tx) error {
		waiting, err := tx.Reviews()
		for month, some := range lists.GroupBy(waiting, func(m sql.ContractMonth) billing.Month { return m.Month }) {
			if err == nil {
				err = tx.EndReviews(month, lists.Distinct(some, func(m sql.ContractMonth) billing.ContractID { return m.Contract }))
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := change(); err != nil {
		return nil, err
	}
	touched, err := work.Read(ctx, env.Store, (*sql.Tx).Reviews)
	if err != nil {
		return nil, err
	}
	return closing.EffectsOn(ctx, env, touched)
}
