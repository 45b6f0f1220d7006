package sql

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/vat"
)

// TaxFilter chooses tax documents. Its zero value chooses all.
type TaxFilter struct {
	Contracts []billing.ContractID // at most 2,000
	Number    int
	Month     billing.Month
	From      billing.Date
	Drafts    bool // only those that are not exported
	Revisions bool
	Unwritten bool // only drafts, and those that an export froze and did not finish writing
}

const isUnwritten = `number IN (SELECT number FROM tax_documents WHERE exported = '' UNION ALL SELECT number FROM unwritten_tax_documents)`

// TaxDocuments returns the chosen tax invoices and corrections, by number.
func (tx BooksTx) TaxDocuments(filter TaxFilter) ([]vat.Document, error) {
	var c conditions
	c.add(len(filter.Contracts) > 0, `contract IN (?)`, filter.Contracts)
	c.add(filter.Number != 0, `number = ?`, filter.Number)
	c.add(filter.Month != 0, `day BETWEEN ? AND ?`, filter.Month.First(), filter.Month.Last())
	c.add(filter.From != 0, `day >= ?`, filter.From)
	c.add(filter.Drafts, `exported = ''`)
	c.add(filter.Unwritten, isUnwritten)
	c.add(filter.Revisions, `revises`)
	bodies, err := list(tx.conn, itself[[]byte], `SELECT body FROM tax_documents`+c.where(), c.args...)
	if err != nil {
		return nil, err
	}
	docs := make([]vat.Document, len(bodies))
	err = onAllCores(len(docs), func(i int) error {
		if err := json.Unmarshal(bodies[i], &docs[i]); err != nil {
			return fmt.Errorf("a stored tax document is damaged (%w); restore a backup", err)
		}
		return nil
	})
	slices.SortFunc(docs, func(a, b vat.Document) int { return a.Number - b.Number })
	return docs, err
}

// LastTaxNumber returns the highest number in use, or zero.
func (tx BooksTx) LastTaxNumber() (int, error) {
	return scalar[int](tx.conn, `SELECT COALESCE(MAX(number), 0) FROM tax_documents`)
}

// ReplaceTaxDrafts removes some drafts, and stores documents that have their numbers. The database refuses to remove an exported one.
// One that is stored as exported counts as unwritten until MarkTaxWritten.
func (tx BooksTx) ReplaceTaxDrafts(removed []int, docs []vat.Document) error {
	if err := execFor(tx.conn, `DELETE FROM tax_documents WHERE number IN (?)`, removed); err != nil {
		return err
	}
	rows := make([]row, len(docs))
	err := onAllCores(len(docs), func(i int) error {
		d := docs[i]
		body, err := json.Marshal(d)
		rows[i] = row{d.Number, d.Contract, d.Date, d.Exported, d.Deadline, d.Revises, string(body)}
		return err
	})
	if err != nil {
		return err
	}
	var frozen []row
	for _, d := range docs {
		if d.Exported != 0 {
			frozen = append(frozen, row{d.Number})
		}
	}
	if err := tx.insert("tax_documents", "number, contract, day, exported, deadline, revises, body", rows); err != nil {
		return err
	}
	return tx.insert("unwritten_tax_documents", "number", frozen)
}

// MarkTaxWritten records that an export has written the documents' files.
func (tx BooksTx) MarkTaxWritten(numbers []int) error {
	return execFor(tx.conn, `DELETE FROM unwritten_tax_documents WHERE number IN (?)`, numbers)
}

// TaxDeadline counts the drafts that must be registered by one day.
type TaxDeadline struct {
	Deadline billing.Date `json:"deadline"`
	Drafts   int          `json:"drafts"`
}

// TaxDeadlines returns those of the documents that no export has written, the earliest first.
func (tx BooksTx) TaxDeadlines() ([]TaxDeadline, error) {
	return list(tx.conn, func(d *TaxDeadline) row { return row{&d.Deadline, &d.Drafts} },
		`SELECT deadline, COUNT(*) FROM tax_documents WHERE `+isUnwritten+` GROUP BY deadline ORDER BY deadline`)
}

// TaxHandlings returns the contracts' cases that a person has dealt with.
func (tx BooksTx) TaxHandlings(ids []billing.ContractID) (map[billing.ContractID][]vat.Handling, error) {
	type handled struct {
		contract billing.ContractID
		vat.Handling
	}
	all, err := listFor(tx.conn, func(h *handled) row { return row{&h.contract, &h.Key, &h.Former, &h.ChangedOn} },
		`SELECT contract, matter, former, changed_on FROM tax_handlings WHERE contract IN (?)`, ids)
	handlings := map[billing.ContractID][]vat.Handling{}
	for _, h := range all {
		handlings[h.contract] = append(handlings[h.contract], h.Handling)
	}
	return handlings, err
}

// AddTaxHandling records one.
func (tx BooksTx) AddTaxHandling(id billing.ContractID, h vat.Handling) error {
	ids := []billing.ContractID{id}
	return cmp.Or(tx.upsert("tax_handlings", "contract, matter", "former, changed_on", []row{{id, h.Key, h.Former, h.ChangedOn}}), tx.undraft(ids), tx.voidTaxCheckpoints(ids, 0),
		tx.holds().stir(ofContracts(ids, 0), joblist.VAT))
}

// Undrafted returns, by number, the contracts that have had a new fact since they were drafted under the given rules.
func (tx BooksTx) Undrafted(rules string) ([]billing.ContractID, error) {
	ids, err := list(tx.conn, itself[billing.ContractID], `SELECT id FROM contracts LEFT JOIN tax_drafted ON contract = id
		WHERE NOT removed AND (contract IS NULL OR rules <> ?)`, digestOf(rules))
	slices.SortFunc(ids, billing.ContractID.Compare)
	return ids, err
}

// MarkDrafted records that the contracts need no drafting until their next fact.
func (tx BooksTx) MarkDrafted(ids []billing.ContractID, rules string) error {
	rows, digest := make([]row, len(ids)), digestOf(rules)
	for i, id := range ids {
		rows[i] = row{id, digest}
	}
	return tx.upsert("tax_drafted", "contract", "rules", rows)
}

func (tx BooksTx) undraft(ids []billing.ContractID) error {
	return execFor(tx.conn, `DELETE FROM tax_drafted WHERE contract IN (?)`, ids)
}
