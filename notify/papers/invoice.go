package papers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/uk"
)

func (r *Renderer) invoice(doc billing.Document, movements []billing.Movement, sheets []billing.Worksheet) (File, error) {
	payable, name := billing.NewPayable(doc.Summary, movements), "Рахунок на оплату"
	if uk.Lowers(doc.Summary) {
		name = uk.Title(doc.Summary)
	} else if doc.Kind == billing.Correction {
		name = "Коригувальний рахунок"
	}
	name = fmt.Sprintf("%s № %s від %s", name, doc.Number, uk.LongDate(doc.Issued))
	p := r.header(name, underTitle(doc)...)
	if err := p.payBox(doc, payable, sumsAtIssue(doc.Summary, movements)); err != nil {
		return File{}, err
	}
	p.parties(doc.Supplier, doc.Consumer)
	if doc.Claim == nil {
		p.energyLines(doc, true)
	} else {
		p.sanctionLines(doc)
	}
	p.settlement(doc, payable)
	p.notes(doc)
	fewPoints := len(pointsOf(doc)) <= 8
	if fewPoints {
		p.points(doc)
	}
	r.contacts(p, doc)
	if !fewPoints {
		p.points(doc)
	}
	p.charts(doc, sheets)
	if doc.Claim != nil {
		p.claim(*doc.Claim)
	}
	return p.finish(name)
}

func underTitle(doc billing.Document) []string {
	lines := []string{uk.Subject(doc.Summary), contractLine(doc.Contract, doc.ContractDate)}
	if doc.OfferTitle != "" {
		lines = append(lines, fmt.Sprintf("Комерційна пропозиція «%s». Період: %s", doc.OfferTitle, uk.Days(doc.Days)))
	}
	if doc.Replaces != (billing.Number{}) {
		lines = append(lines, fmt.Sprintf("Замінює скасований документ № %s", doc.Replaces))
	}
	return lines
}

