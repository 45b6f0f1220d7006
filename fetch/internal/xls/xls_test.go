package xls

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	old "rakhunok/internal/dev/oldfiles"
	. "rakhunok/internal/dev/testenv"
)

// describe writes each sheet's name and rows on lines of their own.
func describe(book *Book, err error) (string, error) {
	if err != nil {
		return "", err
	}
	var lines []string
	for _, sheet := range book.Sheets {
		lines = append(lines, fmt.Sprintf("[%s hidden=%t]", sheet.Name, sheet.Hidden))
		grid, err := book.Grid(sheet)
		if err != nil {
			return "", err
		}
		for row := range grid.Rows() {
			cells, err := grid.Row(row)
			if err != nil {
				return "", err
			}
			lines = append(lines, strings.Join(cells, "|"))
		}
	}
	return strings.Join(lines, "\n"), nil
}

func read(content []byte) (string, error) {
	return describe(Open(bytes.NewReader(content), int64(len(content))))
}

// The file was saved by LibreOffice 7.4. Its second row is formulas, and its texts fill several records.
func TestAWorkbookThatASpreadsheetSaved(t *testing.T) {
	want := []string{
		"[Числа hidden=false]",
		"-3500|1250.5|0.07|-0.01|536870911|536870912|123456.78|0.001|3987.9|99001016",
		"-7000|Їжак і|#DIV/0!|TRUE||156.3125",
		"",
		"|45720|0.25|ТОВ «Альфа»|after 😀",
		"[Texts hidden=false]",
	}
	for i := range 100 {
		want = append(want, fmt.Sprintf("%d %s.", i, strings.Repeat([]string{"porch ", "Ґанок "}[i%2], 20+i%7)))
	}
	want = append(want, "[Прихований hidden=true]", "1")
	Equal(t, "cells", Must(read(Must(os.ReadFile("testdata/libreoffice.xls"))(t)))(t), strings.Join(want, "\n"))
}

func TestPackedNumbers(t *testing.T) {
	const hundredths, integer = 1, 2
	for packed, want := range map[int32]string{
		-3500<<2 | integer: "-3500", -1<<2 | integer | hundredths: "-0.01", 125050<<2 | integer | hundredths: "1250.5",
		0x3FF00000: "1", 0x3FF00000 | hundredths: "0.01", 0x405EC000 | hundredths: "1.23", -0x40100000: "-1", 0: "0", 0x7FF00000 | hundredths: "#NUM!",
	} {
		Equal(t, fmt.Sprintf("%x", packed), packedText(uint32(packed)), want)
	}
}

func shared(row, column, index int) []byte {
	return old.Record(0x00FD, old.Words(row, column, 0), old.Longs(index))
}

// oddStream has what spreadsheets write only in large or unusual files.
func oddStream() []byte {
	const wide, phonetic, rich = 1, 4, 8
	table := slices.Concat(
		old.Record(0x00FC, old.Longs(3, 4), old.Words(6), []byte{0}, []byte("ab\xe9")), // it overstates its count
		old.Record(0x003C, []byte{wide}, old.Wide("їжа"), old.Words(2), []byte{rich | phonetic}, old.Words(1), old.Longs(3), []byte("xy"), []byte{9, 9}),
		old.Record(0x003C, []byte{9, 9, 9, 9, 9}), // the formatting goes on, with no flags before it
		old.Record(0x003C, old.Words(1), []byte{0}, []byte("z")))
	textResult := []byte{0, 0, 0, 0, 0, 0, 0xFF, 0xFF}
	cells := slices.Concat(
		shared(1, 2, 2), shared(1, 0, 0), shared(1, 1, 1),
		old.Record(0x00BD, old.Words(0, 1), old.Words(0), old.Longs(7<<2|2), old.Words(0), old.Longs(-8<<2|2), old.Words(2)),
		old.Beginning, old.Cells("666"), old.Ending, // a chart
		old.Record(0x0006, old.Words(2, 0, 0), textResult, make([]byte, 8)), old.Record(0x04BC, make([]byte, 10)), old.Record(0x0207, old.Words(2), []byte{0}, []byte("ok")),
		old.Record(0x0205, old.Words(2, 1, 0), []byte{0x17, 1}))
	return old.Stream(slices.Concat(old.Record(0x0022, old.Words(1)), table), old.Sheet{Name: "А", Records: cells})
}

