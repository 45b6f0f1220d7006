package sql

import (
	"cmp"

	"rakhunok/billing"
)

const agreementColumns = `id, contract, day, account, debts, schedule, reason, cancelled, asked_with, made`

func intoAgreement(a *billing.Agreement) row {
	return row{&a.ID, &a.Contract, &a.Date, &a.Account, asJSON{&a.Debts}, asJSON{&a.Schedule}, &a.Reason, &a.Cancelled, &a.AskedWith, &a.Made}
}

// Agreements returns one contract's agreements, or all of them, oldest first.
func (tx MoneyTx) Agreements(contract billing.ContractID) ([]billing.Agreement, error) {
	var filter conditions
	filter.add(contract != "", `contract = ?`, contract)
	return list(tx.conn, intoAgreement, `SELECT `+agreementColumns+` FROM agreements`+filter.where()+`ORDER BY id`, filter.args...)
}

// AddAgreement stores an agreement, and returns its ID.
func (tx MoneyTx) AddAgreement(a billing.Agreement) (billing.AgreementID, error) {
	id, err := tx.nextID("agreements")
	if err != nil {
		return 0, err
	}
	values := row{id, a.Contract, a.Date, a.Account, asJSON{a.Debts}, asJSON{a.Schedule}, a.Reason, a.Cancelled, a.AskedWith, a.Made, a.Schedule[len(a.Schedule)-1].Due}
	return billing.AgreementID(id), cmp.Or(
		tx.insert("agreements", agreementColumns+", last_due", []row{values}),
		tx.touch([]billing.ContractID{a.Contract}, 0),
	)
}

// CancelAgreement records that an agreement no longer stands from a day.
func (tx MoneyTx) CancelAgreement(a billing.Agreement, day billing.Date) error {
	return cmp.Or(tx.exec(`UPDATE agreements SET cancelled = ? WHERE id = ?`, day, a.ID), tx.touch([]billing.ContractID{a.Contract}, 0))
}
