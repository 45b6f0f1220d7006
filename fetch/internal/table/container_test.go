package table_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/fetch/internal/table"
	old "rakhunok/internal/dev/oldfiles"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/table/layout"
)

const (
	twoRows   = "ТОВ «Їжак» і син|2025-03-04|1234500\nҐанок|2025-03-31|-18670"
	dbfFields = "NAME:C30;DATE:D8;AMOUNT:N12\n"
	page      = `<!DOCTYPE html><html><head><title>name date amount</title><style>td{color:red}</style></head><body><h1>Звіт</h1>
<table><tr><td colspan=3>за березень</table>
<TABLE><thead><tr><th colspan=2 rowspan=1>№<th>Назва<th>Дата<th>Сума</thead>
<tr><td rowspan="2">1<td>a<td><b>ТОВ</b>
  &laquo;Їжак&raquo;<br>і&nbsp;син<td>04.03.2025<td>1&nbsp;234,5<!-- <td>9 -->
<tr><td>b</td><td>Ґанок</td><td>31.03.2025</td><td><script>x="<td>"</script>-18,67</td></tr></TABLE></body></html>`
)

// withWarnings also returns what was said of the file.
func withWarnings(content []byte) (rows string, warnings []string, err error) {
	file := fetch.FileOf("f.xls", content)
	file.Warn = func(warning string) { warnings = append(warnings, warning) }
	rows, err = read(file)
	return rows, warnings, err
}

func encoded(t *testing.T, page *charmap.Charmap, text string) []byte {
	return Must(page.NewEncoder().Bytes([]byte(text)))(t)
}

func TestEveryContainerGivesTheSameRows(t *testing.T) {
	const cells = "name;date;amount\nТОВ «Їжак» і син;45720;1234.5\nҐанок;45747.5;-18.67"
	var theme bytes.Buffer
	packer := zip.NewWriter(&theme)
	Must(packer.Create("theme/theme1.xml"))(t)
	NoError(t, packer.Close())
	withTheme := old.Compound("Workbook", old.Stream(old.Record(0x0896, theme.Bytes()), old.Sheet{Name: "Дані", Records: old.Cells(cells)}))
	Equal(t, "a workbook with a theme is an archive", archive.Is(fetch.FileOf("f", withTheme)), "false")
	for name, content := range map[string][]byte{
		".xls":                       old.XLS(old.Sheet{Name: "Титул", Records: old.Cells("Звіт")}, old.Sheet{Name: "Дані", Records: old.Cells(cells)}),
		".xls with a theme":          withTheme,
		".xls of text":               old.XLS(old.Sheet{Name: "A", Records: old.Cells("name;date;amount\nТОВ «Їжак» і син;04.03.2025;1 234,50\nҐанок;31.03.2025;-18,67")}),
		".xls with dates from 1904":  old.Compound("Workbook", old.Stream(old.Record(0x0022, old.Words(1)), old.Sheet{Name: "A", Records: old.Cells(strings.NewReplacer("45720", "44258", "45747", "44285").Replace(cells))})),
		"a web page":                 []byte(page),
		"a web page in Windows-1251": encoded(t, charmap.Windows1251, page),
		"a web page on a long line":  []byte(strings.Replace(strings.ReplaceAll(page, "\n", " "), "<h1>", strings.Repeat("<i></i>", 300_000)+"<h1>", 1)),
		"DBF":                        old.DBF(charmap.Windows1251, dbfFields+"ТОВ «Їжак» і син;20250304;1234.500\n*Стерто;20250305;1\nҐанок;20250331;-18.670"),
	} {
		rows, _, err := withWarnings(content)
		Equal(t, name, Must(rows, err)(t), twoRows)
	}
}

func TestOlderCodePagesAreToldByTheirText(t *testing.T) {
	const text, want = "name;date;amount\nТОВ Зразок Плюс;04.03.2025;1", "ТОВ Зразок Плюс|2025-03-04|1000"
	for _, page := range []*charmap.Charmap{charmap.Windows1251, charmap.CodePage866, charmap.KOI8U} {
		Equal(t, page.String(), Must(read(fetch.FileOf("f", encoded(t, page, text))))(t), want)
		Equal(t, page.String()+" in DBF", Must(read(fetch.FileOf("f", old.DBF(page, dbfFields+"ТОВ Зразок Плюс;20250304;1"))))(t), want)
	}
	for _, name := range []string{"ТОВ ЗРАЗОК", "тов зразок", "«Є» — №1, Ї, Ґ", "кВт"} {
		Contains(t, Must(read(fetch.FileOf("f", encoded(t, charmap.Windows1251, "name;date;amount\n"+name+";04.03.2025;1"))))(t), name)
	}
	Equal(t, "a name in a zip of Windows", archive.ReadableName(string(encoded(t, charmap.CodePage866, "Генерацўя.csv"))), "Генерація.csv")
	file := fetch.FileOf("f", encoded(t, charmap.CodePage866, "name;date;amount\nўр;04.03.2025;1"))
	file.Layout = &layout.Layout{Encoding: layout.DOS}
	Contains(t, Must(read(file))(t), "ір|")
}

