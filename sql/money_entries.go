package sql

import "rakhunok/billing"

// EntryFilter chooses entries. Its zero value chooses all.
type EntryFilter struct {
	ID        billing.EntryID
	Contracts []billing.ContractID // at most 2,000
	After     billing.Date
	// Openings chooses the opening balances that stand, and Prepays those of them that were a month's planned invoices.
	Openings bool
	Prepays  billing.Month
	// InCourt chooses those that stand and belong to a case.
	InCourt bool
}

// Entries returns the chosen entries, oldest first.
func (tx MoneyTx) Entries(filter EntryFilter) ([]billing.Entry, error) {
	stored, err := tx.storedEntries(filter)
	var entries []billing.Entry
	for _, e := range stored {
		entries = append(entries, e.Entry)
	}
	return entries, err
}

type storedEntry struct {
	billing.Entry
	pooled bool
}

func (tx MoneyTx) storedEntries(filter EntryFilter) ([]storedEntry, error) {
	var c conditions
	c.add(filter.ID != 0, `e.id = ?`, filter.ID)
	c.add(len(filter.Contracts) > 0, `e.contract IN (?)`, filter.Contracts)
	c.add(filter.After != 0, `e.day > ?`, filter.After)
	c.add(filter.Openings, `e.kind IN ('opening-debt', 'opening-credit') AND r.id IS NULL`)
	c.add(filter.Prepays != 0, `e.prepays <> '' AND e.prepays = ? AND e.kind = 'opening-debt' AND r.id IS NULL`, filter.Prepays)
	c.add(filter.InCourt, `e.court_case <> '' AND e.reverses IS NULL AND r.id IS NULL`)
	return list(tx.conn, func(e *storedEntry) row {
		return row{&e.ID, &e.Kind, &e.Contract, &e.Date, &e.Account, &e.Amount, &e.Due, &e.Sanction, &e.Reason, &e.Reverses, &e.Reversed, &e.SanctionsFrom, &e.Counterpart,
			&e.Company, &e.pooled, &e.OldNumber, &e.Prepays, &e.Confirmed, &e.Debts, &e.Case}
	}, `SELECT e.id, e.kind, e.contract, e.day, e.account, e.amount, e.due, e.sanction, e.reason, e.reverses, r.day, e.sanctions_from, e.counterpart, e.company, e.pooled,
		e.old_number, e.prepays, e.confirmed, e.debts, e.court_case
		FROM entries e LEFT JOIN entries r ON r.reverses = e.id`+c.where()+`ORDER BY e.id`, c.args...)
}

// AddEntries gives entries their IDs and stores them.
func (tx MoneyTx) AddEntries(entries []billing.Entry) error {
	id, err := tx.nextID("entries")
	if err != nil {
		return err
	}
	rows, ids := make([]row, len(entries)), make([]billing.ContractID, len(entries))
	for i := range entries {
		e := &entries[i]
		e.ID, ids[i] = billing.EntryID(id+i), e.Contract
		var reverses *int
		if e.Reverses != 0 {
			reverses = new(int(e.Reverses))
		}
		rows[i] = row{e.ID, e.Kind, e.Contract, e.Date, e.Account, e.Amount, e.Due, e.Sanction, e.Reason, reverses, e.SanctionsFrom, e.Counterpart, e.Company, false,
			e.OldNumber, e.Prepays, e.Confirmed, e.Debts, e.Case}
	}
	if err := tx.insert("entries", "id, kind, contract, day, account, amount, due, sanction, reason, reverses, sanctions_from, counterpart, company, pooled, old_number, prepays, confirmed, debts, court_case", rows); err != nil {
		return err
	}
	return tx.touch(ids, 0)
}
