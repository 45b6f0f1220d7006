package receivables

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ReadPosition returns a contract's position today.
func ReadPosition(ctx context.Context, env *work.Env, id billing.ContractID) (Position, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Position, error) { return PositionOf(env, tx, id, env.Today()) })
}

// ReadEntry refuses an ID that no entry has.
func ReadEntry(ctx context.Context, env *work.Env, id billing.EntryID) (billing.Entry, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (billing.Entry, error) { return FindEntry(tx, id) })
}

// ReadAgreement refuses an ID that no agreement has.
func ReadAgreement(ctx context.Context, env *work.Env, id billing.AgreementID) (billing.Agreement, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (billing.Agreement, error) { return FindAgreement(tx, id) })
}

// ReadStandings is Standings in a transaction of its own.
func ReadStandings(ctx context.Context, env *work.Env, docs ...billing.Summary) (map[billing.Number]billing.Standing, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (map[billing.Number]billing.Standing, error) { return Standings(env, tx, docs) })
}
