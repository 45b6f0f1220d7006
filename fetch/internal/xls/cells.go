package xls

import (
	"cmp"
	"encoding/binary"
	"math"
	"strconv"

	"github.com/shopspring/decimal"
)

const (
	mostColumns = 256
	// placeBytes is the row, column and style that every cell starts with.
	placeBytes = 6
)

// leastBytes is the shortest body of each record that holds cells.
var leastBytes = map[recordKind]int{
	formulaCell: 14, numberRun: 12, richTextCell: 8, sharedCell: 10, numberCell: 14, textCell: 8, logicalCell: 8, packedCell: 10,
}

var errorValues = map[byte]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}

// Grid is a sheet's cells by row. It keeps only where they are, since a file may list them in any order.
type Grid struct {
	shared  sharedStrings
	records []byte
	rows    [][]uint32
}

// Grid finds a sheet's cells.
func (b *Book) Grid(sheet Sheet) (*Grid, error) {
	grid := &Grid{shared: b.shared, records: sheet.records}
	all := records{rest: sheet.records}
	if first, err := all.next(); err != nil || first.kind != beginning {
		return nil, errCutShort
	}
	for depth := 1; depth > 0; { // a chart on the sheet has a beginning, cells and an ending of its own
		offset := len(sheet.records) - len(all.rest)
		r, err := all.next()
		least, holdsCells := leastBytes[r.kind]
		switch {
		case err != nil:
			return nil, err
		case r.kind == beginning:
			depth++
		case r.kind == ending:
			depth--
		case !holdsCells || depth > 1:
		case len(r.body) < least:
			return nil, errCutShort
		default:
			grid.add(word(r.body, 0), offset)
		}
	}
	return grid, nil
}

func (g *Grid) add(row, offset int) {
	if row >= len(g.rows) {
		g.rows = append(g.rows, make([][]uint32, row+1-len(g.rows))...)
	}
	g.rows[row] = append(g.rows[row], uint32(offset))
}

// Rows counts the rows through the last that has a cell.
func (g *Grid) Rows() int { return len(g.rows) }

// Row returns the cells of a row, counted from 0.
func (g *Grid) Row(row int) ([]string, error) {
	var cells []string
	for _, offset := range g.rows[row] {
		r, _ := (&records{rest: g.records[offset:]}).next() // Book.Grid has read it once
		values, err := g.values(r)
		first := word(r.body, 2)
		end := first + len(values)
		if err != nil || end > mostColumns {
			return nil, errCutShort
		}
		if end > len(cells) {
			cells = append(cells, make([]string, end-len(cells))...)
		}
		copy(cells[first:], values)
	}
	return cells, nil
}

func (g *Grid) values(r record) ([]string, error) {
	var value string
	var err error
	switch body := r.body[placeBytes:]; r.kind {
	case numberRun:
		return runOfNumbers(r.body)
	case numberCell:
		value = floatText(binary.LittleEndian.Uint64(body))
	case packedCell:
		value = packedText(binary.LittleEndian.Uint32(body))
	case sharedCell:
		value, err = g.shared.at(int(binary.LittleEndian.Uint32(body)))
	case logicalCell:
		value = logicalText(body[0], body[1] != 0)
	case formulaCell:
		value, err = formulaResult(body, r.after)
	default:
		fields := r.fields()
		fields.skip(placeBytes)
		value = fields.text(fields.number(2))
		err = fields.err
	}
	return []string{value}, err
}

// runOfNumbers reads a row and a first column, a style and a number for each cell, and the last column.
func runOfNumbers(body []byte) ([]string, error) {
	const cellBytes = 6
	cells := body[4 : len(body)-2]
	count := word(body, len(body)-2) - word(body, 2) + 1
	if len(cells) != count*cellBytes {
		return nil, errCutShort
	}
	values := make([]string, count)
	for i := range values {
		values[i] = packedText(binary.LittleEndian.Uint32(cells[i*cellBytes+2:]))
	}
	return values, nil
}

// formulaResult returns what the formula gave when the file was saved. Text is in a record after it.
func formulaResult(result, after []byte) (string, error) {
	const notNumber = 0xFFFF
	const text, logical, failure = 0, 1, 2
	switch {
	case word(result, 6) != notNumber:
		return floatText(binary.LittleEndian.Uint64(result)), nil
	case result[0] == logical || result[0] == failure:
		return logicalText(result[2], result[0] == failure), nil
	case result[0] != text:
		return "", nil
	}
	for following := (records{rest: after}); ; { // a shared or an array formula stands between them
		r, err := following.next()
		if _, nextCell := leastBytes[r.kind]; err != nil || nextCell {
			return "", errCutShort
		}
		if r.kind == formulaText {
			fields := r.fields()
			value := fields.text(fields.number(2))
			return value, fields.err
		}
	}
}

func logicalText(value byte, isError bool) string {
	switch {
	case isError:
		return cmp.Or(errorValues[value], "#N/A")
	case value == 0:
		return "FALSE"
	}
	return "TRUE"
}

// floatText writes the shortest decimal that is this float, as an .xlsx file would hold it.
func floatText(bits uint64) string {
	value := math.Float64frombits(bits)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return "#NUM!"
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// packedText reads a signed 30-bit integer or the top 30 bits of a float, either perhaps in hundredths.
func packedText(packed uint32) string {
	const hundredths, integer = 1, 2
	text := strconv.Itoa(int(int32(packed) >> 2))
	if packed&integer == 0 {
		text = floatText(uint64(packed&^3) << 32)
	}
	if packed&hundredths == 0 {
		return text
	}
	value, err := decimal.NewFromString(text)
	if err != nil {
		return text
	}
	return value.Shift(-2).String()
}
