package sql

import (
	"cmp"

	"rakhunok/billing"
)

// Cancel records that a document no longer stands from a day. The document itself is kept.
// One that is dated after today may be cancelled today, and then never stood.
func (tx DocumentsTx) Cancel(doc billing.Summary, day billing.Date, reason string) error {
	unsent := []NoticeState{Unaddressed}
	if today := tx.today(); day == today && doc.Issued > today {
		unsent = append(unsent, Queued) // their day is too far off for them to be dropped as stale
	} else if _, err := tx.lastNumber(day); err != nil {
		return err
	}
	ids := []billing.ContractID{doc.Contract}
	return cmp.Or(
		tx.exec(`INSERT INTO cancellations (number, day, reason) VALUES (?, ?, ?)`, doc.Number, day, reason),
		tx.exec(`UPDATE notices SET state = ?, problem = '' WHERE ref = ? AND state IN (?)`, Dropped, doc.Number, unsent),
		tx.money().touch(ids, 0), tx.newEdition(), tx.pricingChanged(ofContracts(ids, doc.Month)),
	)
}

// CancellationReason returns why a document was cancelled, or "".
func (tx DocumentsTx) CancellationReason(number billing.Number) (string, error) {
	return scalar[string](tx.conn, `SELECT reason FROM cancellations WHERE number = ?`, number)
}

// Replacement returns the document that took a cancelled one's place, or the zero Summary.
func (tx DocumentsTx) Replacement(id billing.ContractID, cancelled billing.Number) (billing.Summary, error) {
	found, err := list(tx.conn, intoSummary, `SELECT `+summaryColumns+fromDocuments+` WHERE contract = ? AND replaces = ?`, id, cancelled)
	if len(found) == 0 {
		return billing.Summary{}, err
	}
	return found[0], err
}

// LeaveUnreplaced records that nothing takes a cancelled document's place, and reports whether that is new.
func (tx DocumentsTx) LeaveUnreplaced(number billing.Number) (bool, error) {
	added, err := tx.change(`INSERT INTO unreplaced (number) VALUES (?) ON CONFLICT DO NOTHING`, number)
	return added > 0, err
}

// Unreplaced returns those of the documents that were cancelled for good.
func (tx DocumentsTx) Unreplaced(numbers []billing.Number) ([]billing.Number, error) {
	return listFor(tx.conn, itself[billing.Number], `SELECT number FROM unreplaced WHERE number IN (?)`, numberTexts(numbers))
}

// DatedAfter returns, by number, the standing documents that are dated after today, as a wrong clock leaves them.
func (tx DocumentsTx) DatedAfter(today billing.Date) ([]billing.Summary, error) {
	// Numbers follow dates, so only the end of this year's series and the later years are read.
	serial, err := scalar[int](tx.conn, `SELECT serial FROM documents WHERE year = ? AND issued <= ? ORDER BY serial DESC LIMIT 1`, today.Year(), today)
	if err != nil {
		return nil, err
	}
	return list(tx.conn, intoSummary, `SELECT `+summaryColumns+fromDocuments+` WHERE (year, serial) > (?, ?) AND c.number IS NULL ORDER BY year, serial`, today.Year(), serial)
}
