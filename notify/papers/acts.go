package papers

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

func (r *Renderer) act(doc billing.Document) (File, error) {
	name := doc.Act.Title
	if doc.Kind == billing.Correction {
		name += " (коригувальний)"
	}
	dated := fmt.Sprintf("№ %s від %s за %s", doc.Number, uk.LongDate(doc.ActDay()), uk.Month(doc.Month))
	p := r.header(name, dated, contractLine(doc.Contract, doc.ContractDate), placeLine(doc.Place, doc.Supplier))
	p.parties(doc.Supplier, doc.Consumer)
	bought, handed, difference := doc.Side() == billing.PurchaseSide, "Постачальник передав, а Споживач прийняв", doc.Charge
	if bought {
		handed, difference = "Споживач відпустив у мережу, а Постачальник купив", doc.Charge.Neg()
	}
	p.paragraph(span{fmt.Sprintf("%s за період %s електричну енергію в обсязі %s кВт·год:", handed, uk.Days(doc.Days), uk.Energy(doc.Volume)), body})
	p.y += 6
	p.energyLines(doc, bought) // a purchase has no invoice to show its price's parts
	if doc.Kind == billing.Correction {
		label := "Різниця з ПДВ"
		if doc.VATRate == billing.NoVAT {
			label = "Різниця"
		}
		p.sums(sum{"За попереднім актом", uk.Money(doc.Total.Sub(difference)), body}, sum{label, uk.Money(difference), strong})
	}
	p.y += 4
	p.inWords(doc)
	if bought {
		p.y += 6
		p.paragraph(span{howPaid(doc), strong})
	}
	p.notes(doc)
	p.points(doc)
	if days := int64(doc.Act.AnswerWorkingDays); days > 0 {
		p.y += 9
		p.paragraph(span{fmt.Sprintf("Якщо протягом %d %s після отримання Споживач не поверне підписаний акт і не надішле вмотивованої відмови, акт вважається прийнятим.",
			days, uk.Plural(days, "робочого дня", "робочих днів", "робочих днів")), body})
	}
	p.signatures(doc.Supplier, doc.Consumer)
	return p.finish(name + " " + dated)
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
