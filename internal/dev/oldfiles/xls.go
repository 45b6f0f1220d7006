// Package oldfiles writes .xls workbooks and DBF tables for tests, record by record, so that a test can also damage one.
package oldfiles

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// Words writes 16-bit numbers.
func Words(values ...int) (bytes []byte) {
	for _, value := range values {
		bytes = binary.LittleEndian.AppendUint16(bytes, uint16(value))
	}
	return bytes
}

// Longs writes 32-bit numbers.
func Longs(values ...int) (bytes []byte) {
	for _, value := range values {
		bytes = binary.LittleEndian.AppendUint32(bytes, uint32(value))
	}
	return bytes
}

// Wide writes text as UTF-16.
func Wide(text string) (bytes []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		bytes = binary.LittleEndian.AppendUint16(bytes, unit)
	}
	return bytes
}

// Record writes one record of a workbook's stream.
func Record(kind int, body ...[]byte) []byte {
	whole := slices.Concat(body...)
	return append(Words(kind, len(whole)), whole...)
}

// Beginning and Ending enclose the workbook's own records, each sheet's and each chart's.
var (
	Beginning = Record(0x0809, Words(0x0600), make([]byte, 14))
	Ending    = Record(0x000A)
)

// Sheet is a worksheet's name and the records of its cells.
type Sheet struct {
	Name    string
	Records []byte
}

// Cells writes lines with ; between their cells. A cell is stored as a number where it reads as one, unless it starts with '.
func Cells(text string) (records []byte) {
	for row, line := range strings.Split(text, "\n") {
		for column, cell := range strings.Split(line, ";") {
			place, wide := Words(row, column, 0), Wide(strings.TrimPrefix(cell, "'"))
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				records = append(records, Record(0x0203, binary.LittleEndian.AppendUint64(place, math.Float64bits(number)))...)
			} else if cell != "" {
				records = append(records, Record(0x0204, place, Words(len(wide)/2), []byte{1}, wide)...)
			}
		}
	}
	return records
}

// Stream writes a workbook's records: its own, and then each sheet's.
func Stream(own []byte, sheets ...Sheet) []byte {
	head := func(offsets []int) []byte {
		stream := slices.Concat(Beginning, own)
		for i, sheet := range sheets {
			name := Wide(sheet.Name)
			stream = append(stream, Record(0x0085, Longs(offsets[i]), []byte{0, 0, byte(len(name) / 2), 1}, name)...)
		}
		return append(stream, Ending...)
	}
	offsets := make([]int, len(sheets))
	headBytes := len(head(offsets))
	var body []byte
	for i, sheet := range sheets {
		offsets[i] = headBytes + len(body)
		body = slices.Concat(body, Beginning, sheet.Records, Ending)
	}
	return append(head(offsets), body...)
}

// XLS writes a workbook of plain sheets.
func XLS(sheets ...Sheet) []byte { return Compound("Workbook", Stream(nil, sheets...)) }

// Compound writes a compound file that holds one stream of up to 6 MB.
func Compound(name string, stream []byte) []byte {
	const sector, perTable, leastStream = 512, 128, 4096
	const free, chainEnd, tableMark = -1, -2, -3
	stream = append(slices.Clone(stream), make([]byte, max(0, leastStream-len(stream)))...)
	sectors := (len(stream) + sector - 1) / sector
	tables := (sectors+1)/(perTable-1) + 1
	next := slices.Repeat([]int{free}, tables*perTable)
	inHead := slices.Repeat([]int{free}, 109)
	for i := range sectors {
		next[i] = i + 1
	}
	next[sectors-1], next[sectors] = chainEnd, chainEnd
	for i := range tables {
		next[sectors+1+i], inHead[i] = tableMark, sectors+1+i
	}
	entry := func(name string, kind byte, child, start, size int) []byte {
		wide := Wide(name)
		return slices.Concat(wide, make([]byte, 64-len(wide)), Words(len(wide)+2), []byte{kind, 1}, Longs(free, free, child), make([]byte, 36), Longs(start, size, 0))
	}
	return slices.Concat(
		[]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), make([]byte, 16), Words(0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0),
		Longs(0, tables, sectors, 0, leastStream, chainEnd, 0, chainEnd, 0), Longs(inHead...),
		stream, make([]byte, sectors*sector-len(stream)),
		entry("Root Entry", 5, 1, chainEnd, 0), entry(name, 2, free, 0, len(stream)), make([]byte, sector/2),
		Longs(next...))
}
