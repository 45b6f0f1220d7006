// Package register writes the accountant's register of a month, as a workbook or as CSV.
package register

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/table/xlsx"
	"rakhunok/internal/text/uk"
)

type column struct {
	name, heading string
	of            func(billing.Turnover) billing.Money
}

var usualSums = []column{
	{"opening", "Електроенергія: сальдо на початок", func(t billing.Turnover) billing.Money { return t.Energy.Opening }},
	{"net", "Нараховано без ПДВ", func(t billing.Turnover) billing.Money { return t.Energy.Invoiced.Sub(t.VAT) }},
	{"vat", "ПДВ", func(t billing.Turnover) billing.Money { return t.VAT }},
	{"payments", "Сплачено", func(t billing.Turnover) billing.Money { return t.Energy.Paid }},
	{"entries", "Інші операції", func(t billing.Turnover) billing.Money { return t.Energy.Entered }},
	{"closing", "Електроенергія: сальдо на кінець", func(t billing.Turnover) billing.Money { return t.Energy.Closing }},
	{"sanctions_opening", "Санкції: сальдо на початок", func(t billing.Turnover) billing.Money { return t.General.Opening }},
	{"sanctions", "Виставлено санкцій", func(t billing.Turnover) billing.Money { return t.General.Invoiced }},
	{"sanctions_payments", "Сплачено санкцій", func(t billing.Turnover) billing.Money { return t.General.Paid }},
	{"sanctions_entries", "Інші операції", func(t billing.Turnover) billing.Money { return t.General.Entered }},
	{"sanctions_closing", "Санкції: сальдо на кінець", func(t billing.Turnover) billing.Money { return t.General.Closing }},
	{"advance", "Постійний аванс на кінець", func(t billing.Turnover) billing.Money { return t.Advance.Closing.Neg() }},
}

var purchaseSums = []column{
	{"purchases_opening", "Купівля без взаємозаліку: сальдо на початок", func(t billing.Turnover) billing.Money { return t.Purchases.Opening }},
	{"purchases", "Куплено", func(t billing.Turnover) billing.Money { return t.Purchases.Invoiced.Neg() }},
	{"purchases_entries", "Виплачено та інші операції", func(t billing.Turnover) billing.Money { return t.Purchases.Entered }},
	{"purchases_closing", "Купівля без взаємозаліку: сальдо на кінець", func(t billing.Turnover) billing.Money { return t.Purchases.Closing }},
}

// sumsFor has the columns of purchases only where some contract is paid for them apart, and that of one-off charges only where there is one.
func sumsFor(turnovers []billing.Turnover) []column {
	paidApart := func(t billing.Turnover) bool {
		return !t.Purchases.Opening.IsZero() || !t.Purchases.Invoiced.IsZero() || !t.Purchases.Entered.IsZero()
	}
	sums := usualSums
	if slices.ContainsFunc(turnovers, paidApart) {
		sums = slices.Concat(sums, purchaseSums)
	}
	if slices.ContainsFunc(turnovers, func(t billing.Turnover) bool { return !servicesOf(t).IsZero() }) {
		sums = slices.Concat(sums, []column{{"services", "Із виставлених санкцій — разові послуги з ПДВ", servicesOf}})
	}
	return sums
}

func servicesOf(t billing.Turnover) (sum billing.Money) {
	for _, row := range t.Rows {
		if billing.Kind(row.Kind) == billing.Service {
			sum = sum.Add(row.Amount)
		}
	}
	return sum
}

func documentsOf(t billing.Turnover) string {
	var numbers []string
	for _, row := range t.Rows {
		if row.Kind.IsDocument() && !row.Undone && !row.Withdrawn {
			numbers = append(numbers, row.Ref)
		}
	}
	return strings.Join(numbers, " ")
}

