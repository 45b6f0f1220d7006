package sql

import "rakhunok/billing"

// A fresh declaration came in time, and its month's planned invoices have not been held against it yet.
// Once it has changed them it is followed: its row stays without a day, so that an undo can make it fresh again.

// MarkDeclared records fresh declarations, of distinct contracts, that were received on a day.
func (tx InputsTx) MarkDeclared(month billing.Month, ids []billing.ContractID, received billing.Date) error {
	rows := make([]row, len(ids))
	for i, id := range ids {
		rows[i] = row{month, id, received}
	}
	return tx.upsert("fresh_declarations", "month, contract", "received", rows)
}

// FreshDeclarations returns the day on which each of a month's was received.
func (tx InputsTx) FreshDeclarations(month billing.Month) (map[billing.ContractID]billing.Date, error) {
	type fresh struct {
		contract billing.ContractID
		received billing.Date
	}
	days := map[billing.ContractID]billing.Date{}
	return days, each(tx.conn, func(f *fresh) row { return row{&f.contract, &f.received} }, func(f fresh) { days[f.contract] = f.received },
		`SELECT contract, received FROM fresh_declarations WHERE month = ?`, month)
}

// FreshlyDeclared returns those of the contracts that have a month's by a day.
func (tx InputsTx) FreshlyDeclared(month billing.Month, ids []billing.ContractID, by billing.Date) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT contract FROM fresh_declarations WHERE contract IN (?) AND month = ? AND received <> '' AND received <= ?`, ids, month, by)
}

// EndFreshDeclarations records that the contracts' planned invoices follow what they had declared by a day.
func (tx InputsTx) EndFreshDeclarations(month billing.Month, ids []billing.ContractID, by billing.Date) error {
	return execFor(tx.conn, `DELETE FROM fresh_declarations WHERE month = ? AND received <> '' AND received <= ? AND contract IN (?)`, ids, month, by)
}

// FollowDeclarations is EndFreshDeclarations for contracts whose planned invoices have changed.
func (tx InputsTx) FollowDeclarations(month billing.Month, ids []billing.ContractID, by billing.Date) error {
	return execFor(tx.conn, `UPDATE fresh_declarations SET received = '' WHERE month = ? AND received <= ? AND contract IN (?)`, ids, month, by)
}

// RefreshDeclarations makes the contracts' followed ones fresh from today.
func (tx InputsTx) RefreshDeclarations(month billing.Month, ids []billing.ContractID) error {
	return execFor(tx.conn, `UPDATE fresh_declarations SET received = ? WHERE month = ? AND received = '' AND contract IN (?)`, ids, tx.today(), month)
}
