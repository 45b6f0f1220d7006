// Package xlsx writes plain workbooks. It is our own because a spreadsheet library takes numbers as
// binary floats, and is too slow for a formula in every hour of thousands of annexes.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/klauspost/compress/flate"
	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

// Style is a cell's format. The order is that of the styles part.
type Style int

// The styles.
const (
	Plain Style = iota
	Heading
	Title
	Money
	BoldMoney
	ThreeDecimals
	FiveDecimals
	dateStyle
)

// Cell is text, a number, or a formula with its result.
type Cell struct {
	style Style
	text  string
	// A number is its digits, or where they fit an int64 its units and decimals, which spare an annex most of its allocations.
	isNumber bool
	units    int64
	decimals int
	formula  *RowFormula
}

// Text is always text, whatever it starts with.
func Text(text string, style Style) Cell { return Cell{text: text, style: style} }

// Number is stored digit for digit.
func Number(value decimal.Decimal, style Style) Cell {
	const mostDigits = 18
	decimals := -int(value.Exponent())
	if decimals <= 0 || value.NumDigits() > mostDigits {
		return Cell{isNumber: true, text: value.String(), style: style}
	}
	return Cell{isNumber: true, units: value.CoefficientInt64(), decimals: decimals, style: style}
}

// Whole is a whole number.
func Whole(value int) Cell { return Cell{isNumber: true, units: int64(value)} }

// Date is a day that a spreadsheet can sort and filter.
func Date(day billing.Date) Cell {
	const daysTo1970 = 25569
	return Cell{isNumber: true, units: int64(day) + daysTo1970, style: dateStyle}
}

// Formula carries its result, for viewers that do not calculate. An empty formula is a Number.
func Formula(formula string, result decimal.Decimal, style Style) Cell {
	return NewRowFormula(formula).Cell(result, style)
}

// OwnRow stands in a RowFormula for the number of the cell's row.
const OwnRow = "\x00"

// RowFormula is one that a column repeats in each row.
type RowFormula struct{ parts []string }

// NewRowFormula returns nil for an empty one, whose cells are plain numbers.
func NewRowFormula(formula string) *RowFormula {
	if formula == "" {
		return nil
	}
	return &RowFormula{strings.Split(formulaEscaper.Replace(formula), OwnRow)}
}

// Cell is the formula with its result in one row.
func (f *RowFormula) Cell(result decimal.Decimal, style Style) Cell {
	cell := Number(result, style)
	cell.formula = f
	return cell
}

func (c Cell) appendNumber(text []byte) []byte {
	if c.text != "" {
		return append(text, c.text...)
	}
	if c.units < 0 {
		text = append(text, '-')
	}
	start := len(text)
	text = strconv.AppendInt(text, max(c.units, -c.units), 10)
	if c.decimals == 0 {
		return text
	}
	for len(text)-start <= c.decimals {
		text = slices.Insert(text, start, '0')
	}
	return slices.Insert(text, len(text)-c.decimals, '.')
}

// ColumnName returns A for 0 and AA for 26.
func ColumnName(index int) string { return string(appendColumn(nil, index)) }

func appendColumn(text []byte, index int) []byte {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if index >= len(letters) {
		text = appendColumn(text, index/len(letters)-1)
	}
	return append(text, letters[index%len(letters)])
}

// Sheet is rows being added.
type Sheet struct {
	name   string
	widths []int
	xml    *bytes.Buffer
	rows   int
}

// Workbook is sheets being added. Its zero value has none.
type Workbook struct{ sheets []*Sheet }

