package tax

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

// history is what a contract has had since its checkpoint, or since its start.
type history struct {
	from      vat.Checkpoint
	movements []billing.Movement
	invoices  []billing.Document
	stored    []vat.Document
}

// loadHistories drops a checkpoint that a later fact reaches back past.
func loadHistories(tx *sql.Tx, ids []billing.ContractID, from map[billing.ContractID]vat.Checkpoint) (map[billing.ContractID]*history, error) {
	all := make(map[billing.ContractID]*history, len(ids))
	for _, id := range ids {
		all[id] = &history{from: from[id]}
	}
	if err := loadMovements(tx, ids, all); err != nil {
		return nil, err
	}
	var whole []billing.ContractID
	for id, h := range all {
		if h.from.Through() != 0 && !h.from.Footing.Takes(h.movements) {
			h.from, whole = vat.Checkpoint{}, append(whole, id)
		}
	}
	if err := loadMovements(tx, whole, all); err != nil {
		return nil, err
	}
	type reach struct{ through, first billing.Date }
	for r, group := range lists.GroupBy(ids, func(id billing.ContractID) reach { return reach{all[id].from.Through(), all[id].from.FirstDay()} }) {
		invoices, invoicesErr := tx.Documents(sql.DocumentFilter{Contracts: group, Account: billing.EnergyAccount, IssuedAfter: r.through})
		stored, storedErr := tx.TaxDocuments(sql.TaxFilter{Contracts: group, From: r.first})
		if err := cmp.Or(invoicesErr, storedErr); err != nil {
			return nil, err
		}
		for id, own := range lists.GroupBy(invoices, func(d billing.Document) billing.ContractID { return d.Contract }) {
			all[id].invoices = own
		}
		for _, doc := range stored {
			if h := all[doc.Contract]; h.from.Follows(doc) {
				h.stored = append(h.stored, doc)
			}
		}
	}
	return all, nil
}

func loadMovements(tx *sql.Tx, ids []billing.ContractID, all map[billing.ContractID]*history) error {
	for after, group := range lists.GroupBy(ids, func(id billing.ContractID) billing.Date { return all[id].from.Through() }) {
		movements, err := tx.Movements(group, after)
		if err != nil {
			return err
		}
		for _, id := range group {
			all[id].movements = movements[id]
		}
	}
	return nil
}
