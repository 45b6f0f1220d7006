package sql

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Contact is how the last attempt to reach a source went.
type Contact struct {
	Tried    time.Time `json:"tried,omitzero"`
	Answered time.Time `json:"answered,omitzero"`
	Problem  string    `json:"problem,omitempty"`
}

// Contact returns a source's last contact.
func (tx InputsTx) Contact(source string) (contact Contact, err error) {
	err = each(tx.conn, func(c *Contact) row { return row{&c.Tried, &c.Answered, &c.Problem} }, func(c Contact) { contact = c },
		`SELECT tried, answered, problem FROM sources WHERE name = ?`, source)
	return contact, err
}

// RecordContact notes an attempt to reach a source, and its failure if it had one.
func (tx InputsTx) RecordContact(source string, at time.Time, failure error) error {
	contact, err := tx.Contact(source)
	if err != nil {
		return err
	}
	contact.Problem = ""
	if failure == nil {
		contact.Answered = at
	} else {
		contact.Problem = failure.Error()
	}
	return tx.upsert("sources", "name", "tried, answered, problem", []row{{source, at, contact.Answered, contact.Problem}})
}

// Response is a source's answer, kept as evidence.
type Response struct {
	ID      int       `json:"id"`
	Request string    `json:"request"`
	At      time.Time `json:"at"`
	SHA256  string    `json:"sha256"`
}

// KeepResponse stores a raw answer, unless the last one to the same request was identical.
func (tx InputsTx) KeepResponse(request string, at time.Time, body []byte) error {
	sum := sha256.Sum256(body)
	digest := hex.EncodeToString(sum[:])
	if last, err := scalar[string](tx.conn, `SELECT sha256 FROM responses WHERE request = ? ORDER BY id DESC LIMIT 1`, request); err != nil || last == digest {
		return err
	}
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	_, err := compressor.Write(body)
	if err := errors.Join(err, compressor.Close()); err != nil {
		return err
	}
	return tx.exec(`INSERT INTO responses (id, request, moment, sha256, body) VALUES (`+nextIDOf("responses")+`, ?, ?, ?, ?)`, request, at, digest, packed.Bytes())
}

// Responses lists the kept answers, oldest first.
func (tx InputsTx) Responses() ([]Response, error) {
	return list(tx.conn, func(r *Response) row { return row{&r.ID, &r.Request, &r.At, &r.SHA256} }, `SELECT id, request, moment, sha256 FROM responses ORDER BY id`)
}

// ResponseBody returns a kept answer byte for byte.
func (tx InputsTx) ResponseBody(id int) ([]byte, error) {
	packed, err := scalar[[]byte](tx.conn, `SELECT body FROM responses WHERE id = ?`, id)
	if err != nil {
		return nil, err
	}
	if packed == nil {
		return nil, fmt.Errorf("there is no response %d; `rakhunok responses` lists them", id)
	}
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}

// Dispute is a day on which the Market Operator's two publications disagree.
type Dispute struct {
	Series billing.SeriesName `json:"series"`
	Date   billing.Date       `json:"date"`
	Reason string             `json:"reason"`
	Said   message.Kept       `json:"-"` // the Reason as data
}

// Disputes returns the disputed days, oldest first.
func (tx InputsTx) Disputes() ([]Dispute, error) {
	return list(tx.conn, func(d *Dispute) row { return row{&d.Series, &d.Date, &d.Reason, &d.Said} }, `SELECT series, day, reason, said FROM disputed_days ORDER BY day, series`)
}

// SaveDispute flags a day.
func (tx InputsTx) SaveDispute(d Dispute) error {
	return tx.upsert("disputed_days", "series, day", "reason, said", []row{{d.Series, d.Date, d.Reason, d.Said}})
}

// EndDispute clears a day's flag.
func (tx InputsTx) EndDispute(d Dispute) error {
	return tx.exec(`DELETE FROM disputed_days WHERE series = ? AND day = ?`, d.Series, d.Date)
}
