package oldfiles

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// DBF writes a dBASE III table as banks do, with no code page named and no end mark. Its first line lists
// the fields, like DT:D8;SUMMA:N12, and the others are records. A record that starts with * is deleted.
func DBF(page *charmap.Charmap, text string) []byte {
	lines := strings.Split(text, "\n")
	var fields []byte
	var widths []int
	recordBytes := 1
	for field := range strings.SplitSeq(lines[0], ";") {
		name, form, _ := strings.Cut(field, ":")
		var width int
		_, _ = fmt.Sscan(form[1:], &width) // a test's own literal
		widths, recordBytes = append(widths, width), recordBytes+width
		fields = slices.Concat(fields, []byte(name), make([]byte, 11-len(name)), []byte{form[0], 0, 0, 0, 0, byte(width)}, make([]byte, 15))
	}
	table := slices.Concat([]byte{3, 125, 3, 7}, Longs(len(lines)-1), Words(32+len(fields)+1, recordBytes), make([]byte, 20), fields, []byte{0x0D})
	for _, line := range lines[1:] {
		line, deleted := strings.CutPrefix(line, "*")
		table = append(table, map[bool]byte{false: ' ', true: '*'}[deleted])
		for i, value := range strings.Split(line, ";") {
			encoded, err := page.NewEncoder().Bytes([]byte(value))
			if err != nil {
				panic(err) // a test's own literal
			}
			table = append(append(table, encoded...), bytes.Repeat([]byte(" "), widths[i]-len(encoded))...)
		}
	}
	return table
}
