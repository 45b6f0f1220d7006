package papers

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/text/uk"
)

func (r *Renderer) invoice(doc billing.Document, lead books.Lead, standing Standing, sheets []billing.Worksheet) (File, error) {
	bill := r.bill(doc, lead)
	name := "Рахунок на оплату"
	if uk.Lowers(doc.Summary) {
		name = uk.Title(doc.Summary)
	} else if doc.Kind == billing.Correction {
		name = "Коригувальний рахунок"
	}
	name = fmt.Sprintf("%s № %s від %s", name, doc.Number, uk.LongDate(doc.Issued))
	p := r.header(name, underTitle(doc)...)
	if r.stamp == "" {
		if err := p.payBox(doc, bill, doc.LatestDue(r.options.Calendar)); err != nil {
			return File{}, err
		}
	}
	p.parties(doc.Supplier, doc.Consumer)
	switch {
	case doc.Claim != nil:
		p.sanctionLines(doc)
	case doc.Account == billing.GeneralAccount:
		p.chargeLines(doc)
	default:
		p.energyLines(doc, true)
	}
	if r.stamp == "" {
		p.settlement(doc, bill)
	}
	p.notes(doc)
	fewPoints := len(pointsOf(doc))+len(doc.Registers) <= 8
	if fewPoints {
		p.points(doc)
	}
	p.y += 14
	p.paragraph(span{fmt.Sprintf("Від постачальника: %s %s", doc.Supplier.Signatory, signatureLine), body})
	r.rights(p, doc, bill, lead, standing)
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
	lines := []string{uk.Subject(doc.Summary), contractLine(doc.Contract, doc.ContractDate), tenderLine(doc.Act.Tender)}
	if doc.OfferTitle != "" {
		lines = append(lines, fmt.Sprintf("Комерційна пропозиція «%s». Період: %s", doc.OfferTitle, uk.Days(doc.Days)))
	}
	if doc.Replaces != (billing.Number{}) {
		lines = append(lines, fmt.Sprintf("Замінює скасований документ № %s", doc.Replaces))
	}
	return lines
}

// settlement leads from the total to what is left to pay, one subtraction at a time.
func (p *page) settlement(doc billing.Document, bill billing.Bill) {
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
		if offset.Number == (billing.Number{}) { // its date is that of the move from the old system
			add(strings.TrimSuffix(label+" № "+offset.OldNumber, " № "), offset.Charge.Neg())
			continue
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
		switch unpaid := bill.Earlier; {
		case unpaid.IsZero():
			sums = append(sums, sum{fmt.Sprintf("Попередні рахунки сплачено повністю: %s грн", uk.Money(bill.Prepaid)), "", small})
		case bill.Prepaid.IsZero():
			add("Не сплачено за попередніми рахунками", unpaid)
		default:
			add("Не сплачено за попередніми рахунками", unpaid)
			sums = append(sums, sum{fmt.Sprintf("нараховано %s грн, з них сплачено %s грн", uk.Money(earlier), uk.Money(bill.Prepaid)), "", small})
		}
	} else {
		add("Не сплачено за попередніми рахунками", bill.Earlier)
	}
	if bill.SetOff.Sign() < 0 {
		add("Зменшено вартість відпущеної енергії", bill.SetOff.Neg())
	} else {
		add("Взаємозалік за відпущену енергію", bill.SupplierOwes.Sub(bill.SetOff))
	}
	switch {
	case bill.CreditUsed.Sign() < 0:
		add("Зараховано в оплату інших рахунків", bill.CreditUsed.Neg())
	case doc.Replaces != (billing.Number{}):
		add("Зараховано сплачене раніше", bill.CreditUsed.Neg())
	default:
		add("Зараховано з вашої переплати", bill.CreditUsed.Neg())
	}
	add("Додано залишки за іншими рахунками", bill.Added)
	add("Зараз не вимагається", bill.Unasked.Neg())
	if len(sums) > 0 {
		p.sums(append(sums, sum{"До сплати", uk.Money(bill.ToPay), strong})...)
	}
	p.y += 4
	p.inWords(doc)
	if bill.ToPay.Sign() > 0 && bill.ToPay.Cmp(doc.Total) != 0 {
		p.paragraph(span{"До сплати: " + uk.InWords(bill.ToPay) + ".", strong})
	}
}

func (p *page) inWords(doc billing.Document) {
	label, total, vat := "Усього", doc.Total, fmt.Sprintf("у тому числі ПДВ %s грн", uk.Money(doc.VAT))
	if doc.Claim != nil || doc.VATRate == billing.NoVAT {
		vat = "без ПДВ"
	}
	if doc.Claim != nil && uk.Lowers(doc.Summary) {
		label, total = "Усього зменшено", total.Neg()
	}
	p.paragraph(span{fmt.Sprintf("%s: %s, %s.", label, uk.InWords(total), vat), body})
}

func (p *page) notes(doc billing.Document) {
	// A fine and a purchase are worked out with the sale, and have its notes too.
	notes := slices.DeleteFunc(slices.Clone(doc.Notes), func(n billing.Note) bool { return n.Kind == billing.TariffWeighted && doc.BesideSale() })
	if len(notes) > 0 {
		p.heading("Примітки", 12)
	}
	for _, note := range notes {
		p.paragraph(span{"• " + uk.Note(note), body})
	}
}