func TestContinuedStringsRunsChartsAndCellsOutOfOrder(t *testing.T) {
	book := Must(parse(oddStream()))(t)
	Equal(t, "cells", Must(describe(book, nil))(t), "[А hidden=false]\n|7|-8\nabéїжа|xy|z\nok|#REF!")
	Equal(t, "dates from 1904", book.Since1904, "true")
}

func TestWhatCannotBeReadIsNeverReadInPart(t *testing.T) {
	sheet := func(records ...[]byte) []byte {
		return old.XLS(old.Sheet{Name: "A", Records: slices.Concat(records...)})
	}
	long := old.Stream(nil, old.Sheet{Name: "A", Records: old.Cells(strings.Repeat("1;2\n", 400))})
	whole := old.Compound("Workbook", long)
	for name, c := range map[string]struct {
		content []byte
		want    error
	}{
		"a password":               {old.Compound("Workbook", old.Stream(old.Record(0x002F, old.Words(1)))), ErrPassword},
		"an .xlsx with a password": {old.Compound("EncryptedPackage", nil), ErrPassword},
		"Excel 95":                 {old.Compound("Book", nil), ErrTooOld},
		"a Word document":          {old.Compound("WordDocument", nil), ErrNotWorkbook},
		"a sheet without its end":  {old.Compound("Workbook", long[:len(long)-len(old.Ending)]), errCutShort},
		"a string that is absent":  {sheet(shared(0, 0, 0)), errCutShort},
		"a run that is too short":  {sheet(old.Record(0x00BD, old.Words(0, 0, 0), old.Longs(6), old.Words(1))), errCutShort},
		"a column beyond the last": {sheet(old.Record(0x027E, old.Words(0, 256, 0), old.Longs(6))), errCutShort},
		"a formula without text":   {sheet(old.Record(0x0006, old.Words(0, 0, 0, 0, 0, 0, 0xFFFF)), old.Cells("\n1")), errCutShort},
	} {
		_, err := read(c.content)
		Equal(t, name, err, c.want.Error())
	}
	for size := 0; size < len(whole)-512; size += 97 {
		if _, err := read(whole[:size]); err == nil {
			t.Fatalf("the first %d of %d bytes were read as a workbook", size, len(whole))
		}
	}
}

func TestADirectoryFarLargerThanAnyRealOneIsNotRead(t *testing.T) {
	const directoryStart = 48
	content := old.Compound("Workbook", make([]byte, 300<<10))
	copy(content[directoryStart:], old.Longs(0)) // the stream's own sectors
	_, err := read(content)
	Contains(t, err, "its directory is too large")
}

func checkBounds(t *testing.T, size int, book *Book, err error) {
	for i := 0; err == nil && i < len(book.Sheets); i++ {
		grid, err := book.Grid(book.Sheets[i])
		for row := 0; err == nil && row < grid.Rows(); row++ {
			var cells []string
			cells, err = grid.Row(row)
			if len(cells) > mostColumns || len(book.shared.text) > 3*size {
				t.Fatalf("%d bytes gave %d cells in a row and %d bytes of text", size, len(cells), len(book.shared.text))
			}
		}
	}
}

func FuzzStream(f *testing.F) {
	f.Add(oddStream())
	f.Add(old.Stream(nil, old.Sheet{Name: "A", Records: old.Cells("a;1.5\n;Ї")}, old.Sheet{Name: "B"}))
	f.Fuzz(func(t *testing.T, stream []byte) {
		book, err := parse(stream)
		checkBounds(t, len(stream), book, err)
	})
}

func FuzzFile(f *testing.F) {
	f.Add(old.Compound("Workbook", oddStream()))
	f.Add(Must(os.ReadFile("testdata/libreoffice.xls"))(f))
	f.Fuzz(func(t *testing.T, content []byte) {
		book, err := Open(bytes.NewReader(content), int64(len(content)))
		checkBounds(t, len(content), book, err)
	})
}
