// Package tabular describes a report once, and writes it as JSON, CSV or a workbook.
// Scripts get English keys and plain figures, and the workbook is in Ukrainian.
package tabular

import (
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

// Report is some tables under a title.
type Report struct {
	Title   string // in Ukrainian
	Remarks []Words
	Tables  []Table // the main one first
}

// Words are the same thing said for a terminal and for a workbook.
type Words struct{ English, Ukrainian string }

// Table has its columns even when it has no rows.
type Table struct {
	Name    string // as --part takes it
	Sheet   string
	Columns []Column
	Rows    [][]Cell
}

// Column has a key for scripts and a heading for people.
type Column struct {
	Key, Heading string
	kind         kind
}

type kind int

const (
	text kind = iota
	date
	count
	ratio // a price or a percentage, which has no total
	money
	energy
)

// IsFigure reports whether the column is set to the right.
func (c Column) IsFigure() bool { return c.kind >= count }

func (c Column) isSummed() bool { return c.kind >= money }

// Cell is empty where a figure is not known.
type Cell struct {
	Words
	day    billing.Date
	figure decimal.Decimal
}

// Row is being described. Each call adds a cell, and every row of a table makes the same calls.
type Row struct {
	columns []Column
	cells   []Cell
}

// Of describes each item as a row. The zero item gives the columns.
func Of[Item any](name, sheet string, items []Item, describe func(*Row, Item)) Table {
	var row Row
	var zero Item
	describe(&row, zero)
	t := Table{Name: name, Sheet: sheet, Columns: slices.Clone(row.columns)}
	for _, item := range items {
		row.columns, row.cells = row.columns[:0], nil
		describe(&row, item)
		t.Rows = append(t.Rows, row.cells)
	}
	return t
}

func (r *Row) add(column Column, cell Cell) {
	r.columns, r.cells = append(r.columns, column), append(r.cells, cell)
}

// Word adds text that depends on the language.
func (r *Row) Word(key, heading string, words Words) {
	r.add(Column{key, heading, text}, Cell{Words: words})
}

// Text adds users' text or a code.
func (r *Row) Text(key, heading, value string) { r.Word(key, heading, Words{value, value}) }

// Consumer adds a contract's number with its company's name and code.
func (r *Row) Consumer(id billing.ContractID, party billing.Party) {
	r.Text("contract", "Договір", string(id))
	r.Text("name", "Споживач", party.Name)
	r.Text("edrpou", "ЄДРПОУ", string(party.Code))
}

// Date adds a day, or nothing for zero.
func (r *Row) Date(key, heading string, day billing.Date) {
	r.add(Column{key, heading, date}, Cell{Words: Words{English: day.String()}, day: day})
}

// Month adds a month, or nothing for zero.
func (r *Row) Month(key, heading string, month billing.Month) {
	words := Words{English: month.String()}
	if month != 0 {
		words.Ukrainian = month.First().Format("01.2006")
	}
	r.Word(key, heading, words)
}

// Count adds a whole number.
func (r *Row) Count(key, heading string, n int) {
	r.add(Column{key, heading, count}, Cell{Words: Words{English: strconv.Itoa(n)}, figure: decimal.NewFromInt(int64(n))})
}

// Ratio adds a price or a percentage with two decimals, or nothing for nil.
func (r *Row) Ratio(key, heading string, value *decimal.Decimal) {
	var cell Cell
	if value != nil {
		cell = figureCell(*value, ratio)
	}
	r.add(Column{key, heading, ratio}, cell)
}

// Price adds UAH/MWh, or nothing for nil.
func (r *Row) Price(key, heading string, price *billing.Price) {
	if price == nil {
		r.Ratio(key, heading, nil)
	} else {
		r.Ratio(key, heading, new(price.Decimal()))
	}
}

// EmptyUnless empties the cell that was added last, where its figure is not known.
func (r *Row) EmptyUnless(isKnown bool) {
	if !isKnown {
		r.cells[len(r.cells)-1] = Cell{}
	}
}

// Money adds UAH.
func (r *Row) Money(key, heading string, sum billing.Money) {
	r.add(Column{key, heading, money}, figureCell(sum.Decimal(), money))
}

// Energy adds kWh.
func (r *Row) Energy(key, heading string, volume billing.Energy) {
	r.add(Column{key, heading, energy}, figureCell(volume.KWh(), energy))
}

func figureCell(value decimal.Decimal, k kind) Cell {
	decimals := int32(2)
	if k == energy {
		decimals = 3
	}
	return Cell{Words: Words{English: value.StringFixed(decimals)}, figure: value.Round(decimals)}
}

// Totals returns a row with the sum of each column of money or energy, or nil if there is none.
func (t Table) Totals() []Cell {
	if !slices.ContainsFunc(t.Columns, Column.isSummed) {
		return nil
	}
	totals := make([]Cell, len(t.Columns))
	totals[0].Words = Words{"All", "Разом"}
	for i, column := range t.Columns {
		if !column.isSummed() {
			continue
		}
		var sum decimal.Decimal
		for _, row := range t.Rows {
			sum = sum.Add(row[i].figure)
		}
		totals[i] = figureCell(sum, column.kind)
	}
	return totals
}
