package table_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"strings"
	"testing"

	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/fetch/internal/table"
	. "rakhunok/internal/dev/testenv"
)

const (
	sheetPart   = "xl/worksheets/one.xml"
	stringsPart = "xl/sharedStrings.xml"
	headerXML   = `<row><c t="str"><v>name</v></c><c t="str"><v>date</v></c><c t="str"><v>amount</v></c></row>`
	rowXML      = `<row><c t="s"><v>0</v></c><c><v>45720</v></c><c><v>1.5</v></c></row>`
	oneRow      = "a|2025-03-04|1500"
)

type parts map[string]string

func sheetOf(rows string) string {
	return "<worksheet><sheetData>" + headerXML + rows + "</sheetData></worksheet>"
}

// xlsxWith packs a workbook of oneRow, with some parts added or replaced.
func xlsxWith(t testing.TB, own parts) []byte {
	all := parts{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="s" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Target="worksheets/one.xml"/></Relationships>`,
		stringsPart:                  "<sst><si><t>a</t></si></sst>",
		sheetPart:                    sheetOf(rowXML),
	}
	maps.Copy(all, own)
	var packed bytes.Buffer
	book := zip.NewWriter(&packed)
	for name, content := range all {
		Must(io.WriteString(Must(book.Create(name))(t), content))(t)
	}
	NoError(t, book.Close())
	return packed.Bytes()
}

// restated repacks a workbook with a wrong entry in its directory.
func restated(t *testing.T, content []byte, name string, change func(*zip.FileHeader)) []byte {
	var packed bytes.Buffer
	book := zip.NewWriter(&packed)
	for _, part := range Must(zip.NewReader(bytes.NewReader(content), int64(len(content))))(t).File {
		raw, header := Must(part.OpenRaw())(t), part.FileHeader
		if part.Name == name {
			change(&header)
		}
		Must(io.Copy(Must(book.CreateRaw(&header))(t), raw))(t)
	}
	NoError(t, book.Close())
	return packed.Bytes()
}

func readBytes(content []byte) (string, error) { return read(fetch.FileOf("f", content)) }

func stating(size uint64) func(*zip.FileHeader) {
	return func(header *zip.FileHeader) { header.UncompressedSize64 = size }
}

func TestAWorkbookAsDifferentProgramsWriteIt(t *testing.T) {
	for name, own := range map[string]parts{
		"runs and a hint":  {stringsPart: "<sst><si><r><rPr><b/></rPr><t></t></r><r><t>_x0061_</t></r><rPh><t>x</t></rPh></si></sst>"},
		"an absolute path": {"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Target="/XL/Worksheets/One.xml"/></Relationships>`},
		"prefixes, places and a formula": {sheetPart: sheetOf(`<x:row r="9"><x:c r="A9" t="inlineStr"><x:is><x:t>a</x:t></x:is></x:c>` +
			`<x:c r="C9"><x:f>3/2</x:f> <x:v>1.5</x:v></x:c><x:c r="B9"><x:v>45720</x:v></x:c><x:c r="XFD9" s="1"/></x:row>`)},
		"dates from 1904": {
			"xl/workbook.xml": `<workbook><workbookPr date1904="true"/><sheets><sheet name="s" r:id="r1"/><sheet name="h" state="veryHidden" r:id="r1"/></sheets></workbook>`,
			sheetPart:         sheetOf(strings.Replace(rowXML, "45720", "44258", 1)),
		},
		"a code page":        {stringsPart: `<?xml version="1.0" encoding="windows-1251"?><sst><si><t>a</t></si><si><t>` + "\xff</t></si></sst>"},
		"formats to the end": {sheetPart: sheetOf(rowXML + `<row r="1048576" s="1"/>`)},
	} {
		Equal(t, name, Must(readBytes(xlsxWith(t, own)))(t), oneRow)
	}
}

func TestWhatAWorkbookHasBesideItsCellsIsNeverParsed(t *testing.T) {
	for _, name := range []string{"xl/styles.xml", "xl/theme/theme1.xml", "xl/calcChain.xml", "xl/comments1.xml", "[Content_Types].xml", "_rels/.rels"} {
		content := restated(t, xlsxWith(t, parts{name: "<<<"}), name, stating(1<<40))
		Equal(t, name, Must(readBytes(content))(t), oneRow)
	}
	Equal(t, "merged cells", Must(readBytes(xlsxWith(t, parts{sheetPart: sheetOf(rowXML) + "<mergeCells><<<"})))(t), oneRow)
}

func TestAWorkbooksPartIsHeldToItsStatedSizeAndChecksum(t *testing.T) {
	for _, name := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels", stringsPart, sheetPart} {
		_, err := readBytes(restated(t, xlsxWith(t, nil), name, stating(40<<20)))
		Contains(t, err, "it unpacks to far more than a table of its size", "save it as CSV")
		_, err = readBytes(restated(t, xlsxWith(t, nil), name, stating(20)))
		Contains(t, err, "not a valid zip file")
		_, err = readBytes(restated(t, xlsxWith(t, nil), name, func(header *zip.FileHeader) { header.CRC32++ }))
		Contains(t, err, "checksum error")
	}
	file := fetch.FileOf("f", xlsxWith(t, nil))
	file.MaxUnpacked = 200
	_, err := read(file)
	Contains(t, err, "it unpacks to far more")
}

