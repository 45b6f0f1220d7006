package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strconv"

	"rakhunok/internal/text/message"
)

// The size of a sheet in Excel.
const (
	mostRows    = 1 << 20
	mostColumns = 1 << 14
)

var errBeyondSheet = message.Errorf("it has more rows or columns than a sheet can")

// Rows goes through the rows that a sheet lists.
type Rows struct {
	scanner *scanner
	shared  *sharedStrings
	err     error
	started bool // within the sheet's data
	number  int
	cells   []string
	text    []byte
}

// Rows starts before a sheet's first row.
func (b *Book) Rows(sheet Sheet) *Rows {
	if sheet.part == nil {
		return &Rows{err: errDamaged}
	}
	s, err := newScanner(sheet.part)
	return &Rows{scanner: s, shared: &b.shared, err: err}
}

// Next returns a row's stored values with its number from 1, or io.EOF. The slice lasts until the next call.
func (r *Rows) Next() (cells []string, number int, err error) {
	r.number++
	r.cells = r.cells[:0]
	if r.err == nil {
		r.err = r.readRow()
	}
	return r.cells, r.number, r.err
}

func (r *Rows) readRow() error {
	r.scanner.startStretch()
	for column := 0; ; {
		token, err := r.scanner.RawToken()
		if errors.Is(err, io.EOF) && r.started {
			return errDamaged
		}
		switch tag := token.(type) {
		case xml.StartElement:
			switch tag.Name.Local {
			case "sheetData":
				r.started = true
				r.scanner.startStretch()
			case "row":
				stated, _ := strconv.Atoi(attribute(tag, "r")) // a row need not state it
				r.number = max(r.number, stated)
			case "c":
				column = cmp.Or(columnOf(attribute(tag, "r")), column+1)
				err = r.readCell(column, attribute(tag, "t"))
			}
		case xml.EndElement:
			switch {
			case tag.Name.Local == "sheetData":
				return cmp.Or(r.scanner.finish(), io.EOF)
			case r.number > mostRows:
				return errBeyondSheet
			case tag.Name.Local == "row":
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
}

// columnOf returns the column of a place such as AB12, counted from 1, or 0 without one.
func columnOf(place string) int {
	const smallLetterBit = 0x20
	column := 0
	for i := 0; i < len(place) && column <= mostColumns; i++ {
		if letter := place[i] | smallLetterBit; letter >= 'a' && letter <= 'z' {
			column = column*26 + int(letter-'a') + 1
		}
	}
	return column
}

func (r *Rows) readCell(column int, kind string) (err error) {
	if column > mostColumns {
		return errBeyondSheet
	}
	r.text, err = r.scanner.appendText(r.text[:0], "c")
	if err != nil || len(r.text) == 0 && kind != "str" { // a formula that gives "" still takes its place
		return err
	}
	value := string(r.text)
	switch kind {
	case "s":
		value, err = r.shared.at(value)
	case "inlineStr":
		value = unescape(value)
	}
	if column > len(r.cells) {
		r.cells = append(r.cells, make([]string, column-len(r.cells))...)
	}
	r.cells[column-1] = value
	return err
}
