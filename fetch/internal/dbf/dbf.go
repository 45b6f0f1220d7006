// Package dbf reads the records of a dBASE or FoxPro table as text, in the table's own encoding.
package dbf

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
)

const (
	entryBytes  = 32 // of the file's head, and of each field's description
	endOfFields = 0x0D
	deletedMark = '*'
)

// versions are the first bytes of dBASE III to V and of FoxPro, with and without memo files.
var versions = []byte{0x03, 0x04, 0x05, 0x30, 0x31, 0x32, 0x83, 0x8B, 0xF5}

// Field is a column.
type Field struct {
	Name []byte

	kind         byte
	start, width int
}

// Readable is false for a field whose value is elsewhere, such as a memo, or is of an unknown type.
func (f Field) Readable() bool {
	return bytes.IndexByte([]byte("CNFDL"), f.kind) >= 0 || f.kind == 'I' && f.width == 4 || f.kind == 'Y' && f.width == 8
}

// Table is an open table.
type Table struct {
	Fields []Field

	records     *io.SectionReader
	recordBytes int
}

// HasSignature reports whether a file starts with a version, a date and a first field as a table does.
func HasSignature(head []byte) bool {
	const firstType = entryBytes + 11
	return len(head) > 2*entryBytes && slices.Contains(versions, head[0]) && head[2] <= 12 && head[3] <= 31 &&
		head[firstType] >= 'A' && head[firstType] <= 'Z'
}

// Open reads a table's description, and checks it against the file's size.
func Open(content io.ReaderAt, size int64) (*Table, error) {
	head := make([]byte, min(size, 1<<16))
	if _, err := content.ReadAt(head, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !HasSignature(head) {
		return nil, message.Errorf("it is no dBASE table")
	}
	count := int64(binary.LittleEndian.Uint32(head[4:]))
	headBytes := int(binary.LittleEndian.Uint16(head[8:]))
	t := &Table{recordBytes: int(binary.LittleEndian.Uint16(head[10:]))}
	if err := t.readFields(head[:min(headBytes, len(head))]); err != nil {
		return nil, err
	}
	const endMark = 1
	stored := (size - int64(headBytes)) / int64(t.recordBytes)
	if stored < count {
		return nil, message.Errorf("it is cut short, with %d of its %d records", max(stored, 0), count)
	}
	t.records = io.NewSectionReader(content, int64(headBytes), count*int64(t.recordBytes))
	next := make([]byte, endMark)
	_, _ = content.ReadAt(next, int64(headBytes)+t.records.Size()) // at the file's end there is none
	if stored > count && next[0] == ' ' {
		return nil, message.Errorf("it says that it has %d records, and has more", count)
	}
	return t, nil
}

func (t *Table) readFields(head []byte) error {
	start := 1 // after the mark of deletion
	for at := entryBytes; at+entryBytes <= len(head) && head[at] != endOfFields; at += entryBytes {
		entry := head[at : at+entryBytes]
		name, _, _ := bytes.Cut(entry[:11], []byte{0})
		field := Field{Name: name, kind: entry[11], start: start, width: int(entry[16])}
		t.Fields = append(t.Fields, field)
		start += field.width
	}
	if len(t.Fields) == 0 || start != t.recordBytes {
		return message.Errorf("its fields do not add up to its records")
	}
	return nil
}

// Content returns the records' bytes, by which to tell their encoding.
func (t *Table) Content() io.Reader { return io.NewSectionReader(t.records, 0, t.records.Size()) }

// Cursor goes through the records.
type Cursor struct {
	table  *Table
	source *bufio.Reader
	record []byte
}

// Cursor starts before the first record.
func (t *Table) Cursor() *Cursor {
	return &Cursor{table: t, source: bufio.NewReader(t.Content()), record: make([]byte, t.recordBytes)}
}

// Next returns a record's values, or io.EOF. They last until the next call. A date is YYYYMMDD.
func (c *Cursor) Next() (values [][]byte, deleted bool, err error) {
	if _, err := io.ReadFull(c.source, c.record); err != nil {
		return nil, false, err
	}
	values = make([][]byte, len(c.table.Fields))
	for i, field := range c.table.Fields {
		values[i] = field.value(c.record[field.start : field.start+field.width])
	}
	return values, c.record[0] == deletedMark, nil
}

func (f Field) value(raw []byte) []byte {
	const currencyDecimals = 4
	switch {
	case !f.Readable():
		return nil
	case f.kind == 'I':
		return strconv.AppendInt(nil, int64(int32(binary.LittleEndian.Uint32(raw))), 10)
	case f.kind == 'Y':
		return []byte(decimal.New(int64(binary.LittleEndian.Uint64(raw)), -currencyDecimals).String())
	}
	return bytes.Trim(raw, " \x00")
}
