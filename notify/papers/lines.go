package papers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

// energyLines draws the lines with their totals, and with the parts of each price when asked.
func (p *page) energyLines(doc billing.Document, withComponents bool) {
	t := p.table(column{"№", 22, false}, column{"Найменування", 0, false}, column{"Обсяг, кВт·год", 82, true},
		column{"Ціна без ПДВ, грн/кВт·год", 70, true}, column{"Сума без ПДВ, грн", 92, true})
	for i, line := range doc.Lines {
		volume, price := uk.Energy(*line.Volume), uk.PerKWh(*line.Price)
		if line.IsCharge() {
			volume, price = "", ""
		}
		t.row(strong, strconv.Itoa(i+1), lineName(doc, line), volume, price, uk.Money(line.Amount))
		for _, c := range line.Components {
			if withComponents {
				t.row(small, "", c.Label, "", uk.PerKWh(c.Price))
			}
		}
		t.divide()
	}
	if len(doc.Lines) == 0 {
		t.row(strong, "1", "Електрична енергія", uk.Energy(0), "—", uk.Money(doc.Net))
		t.divide()
	}
	p.totals(doc)
}

func (p *page) totals(doc billing.Document) {
	if doc.VATRate == billing.NoVAT {
		p.sums(sum{"Усього (без ПДВ)", uk.Money(doc.Total), strong})
		return
	}
	p.sums(sum{"Разом без ПДВ", uk.Money(doc.Net), body}, sum{uk.VAT(doc.VATRate), uk.Money(doc.VAT), body}, sum{"Усього з ПДВ", uk.Money(doc.Total), strong})
}

// chargeLines draws a fine or a one-off charge.
func (p *page) chargeLines(doc billing.Document) {
	t := p.table(column{"№", 22, false}, column{"Найменування", 0, false}, column{"Сума, грн", 92, true})
	for i, line := range doc.Lines {
		t.row(body, strconv.Itoa(i+1), lineName(doc, line), uk.Money(line.Amount))
		t.divide()
	}
	p.totals(doc)
}

func lineName(doc billing.Document, line billing.Line) string {
	if line.Days.From != 0 {
		return lineSubject(doc, line) + ", " + uk.Days(line.Days)
	}
	return lineSubject(doc, line)
}

func lineSubject(doc billing.Document, line billing.Line) string {
	switch {
	case line.OfLine > 0 && slices.ContainsFunc(doc.Lines, func(other billing.Line) bool { return other.OfLine > 1 }):
		return fmt.Sprintf("%s (до рядка %d електричної енергії)", line.Label, line.OfLine)
	case line.IsCharge():
		return line.Label
	case doc.Side() == billing.PurchaseSide:
		return "Електрична енергія, відпущена в мережу"
	case doc.Extra():
		return "Електрична енергія, додатково замовлений обсяг"
	case doc.Expected:
		return "Електрична енергія, очікуваний обсяг"
	case line.Site:
		return "Електрична енергія, " + cmp.Or(line.Points[0].Name, line.Points[0].Address, string(line.Points[0].EIC))
	case doc.Kind == billing.Planned:
		return "Електрична енергія, плановий обсяг"
	case line.Group == billing.GroupA:
		return "Електрична енергія, група «А» (погодинний облік)"
	case line.Group == billing.GroupB:
		return "Електрична енергія, група «Б» (місячний облік)"
	}
	return "Електрична енергія"
}

// sanctionLines shows a credit as sums by which the sanctions are lowered, without a minus.
func (p *page) sanctionLines(doc billing.Document) {
	heading, total := "Сума, грн", "Усього (без ПДВ)"
	if uk.Lowers(doc.Summary) {
		heading, total = "Зменшено на, грн", "Усього зменшено (без ПДВ)"
	}
	t := p.table(column{"№", 22, false}, column{"Найменування", 0, false}, column{heading, 92, true})
	for i, line := range doc.Lines {
		t.row(body, strconv.Itoa(i+1), uk.Sanction(line.Sanction, interestPercents(*doc.Claim)...), uk.Money(unsigned(line.Amount)))
		t.divide()
	}
	p.sums(sum{total, uk.Money(unsigned(doc.Total)), strong})
}

func unsigned(amount billing.Money) billing.Money {
	if amount.Sign() < 0 {
		return amount.Neg()
	}
	return amount
}
