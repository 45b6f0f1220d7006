package books

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/uk"
)

// Report lays the month out: acts first.
func (s Sales) Report() tabular.Report {
	tables := []tabular.Table{
		tabular.Of("acts", "Акти", s.Acts, actCells),
		tabular.Of("payments", "Платежі", s.Payments, receiptCells),
		tabular.Of("entries", "Інші операції", s.Entries, entryCells),
		tabular.Of("balances", "Сальдо", s.Balances, balanceCells),
		tabular.Of("purchases", "Купівля у споживачів", s.Purchases, actCells),
	}
	if len(s.Services) > 0 {
		tables = append(tables, s.ServicesTable())
	}
	return tabular.Report{Title: fmt.Sprintf("%s: реалізація електричної енергії за %s", s.Supplier.Name, uk.Month(s.Month)), Tables: tables}
}

// ServicesTable is in the Report only where it has rows.
func (s Sales) ServicesTable() tabular.Table {
	return tabular.Of("services", "Разові послуги", s.Services, actCells)
}

func actCells(row *tabular.Row, act Line) {
	row.Text("number", "Номер акта", act.Ref)
	row.Date("date", "Дата", act.Date)
	row.Consumer(act.Contract, act.Consumer)
	row.Text("vat_number", "ІПН", act.Consumer.VATNumber)
	row.Word("kind", "Вид", tabular.Words{English: string(act.Kind), Ukrainian: uk.ActName(act.Kind)})
	row.Month("month", "Місяць постачання", act.Month)
	row.Energy("kwh", "Обсяг, кВт·год", act.Volume)
	row.Money("net", "Без ПДВ, грн", act.Net())
	row.Money("vat", "ПДВ, грн", act.VAT)
	row.Money("total", "З ПДВ, грн", act.Amount)
	lateCells(row, act.Posting)
}

func receiptCells(row *tabular.Row, r Receipt) {
	row.Text("payment", "Платіж", r.Ref)
	row.Date("date", "Дата", r.Date)
	row.Consumer(r.Contract, r.Consumer)
	row.Money("amount", "Сума, грн", r.Amount.Neg())
	row.Money("advance", "Аванс, грн", r.Advance)
	row.Money("debt", "Погашення боргу, грн", r.Debt)
	row.Text("purpose", "Призначення платежу", r.Text)
	lateCells(row, r.Posting)
}

func entryCells(row *tabular.Row, e Line) {
	kind := tabular.Words{English: string(e.Kind), Ukrainian: uk.Movement(billing.Movement{Kind: e.Kind})}
	if e.Undone {
		kind = tabular.Words{English: "reversed " + kind.English, Ukrainian: "Скасовано. " + kind.Ukrainian}
	}
	row.Text("entry", "Запис", e.Ref)
	row.Date("date", "Дата", e.Date)
	row.Consumer(e.Contract, e.Consumer)
	row.Word("kind", "Вид", kind)
	row.Money("amount", "Сума (плюс — борг споживача), грн", e.Amount)
	row.Text("reason", "Підстава", e.Text)
	lateCells(row, e.Posting)
}

func balanceCells(row *tabular.Row, b Balance) {
	row.Consumer(b.Contract, b.Consumer)
	row.Money("opening", "Сальдо на початок (плюс — борг), грн", b.Opening)
	row.Money("sales", "Реалізовано з ПДВ, грн", b.Invoiced)
	row.Money("payments", "Сплачено, грн", b.Paid)
	row.Money("entries", "Інші операції, грн", b.Entered)
	row.Money("closing", "Сальдо на кінець, грн", b.Closing)
}

func lateCells(row *tabular.Row, p Posting) {
	row.Word("mark", "Позначка", markOf(p))
	row.Date("own_date", "Власна дата", p.OwnDate)
}

func markOf(p Posting) tabular.Words {
	switch {
	case p.Withdrawn:
		return tabular.Words{English: "withdrawn", Ukrainian: "сторно закритого місяця"}
	case p.OwnDate != 0:
		return tabular.Words{English: "late", Ukrainian: "стосується закритого місяця"}
	}
	return tabular.Words{}
}
