package sql

import (
	"time"

	"rakhunok/billing"
)

// Action is a record of something that a person or an import changed.
type Action struct {
	At       time.Time          `json:"at"`
	Actor    string             `json:"actor"`
	Action   string             `json:"action"`
	Contract billing.ContractID `json:"contract,omitempty"`
	Detail   string             `json:"detail"`
	Reason   string             `json:"reason,omitempty"`
}

// Audit adds to the audit record.
func (tx *Tx) Audit(a Action) error {
	return tx.exec(`INSERT INTO audit (id, moment, actor, action, contract, detail, reason) VALUES (`+nextIDOf("audit")+`, ?, ?, ?, ?, ?, ?)`,
		a.At, a.Actor, a.Action, a.Contract, a.Detail, a.Reason)
}

// LastAction returns a number that grows with each record.
func (tx *Tx) LastAction() (int, error) { return tx.nextID("audit") }

// Actions returns the audit record, oldest first: all of it, or one contract's.
func (tx *Tx) Actions(contract billing.ContractID) ([]Action, error) {
	var filter conditions
	filter.add(contract != "", `contract = ?`, contract)
	return list(tx, intoAction, selectActions+filter.where()+`ORDER BY id`, filter.args...)
}

const selectActions = `SELECT moment, actor, action, contract, detail, reason FROM audit`

func intoAction(a *Action) row {
	return row{&a.At, &a.Actor, &a.Action, &a.Contract, &a.Detail, &a.Reason}
}
