package table

import (
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"strings"

	"rakhunok/fetch"
	"rakhunok/internal/text/message"
)

// maxColumns is more than the EICs that fit in a row.
const maxColumns = 1 << 16

var (
	errOpenQuote = message.Errorf("a quote is never closed; the file may be cut short")
	errManyCells = message.Errorf("a row has more than %d cells; split the table", maxColumns)
)

// delimited splits CSV. Unlike encoding/csv it takes the unescaped quotes that banks write.
type delimited struct {
	blocks    *blocks
	delimiter byte
	rest      string
	plain     bool // rest has no quote, and no row that ends in a CR alone
	cells     []string
	number    int
}

func newDelimited(file fetch.File, delimiter byte) *delimited {
	return &delimited{blocks: newBlocks(file), delimiter: delimiter}
}

func (d *delimited) next() ([]string, int, error) {
	d.number++
	for !d.split() {
		block := d.blocks.nextBlock()
		switch err := block.err; {
		case errors.Is(err, io.EOF) && d.rest != "":
			return nil, d.number, errOpenQuote
		case err != nil:
			return nil, d.number, err
		case len(d.rest) > maxRowBytes:
			return nil, d.number, errLongRow
		}
		d.plain = d.rest == "" && block.plain // a row goes on into the next block only within quotes
		d.rest += block.text
	}
	if len(d.cells) > maxColumns {
		return nil, d.number, errManyCells
	}
	return d.cells, d.number, nil
}

// split cuts one row off rest, or reports that rest holds no whole row.
func (d *delimited) split() bool {
	text := d.rest
	if text == "" {
		return false
	}
	d.cells = d.cells[:0]
	if d.plain {
		d.splitPlain()
		return true
	}
	for {
		cell, end := d.cell(text)
		if end < 0 {
			return false
		}
		d.cells = append(d.cells, trim(cell))
		text = text[end:]
		switch {
		case text == "":
		case text[0] == d.delimiter:
			text = text[1:]
			continue
		case strings.HasPrefix(text, "\r\n"):
			text = text[2:]
		default:
			text = text[1:]
		}
		d.rest = text
		return true
	}
}

// splitPlain is split for the rows of a large export. It looks for separators and the line's end eight bytes at a time.
func (d *delimited) splitPlain() {
	const eachByte = 0x0101010101010101
	text, cells, start := d.rest, d.cells, 0
	separators := eachByte * uint64(d.delimiter)
	for at := 0; at < len(text); at += 8 {
		word := wordAt(text, at)
		for found := zeroBytes(word^separators) | zeroBytes(word^(eachByte*'\n')); found != 0; found &= found - 1 {
			end := at + bits.TrailingZeros64(found)/8
			if text[end] == '\n' {
				d.cells, d.rest = append(cells, trim(strings.TrimSuffix(text[start:end], "\r"))), text[end+1:]
				return
			}
			cells, start = append(cells, trim(text[start:end])), end+1
		}
	}
	d.cells, d.rest = append(cells, trim(text[start:])), ""
}

// wordAt returns eight bytes of text, with zeros beyond its end.
func wordAt(text string, at int) uint64 {
	if at+8 <= len(text) {
		return binary.LittleEndian.Uint64([]byte(text[at : at+8]))
	}
	var last [8]byte
	copy(last[:], text[at:])
	return binary.LittleEndian.Uint64(last[:])
}

// zeroBytes sets the top bit of each byte that is zero, and no other.
func zeroBytes(word uint64) uint64 {
	const lowBits = 0x7f7f7f7f7f7f7f7f
	return ^((word&lowBits + lowBits) | word | lowBits)
}

// cell returns the first cell of text and where it ends, or -1 when its quote is still open.
func (d *delimited) cell(text string) (string, int) {
	start := 0
	for start < len(text) && text[start] == ' ' {
		start++
	}
	if start < len(text) && text[start] == '"' {
		if cell, end, quoted := d.quoted(text, start); quoted {
			return cell, end
		}
	}
	end := start
	for end < len(text) && !d.ends(text[end]) {
		end++
	}
	return text[start:end], end
}

func (d *delimited) ends(c byte) bool { return c == d.delimiter || c == '\n' || c == '\r' }

// quoted reads a cell in quotes. It declines one that only starts with a quoted word: "ЗРАЗОК" ТОВ.
func (d *delimited) quoted(text string, start int) (cell string, end int, quoted bool) {
	closes := func(i int) (int, bool) {
		end := len(text) - len(strings.TrimLeft(text[i+1:], " "))
		return end, end == len(text) || d.ends(text[end])
	}
	unescaped := 0
	for i := start + 1; i < len(text); i++ {
		switch {
		case unescaped%2 == 1 && (text[i] == d.delimiter || text[i] == '\n' || text[i] == '\r'):
			return "", 0, false
		case text[i] != '"':
		case unescaped%2 == 0 && strings.HasPrefix(text[i:], `""`):
			i++
		default:
			if end, ok := closes(i); ok {
				return strings.ReplaceAll(text[start+1:i], `""`, `"`), end, true
			}
			unescaped++
		}
	}
	return "", -1, unescaped%2 == 0
}

// trim removes the spaces, visible or not, around a cell.
func trim(cell string) string {
	if cell == "" || int8(cell[0]) > ' ' && int8(cell[len(cell)-1]) > ' ' { // as int8, bytes beyond ASCII are negative
		return cell
	}
	return strings.Trim(cell, " \t\r\n\u00a0\u2007\u2009\u202f\u200b\u200e\u200f\ufeff")
}
