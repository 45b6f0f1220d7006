package papers

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/uk"
)

func (r *Renderer) act(doc billing.Document) (File, error) {
	name := doc.Act.Title
	if doc.Kind == billing.Correction {
		name += " (коригувальний)"
	}
	dated := fmt.Sprintf("№ %s від %s за %s", doc.Number, uk.LongDate(doc.ActDay()), uk.Month(doc.Month))
	p := r.header(name, dated, contractLine(doc.Contract, doc.ContractDate), placeLine(doc.Place, doc.Supplier))
	p.parties(doc.Supplier, doc.Consumer)
	p.paragraph(span{fmt.Sprintf("Постачальник передав, а Споживач прийняв за період %s електричну енергію в обсязі %s кВт·год:",
		uk.Days(doc.Days), uk.Energy(doc.Volume)), body})
	p.y += 6
	p.energyLines(doc, false)
	if doc.Kind == billing.Correction {
		p.sums(sum{"За попереднім актом", uk.Money(doc.Total.Sub(doc.Charge)), body}, sum{"Різниця з ПДВ", uk.Money(doc.Charge), strong})
	}
	p.y += 4
	p.inWords(doc)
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
