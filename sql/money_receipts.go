package sql

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
)

// Receipts returns the contracts' receipts by their documents' numbers.
func (tx MoneyTx) Receipts(ids []billing.ContractID) (map[billing.Number]billing.Receipt, error) {
	return tx.receipts(ids, "")
}

// MovingReceipts is Receipts for those that have moved a due date.
func (tx MoneyTx) MovingReceipts(ids []billing.ContractID) (map[billing.Number]billing.Receipt, error) {
	return tx.receipts(ids, ` AND moves`)
}

func (tx MoneyTx) receipts(ids []billing.ContractID, condition string) (map[billing.Number]billing.Receipt, error) {
	all, err := listFor(tx.conn, func(r *billing.Receipt) row { return row{&r.Number, &r.Contract, &r.Date, &r.Due} },
		`SELECT number, contract, day, due FROM receipts WHERE contract IN (?)`+condition, ids)
	receipts := make(map[billing.Number]billing.Receipt, len(all))
	for _, receipt := range all {
		receipts[receipt.Number] = receipt
	}
	return receipts, err
}

// SaveReceipt stores a document's receipt in place of any other. If that changes its due date, its contract's sanctions are worked out again.
func (tx MoneyTx) SaveReceipt(r billing.Receipt, issued billing.Date) error {
	var printed, before billing.Date
	var isReplacement bool
	err := tx.scan(`SELECT d.due, COALESCE(r.due, d.due), replaces IS NOT NULL FROM documents d LEFT JOIN receipts r ON r.number = d.number WHERE d.number = ?`,
		row{r.Number}, columnTargets(row{&printed, &before, &isReplacement}), false, func() {})
	if err == nil {
		err = tx.upsert("receipts", "number", "contract, day, due, moves", []row{{r.Number, r.Contract, r.Date, r.Due, r.Due > printed}})
	}
	if err != nil || r.Due == before {
		return err
	}
	if isReplacement { // the ledger has it from its forerunner's day
		issued = 0
	}
	return tx.touch([]billing.ContractID{r.Contract}, issued)
}

// KeepFirstReceipt stores a receipt unless the document has one. A second copy starts no new term.
func (tx MoneyTx) KeepFirstReceipt(r billing.Receipt, _ billing.Date) error {
	return tx.KeepFirstReceipts([]billing.Receipt{r})
}

// KeepFirstReceipts is KeepFirstReceipt for several documents.
func (tx MoneyTx) KeepFirstReceipts(receipts []billing.Receipt) error {
	byNumber := map[billing.Number]billing.Receipt{}
	for _, r := range receipts {
		byNumber[r.Number] = r
	}
	unreceived, err := listFor(tx.conn, func(d *billing.Summary) row { return row{&d.Number, &d.Issued, &d.Due} },
		`SELECT number, issued, due FROM documents d WHERE number IN (?) AND NOT EXISTS (SELECT 1 FROM receipts r WHERE r.number = d.number)`, numberTexts(slices.Collect(maps.Keys(byNumber))))
	var rows []row
	for i := 0; err == nil && i < len(unreceived); i++ {
		if r := byNumber[unreceived[i].Number]; r.Due == unreceived[i].Due { // nothing rests on it
			rows = append(rows, row{r.Number, r.Contract, r.Date, r.Due, false})
		} else {
			err = tx.SaveReceipt(r, unreceived[i].Issued)
		}
	}
	return cmp.Or(err, tx.upsert("receipts", "number", "contract, day, due, moves", rows))
}

// UnsentDocument is one that no email has brought.
type UnsentDocument struct {
	Number   billing.Number
	Contract billing.ContractID
	Due      billing.Date
	// Terms is the same for the invoices whose terms of payment are. It is empty where only the document's body tells.
	Terms string
}

// Unsent returns those that stand, have something to pay and have no receipt. It leaves out those of today that are only queued.
func (tx MoneyTx) Unsent(today billing.Date) ([]UnsentDocument, error) {
	// For a plain UNION, SQLite would read all notices in the order of ref.
	return list(tx.conn, func(d *UnsentDocument) row { return row{&d.Number, &d.Contract, &d.Due, &d.Terms} },
		`SELECT d.number, d.contract, d.due, CASE WHEN d.kind IN ('planned', 'final') AND d.part <= 1000 AND NOT `+isExpected+`
			AND NOT EXISTS (SELECT 1 FROM contracts o WHERE o.id = d.contract AND o.clauses LIKE '%"pay_term"%') THEN d.offer || d.kind || d.part || d.month || d.issued || d.due ELSE '' END
		FROM (SELECT DISTINCT ref FROM (SELECT ref FROM notices WHERE state = 'queued' AND kind = 'document' AND channel = 'email' AND day < ?
			UNION ALL SELECT ref FROM notices WHERE kind = 'document' AND state <> 'sent' AND state <> 'queued' AND channel = 'email') u) n
		CROSS JOIN documents d
		WHERE d.number = n.ref AND total > 0
		AND NOT EXISTS (SELECT 1 FROM notices s WHERE s.ref = n.ref AND s.kind = 'document' AND s.channel = 'email' AND s.state = 'sent')
		AND NOT EXISTS (SELECT 1 FROM receipts r WHERE r.number = d.number)
		AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = d.number)`, today)
}

// SentLate returns the day of receipt of each document that got to its consumer after its own day: as its act has it, or else as its email does.
func (tx MoneyTx) SentLate() (map[billing.Number]billing.Date, error) {
	days := map[billing.Number]billing.Date{}
	into := func(r *billing.Receipt) row { return row{&r.Number, &r.Date} }
	keep := func(r billing.Receipt) { days[r.Number] = r.Date }
	err := each(tx.conn, into, keep, `SELECT ref, MIN(tried) FROM notices WHERE kind = ? AND channel = ? AND state = ? GROUP BY ref HAVING MIN(tried) > MIN(day)`,
		billing.DocumentNotice, Email, Sent)
	if err != nil {
		return nil, err
	}
	return days, each(tx.conn, into, keep, `SELECT d.number, MIN(day) FROM act_events e JOIN documents d ON d.number = e.number
		WHERE state = ? GROUP BY d.number HAVING MIN(day) > MIN(issued)`, billing.ActSent)
}