func TestAContainerThatIsCutShortIsRefused(t *testing.T) {
	records := old.DBF(charmap.Windows1251, dbfFields+"a;20250304;1\nb;20250305;2")
	understated := slices.Clone(records)
	understated[4] = 1
	good := old.Sheet{Name: "A", Records: old.Cells("name;date;amount\na;45720;1")}
	for content, want := range map[string]string{
		string(records[:len(records)-5]):                                                          "cut short, with 1 of its 2 records",
		string(understated):                                                                       "says that it has 1 records, and has more",
		page[:strings.Index(page, "<tr><td>b<")]:                                                  "the page ends inside a table",
		"<table><tr>" + strings.Repeat("<td colspan=999>", 3):                                     "more than 1,000 cells",
		"<table><tr><td>" + strings.Repeat("<b>long</b>", 300_000):                                "a row is longer than",
		string(old.XLS(good, old.Sheet{Name: "B", Records: old.Record(0x0203, old.Words(0, 0))})): `sheet "B", row 1: it is damaged`,
		string(old.Compound("EncryptedPackage", nil)):                                             "has a password",
		string(old.DBF(charmap.Windows1251, dbfFields+"a;20250304;1\nb;20250305;******")):         `record 2, column AMOUNT is "******"`,
	} {
		_, _, err := withWarnings([]byte(content))
		Contains(t, err, want)
	}
	texts := old.Record(0x00FC, old.Longs(1, 1), old.Words(8000), []byte{0}, bytes.Repeat([]byte("7"), 8000))
	for _, columns := range []int{100, 200} {
		var cells []byte
		for i := range 100 * columns {
			cells = append(cells, old.Record(0x00FD, old.Words(1+i/columns, i%columns, 0), old.Longs(0))...)
		}
		content := old.Compound("Workbook", old.Stream(texts, old.Sheet{Name: "A", Records: append(old.Cells("name;date;amount"), cells...)}))
		Contains(t, table.Read(fetch.FileOf("f", content), schema, func(s *table.Sheet) {
			for s.KeepsLongRows = true; s.Next(); {
				Equal(t, "cells", len(s.Cells), "100")
			}
		}), "far more text than any table of its size")
	}
	huge := fetch.FileOf("f", old.XLS(good))
	huge.Size = 64<<20 + 1
	_, err := read(huge)
	Contains(t, err, "the limit is 67108864")
}

func TestWhatAContainerLeavesOutIsSaid(t *testing.T) {
	_, warnings, err := withWarnings(old.DBF(charmap.Windows1251, "NAME:M10;DATE:D8;AMOUNT:N12\n*1;20250305;1\n2;20250304;1.234"))
	Equal(t, "DBF", Must(warnings, err)(t), `[field "NAME" is a memo or of an unknown type, and reads as empty record 1 is marked as deleted and was left out]`)

	example, data := old.Cells("name;date;amount\nприклад;45720;9"), old.Cells("name;date;amount\na;45720;1")
	rows, warnings, err := withWarnings(old.XLS(old.Sheet{Name: "Інструкція", Records: example}, old.Sheet{Name: "Дані", Records: data}))
	Equal(t, "beside a guide", Must(rows, err)(t), "a|2025-03-04|1000")
	Contains(t, warnings, `sheet "Інструкція" is a guide`)
	rows, _, err = withWarnings(old.XLS(old.Sheet{Name: "Приклад", Records: data}))
	Equal(t, "the only table", Must(rows, err)(t), "a|2025-03-04|1000")
}

func fuzzContainer(f *testing.F, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		_, _, err := withWarnings(content)
		if _, refused := errors.AsType[*fetch.Refusal](err); err != nil && !refused {
			t.Errorf("%v is no refusal, so the inbox would try the file for ever", err)
		}
	})
}

func FuzzWebPage(f *testing.F) { fuzzContainer(f, []byte(page)) }

func FuzzDBF(f *testing.F) {
	fuzzContainer(f, old.DBF(charmap.CodePage866, "NAME:C9;DATE:D8;AMOUNT:Y8;N:I4\nЗразок;20250304;1;2\n*b;20250305;3;4"))
}
