package xls

import (
	"encoding/binary"
	"unicode/utf16"

	"rakhunok/internal/text/message"
)

var errCutShort = message.Errorf("it is damaged or cut short")

type recordKind uint16

// The records that are read. The comments give their names in [MS-XLS].
const (
	formulaCell  recordKind = 0x0006 // Formula
	ending       recordKind = 0x000A // EOF
	dateSystem   recordKind = 0x0022 // Date1904
	password     recordKind = 0x002F // FilePass
	continuation recordKind = 0x003C // Continue
	sheetEntry   recordKind = 0x0085 // BoundSheet8
	numberRun    recordKind = 0x00BD // MulRk
	richTextCell recordKind = 0x00D6 // RString
	stringTable  recordKind = 0x00FC // SST
	sharedCell   recordKind = 0x00FD // LabelSst
	numberCell   recordKind = 0x0203 // Number
	textCell     recordKind = 0x0204 // Label
	logicalCell  recordKind = 0x0205 // BoolErr
	formulaText  recordKind = 0x0207 // String
	packedCell   recordKind = 0x027E // RK
	beginning    recordKind = 0x0809 // BOF
)

const headBytes = 4

type record struct {
	kind  recordKind
	body  []byte
	after []byte // the rest of the stream, where its continuations are
}

// records goes through a stream.
type records struct{ rest []byte }

func (all *records) next() (record, error) {
	if len(all.rest) < headBytes {
		return record{}, errCutShort
	}
	end := headBytes + word(all.rest, 2)
	if end > len(all.rest) {
		return record{}, errCutShort
	}
	r := record{kind: recordKind(word(all.rest, 0)), body: all.rest[headBytes:end], after: all.rest[end:]}
	all.rest = r.after
	return r, nil
}

func word(bytes []byte, at int) int { return int(binary.LittleEndian.Uint16(bytes[at:])) }

// fields reads a record's body and its continuations as one. After a fault it returns zeros.
type fields struct {
	body []byte
	more records
	err  error
}

func (r record) fields() *fields { return &fields{body: r.body, more: records{rest: r.after}} }

// advance moves on to the continuation.
func (f *fields) advance() {
	next, err := f.more.next()
	if err != nil || next.kind != continuation {
		f.body, f.err = nil, errCutShort
		return
	}
	f.body = next.body
}

func (f *fields) skip(count int) {
	for f.err == nil && count > len(f.body) {
		count -= len(f.body)
		f.advance()
	}
	if f.err == nil {
		f.body = f.body[count:]
	}
}

// number reads a little-endian number of so many bytes.
func (f *fields) number(size int) int {
	value := 0
	for i := range size {
		for f.err == nil && len(f.body) == 0 {
			f.advance()
		}
		if f.err != nil {
			return 0
		}
		value |= int(f.body[0]) << (8 * i)
		f.body = f.body[1:]
	}
	return value
}

// text reads a string's flags and characters, and skips its formatting.
func (f *fields) text(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	const bytesPerRun = 4
	flags := f.number(1)
	trailing := 0
	if flags&rich != 0 {
		trailing += bytesPerRun * f.number(2)
	}
	if flags&phonetic != 0 {
		trailing += f.number(4)
	}
	units := make([]uint16, 0, min(length, len(f.body)))
	for len(units) < length && f.err == nil {
		if len(f.body) == 0 { // a string that is cut in two states its width again
			f.advance()
			flags = f.number(1)
			continue
		}
		units = append(units, uint16(f.number(1+flags&wide)))
	}
	f.skip(trailing)
	return string(utf16.Decode(units))
}

// sharedStrings is the table that text cells point into, kept as one string to spare memory.
type sharedStrings struct {
	text string
	ends []uint32
}

func readSharedStrings(r record) (sharedStrings, error) {
	fields := r.fields()
	fields.skip(4) // how often they are used
	var text []byte
	var ends []uint32
	for count := fields.number(4); len(ends) < count && fields.err == nil; {
		length := fields.number(2)
		if fields.err != nil { // some writers overstate the count; a cell that needs a missing string is refused
			fields.err = nil
			break
		}
		text = append(text, fields.text(length)...)
		ends = append(ends, uint32(len(text)))
	}
	return sharedStrings{text: string(text), ends: ends}, fields.err
}

func (s sharedStrings) at(i int) (string, error) {
	switch {
	case i >= len(s.ends):
		return "", errCutShort
	case i == 0:
		return s.text[:s.ends[0]], nil
	}
	return s.text[s.ends[i-1]:s.ends[i]], nil
}
