package papers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

type pointRow struct {
	billing.PointUse
	line int
}

func pointsOf(doc billing.Document) []pointRow {
	var rows []pointRow
	for i, line := range doc.Lines {
		for _, point := range line.Points {
			rows = append(rows, pointRow{point, i + 1})
		}
	}
	for _, point := range doc.Basis.Points {
		if doc.Expected && point.Contract == doc.Contract {
			rows = append(rows, pointRow{PointUse: billing.PointUse{EIC: point.EIC}})
		}
	}
	return rows
}

// points lists the points with their energy, and then their meters' readings.
func (p *page) points(doc billing.Document) {
	rows := pointsOf(doc)
	if len(rows) == 0 {
		return
	}
	p.heading("Точки комерційного обліку", 40)
	if doc.Kind == billing.Planned || doc.Expected {
		codes := make([]string, len(rows))
		for i, row := range rows {
			codes[i] = string(row.EIC)
		}
		p.paragraph(span{"EIC-коди: " + strings.Join(slices.Compact(codes), ", "), body})
		return
	}
	t := p.table(column{"EIC-код", 118, false}, column{"Обʼєкт", 0, false}, column{"Рядок", 44, true}, column{"Обсяг, кВт·год", 92, true})
	for _, row := range rows {
		t.row(body, string(row.EIC), cmp.Or(siteName(row.Name, row.Address), "—"), strconv.Itoa(row.line), uk.Energy(*row.Volume))
		t.divide()
	}
	p.registers(doc.Registers)
}

func siteName(name, address string) string {
	if name == "" || address == "" {
		return name + address
	}
	return name + ", " + address
}

// sites is points with each one's money.
func (p *page) sites(doc billing.Document) {
	p.heading("Вартість за обʼєктами", 50)
	t := p.table(column{"Обʼєкт, адреса, EIC-код", 0, false}, column{"Обсяг, кВт·год", 70, true}, column{"Ціна без ПДВ, грн/кВт·год", 64, true},
		column{"Без ПДВ, грн", 72, true}, column{"ПДВ, грн", 62, true}, column{"З ПДВ, грн", 72, true})
	for _, site := range doc.Sites() {
		volume, price := uk.Energy(site.Volume), "за рядками"
		if site.Price != nil {
			price = uk.PerKWh(*site.Price)
		} else if site.EIC == "" {
			volume, price = "", ""
		}
		name := siteName(site.Name, site.Address)
		t.row(body, cmp.Or(name, string(site.EIC)), volume, price, uk.Money(site.Net), uk.Money(site.VAT), uk.Money(site.Total()))
		if name != "" && site.EIC != "" {
			t.row(small, string(site.EIC))
		}
		t.divide()
	}
	t.row(strong, "Разом", uk.Energy(doc.Volume), "", uk.Money(doc.Net), uk.Money(doc.VAT), uk.Money(doc.Total))
	p.registers(doc.Registers)
}

func (p *page) registers(all []billing.Register) {
	if len(all) == 0 {
		return
	}
	p.heading("Показання лічильників", 40)
	t := p.table(column{"EIC-код", 106, false}, column{"Лічильник, зона", 0, false}, column{"Попередні", 70, true}, column{"Поточні", 70, true},
		column{"Множник", 54, true}, column{"Обсяг, кВт·год", 78, true})
	for _, r := range all {
		previous, current, multiplier := "—", "—", "—"
		if r.Dial != nil {
			previous, current, multiplier = uk.Decimal(r.Previous), uk.Decimal(r.Current), uk.Decimal(r.Multiplier)
		}
		t.row(body, string(r.EIC), describeRegister(r), previous, current, multiplier, uk.Energy(r.Volume))
		t.divide()
	}
}

func describeRegister(r billing.Register) string {
	var words []string
	if r.Meter != "" {
		words = append(words, "№ "+r.Meter)
	}
	if r.Zone != "" {
		words = append(words, uk.Zone(r.Zone))
	}
	if r.From != 0 {
		words = append(words, "з "+uk.Date(r.From))
	}
	if r.Dial != nil && r.Digits > 0 {
		words = append(words, fmt.Sprintf("перехід через нуль (розрядів: %d)", r.Digits))
	}
	return cmp.Or(strings.Join(words, ", "), "—")
}
