package sql

import "rakhunok/billing"

// ReceivedForEnergy adds up what the payments of some days have put on contracts' energy accounts.
func (tx MoneyTx) ReceivedForEnergy(days billing.Period) (billing.Money, error) {
	return scalar[billing.Money](tx.conn, `SELECT `+sumOf("a.amount")+` FROM payments p CROSS JOIN allocations a
		WHERE p.day BETWEEN ? AND ? AND a.payment = p.id AND a.account = 'energy'`, days.From, days.To)
}
