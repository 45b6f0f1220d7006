package board

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// addActs says whether each settlement has reached its consumer, and how its act stands.
func addActs(env *work.Env, tx *sql.Tx, rows []*Row) error {
	var numbers []billing.Number
	for _, r := range rows {
		if r.Final {
			numbers = append(numbers, r.Settlement.Number)
		}
	}
	events, err := tx.ActEvents(numbers)
	if err != nil {
		return err
	}
	delivered, err := tx.Delivered(slices.DeleteFunc(numbers, func(n billing.Number) bool { return len(events[n]) > 0 }))
	if err != nil {
		return err
	}
	// An act's terms are its offer's, so one document stands for all that were made under the same text.
	samples, today := map[billing.OfferName]billing.Document{}, env.Today()
	for _, r := range rows {
		s := r.Settlement
		own := events[s.Number]
		if r.IsDelivered = len(own) > 0 || delivered[s.Number]; len(own) == 0 {
			continue
		}
		if _, known := samples[s.Offer]; !known {
			if samples[s.Offer], err = work.FindDocument(tx, s.Number); err != nil {
				return err
			}
		}
		r.Act = samples[s.Offer].ActOn(today, own, env.Settings.Calendar).State
	}
	return nil
}

// addDebts reads the ledgers of those that may owe: the daily job lets a contract rest only without a debt for energy.
func addDebts(env *work.Env, tx *sql.Tx, month billing.Month, rows []*Row) error {
	awake, err := tx.Accruing(receivables.AccrualRules(env))
	if err != nil {
		return err
	}
	brought, err := tx.Entries(sql.EntryFilter{Prepays: month})
	if err != nil {
		return err
	}
	isBrought := map[billing.ContractID]bool{}
	for _, entry := range brought {
		isBrought[entry.Contract] = true
	}
	invoiced := map[billing.ContractID]*Row{}
	for _, r := range rows {
		if r.Final || r.Planned || r.Extra || isBrought[r.Contract] {
			invoiced[r.Contract] = r
		}
	}
	contracts, err := tx.Contracts(slices.DeleteFunc(awake, func(id billing.ContractID) bool { return invoiced[id] == nil })...)
	if err != nil {
		return err
	}
	return receivables.Each(env, tx, contracts, env.Today(), receivables.OpenItems, func(p receivables.Position) {
		r := invoiced[p.Contract.ID]
		for _, item := range p.Items().On(billing.EnergyAccount) {
			if item.Month != month {
				continue
			}
			if r.Unpaid = r.Unpaid.Add(item.Owed()); item.Demand == billing.DemandedNow {
				r.Overdue = r.Overdue.Add(item.Owed())
			}
		}
	})
}
