package sql

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
)

const stepColumns = `id, contract, kind, day, follows, reason, details, undone`

func intoStep(s *collection.Step) row {
	return row{(*int)(&s.ID), &s.Contract, &s.Kind, &s.Date, (*int)(&s.Follows), &s.Reason, asJSON{&s.Details}, &s.Undone}
}

// Steps returns what was done to collect the contracts' debts, the undone too, oldest first.
func (tx MoneyTx) Steps(ids ...billing.ContractID) (map[billing.ContractID]collection.Steps, error) {
	all, err := listFor(tx.conn, intoStep, `SELECT `+stepColumns+` FROM collection_steps WHERE contract IN (?)`, ids)
	slices.SortFunc(all, func(a, b collection.Step) int { return int(a.ID - b.ID) })
	steps := map[billing.ContractID]collection.Steps{}
	for _, step := range all {
		steps[step.Contract] = append(steps[step.Contract], step)
	}
	return steps, err
}

// ContractOfStep returns "" where there is no such step.
func (tx MoneyTx) ContractOfStep(id collection.StepID) (billing.ContractID, error) {
	return scalar[billing.ContractID](tx.conn, `SELECT contract FROM collection_steps WHERE id = ?`, int(id))
}

// Requested returns the contracts with a request to disconnect that no later step has ended.
func (tx MoneyTx) Requested() ([]billing.ContractID, error) {
	return list(tx.conn, itself[billing.ContractID], `SELECT DISTINCT contract FROM collection_steps s WHERE kind IN (?, ?) AND undone = ''
		AND NOT EXISTS (SELECT 1 FROM collection_steps n WHERE n.contract = s.contract AND n.follows = s.id AND n.undone = '')`, collection.Request, collection.Disconnected)
}

// AddStep stores a step, and returns it with its ID.
func (tx MoneyTx) AddStep(s collection.Step) (collection.Step, error) {
	id, err := tx.nextID("collection_steps")
	if s.ID = collection.StepID(id); err != nil {
		return s, err
	}
	return s, tx.insert("collection_steps", stepColumns, []row{{id, s.Contract, s.Kind, s.Date, int(s.Follows), s.Reason, asJSON{s.Details}, s.Undone}})
}

// UndoStep records that from a day it is as if a step had never been taken.
func (tx MoneyTx) UndoStep(id collection.StepID, day billing.Date) error {
	return tx.exec(`UPDATE collection_steps SET undone = ? WHERE id = ?`, day, int(id))
}
