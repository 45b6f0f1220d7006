package tabular_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/table/tabular"
)

type item struct {
	name  string
	day   billing.Date
	sum   billing.Money
	ratio *decimal.Decimal
}

func tableOf(items ...item) tabular.Table {
	return tabular.Of("items", "Рядки", items, func(row *tabular.Row, i item) {
		row.Text("name", "Назва", i.name)
		row.Date("date", "Дата", i.day)
		row.Count("letters", "Літер", len(i.name))
		row.Money("sum", "Сума", i.sum)
		row.Ratio("ratio", "Частка", i.ratio)
	})
}

var items = []item{{`=1+"2"`, Date("2025-03-31"), Money("-0.10"), new(decimal.New(15, -1))}, {"b", 0, Money("90071992547.41"), nil}}

func TestScriptsGetExactFiguresAndHarmlessText(t *testing.T) {
	Equal(t, "CSV", string(Must(tableOf(items...).CSV())(t)), "name,date,letters,sum,ratio\n\"'=1+\"\"2\"\"\",2025-03-31,6,-0.10,1.50\nb,,1,90071992547.41,\n")
	Equal(t, "JSON", string(Must(json.Marshal(tableOf(items...)))(t)),
		`[{"name":"=1+\"2\"","date":"2025-03-31","letters":6,"sum":"-0.10","ratio":"1.50"},{"name":"b","date":null,"letters":1,"sum":"90071992547.41","ratio":null}]`)
	Equal(t, "CSV of nothing", string(Must(tableOf().CSV())(t)), "name,date,letters,sum,ratio\n")
	Equal(t, "JSON of nothing", string(Must(json.Marshal(tableOf()))(t)), "[]")
}

func TestTheWorkbooksTotalsAreLive(t *testing.T) {
	report := tabular.Report{Title: "Звіт", Remarks: []tabular.Words{{English: "an estimate", Ukrainian: "Оцінка"}}, Tables: []tabular.Table{tableOf(items...)}}
	book := Must(excelize.OpenReader(bytes.NewReader(Must(report.Workbook())(t))))(t)
	Equal(t, "rows", Must(book.GetRows("Рядки", excelize.Options{RawCellValue: true}))(t),
		`[[Звіт] [Оцінка] [Назва Дата Літер Сума Частка] [=1+"2" 45747 6 -0.10 1.50] [b  1 90071992547.41] [Разом   90071992547.31]]`)
	Equal(t, "the total", Must(book.GetCellFormula("Рядки", "D6"))(t), "SUM(D4:D5)")
	Equal(t, "the name", Must(book.GetCellFormula("Рядки", "A4"))(t), "")
}

func TestAColumnFitsItsHeadingsLongestWord(t *testing.T) {
	table := tabular.Of("items", "Рядки", items, func(row *tabular.Row, i item) { row.Date("deadline", "Зареєструвати до", i.day) })
	book := Must(excelize.OpenReader(bytes.NewReader(Must(tabular.Report{Tables: []tabular.Table{table}}.Workbook())(t))))(t)
	Equal(t, "the width", Must(book.GetColWidth("Рядки", "A"))(t), "17")
}