// AddSheet adds a sheet with the given column widths, whose first frozen rows stay in view.
func (w *Workbook) AddSheet(name string, frozen int, widths ...int) *Sheet {
	s := &Sheet{name: name, widths: widths, xml: buffers.Get().(*bytes.Buffer)} //nolint:forcetypeassert // the pool holds nothing else
	s.xml.Reset()
	s.xml.WriteString(xml.Header + `<worksheet xmlns="` + mainSpace + `"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`)
	if frozen > 0 {
		fmt.Fprintf(s.xml, `<sheetViews><sheetView workbookViewId="0"><pane ySplit="%d" topLeftCell="A%d" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`, frozen, frozen+1)
	}
	s.xml.WriteString("<cols>")
	for i, width := range widths {
		fmt.Fprintf(s.xml, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
	}
	s.xml.WriteString("</cols><sheetData>")
	w.sheets = append(w.sheets, s)
	return s
}

// NextRow returns the number that the next row will have, from 1.
func (s *Sheet) NextRow() int { return s.rows + 1 }

// Add adds a row.
func (s *Sheet) Add(cells ...Cell) {
	s.rows++
	number := strconv.Itoa(s.rows)
	s.write(`<row r="`, number)
	if lines := s.headingLines(cells); lines > 1 {
		s.write(`" customHeight="1" ht="`, strconv.Itoa(lines*lineHeight))
	}
	s.write(`">`)
	row := s.xml.AvailableBuffer()
	for i, c := range cells {
		if c != (Cell{}) {
			row = c.appendTo(row, i, number)
		}
	}
	s.xml.Write(append(row, "</row>"...))
}

func (c Cell) appendTo(text []byte, column int, row string) []byte {
	text = append(append(appendColumn(append(text, `<c r="`...), column), row...), `" s="`...)
	text = strconv.AppendInt(text, int64(c.style), 10)
	if !c.isNumber {
		return append(text, `" t="inlineStr"><is><t xml:space="preserve">`+escape(c.text)+`</t></is></c>`...)
	}
	text = append(text, `">`...)
	if c.formula != nil {
		text = append(append(text, "<f>"...), c.formula.parts[0]...)
		for _, part := range c.formula.parts[1:] {
			text = append(append(text, row...), part...)
		}
		text = append(text, "</f>"...)
	}
	return append(c.appendNumber(append(text, "<v>"...)), "</v></c>"...)
}

const lineHeight = 16 // points

// headingLines counts the lines of a row's longest heading. Not every viewer fits a row to wrapped text.
func (s *Sheet) headingLines(cells []Cell) int {
	most := 1
	for i, c := range cells {
		if c.style != Heading || i >= len(s.widths) {
			continue
		}
		lines, used := 1, 0
		for word := range strings.FieldsSeq(c.text) {
			length := utf8.RuneCountInString(word) + 1
			if used > 0 && used+length > s.widths[i]-1 {
				lines, used = lines+1, 0
			}
			used += length
		}
		most = max(most, lines)
	}
	return most
}

func (s *Sheet) write(parts ...string) {
	for _, part := range parts {
		s.xml.WriteString(part)
	}
}

var formulaEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

// escape also guards _x0041_, which a spreadsheet would read as a character's code.
func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(strings.ReplaceAll(text, "_x", "_x005F_x"))) // a Builder does not fail
	return escaped.String()
}

// A compressor takes a megabyte to make.
var compressors = sync.Pool{New: func() any {
	compressor, _ := flate.NewWriter(nil, flate.BestSpeed) // the level is valid
	return compressor
}}

// Growing a buffer for each sheet would take as long as filling it.
var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// Bytes returns the file, and empties the workbook. Nothing in the file depends on the clock.
func (w *Workbook) Bytes() ([]byte, error) {
	var file, packed bytes.Buffer
	defer func() {
		for _, s := range w.sheets {
			buffers.Put(s.xml)
		}
		w.sheets = nil
	}()
	archive := zip.NewWriter(&file)
	compressor := compressors.Get().(*flate.Writer) //nolint:forcetypeassert // the pool holds nothing else
	defer compressors.Put(compressor)
	for _, part := range w.parts() {
		packed.Reset()
		compressor.Reset(&packed)
		_, _ = compressor.Write(part.content) // a bytes.Buffer does not fail
		_ = compressor.Close()
		const firstOf1980 = 1<<5 | 1
		entry, err := archive.CreateRaw(&zip.FileHeader{
			Name: part.name, Method: zip.Deflate, CRC32: crc32.ChecksumIEEE(part.content), ReaderVersion: 20,
			CompressedSize64: uint64(packed.Len()), UncompressedSize64: uint64(len(part.content)),
			ModifiedDate: firstOf1980, //nolint:staticcheck // CreateRaw does not read Modified
		})
		if err == nil {
			_, err = packed.WriteTo(entry)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return file.Bytes(), err
}
