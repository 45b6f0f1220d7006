package closing

import (
	"cmp"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// baseline is what the guard holds a contract's month against.
type baseline struct {
	history  []billing.Summary
	declared billing.Declared // only where there is no history
}

func (n baseline) doubt(guard billing.Guard, volume billing.Energy, days billing.Period) bool {
	return guard.Doubt(volume, days, n.history, n.declared) != ""
}

// baselines keeps one month's for all of its batches, since the supplier's volume needs everyone's.
type baselines struct {
	month      billing.Month
	byContract map[billing.ContractID]baseline
}

// of returns a map that has the contracts' baselines, and may have others.
func (b *baselines) of(tx *sql.Tx, guard billing.Guard, month billing.Month, ids []billing.ContractID) (map[billing.ContractID]baseline, error) {
	if b.month != month {
		b.month, b.byContract = month, map[billing.ContractID]baseline{}
	}
	if guard.Factor.IsZero() {
		return b.byContract, nil
	}
	unknown := slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		_, known := b.byContract[id]
		return known
	})
	for batch := range slices.Chunk(unknown, work.BatchSize) {
		if err := b.load(tx, guard, batch); err != nil {
			return nil, err
		}
	}
	return b.byContract, nil
}

func (b *baselines) load(tx *sql.Tx, guard billing.Guard, ids []billing.ContractID) error {
	month := b.month
	docs, err := tx.Summaries(sql.DocumentFilter{
		Contracts: ids, FirstMonth: month - billing.Month(guard.Months), LastMonth: month - 1, Kinds: []billing.Kind{billing.Final, billing.Correction},
	})
	if err != nil {
		return err
	}
	history := map[billing.ContractID][]billing.Summary{}
	for _, doc := range work.NewestSettlements(docs) {
		history[doc.Contract] = append(history[doc.Contract], doc)
	}
	newcomers := slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		return slices.ContainsFunc(history[id], func(doc billing.Summary) bool { return doc.Volume > 0 })
	})
	declared, declaredErr := tx.DeclaredVolumes(month, newcomers)
	inherited, inheritedErr := inheritedHistories(tx, newcomers, month, guard.Months)
	for _, id := range ids {
		if own := inherited[id]; len(own.months) > 0 && (own.ofAllPoints || declared[id].Volume == 0) {
			history[id] = own.months
		}
		b.byContract[id] = baseline{history[id], declared[id]}
	}
	return cmp.Or(declaredErr, inheritedErr)
}

// loadGuards adds what the guard compares a month with, and the figures that the operator has let through.
func (calc *Calculator) loadGuards(tx *sql.Tx, all []contractMonth) error {
	month, ids := all[0].Month, lists.Distinct(all, contractMonth.id)
	baselines, baselinesErr := calc.baselines.of(tx, calc.run.Settings.Guard, month, ids)
	approvals, approvalsErr := tx.Approvals(month, ids)
	for i, c := range all {
		all[i].History, all[i].Declared, all[i].Approved = baselines[c.id()].history, baselines[c.id()].declared, approvals[c.id()]
	}
	return errors.Join(baselinesErr, approvalsErr)
}