// energyLines draws the lines with their totals, and with the parts of each price when asked.
func (p *page) energyLines(doc billing.Document, withComponents bool) {
	t := p.table(column{"№", 22, false}, column{"Найменування", 0, false}, column{"Обсяг, кВт·год", 82, true},
		column{"Ціна без ПДВ, грн/кВт·год", 70, true}, column{"Сума без ПДВ, грн", 92, true})
	for i, line := range doc.Lines {
		t.row(strong, strconv.Itoa(i+1), lineName(doc, line), uk.Energy(*line.Volume), uk.PerKWh(*line.Price), uk.Money(line.Amount))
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
	p.sums(sum{"Разом без ПДВ", uk.Money(doc.Net), body}, sum{fmt.Sprintf("ПДВ %d%%", billing.VATPercent), uk.Money(doc.VAT), body},
		sum{"Усього з ПДВ", uk.Money(doc.Total), strong})
}

func lineName(doc billing.Document, line billing.Line) string {
	switch {
	case doc.Extra():
		return "Електрична енергія, додатково замовлений обсяг"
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

// settlement leads from the total to what is left to pay, one subtraction at a time.
func (p *page) settlement(doc billing.Document, payable billing.Payable) {
	var sums []sum
	add := func(label string, amount billing.Money) {
		if !amount.IsZero() {
			sums = append(sums, sum{label, uk.Money(amount), body})
		}
	}
	for _, offset := range doc.Offsets {
		label := "Нараховано раніше за рахунком"
		if offset.Charge.Sign() < 0 {
			label = "Зменшено раніше документом"
		}
		add(fmt.Sprintf("%s № %s від %s", label, offset.Number, uk.Date(offset.Issued)), offset.Charge.Neg())
	}
	if len(doc.Offsets) > 0 {
		label := "Донараховано за цим рахунком"
		if doc.Charge.Sign() < 0 {
			label = "Нарахування за місяць зменшено"
		}
		sums = append(sums, sum{label, uk.Money(doc.Charge), strong})
		earlier := doc.Total.Sub(doc.Charge)
		switch unpaid := earlier.Sub(payable.Prepaid); {
		case unpaid.IsZero():
			sums = append(sums, sum{fmt.Sprintf("Попередні рахунки сплачено повністю: %s грн", uk.Money(payable.Prepaid)), "", small})
		case payable.Prepaid.IsZero():
			add("Не сплачено за попередніми рахунками", unpaid)
		default:
			add("Не сплачено за попередніми рахунками", unpaid)
			sums = append(sums, sum{fmt.Sprintf("нараховано %s грн, з них сплачено %s грн", uk.Money(earlier), uk.Money(payable.Prepaid)), "", small})
		}
	}
	add("Зараховано з вашої переплати", payable.CreditUsed.Neg())
	if len(sums) > 0 {
		p.sums(append(sums, sum{"До сплати", uk.Money(payable.ToPay), strong})...)
	}
	p.y += 4
	p.inWords(doc)
	if payable.ToPay.Sign() > 0 && payable.ToPay.Cmp(doc.Total) != 0 {
		p.paragraph(span{"До сплати: " + uk.InWords(payable.ToPay) + ".", strong})
	}
}

func (p *page) inWords(doc billing.Document) {
	label, total, vat := "Усього", doc.Total, fmt.Sprintf("у тому числі ПДВ %s грн", uk.Money(doc.VAT))
	if doc.Account == billing.GeneralAccount {
		vat = "без ПДВ"
	}
	if doc.Account == billing.GeneralAccount && uk.Lowers(doc.Summary) {
		label, total = "Усього зменшено", total.Neg()
	}
	p.paragraph(span{fmt.Sprintf("%s: %s, %s.", label, uk.InWords(total), vat), body})
}

func (p *page) notes(doc billing.Document) {
	if len(doc.Notes) > 0 {
		p.heading("Примітки", 12)
	}
	for _, note := range doc.Notes {
		p.paragraph(span{"• " + uk.Note(note), body})
	}
}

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
	return rows
}

func (p *page) points(doc billing.Document) {
	rows := pointsOf(doc)
	if len(rows) == 0 {
		return
	}
	p.heading("Точки комерційного обліку", 40)
	if doc.Kind == billing.Planned {
		codes := make([]string, len(rows))
		for i, row := range rows {
			codes[i] = string(row.EIC) + ","
		}
		p.paragraph(span{"EIC-коди: " + strings.TrimSuffix(strings.Join(codes, " "), ","), body})
		return
	}
	t := p.table(column{"EIC-код", 118, false}, column{"Обʼєкт", 0, false}, column{"Рядок", 44, true}, column{"Обсяг, кВт·год", 92, true})
	for _, row := range rows {
		t.row(body, string(row.EIC), cmp.Or(row.Name, "—"), strconv.Itoa(row.line), uk.Energy(*row.Volume))
	}
	t.divide()
}

func (r *Renderer) contacts(p *page, doc billing.Document) {
	var numbers []string
	for _, point := range pointsOf(doc) {
		if number := cmp.Or(r.options.Emergency[point.DSO], r.options.Emergency[""]); number != "" && !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	emergency := cmp.Or(strings.Join(numbers, "; "), r.options.Emergency[""], "аварійна служба вашого оператора системи розподілу, за номером у договорі про розподіл")
	complaints := cmp.Or(r.options.Complaints, strings.TrimSuffix(uk.Contacts(doc.Supplier.Party)+", "+doc.Supplier.Website, ", "))
	p.y += 12
	p.sideBySide(
		[]span{{"ЗАПИТАННЯ ТА СКАРГИ", caption}, {complaints + ". Якщо спір не вирішено, ви можете звернутися до НКРЕКП.", small}},
		[]span{{"АВАРІЇ ТА ПЕРЕРВИ В ЕЛЕКТРОПОСТАЧАННІ", caption}, {uk.Capital(emergency) + ". У разі загрози життю телефонуйте 112.", small}})
	p.y += 14
	p.paragraph(span{fmt.Sprintf("Від постачальника: %s %s", doc.Supplier.Signatory, signatureLine), body})
}
