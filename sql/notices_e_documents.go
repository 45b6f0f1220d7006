package sql

import (
	"time"

	"rakhunok/billing"
)

// EDocument is one of a document's files in the e-document service.
type EDocument struct {
	Number    billing.Number
	Part      string // such as act.pdf
	RemoteID  string // empty while the answer to its upload is missing
	At        time.Time
	Status    int // the service's
	Finished  bool
	Cancelled bool // once NewlyCancelledEDocuments has returned it
}

const eDocumentColumns = `number, part, remote_id, moment, status, finished, cancel_noted`

func intoEDocument(d *EDocument) row {
	return row{&d.Number, &d.Part, &d.RemoteID, &d.At, &d.Status, &d.Finished, &d.Cancelled}
}

// SaveEDocument stores how far a file has come.
func (tx NoticesTx) SaveEDocument(d EDocument) error {
	return tx.upsert("e_documents", "number, part", "remote_id, moment, status, finished", []row{{d.Number, d.Part, d.RemoteID, d.At, d.Status, d.Finished}})
}

// ForgetEDocument removes the record of an upload that was refused.
func (tx NoticesTx) ForgetEDocument(d EDocument) error {
	return tx.exec(`DELETE FROM e_documents WHERE number = ? AND part = ?`, d.Number, d.Part)
}

// EDocuments returns the uploaded files of documents.
func (tx NoticesTx) EDocuments(numbers []billing.Number) ([]EDocument, error) {
	return listFor(tx.conn, intoEDocument, `SELECT `+eDocumentColumns+` FROM e_documents WHERE number IN (?)`, numberTexts(numbers))
}

// OpenEDocuments returns the files that the service is known to have, and is not finished with, by number.
func (tx NoticesTx) OpenEDocuments() ([]EDocument, error) {
	return list(tx.conn, intoEDocument, `SELECT `+eDocumentColumns+` FROM e_documents WHERE NOT finished AND remote_id <> '' ORDER BY number, part`)
}

// NewlyCancelledEDocuments returns the uploaded files of cancelled documents, each of them once.
func (tx NoticesTx) NewlyCancelledEDocuments() ([]EDocument, error) {
	return list(tx.conn, intoEDocument, `UPDATE e_documents SET cancel_noted = TRUE WHERE number IN (SELECT number FROM cancellations) AND NOT cancel_noted
		RETURNING `+eDocumentColumns)
}

// SignedArchive is the zip of a file with its signatures, as the service gave it.
type SignedArchive struct {
	Number  billing.Number
	Part    string
	Content []byte
}

// KeepSignedArchive adds one.
func (tx NoticesTx) KeepSignedArchive(a SignedArchive) error {
	return tx.exec(`INSERT INTO signed_archives (id, number, part, body) VALUES (`+nextIDOf("signed_archives")+`, ?, ?, ?)`, a.Number, a.Part, a.Content)
}

// SignedArchives returns those of documents, oldest first.
func (tx NoticesTx) SignedArchives(numbers []billing.Number) ([]SignedArchive, error) {
	return listFor(tx.conn, func(a *SignedArchive) row { return row{&a.Number, &a.Part, &a.Content} },
		`SELECT number, part, body FROM signed_archives WHERE number IN (?) ORDER BY id`, numberTexts(numbers))
}
