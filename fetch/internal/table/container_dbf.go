package table

import (
	"io"
	"unicode/utf8"

	"rakhunok/fetch/internal/dbf"
)

func (r *reader) readDBF() error {
	// Banks leave the byte that names the code page at 0, so the text itself has to tell.
	const sampleBytes = 1 << 20
	source, err := dbf.Open(r.file.Content, r.file.Size)
	if err != nil {
		return r.file.Refusef("the DBF table cannot be read (%s); export it again", err)
	}
	sample, err := io.ReadAll(io.LimitReader(source.Content(), sampleBytes))
	if err != nil {
		return err
	}
	page, isUTF8 := codePageOf(r.file, sample), hasUTF8Word(sample)
	decode := func(raw []byte) string {
		if isUTF8 && utf8.Valid(raw) {
			return string(raw)
		}
		return page.decode(raw)
	}
	header := make([]string, len(source.Fields))
	for i, field := range source.Fields {
		header[i] = decode(field.Name)
		if !field.Readable() {
			r.file.Warnf("field %q is a memo or of an unknown type, and reads as empty", header[i])
		}
	}
	warnedThrough := 0 // records are gone over more than once
	onDeleted := func(number int) {
		if number > warnedThrough {
			warnedThrough = number
			r.file.Warnf("record %d is marked as deleted and was left out", number)
		}
	}
	r.offer(&Sheet{reader: r, container: database, reopen: func() rows {
		return &dbfRows{cursor: source.Cursor(), header: header, decode: decode, onDeleted: onDeleted}
	}})
	return nil
}

// dbfRows gives the fields' names as row 0, and then the records under their own numbers.
type dbfRows struct {
	cursor    *dbf.Cursor
	header    []string // nil once it is given
	decode    func([]byte) string
	onDeleted func(number int)
	number    int
}

func (d *dbfRows) next() ([]string, int, error) {
	if header := d.header; header != nil {
		d.header = nil
		return header, 0, nil
	}
	d.number++
	values, deleted, err := d.cursor.Next()
	if deleted {
		d.onDeleted(d.number)
		return nil, d.number, nil
	}
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = trim(d.decode(value))
	}
	return cells, d.number, err
}
