package runs

import (
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/jobs/internal/board"
	"rakhunok/jobs/internal/desk/ui"
)

func trendSections(v *ui.Visit, t board.Trend) []ui.Section {
	if !slices.ContainsFunc(t.Months, func(m board.Totals) bool { return m.Contracts > 0 || !m.Received.IsZero() }) {
		return nil
	}
	before, now := t.LastTwo()
	sections := []ui.Section{totalsSection(v, before, now), chartSection(v, t.Months)}
	if len(t.Changes) > 0 {
		sections = append(sections, ui.Section{Title: v.Say("The largest changes, UAH with VAT"), Table: ui.TableOf(t.Changes, func(r *ui.Row, c board.Change) {
			contract := ui.ContractCell(c.Now.Contract)
			contract.Note = c.Consumer.Name
			growth := v.Money(c.Growth())
			if c.Growth().Sign() > 0 {
				growth = "+" + growth
			}
			r.Add(v.Say("Contract"), contract)
			r.Add(v.Term(v.Month(now.Month)), ui.Cell{Text: v.Money(c.Now.Total), Note: v.Say("%s kWh", v.Energy(c.Now.Volume)), Kind: ui.FigureCell})
			r.Add(v.Term(v.Month(before.Month)), ui.Cell{Text: v.Money(c.Before.Total), Note: v.Say("%s kWh", v.Energy(c.Before.Volume)), Kind: ui.FigureCell})
			r.Figure(v.Say("Change, UAH"), growth)
		})})
	}
	return sections
}

func totalsSection(v *ui.Visit, before, now board.Totals) ui.Section {
	type figure struct{ name, now, before string }
	figures := []figure{
		{v.Say("Contracts settled"), ui.Count(now.Contracts), ui.Count(before.Contracts)},
		{v.Say("Energy, kWh"), v.Energy(now.Volume), v.Energy(before.Volume)},
		{v.Say("Without VAT, UAH"), v.Money(now.Net), v.Money(before.Net)},
		{v.Say("VAT, UAH"), v.Money(now.VAT), v.Money(before.VAT)},
		{v.Say("With VAT, UAH"), v.Money(now.Total), v.Money(before.Total)},
		{v.Say("Received in the month, UAH"), v.Money(now.Received), v.Money(before.Received)},
	}
	return ui.Section{Title: v.Say("Totals"), Half: true, Table: ui.TableOf(figures, func(r *ui.Row, f figure) {
		r.Text("", f.name)
		r.Figure(v.Term(v.Month(now.Month)), f.now)
		r.Figure(v.Term(v.Month(before.Month)), f.before)
	})}
}

func chartSection(v *ui.Visit, months []board.Totals) ui.Section {
	const decimals = 2
	columns := make([]ui.Column, len(months))
	for i, m := range months {
		columns[i] = v.MonthColumn(m.Month)
		columns[i].Figures = [2]*decimal.Decimal{new(m.Total.Decimal()), new(m.Received.Decimal())}
	}
	names := [2]string{v.Say("Billed for the month, UAH"), v.Say("Received in the month, UAH")}
	return ui.Section{Title: v.Say("Billed and collected for energy"), Half: true, Chart: v.ChartOf(names, decimals, columns)}
}
