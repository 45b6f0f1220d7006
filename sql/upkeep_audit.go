package sql

import (
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/message"
)

// Action is a record of something that a person or an import changed.
type Action struct {
	At       time.Time          `json:"at"`
	Actor    string             `json:"actor"`
	Action   string             `json:"action"`
	Contract billing.ContractID `json:"contract,omitempty"`
	Detail   string             `json:"detail"`
	Reason   string             `json:"reason,omitempty"`
	Note     string             `json:"note,omitempty"` // which no consumer sees
	Said     message.Kept       `json:"-"`              // the Action and the Detail as data
}

// Audit adds to the audit record.
func (tx UpkeepTx) Audit(a Action) error {
	return tx.exec(`INSERT INTO audit (id, moment, actor, action, contract, detail, reason, note, said) VALUES (`+nextIDOf("audit")+`, ?, ?, ?, ?, ?, ?, ?, ?)`,
		a.At, a.Actor, a.Action, a.Contract, a.Detail, a.Reason, a.Note, a.Said)
}

// LastAction returns a number that grows with each record.
func (tx UpkeepTx) LastAction() (int, error) { return tx.nextID("audit") }

// Actions returns the audit record, oldest first: all of it, or one contract's.
func (tx UpkeepTx) Actions(contract billing.ContractID) ([]Action, error) {
	var filter conditions
	filter.add(contract != "", `contract = ?`, contract)
	return list(tx.conn, intoAction, selectActions+filter.where()+`ORDER BY id`, filter.args...)
}

const selectActions = `SELECT moment, actor, action, contract, detail, reason, note, said FROM audit`

func intoAction(a *Action) row {
	return row{&a.At, &a.Actor, &a.Action, &a.Contract, &a.Detail, &a.Reason, &a.Note, &a.Said}
}

// PageOfActions returns one contract's audit record or all of it, the newest first.
func (tx UpkeepTx) PageOfActions(contract billing.ContractID, page paging.Page) ([]Action, error) {
	var c conditions
	c.add(contract != "", `contract = ?`, contract)
	return list(tx.conn, intoAction, selectActions+c.where()+`ORDER BY id DESC`+page.Clause(), c.args...)
}
