package sql

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
)

// BackdatedError refuses a document dated before the newest one: numbers follow dates.
type BackdatedError struct{ Date, Newest billing.Date }

func (e *BackdatedError) Error() string {
	return fmt.Sprintf("nothing can be issued under %s, since the newest document is dated %s; use that date or a later one", e.Date, e.Newest)
}

// Issue numbers documents of one date and supplier, and stores them. Numbers are drawn here,
// so a transaction that does not commit leaves no gap.
func (tx *Tx) Issue(docs []billing.Document) error {
	if len(docs) == 0 {
		return nil
	}
	day := docs[0].Issued
	number, err := tx.lastNumber(day)
	if err != nil {
		return err
	}
	bodies, dictionary, err := packBodies(docs)
	if err != nil {
		return err
	}
	supplier, err := json.Marshal(docs[0].Supplier)
	if err != nil {
		return err
	}
	texts := keptTexts{}
	supplierDigest, dictionaryDigest := texts.keep(string(supplier)), texts.keep(dictionary)
	rows, ids := make([]row, len(docs)), make([]billing.ContractID, len(docs))
	for i := range docs {
		d := &docs[i]
		number.Serial++
		d.Number, ids[i] = number, d.Contract
		var sanctions any = ""
		if d.Claim != nil {
			sanctions = asJSON{d.Sanctioned()}
		}
		var replaces *string
		if d.Replaces != (billing.Number{}) {
			replaces = new(d.Replaces.String())
		}
		rows[i] = row{
			d.Number, number.Year, number.Serial, d.Kind, d.Account, d.Contract, d.Month, d.Part, replaces, d.Days.From, d.Days.To, d.Issued, d.Due,
			d.Volume, d.Net, d.VAT, d.Total, d.Charge, sanctions, supplierDigest, texts.keep(d.Basis.OfferText), dictionaryDigest, bodies[i], d.ActDate,
			jsonIf(d.VATRate != "" || d.Netted, d.Particulars),
		}
	}
	if err := tx.keepTexts(texts); err != nil {
		return err
	}
	err = tx.insert("documents", `number, year, serial, kind, account, contract, month, part, replaces, first_day, last_day, issued, due,
		volume, net, vat, total, charge, sanctions, supplier, offer, dictionary, body, act_day, particulars`, rows)
	if err != nil {
		return err
	}
	return tx.touch(ids, day)
}

// lastNumber returns the number that the next document of day follows.
func (tx *Tx) lastNumber(day billing.Date) (billing.Number, error) {
	newest, err := list(tx, func(s *billing.Summary) row { return row{&s.Number, &s.Issued} },
		`SELECT number, issued FROM documents ORDER BY year DESC, serial DESC LIMIT 1`)
	if err != nil || len(newest) == 0 {
		return billing.Number{Year: day.Year()}, err
	}
	cancelled, err := scalar[billing.Date](tx, `SELECT MAX(day) FROM cancellations`)
	switch last := max(newest[0].Issued, cancelled); {
	case err != nil:
		return billing.Number{}, err
	case day < last:
		return billing.Number{}, &BackdatedError{Date: day, Newest: last}
	case newest[0].Number.Year < day.Year():
		return billing.Number{Year: day.Year()}, nil
	}
	return newest[0].Number, nil
}

// keptTexts maps texts to their digests.
type keptTexts map[string]string

func (texts keptTexts) keep(body string) string {
	if body != "" && texts[body] == "" {
		texts[body] = digestOf(body)
	}
	return texts[body]
}

// keepTexts stores the texts that are new. Most are not, and an offer is long.
func (tx *Tx) keepTexts(texts keptTexts) error {
	stored, err := listFor(tx, itself[string], `SELECT digest FROM kept_texts WHERE digest IN (?)`, slices.Collect(maps.Values(texts)))
	if err != nil {
		return err
	}
	var rows []row
	for body, digest := range texts {
		if !slices.Contains(stored, digest) {
			rows = append(rows, row{digest, body})
		}
	}
	return tx.insert("kept_texts", "digest, body", rows)
}

const digestBytes = 16

func digestOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:digestBytes])
}

// Cancel records that a document no longer stands from a day. The document itself is kept.
func (tx *Tx) Cancel(doc billing.Summary, day billing.Date, reason string) error {
	if _, err := tx.lastNumber(day); err != nil {
		return err
	}
	if err := tx.exec(`INSERT INTO cancellations (number, day, reason) VALUES (?, ?, ?)`, doc.Number, day, reason); err != nil {
		return err
	}
	if err := tx.exec(`UPDATE notices SET state = ?, problem = '' WHERE ref = ? AND state = ?`, Dropped, doc.Number, Unaddressed); err != nil {
		return err
	}
	ids := []billing.ContractID{doc.Contract}
	if err := errors.Join(tx.touch(ids, 0), tx.newEdition()); err != nil {
		return err
	}
	return tx.reviewContracts(ids, doc.Month)
}

// CancellationReason returns why a document was cancelled, or "".
func (tx *Tx) CancellationReason(number billing.Number) (string, error) {
	return scalar[string](tx, `SELECT reason FROM cancellations WHERE number = ?`, number)
}