func TestASmallWorkbookCannotStandForAHugeOne(t *testing.T) {
	const tooLarge, beyond, muchText = "it unpacks to far more", "more rows or columns than a sheet can", "far more text"
	sheets := func(count int) string { return "<workbook>" + strings.Repeat(`<sheet name="s" r:id="r1"/>`, count) }
	longString := "<si><t>" + strings.Repeat("a", 500_000) + "</t></si>"
	for name, c := range map[string]struct {
		own  parts
		want string
	}{
		"empty rows":          {parts{sheetPart: sheetOf(rowXML + strings.Repeat("<row/>", 1<<20))}, beyond},
		"empty cells":         {parts{sheetPart: sheetOf("<row>" + strings.Repeat("<c/>", 20_000) + "</row>")}, beyond},
		"a far column":        {parts{sheetPart: sheetOf(`<row><c r="ZZZZZZZZZZZZZZZZ2"><v>1</v></c></row>`)}, beyond},
		"columns' widths":     {parts{sheetPart: strings.Repeat("<col/>", 400_000) + sheetOf(rowXML)}, tooLarge},
		"attributes":          {parts{stringsPart: "<sst" + strings.Repeat(` a=""`, 500_000) + "/>"}, tooLarge},
		"shared strings":      {parts{stringsPart: strings.Repeat(longString, 20)}, tooLarge},
		"one string, reused":  {parts{stringsPart: "<si><t>a</t></si>" + longString, sheetPart: sheetOf(`<row>` + strings.Repeat(`<c t="s"><v>1</v></c>`, 3) + `</row>`)}, muchText},
		"sheets":              {parts{"xl/workbook.xml": sheets(10_001)}, "more than 10000 sheets"},
		"one sheet, reused":   {parts{"xl/workbook.xml": sheets(100), sheetPart: sheetOf(strings.Repeat(rowXML, 10_000))}, tooLarge},
		"a sheet cut short":   {parts{sheetPart: "<worksheet><sheetData>" + headerXML + rowXML}, "cut short"},
		"a string that lacks": {parts{stringsPart: "<sst/>"}, "cut short"},
		"titles, reused":      {parts{"xl/workbook.xml": sheets(10), stringsPart: longString, sheetPart: `<sheetData><row><c t="s"><v>0</v></c></row></sheetData>`}, "far more titles and headings"},
		"cells far apart":     {parts{sheetPart: sheetOf(strings.Repeat(`<row><c r="XFD1"><v> </v></c></row>`, 3000))}, muchText},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := readBytes(xlsxWith(t, c.own))
			Contains(t, err, c.want)
		})
	}
}

func TestRowsWithoutDataAreBounded(t *testing.T) {
	const header, row = "name,date,amount\n", "a,2025-03-04,1.5\n"
	blank := strings.Repeat("\n", 1<<20)
	Equal(t, "a sheet's worth", Must(readText(header+row+blank))(t), oneRow)
	for _, text := range []string{blank + header + row, header + row + blank + "\n\n\n" + row} {
		_, err := readText(text)
		Contains(t, err, "more than 1048576 rows hold no data")
	}
	surveyed := 0
	Contains(t, table.Read(fetch.FileOf("f", []byte(header+blank+blank)), schema, func(s *table.Sheet) {
		s.Survey(func([]string) bool { surveyed++; return true })
		s.Next()
	}), "hold no data")
	Equal(t, "surveyed", surveyed, "1048578")
}

func TestATextOfLinesWithoutDataIsBounded(t *testing.T) {
	readLines := func(line string) error {
		_, err := table.Text(fetch.FileOf("f", []byte(strings.Repeat(line, 2<<20))), 32<<20)
		return err
	}
	for _, line := range []string{"\n", "\r", " \r\n", "=\n"} {
		Contains(t, readLines(line), "rows hold no data")
	}
	NoError(t, readLines("Sum=1.50\n"))
}

func TestWideRowsAreBounded(t *testing.T) {
	const clean = "name,date,amount\na,2025-03-04,1.5\n"
	_, err := readText(clean + strings.Repeat(",", 1<<16) + "\n")
	Contains(t, err, "row 3: a row has more than 65536 cells")
	wide := strings.Repeat(",", 60_000) + "1\n"
	for _, title := range []string{wide, strings.Repeat("x", 600_000) + "\n"} {
		Equal(t, "under one", Must(readText(title+clean))(t), oneRow)
		_, err = readText(title + title + clean)
		Contains(t, err, "no header row was found")
	}
	NoError(t, table.Read(fetch.FileOf("f", []byte(clean+strings.Repeat("a"+wide, 50))), schema, func(s *table.Sheet) {
		Equal(t, "the sample", len(s.FirstValues(0)), "19")
	}))
}

func TestAnArchiveIsBoundedByAllThatItUnpacksTo(t *testing.T) {
	unpack := func(limit int64, contents ...string) string {
		visited := 0
		err := archive.Each(fetch.FileOf("f", []byte(ZipOf(t, contents...))), limit, func(fetch.File) error { visited++; return nil })
		return fmt.Sprint(visited, " read, ", err)
	}
	const refused = " read, f: the archive holds more than"
	Contains(t, unpack(fetch.MaxFileBytes, strings.Repeat("\n", 48<<20)), "0"+refused)
	book := string(restated(t, xlsxWith(t, nil), sheetPart, stating(20<<20)))
	Contains(t, unpack(fetch.MaxFileBytes, book, book), "1"+refused)
	Contains(t, unpack(64<<20, make([]string, 513)...), "0"+refused, "512 files")
	Equal(t, "within the limits", unpack(64<<20, make([]string, 512)...), "512 read, <nil>")
}

func FuzzXLSX(f *testing.F) {
	f.Add(sheetOf(rowXML), "<sst><si><r><t>_x0061_</t></r></si></sst>")
	f.Fuzz(func(t *testing.T, sheet, shared string) {
		_, _ = readBytes(xlsxWith(t, parts{sheetPart: sheet, stringsPart: shared})) // it must only end, without a panic
	})
}
