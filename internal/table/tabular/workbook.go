package tabular

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"rakhunok/internal/table/xlsx"
)

// Workbook has a sheet for each table, with totals.
func (r Report) Workbook() ([]byte, error) {
	var book xlsx.Workbook
	for _, t := range r.Tables {
		sheet := book.AddSheet(t.Sheet, 2+len(r.Remarks), t.widths()...)
		sheet.Add(xlsx.Text(r.Title, xlsx.Title))
		for _, remark := range r.Remarks {
			sheet.Add(xlsx.Text(remark.Ukrainian, xlsx.Plain))
		}
		t.fill(sheet)
	}
	return book.Bytes()
}

func (t Table) widths() []int {
	const least, ofFigures, most, boldMargin = 12, 17, 60, 4
	widths := make([]int, len(t.Columns))
	for i, column := range t.Columns {
		widths[i] = least
		if column.IsFigure() {
			widths[i] = ofFigures
		}
		for word := range strings.FieldsSeq(column.Heading) { // a heading wraps, and must not do so within a word
			widths[i] = max(widths[i], utf8.RuneCountInString(word)+boldMargin)
		}
		for _, row := range t.Rows {
			widths[i] = min(max(widths[i], utf8.RuneCountInString(row[i].Ukrainian)+2), most)
		}
	}
	return widths
}

func (t Table) fill(sheet *xlsx.Sheet) {
	cells := make([]xlsx.Cell, len(t.Columns))
	for i, column := range t.Columns {
		cells[i] = xlsx.Text(column.Heading, xlsx.Heading)
	}
	sheet.Add(cells...)
	firstRow := sheet.NextRow()
	for _, row := range t.Rows {
		for i, cell := range row {
			cells[i] = cell.inWorkbook(t.Columns[i].kind)
		}
		sheet.Add(cells...)
	}
	totals := t.Totals()
	if len(t.Rows) == 0 || totals == nil {
		return
	}
	for i, total := range totals {
		formula := fmt.Sprintf("SUM(%[1]s%d:%[1]s%[3]d)", xlsx.ColumnName(i), firstRow, sheet.NextRow()-1)
		switch t.Columns[i].kind {
		case money:
			cells[i] = xlsx.Formula(formula, total.figure, xlsx.BoldMoney)
		case energy:
			cells[i] = xlsx.Formula(formula, total.figure, xlsx.ThreeDecimals)
		default:
			cells[i] = xlsx.Text(total.Ukrainian, xlsx.Heading)
		}
	}
	sheet.Add(cells...)
}

func (c Cell) inWorkbook(k kind) xlsx.Cell {
	if c.English == "" {
		return xlsx.Cell{}
	}
	switch k {
	case date:
		return xlsx.Date(c.day)
	case count:
		return xlsx.Number(c.figure, xlsx.Plain)
	case ratio, money:
		return xlsx.Number(c.figure, xlsx.Money)
	case energy:
		return xlsx.Number(c.figure, xlsx.ThreeDecimals)
	}
	return xlsx.Text(c.Ukrainian, xlsx.Plain)
}
