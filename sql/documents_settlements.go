package sql

import (
	"cmp"

	"rakhunok/billing"
)

// Settlement is what a contract's month comes to: its final invoice, or the newest correction of it, that stands.
type Settlement struct {
	Contract billing.ContractID
	Number   billing.Number
	Offer    billing.OfferName // the digest of the text that it was made under
	Volume   billing.Energy
	Total    billing.Money
}

const newestSettlements = ` FROM documents d WHERE kind IN ('final', 'correction') AND month = ? AND account = 'energy'
	AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = d.number)
	AND NOT EXISTS (SELECT 1 FROM documents n WHERE n.kind = 'correction' AND n.month = d.month AND n.contract = d.contract AND n.account = 'energy'
		AND (n.year + 0, n.serial) > (d.year, d.serial) AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = n.number))`

// Settlements returns one for each contract that is settled for a month.
func (tx DocumentsTx) Settlements(month billing.Month) (map[billing.ContractID]Settlement, error) {
	all := map[billing.ContractID]Settlement{}
	into := func(s *Settlement) row { return row{&s.Contract, &s.Number, &s.Offer, &s.Volume, &s.Total} }
	return all, each(tx.conn, into, func(s Settlement) { all[s.Contract] = s }, `SELECT contract, number, offer, volume, total`+newestSettlements, month)
}

// Billed is a month's Settlements added up.
type Billed struct {
	Contracts       int
	Volume          billing.Energy
	Net, VAT, Total billing.Money
}

// Billed has the database do the sums.
func (tx DocumentsTx) Billed(month billing.Month) (sum Billed, err error) {
	err = each(tx.conn, func(b *Billed) row { return row{&b.Contracts, &b.Volume, &b.Net, &b.VAT, &b.Total} }, func(b Billed) { sum = b },
		`SELECT COUNT(*), `+sumOf("volume")+`, `+sumOf("net")+`, `+sumOf("vat")+`, `+sumOf("total")+newestSettlements, month)
	return sum, err
}

// sumOf gives a whole number on PostgreSQL too, and zero for no rows.
func sumOf(column string) string { return `CAST(COALESCE(SUM(` + column + `), 0) AS BIGINT)` }

// Delivered returns those of the documents whose email has gone, or whose receipt is recorded.
func (tx DocumentsTx) Delivered(numbers []billing.Number) (map[billing.Number]bool, error) {
	texts := numberTexts(numbers)
	mailed, mailedErr := listFor(tx.conn, itself[billing.Number], `SELECT ref FROM notices WHERE ref IN (?) AND kind = 'document' AND channel = 'email' AND state = 'sent'`, texts)
	received, err := listFor(tx.conn, itself[billing.Number], `SELECT number FROM receipts WHERE number IN (?)`, texts)
	delivered := map[billing.Number]bool{}
	for _, number := range append(mailed, received...) {
		delivered[number] = true
	}
	return delivered, cmp.Or(mailedErr, err)
}
