package sql

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// BackdatedError refuses a document dated before the newest one: numbers follow dates.
type BackdatedError struct{ Date, Newest billing.Date }

func (e *BackdatedError) Error() string { return e.Message().English }

// Message tells the error.
func (e *BackdatedError) Message() message.Text {
	return message.New("nothing can be issued under %s, since the newest document is dated %s; use that date or a later one", e.Date, e.Newest)
}

// Issue numbers documents of one date and supplier, and stores them. Numbers are drawn here,
// so a transaction that does not commit leaves no gap.
func (tx DocumentsTx) Issue(docs []billing.Document) error {
	return tx.IssueWritten(docs, make([]Body, len(docs)))
}

// IssueWritten is Issue with a Body for each document.
func (tx DocumentsTx) IssueWritten(docs []billing.Document, written []Body) error {
	if len(docs) == 0 {
		return nil
	}
	day := docs[0].Issued
	number, err := tx.lastNumber(day)
	if err != nil {
		return err
	}
	if err := tx.replaceTheNewest(docs); err != nil {
		return err
	}
	bodies, dictionary, err := packBodies(docs, written)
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
	var corrected, replacing []billing.ContractID
	for i := range docs {
		d := &docs[i]
		if d.Kind == billing.Correction {
			corrected = append(corrected, d.Contract)
		}
		number.Serial++
		d.Number, ids[i] = number, d.Contract
		var sanctions any = ""
		if d.Claim != nil {
			sanctions = asJSON{d.Sanctioned()}
		}
		var replaces *string
		if d.Replaces != (billing.Number{}) {
			replaces, replacing = new(d.Replaces.String()), append(replacing, d.Contract)
		}
		rows[i] = row{
			d.Number, number.Year, number.Serial, d.Kind, d.Account, d.Contract, d.Month, d.Part, replaces, d.Days.From, d.Days.To, d.Issued, d.Due,
			d.Volume, d.Net, d.VAT, d.Total, d.Charge, sanctions, supplierDigest, texts.keep(d.Basis.OfferText), dictionaryDigest, bodies[i], d.ActDate,
			jsonIf(d.VATRate != "" || d.Netted || d.Expected, d.Particulars), d.Consumer.Code,
		}
	}
	if err := tx.keepTexts(texts); err != nil {
		return err
	}
	err = tx.insert("documents", `number, year, serial, kind, account, contract, month, part, replaces, first_day, last_day, issued, due,
		volume, net, vat, total, charge, sanctions, supplier, offer, dictionary, body, act_day, particulars, company`, rows)
	if err != nil {
		return err
	}
	// A replacement counts from its forerunner's day, and a correction may answer the doubt on an earlier document.
	return cmp.Or(tx.money().wake(ids, day), tx.money().wake(replacing, 0), tx.doubt(ofContracts(corrected, 0), `TRUE`))
}

// replaceTheNewest follows each chain of replacements to its end. A number from a wrong clock's year hides the order.
func (tx DocumentsTx) replaceTheNewest(docs []billing.Document) error {
	for i := range docs {
		for d := &docs[i]; d.Replaces != (billing.Number{}); {
			next, err := tx.Replacement(d.Contract, d.Replaces)
			if err != nil {
				return err
			}
			if next.Cancelled == 0 {
				break
			}
			d.Replaces = next.Number
		}
	}
	return nil
}

// lastNumber returns the number that the next document of day follows. Once a wrong clock's documents are cancelled, they hold no day back.
func (tx DocumentsTx) lastNumber(day billing.Date) (billing.Number, error) {
	issued, issuedErr := scalar[billing.Date](tx.conn, `SELECT issued FROM documents d
		WHERE NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = d.number AND c.day < d.issued) ORDER BY year DESC, serial DESC LIMIT 1`)
	cancelled, cancelledErr := scalar[billing.Date](tx.conn, `SELECT MAX(day) FROM cancellations WHERE day <= ?`, max(day, tx.today()))
	serial, serialErr := scalar[int](tx.conn, `SELECT COALESCE(MAX(serial), 0) FROM documents WHERE year = ?`, day.Year())
	if err := cmp.Or(issuedErr, cancelledErr, serialErr); err != nil {
		return billing.Number{}, err
	}
	if last := max(issued, cancelled); day < last {
		return billing.Number{}, &BackdatedError{Date: day, Newest: last}
	}
	return billing.Number{Year: day.Year(), Serial: serial}, nil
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
func (tx DocumentsTx) keepTexts(texts keptTexts) error {
	stored, err := listFor(tx.conn, itself[string], `SELECT digest FROM kept_texts WHERE digest IN (?)`, slices.Collect(maps.Values(texts)))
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
