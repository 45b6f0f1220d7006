package intake

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/outdated"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// fewEnough is how many contract-months a real import works out for its answer. A dry run works out all.
const fewEnough closing.Reach = 100

// addAftermath tells which unsent documents the import has outdated and, unless reach is NoOutlook, what will be
// issued. The import is stored by then, so a failure here is only a note.
func (i *Imported) addAftermath(ctx context.Context, env *work.Env, record *record, reach closing.Reach) {
	if i.New+i.Changed == 0 {
		return
	}
	var outdatedErr, prospectsErr error
	i.Outdated, outdatedErr = outdated.Reconsider(ctx, env)
	if reach != closing.NoOutlook && env.Settings.FirstMonth != 0 {
		i.Prospects, prospectsErr = prospectsOf(ctx, env, record, reach)
	}
	jump, jumpErr := work.Read(ctx, env.Store, func(tx *sql.Tx) (work.Jump, error) { return work.StoredJump(tx, env.Now()) })
	if jump.Stands() {
		i.Warnings = append(i.Warnings, i.Said.Add(jump.WithCure())...)
	}
	if err := errors.Join(outdatedErr, prospectsErr, jumpErr); err != nil {
		i.Warnings = append(i.Warnings, i.Said.Add(message.New("what follows from the file could not be worked out: %s", err))...)
	}
}

// prospectsOf leaves out the months that merely go on lacking their meter data or forecast, unless the file is of that kind.
func prospectsOf(ctx context.Context, env *work.Env, record *record, reach closing.Reach) ([]closing.Prospect, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil {
		return nil, err
	}
	kind := ImportKind(record.Kind)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]closing.Prospect, error) {
		var scopes []closing.Scope
		for _, parts := range lists.GroupBy(record.parts, func(p journal.Part) billing.Month {
			if kind == meterFiles { // each month has its own points
				return p.Month
			}
			return 0
		}) {
			scope, err := scopeOf(tx, kind, parts)
			if err != nil {
				return nil, err
			}
			scopes = append(scopes, scope)
		}
		all, err := closing.NewCalculator(r).Prospects(tx, scopes, reach)
		return slices.DeleteFunc(all, func(p closing.Prospect) bool {
			isItsInput := kind == meterFiles || kind == forecastFiles && p.Job == joblist.Invoice || p.AfterQuiet
			return p.Ready+p.ToApprove+p.Unchecked == 0 && !isItsInput
		}), err
	})
}
