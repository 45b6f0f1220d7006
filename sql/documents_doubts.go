package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Doubt is a document whose inputs changed before it went out.
type Doubt struct {
	billing.Summary
	// Checked is set once it has been worked out again. Finding then says how it differs.
	Checked bool
	Finding message.Text
	Passed  string // the finding despite which a person let it go
	Undone  bool   // it was made from an import that is withdrawn

	said message.Kept
}

const (
	// isSanctionsSide is billing.Summary.Side for the documents d.
	isSanctionsSide = `(d.account = 'general' AND d.kind NOT IN ('fine', 'service') AND d.part <= 500)`
	// hasGoneOut takes a receipt or an act's event as proof of paper. An SMS brings no document.
	hasGoneOut = `(EXISTS (SELECT 1 FROM notices s WHERE s.ref = d.number AND s.kind = 'document' AND s.channel <> 'sms' AND (s.state = 'sent' OR s.progress LIKE '%"done"%'))
		OR EXISTS (SELECT 1 FROM receipts r WHERE r.number = d.number) OR EXISTS (SELECT 1 FROM act_events e WHERE e.number = d.number))`
	addDoubts = `INSERT INTO doubts (number, contract, checked, finding, passed, undone) SELECT DISTINCT d.number, d.contract, FALSE, '', '', `
	onDoubted = ` ON CONFLICT (number) DO UPDATE SET checked = FALSE, undone = doubts.undone OR excluded.undone`
)

// doubt takes the queued documents d that meet a condition.
func (tx DocumentsTx) doubt(r reach, condition string) error {
	return tx.execWithin(r, addDoubts+`FALSE FROM notices n CROSS JOIN documents d
		WHERE n.state = 'queued' AND n.kind || '' = 'document' AND d.number = n.ref || '' AND `+condition+` AND NOT `+hasGoneOut, `n.contract`, onDoubted)
}

// DoubtAgain is for documents that return to the queue. Changes of their inputs went unnoticed meanwhile.
func (tx DocumentsTx) DoubtAgain(refs []string) error {
	return execFor(tx.conn, addDoubts+`FALSE FROM documents d WHERE NOT `+hasGoneOut+` AND d.number IN (?)`+onDoubted, refs)
}

// DoubtAsUndone is for documents that were made from an import that is now withdrawn.
func (tx DocumentsTx) DoubtAsUndone(numbers []billing.Number) error {
	return execFor(tx.conn, addDoubts+`TRUE FROM documents d WHERE NOT `+hasGoneOut+` AND d.number IN (?)`+onDoubted, numberTexts(numbers))
}

// Doubts returns, by number, those that no person has passed: of at most 2,000 contracts, or for none of all.
// Each document is still queued, or was cancelled without having gone out. One from an undone import
// also counts while it lacks an address or its email has failed.
func (tx DocumentsTx) Doubts(ids ...billing.ContractID) ([]Doubt, error) {
	var c conditions
	c.add(true, `d.number = q.number AND (NOT checked OR finding <> passed) AND NOT `+hasGoneOut+`
		AND (c.number IS NOT NULL OR EXISTS (SELECT 1 FROM notices n WHERE n.ref = d.number AND n.kind = 'document' AND (n.state || '' = 'queued' OR undone AND n.problem || '' <> '')))`)
	doubted := `doubts`
	if len(ids) > 0 {
		doubted, c.args = `doubts WHERE contract IN (?)`, row{ids}
	}
	doubts, err := list(tx.conn, func(d *Doubt) row {
		return append(intoSummary(&d.Summary), &d.Checked, &d.Finding.English, &d.said, &d.Passed, &d.Undone)
	},
		`SELECT `+summaryColumns+`, checked, finding, said, passed, undone FROM (SELECT number, checked, finding, said, passed, undone FROM `+doubted+`) q
		CROSS JOIN documents d LEFT JOIN cancellations c ON c.number = d.number`+c.where(), c.args...)
	for i, d := range doubts {
		doubts[i].Finding = d.said.Of(d.Finding.English)
	}
	slices.SortFunc(doubts, func(a, b Doubt) int { return a.Number.Compare(b.Number) })
	return doubts, err
}

// Troubled says in one quick query whether one of a contract's few documents is cancelled, and whether it may have Doubts.
func (tx DocumentsTx) Troubled(id billing.ContractID, numbers []billing.Number) (cancelled, doubted bool, err error) {
	err = each(tx.conn, func(*struct{}) row { return row{&cancelled, &doubted} }, func(struct{}) {},
		`SELECT EXISTS (SELECT 1 FROM cancellations WHERE number IN (?)), EXISTS (SELECT 1 FROM doubts WHERE contract = ?)`, numberTexts(numbers), id)
	return cancelled, doubted, err
}

// SaveFindings records that doubts were checked, and forgets those without a finding.
func (tx DocumentsTx) SaveFindings(doubts []Doubt) error {
	var found []row
	var cleared []billing.Number
	for _, d := range doubts {
		if d.Finding.IsZero() {
			cleared = append(cleared, d.Number)
		} else {
			found = append(found, row{d.Finding.English, message.Keep(d.Finding), d.Number})
		}
	}
	return cmp.Or(execFor(tx.conn, `DELETE FROM doubts WHERE number IN (?)`, numberTexts(cleared)), tx.execEach(`UPDATE doubts SET checked = TRUE, finding = ?, said = ? WHERE number = ?`, found))
}

// PassDoubts lets documents go out despite their findings. Another finding stops one again.
func (tx DocumentsTx) PassDoubts(numbers []billing.Number) error {
	return execFor(tx.conn, `UPDATE doubts SET passed = finding WHERE number IN (?)`, numberTexts(numbers))
}
