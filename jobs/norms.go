package jobs

import (
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// norm is what the guard holds a contract's month against.
type norm struct {
	history  []billing.Summary
	declared billing.Declared // only where there is no history
}

func (n norm) doubt(guard billing.Guard, volume billing.Energy, days billing.Period) bool {
	return guard.Doubt(volume, days, n.history, n.declared) != ""
}

// normsOf returns at least the contracts' norms. The supplier's volume needs everyone's, so they are kept for the month's batches.
func (m *memo) normsOf(tx *sql.Tx, guard billing.Guard, month billing.Month, ids []billing.ContractID) (map[billing.ContractID]norm, error) {
	if m.normsMonth != month {
		m.normsMonth, m.norms = month, map[billing.ContractID]norm{}
	}
	if guard.Factor.IsZero() {
		return m.norms, nil
	}
	unknown := slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		_, known := m.norms[id]
		return known
	})
	for batch := range slices.Chunk(unknown, batchSize) {
		if err := m.loadNorms(tx, guard, batch); err != nil {
			return nil, err
		}
	}
	return m.norms, nil
}

func (m *memo) loadNorms(tx *sql.Tx, guard billing.Guard, ids []billing.ContractID) error {
	month := m.normsMonth
	docs, err := tx.Summaries(sql.DocumentFilter{
		Contracts: ids, FirstMonth: month - billing.Month(guard.Months), LastMonth: month - 1, Kinds: []billing.Kind{billing.Final, billing.Correction},
	})
	if err != nil {
		return err
	}
	history := map[billing.ContractID][]billing.Summary{}
	for _, doc := range newestSettlements(docs) {
		history[doc.Contract] = append(history[doc.Contract], doc)
	}
	newcomers := slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		return slices.ContainsFunc(history[id], func(doc billing.Summary) bool { return doc.Volume > 0 })
	})
	declared, err := tx.DeclaredVolumes(month, newcomers)
	for _, id := range ids {
		m.norms[id] = norm{history[id], declared[id]}
	}
	return err
}

// loadGuards adds what the guard compares a month with, and the figures that the operator has let through.
func (r *run) loadGuards(tx *sql.Tx, all []contractMonth) error {
	month, ids := all[0].Month, distinct(all, contractMonth.id)
	norms, noNorms := r.memo.normsOf(tx, r.settings.Guard, month, ids)
	approvals, noApprovals := tx.Approvals(month, ids)
	for i, c := range all {
		all[i].History, all[i].Declared, all[i].Approved = norms[c.id()].history, norms[c.id()].declared, approvals[c.id()]
	}
	return errors.Join(noNorms, noApprovals)
}
