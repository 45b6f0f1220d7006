package papers

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/internal/pdf"
)

func (r *Renderer) act(doc billing.Document) (File, error) {
	name := doc.Act.Title
	if doc.Kind == billing.Correction {
		name += " (коригувальний)"
	}
	dated := fmt.Sprintf("№ %s від %s", doc.Number, uk.LongDate(doc.ActDay()))
	if doc.Kind != billing.Service {
		dated += " за " + uk.Month(doc.Month)
	}
	p := r.header(name, dated, contractLine(doc.Contract, doc.ContractDate), tenderLine(doc.Act.Tender), placeLine(doc.Place, doc.Supplier))
	p.parties(doc.Supplier, doc.Consumer)
	p.handedOver(doc)
	p.y += 4
	p.inWords(doc)
	if doc.Side() == billing.PurchaseSide {
		p.y += 6
		p.paragraph(span{howPaid(doc), strong})
	}
	p.notes(doc)
	if doc.Act.BySite && !doc.Expected {
		p.sites(doc)
	} else {
		p.points(doc)
	}
	if days := int64(doc.Act.AnswerWorkingDays); days > 0 {
		p.y += 9
		p.paragraph(span{fmt.Sprintf("Якщо протягом %d %s після отримання Споживач не поверне підписаний акт і не надішле вмотивованої відмови, акт вважається прийнятим.",
			days, uk.Plural(days, "робочого дня", "робочих днів", "робочих днів")), body})
	}
	p.signatures(doc.Supplier, doc.Consumer)
	return p.finish(name + " " + dated)
}

// handedOver says what the act is for, and sets it out.
func (p *page) handedOver(doc billing.Document) {
	if doc.Kind == billing.Service {
		p.paragraph(span{"Постачальник надав, а Споживач прийняв:", body})
		p.y += 6
		p.chargeLines(doc)
		return
	}
	bought, handed, difference := doc.Side() == billing.PurchaseSide, "Постачальник передав, а Споживач прийняв", doc.Charge
	switch {
	case bought:
		handed, difference = "Споживач відпустив у мережу, а Постачальник купив", doc.Charge.Neg()
	case doc.Expected:
		handed = "Постачальник передає, а Споживач приймає"
	}
	p.paragraph(span{fmt.Sprintf("%s за період %s електричну енергію в обсязі %s кВт·год:", handed, uk.Days(doc.Days), uk.Energy(doc.Volume)), body})
	p.y += 6
	p.energyLines(doc, bought) // a purchase has no invoice to show its price's parts
	switch {
	case doc.Expectation != nil:
		p.againstExpected(doc, *doc.Expectation)
	case doc.Kind == billing.Correction:
		label := "Різниця з ПДВ"
		if doc.VATRate == billing.NoVAT {
			label = "Різниця"
		}
		p.sums(sum{"За попереднім актом", uk.Money(doc.Total.Sub(difference)), body}, sum{label, uk.Money(difference), strong})
	}
}

func (p *page) againstExpected(doc billing.Document, e billing.Expectation) {
	p.y += 6
	t := p.table(column{"", 0, false}, column{"Обсяг, кВт·год", 82, true}, column{"Без ПДВ, грн", 82, true}, column{"ПДВ, грн", 72, true}, column{"З ПДВ, грн", 82, true})
	row := func(style pdf.Style, name string, volume billing.Energy, net, vat billing.Money) {
		t.row(style, name, uk.Energy(volume), uk.Money(net), uk.Money(vat), uk.Money(net.Add(vat)))
		t.divide()
	}
	row(body, "Очікувано, за актом № "+e.Number.String(), e.Volume, e.Net, e.VAT)
	row(body, "Фактично", doc.Volume, doc.Net, doc.VAT)
	row(strong, "Різниця", doc.Volume-e.Volume, doc.Net.Sub(e.Net), doc.VAT.Sub(e.VAT))
	p.y += 3
}

// howPaid says what becomes of a purchase's sum.
func howPaid(doc billing.Document) string {
	const lessDebts = ", за вирахуванням заборгованості Споживача за спожиту енергію, якщо вона є"
	beyond, due := doc.Charge.Neg().Sub(doc.SetOff), uk.Date(doc.Due)
	setOff := fmt.Sprintf("%s грн зараховано в оплату електричної енергії, спожитої за цей місяць (взаємозалік).", uk.Money(doc.SetOff))
	switch {
	case beyond.Sign() < 0 && doc.Netted:
		return fmt.Sprintf("Взаємозалік зменшено на %s грн. Їх утримано з невиплаченої вартості відпуску, а без неї Споживач сплачує їх до %s включно.", uk.Money(beyond.Neg()), due)
	case beyond.Sign() < 0:
		return fmt.Sprintf("%s грн буде утримано з виплати за відпущену енергію.", uk.Money(beyond.Neg()))
	case !doc.Netted:
		return fmt.Sprintf("Постачальник сплачує Споживачу %s грн до %s включно.", uk.Money(beyond), due)
	case beyond.IsZero():
		return setOff
	case doc.SetOff.IsZero():
		return fmt.Sprintf("Постачальник сплачує Споживачу %s грн до %s включно%s.", uk.Money(beyond), due, lessDebts)
	}
	return fmt.Sprintf("%s Решту, %s грн, Постачальник сплачує до %s включно%s.", setOff, uk.Money(beyond), due, lessDebts)
}
