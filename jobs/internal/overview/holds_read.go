package overview

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// StoredHold is a held contract-month, as a run stored it.
type StoredHold = sql.Hold

// HoldGroup counts the holds of one job, month and cause.
type HoldGroup = sql.HoldGroup

// HoldGroups returns the groups by month, without those of tax invoices where none are drafted.
func HoldGroups(ctx context.Context, env *work.Env) ([]HoldGroup, error) {
	groups, err := work.Read(ctx, env.Store, (*sql.Tx).HoldGroups)
	return slices.DeleteFunc(groups, func(g HoldGroup) bool { return g.Job == string(joblist.VAT) && env.Settings.VAT == nil }), err
}

// PageOfHolds returns a group's holds, by contract.
func PageOfHolds(ctx context.Context, env *work.Env, g HoldGroup, page paging.Page) (holds []StoredHold, hasNext bool, err error) {
	return work.ReadPage(ctx, env.Store, page, func(tx *sql.Tx) ([]StoredHold, error) { return tx.PageOfHolds(g, page) })
}

// HoldsOn returns every job's holds of a month: one contract's, by its exact number, or for "" everyone's.
func HoldsOn(ctx context.Context, env *work.Env, id billing.ContractID, month billing.Month) ([]StoredHold, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]StoredHold, error) { return tx.HoldsOn(joblist.Names(), id, month) })
}
