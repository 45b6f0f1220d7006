package table_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/table/headings"
)

var schema = table.Schema{Columns: []headings.Column{
	{Name: "name", Words: []string{"Назва"}}, headings.Date, {Name: "amount", Words: []string{"Сума"}, Unit: headings.Hryvnias}, headings.Month,
}, Shapes: [][]string{{"name", "date", "amount"}}}

func read(file fetch.File) (string, error) {
	var rows []string
	err := table.Read(file, schema, func(s *table.Sheet) {
		for s.Next() {
			date, _ := s.Date(s.Col("date"))
			amount, _ := s.Scaled(s.Col("amount"), 3)
			rows = append(rows, fmt.Sprintf("%s|%s|%d", s.Text(s.Col("name")), date, amount))
		}
	})
	return strings.Join(rows, "\n"), err
}

func readText(text string) (string, error) { return read(fetch.FileOf("f.csv", []byte(text))) }

func TestAFileAsPeopleSaveItGivesTheSameResult(t *testing.T) {
	const clean = "name,date,amount\n\"ТОВ \"\"Їжак\"\", філія\",2025-03-04,1234.5\nҐанок,2025-03-31,18.670\n"
	const want = "ТОВ \"Їжак\", філія|2025-03-04|1234500\nҐанок|2025-03-31|18670"
	for name, text := range map[string]string{
		"clean":                   clean,
		"BOM and CRLF":            "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR alone, no last break": strings.TrimSpace(strings.ReplaceAll(clean, "\n", "\r")),
		"Windows-1251":            Must(charmap.Windows1251.NewEncoder().String(clean))(t),
		"UTF-16":                  Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean))(t),
		"UTF-16 BE without a BOM": Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean))(t),
		"Ukrainian Excel":         "sep=;\nЗвіт, березень;;\n;;\nСУМА;Дата;Назва\n1\u00a0234,5;04.03.2025;ТОВ \"Їжак\", філія\n\n18,670;31.03.25;Ґанок\nРазом:;1 253,17;\nСкладено 1 квітня\n",
		"tabs and padding":        "Name \t DATE\tAmount\t\t\n ТОВ \"Їжак\",  філія\t4 березня 2025 р.\t1,234.50\t\t\nҐанок\t31-Mar-2025\t18.67\t\t\n",
		"US dates":                "name,date,amount\n\"ТОВ \"\"Їжак\"\",\nфілія\",3/4/2025 12:00 AM,1234.5\nname,date,amount\nҐанок,3/31/2025,18.670000000000002\n",
		"day first, serial":       "name;date;amount\n\"ТОВ \"Їжак\", філія\";45720;1.234,5\nҐанок;31/03/2025;'18,67\n",
	} {
		Equal(t, name, Must(readText(text))(t), want)
	}
}

func TestARowThatStartsWithASpreadsheetsErrorIsNotARemark(t *testing.T) {
	for _, cell := range []string{"#REF!", "#DIV/0!", "#N/A", "#ЗНАЧ!", "########"} {
		_, err := readText("date,name,amount\n# a remark, with a comma\n2025-03-04,a,1\n" + cell + ",b,2\n")
		Contains(t, err, "row 4", cell)
	}
}

func TestQuotesThatBanksLeaveUnescaped(t *testing.T) {
	for cell, want := range map[string]string{`"ЗРАЗОК" ТОВ`: `"ЗРАЗОК" ТОВ`, `АТ "БАНК"`: `АТ "БАНК"`, `"АТ "БАНК""`: `АТ "БАНК"`, `""`: "", `"a;b"`: "a;b"} {
		Equal(t, cell, Must(readText("name;date;amount\n"+cell+";2025-03-04;1\n"))(t), want+"|2025-03-04|1000")
	}
}

func TestARefusalNamesThePlaceAndTheCure(t *testing.T) {
	const header = "name,date,amount\n"
	for text, want := range map[string]string{
		header + "a,2025-02-30,1\nb,2025-03-01,x\n":      "f.csv: row 2, column date is \"2025-02-30\": write a date like 2025-03-31 or 31.03.2025\nf.csv: row 3, column amount is \"x\"",
		header + "a,2025-03-01,\"1,234\"\n":              "--decimal comma or --decimal point",
		header + "a,03/04/2025,1\n":                      "--dates dmy or --dates mdy",
		header + "a,2025-03-01,18,670\n":                 "the row has 4 cells and the header 3",
		header + "a,2025-03-01,1.2345\n":                 "round it to 3 decimals",
		header + "a,2025-03-01,1e9\n":                    "write a number",
		header + "a,2025-03-01,1 23\n":                   "write a number",
		header + "a,2025-03-01,\n":                       "column amount is empty",
		header + "\"a,2025-03-01,1\n":                    "a quote is never closed",
		"name;date;amount\na;45720;1.234\nb;45720;2,5\n": "could be a decimal one or separate thousands",
		"name,date,amont\na,2025-03-01,1\n":              `row 1: the header lacks amount (is "amont" meant as amount?)`,
		"name,date,amount,сума\n":                        "are both the column amount",
		"name,date,amount,mnth\n":                        `unknown column "mnth"; did you mean "month"?`,
		"a,2025-03-01,1\n":                               "no header row was found; the columns are name,date,amount",
		"":                                               "the file is empty",
		"\xd0\xcf\x11\xe0\xa1\xb1":                       "save it as .xlsx",
		"<html><table>":                                  "cut short",
		"<html><p>Error 502":                             "a web page without a table",
		"<?xml version='1.0'?><Workbook>":                "this is XML",
		"PK\x03\x04broken":                               "damaged workbook",
		header + "Ґанок,2025-03-01,1\n\xa5\xe0\xed,2025-03-01,1": "changes its encoding",
		header + strings.Repeat("a,x,1\n", 80):                   "these are the first 50",
	} {
		_, err := readText(text)
		if _, refused := errors.AsType[*fetch.Refusal](err); !refused {
			t.Errorf("%.60q gave %v, not a refusal", text, err)
		}
		Contains(t, err, want)
	}
	huge := fetch.FileOf("f.csv", []byte(header))
	huge.Size = fetch.MaxFileBytes + 1
	_, err := read(huge)
	Contains(t, err, "the limit is")
}

