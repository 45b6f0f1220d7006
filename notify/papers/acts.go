package papers

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/notify/internal/uk"
)

func (r *Renderer) act(doc billing.Document) (File, error) {
	name := doc.Act.Title
	if doc.Kind == billing.Correction {
		name += " (коригувальний)"
	}
	dated := fmt.Sprintf("№ %s від %s за %s", doc.Number, uk.LongDate(doc.Issued), uk.Month(doc.Month))
	p := r.header(name, dated, contractLine(doc.Contract))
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

// Reconciliation returns the reconciliation act (акт звірки) of a contract's statements, without a file name.
func (r *Renderer) Reconciliation(parties Parties, issued billing.Date, statements []billing.Statement) (File, error) {
	const name = "Акт звірки взаємних розрахунків"
	days := statements[0].Days
	p := r.header(name, fmt.Sprintf("за період %s, складений %s за даними Постачальника", uk.Days(days), uk.LongDate(issued)), contractLine(parties.Contract))
	p.parties(parties.Supplier, parties.Consumer)
	p.y -= 9
	for _, statement := range statements {
		p.statement(statement)
	}
	p.signatures(parties.Supplier, parties.Consumer)
	return p.finish(fmt.Sprintf("%s за %s, договір № %s", name, uk.Days(days), parties.Contract))
}

func (p *page) statement(s billing.Statement) {
	p.heading(map[billing.Account]string{
		billing.EnergyAccount: "Розрахунки за електричну енергію", billing.GeneralAccount: "Санкції та інші розрахунки", billing.AdvanceAccount: "Постійний аванс",
	}[s.Account], 60)
	t := p.table(column{"Дата", 56, false}, column{"Документ або операція", 0, false},
		column{"Дебет, грн", 74, true}, column{"Кредит, грн", 74, true}, column{"Сальдо, грн", 78, true})
	t.row(strong, uk.Date(s.Days.From), "Сальдо на початок", "", "", uk.Money(s.Opening))
	t.divide()
	var debits, credits billing.Money
	for _, row := range s.Rows {
		text, debit, credit := uk.Movement(row.Movement), uk.Money(row.Amount), ""
		if row.Undone {
			text = "Скасовано. " + text
		}
		if row.Amount.Sign() < 0 {
			debit, credit, credits = "", uk.Money(row.Amount.Neg()), credits.Sub(row.Amount)
		} else {
			debits = debits.Add(row.Amount)
		}
		t.row(body, uk.Date(row.Date), text, debit, credit, uk.Money(row.Balance))
		t.divide()
	}
	t.row(strong, uk.Date(s.Days.To), "Обороти та сальдо на кінець", uk.Money(debits), uk.Money(credits), uk.Money(s.Closing))
	p.y += 6
	verdict := "заборгованості немає."
	if s.Closing.Sign() > 0 {
		verdict = fmt.Sprintf("заборгованість Споживача становить %s грн (%s).", uk.Money(s.Closing), uk.InWords(s.Closing))
	} else if s.Closing.Sign() < 0 {
		verdict = fmt.Sprintf("сальдо на користь Споживача становить %s грн (%s).", uk.Money(s.Closing.Neg()), uk.InWords(s.Closing.Neg()))
	}
	p.paragraph(span{fmt.Sprintf("Станом на %s %s", uk.Date(s.Days.To), verdict), strong})
}
