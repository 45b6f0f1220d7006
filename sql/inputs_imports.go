package sql

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/message"
)

const importColumns = `id, kind, file, bytes, sha256, layout, actor, via, moment, received_at, outcome, undone_at, undone_by, undo_reason`

// RecordImport stores an import with its parts, and returns its ID.
func (tx InputsTx) RecordImport(i journal.Import, parts []journal.Part) (journal.ID, error) {
	id, err := tx.nextID("imports")
	if err != nil {
		return 0, err
	}
	values := row{id, i.Kind, i.File, i.Bytes, i.SHA256, i.Layout, i.Actor, i.Via, i.At, i.ReceivedAt, outcomeColumn(&i.Outcome), "", "", ""}
	if err := tx.exec(`INSERT INTO imports (`+importColumns+`) VALUES `+placeholders(len(values)), values...); err != nil {
		return 0, err
	}
	return journal.ID(id), tx.AddImportParts(journal.ID(id), parts...)
}

// outcomeColumn adds what an outcome's own JSON leaves out.
func outcomeColumn(o *journal.Outcome) asJSON {
	return asJSON{&struct {
		*journal.Outcome
		Said *message.Said `json:"said,omitzero"`
	}{o, &o.Said}}
}

// AddImportParts adds to the record of an import.
func (tx InputsTx) AddImportParts(id journal.ID, parts ...journal.Part) error {
	next, err := tx.nextID("import_parts")
	if err != nil {
		return err
	}
	rows := make([]row, len(parts))
	for i, part := range parts {
		rows[i] = row{next + i, int(id), part.Month, asJSON{part}}
	}
	return tx.insert("import_parts", "id, import_id, month, body", rows)
}

// Imports returns one import's record, or for 0 all of them, oldest first.
func (tx InputsTx) Imports(id journal.ID) ([]journal.Import, error) {
	var c conditions
	c.add(id != 0, `id = ?`, int(id))
	return list(tx.conn, intoImport, `SELECT `+importColumns+` FROM imports`+c.where()+`ORDER BY id`, c.args...)
}

// TimesUndone counts the imports of a file that have been undone.
func (tx InputsTx) TimesUndone(sha256 string) (int, error) {
	return scalar[int](tx.conn, `SELECT COUNT(*) FROM imports WHERE sha256 = ? AND undone_at <> ''`, sha256)
}

func intoImport(i *journal.Import) row {
	return row{&i.ID, &i.Kind, &i.File, &i.Bytes, &i.SHA256, &i.Layout, &i.Actor, &i.Via, &i.At, &i.ReceivedAt, outcomeColumn(&i.Outcome), &i.UndoneAt, &i.UndoneBy, &i.UndoReason}
}

// MarkUndone stores when, by whom and why an import was undone.
func (tx InputsTx) MarkUndone(i journal.Import) error {
	return tx.exec(`UPDATE imports SET undone_at = ?, undone_by = ?, undo_reason = ? WHERE id = ?`, i.UndoneAt, i.UndoneBy, i.UndoReason, int(i.ID))
}

// ImportMonths returns the months of an import's parts, in order. A part that is of no month gives 0.
func (tx InputsTx) ImportMonths(id journal.ID) ([]billing.Month, error) {
	return list(tx.conn, itself[billing.Month], `SELECT DISTINCT month FROM import_parts WHERE import_id = ? ORDER BY month`, int(id))
}

// PartsOfImport returns one import's parts.
func (tx InputsTx) PartsOfImport(id journal.ID) ([]journal.Part, error) {
	return list(tx.conn, func(p *journal.Part) row { return row{&p.Month, asJSON{p}} }, `SELECT month, body FROM import_parts WHERE import_id = ?`, int(id))
}

// ImportParts returns the parts that imports of a kind have for a month, by import.
func (tx InputsTx) ImportParts(month billing.Month, kind string) ([]journal.Part, error) {
	return list(tx.conn, func(p *journal.Part) row { return row{&p.Import, &p.Stands, &p.Month, asJSON{p}} },
		`SELECT i.id, i.undone_at = '', p.month, p.body FROM imports i JOIN import_parts p ON p.import_id = i.id
		WHERE i.kind = ? AND p.month = ? ORDER BY i.id, p.id`, kind, month)
}

// PageOfImports returns the records of imports, the newest first.
func (tx InputsTx) PageOfImports(page paging.Page) ([]journal.Import, error) {
	return list(tx.conn, intoImport, `SELECT `+importColumns+` FROM imports ORDER BY id DESC`+page.Clause())
}