func TestAnOptionSettlesWhatIsAmbiguous(t *testing.T) {
	file := fetch.FileOf("f.csv", []byte("name,date,amount\na,03/04/2025,\"1,234\"\n"))
	file.Decimal, file.Dates = fetch.DecimalComma, fetch.DayFirst
	Equal(t, "Ukrainian", Must(read(file))(t), "a|2025-04-03|1234")
	file.Decimal, file.Dates = fetch.DecimalPoint, fetch.MonthFirst
	Equal(t, "American", Must(read(file))(t), "a|2025-03-04|1234000")
}

func TestRowsSurviveTheEdgesOfBlocks(t *testing.T) {
	const rows = 40_000
	text := Must(readText("name,date,amount\r\n" + strings.Repeat("\"ї\r\nж\",2025-03-04,1\r\n", rows)))(t)
	Equal(t, "rows", strings.Count(text+"\n", "ї ж|2025-03-04|1000\n"), fmt.Sprint(rows))
}

// A file without quotes is split by other code than one with them.
func TestAQuoteInOneRowChangesNoOther(t *testing.T) {
	Seed()
	cells := func(text string) (all []string) {
		err := table.Read(fetch.FileOf("f.csv", []byte(text)), schema, func(s *table.Sheet) {
			for s.Next() {
				all = append(all, fmt.Sprintf("%d %q", s.Row, s.Cells))
			}
		})
		return append(all, fmt.Sprint(err))
	}
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.StringMatching(`(1|ї|,|,| |\t|\x{a0}|\n|\n|\r\n){0,40}\r?1?`).Draw(t, "rows")
		Equal(t, "cells", cells("name,date,amount\n1,2,3\n"+rows), fmt.Sprint(cells("name,date,amount\n\"1\",2,3\n"+rows)))
	})
}

func TestAWorkbooksStoredValueCountsNotItsFormat(t *testing.T) {
	book := excelize.NewFile()
	rounded, dated := Must(book.NewStyle(&excelize.Style{NumFmt: 1}))(t), Must(book.NewStyle(&excelize.Style{NumFmt: 17}))(t)
	Must(book.NewSheet("Дані"))(t)
	NoError(t, errors.Join(
		book.SetCellStr("Sheet1", "A1", "Прочитайте спочатку"), book.SetSheetRow("Дані", "B3", &[]string{"name", "date", "amount"}),
		book.SetSheetRow("Дані", "B4", &[]any{101, 45720, 3987.8999999999996}), book.SetSheetRow("Дані", "B6", &[]any{"=1+1", 45721, 1000.0 / 3}),
		book.SetCellStyle("Дані", "C4", "C6", dated), book.SetCellStyle("Дані", "D4", "D6", rounded)))
	var warnings []string
	file := fetch.FileOf("named.csv", Must(book.WriteToBuffer())(t).Bytes())
	file.Warn = func(warning string) { warnings = append(warnings, warning) }
	Equal(t, "rows", Must(read(file))(t), "101|2025-03-04|3987900\n=1+1|2025-03-05|333333")
	Contains(t, warnings, `sheet "Дані", row 6: 333.33`, "is rounded to 3 decimals", `sheet "Sheet1" has no table`)
}

func TestMonths(t *testing.T) {
	for _, text := range []string{"2025-03", "03.2025", "3/2025", "202503", "березень 2025", "Mar-25", "2025 March", "01.03.2025", "45717", "01.03.2025 - 31.03.2025"} {
		NoError(t, table.Read(fetch.FileOf("f.csv", []byte("name;date;amount;month\na;;;"+text)), schema, func(s *table.Sheet) {
			s.Next()
			month, _ := s.Month(s.Col("month"))
			Equal(t, text, month, "2025-03")
		}))
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("Звіт\nname;date;amount\n\"a \"\"b\"\"\";4 березня 2025;1 234,5\r\nРазом;;1\n"))
	f.Add([]byte("name,date,amount\nx,3/31/25,\"1,234.5\"\n"))
	f.Fuzz(func(t *testing.T, content []byte) {
		if _, err := read(fetch.FileOf("f.csv", content)); err != nil && !strings.HasPrefix(err.Error(), "f.csv: ") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