// CSV has a row for each contract, and no row of totals to get in a script's way.
func CSV(turnovers []billing.Turnover) ([]byte, error) {
	sums := sumsFor(turnovers)
	rows := [][]string{{"contract", "name", "edrpou", "documents"}}
	for _, sum := range sums {
		rows[0] = append(rows[0], sum.name)
	}
	for _, t := range turnovers {
		row := []string{tabular.AsText(string(t.Contract.ID)), tabular.AsText(t.Contract.Consumer.Name), string(t.Contract.Consumer.Code), documentsOf(t)}
		for _, sum := range sums {
			row = append(row, sum.of(t).String())
		}
		rows = append(rows, row)
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return text.Bytes(), err
}

// Workbook has a sheet by contract, with totals, and a sheet of every movement.
func Workbook(month billing.Month, supplier billing.Supplier, turnovers []billing.Turnover) ([]byte, error) {
	const firstSum, firstRow = 4, 3
	var book xlsx.Workbook
	sums := sumsFor(turnovers)
	headings, widths := headingCells("Договір", "Споживач", "ЄДРПОУ", "Документи"), []int{12, 36, 12, 26}
	for _, sum := range sums {
		headings, widths = append(headings, xlsx.Text(sum.heading, xlsx.Heading)), append(widths, 17)
	}
	sheet := book.AddSheet("Договори", firstRow-1, widths...)
	sheet.Add(xlsx.Text(fmt.Sprintf("%s: реєстр розрахунків за %s, грн", supplier.Name, uk.Month(month)), xlsx.Title))
	sheet.Add(headings...)
	totals := make([]billing.Money, len(sums))
	for _, t := range turnovers {
		cells := textCells(string(t.Contract.ID), t.Contract.Consumer.Name, string(t.Contract.Consumer.Code), documentsOf(t))
		for i, sum := range sums {
			cells, totals[i] = append(cells, xlsx.Number(sum.of(t).Decimal(), xlsx.Money)), totals[i].Add(sum.of(t))
		}
		sheet.Add(cells...)
	}
	cells := append(headingCells("Разом"), make([]xlsx.Cell, firstSum-1)...)
	for i, total := range totals {
		formula := fmt.Sprintf("SUM(%[1]s%d:%[1]s%[3]d)", xlsx.ColumnName(firstSum+i), min(firstRow, sheet.NextRow()-1), sheet.NextRow()-1)
		cells = append(cells, xlsx.Formula(formula, total.Decimal(), xlsx.BoldMoney))
	}
	sheet.Add(cells...)
	addMovements(&book, turnovers)
	return book.Bytes()
}

func addMovements(book *xlsx.Workbook, turnovers []billing.Turnover) {
	accounts := map[billing.Account]string{billing.EnergyAccount: "електроенергія", billing.GeneralAccount: "санкції", billing.AdvanceAccount: "аванс", billing.PurchaseAccount: "купівля"}
	sheet := book.AddSheet("Операції", 1, 12, 12, 16, 14, 70, 17, 17)
	sheet.Add(headingCells("Дата", "Договір", "Рахунок", "Номер", "Операція", "Сума (плюс — борг споживача)", "У т. ч. ПДВ")...)
	for _, t := range turnovers {
		for _, row := range t.Rows {
			text := uk.Marked(uk.Movement(row.Movement), row.Undone, row.Withdrawn, row.OwnDate)
			cells := append([]xlsx.Cell{xlsx.Date(row.Date)}, textCells(string(t.Contract.ID), accounts[row.Account], row.Ref, text)...)
			cells = append(cells, xlsx.Number(row.Amount.Decimal(), xlsx.Money))
			if row.Kind.IsDocument() {
				cells = append(cells, xlsx.Number(row.VAT.Decimal(), xlsx.Money))
			}
			sheet.Add(cells...)
		}
	}
}

func cellsIn(style xlsx.Style, texts []string) []xlsx.Cell {
	cells := make([]xlsx.Cell, len(texts))
	for i, text := range texts {
		cells[i] = xlsx.Text(text, style)
	}
	return cells
}

func textCells(texts ...string) []xlsx.Cell { return cellsIn(xlsx.Plain, texts) }

func headingCells(texts ...string) []xlsx.Cell { return cellsIn(xlsx.Heading, texts) }
