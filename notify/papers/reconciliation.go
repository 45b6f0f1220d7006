package papers

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/text/uk"
)

// Reconciliation returns the reconciliation act (акт звірки) of a contract's statements, row for row, without a file name.
func (r *Renderer) Reconciliation(parties Parties, issued billing.Date, statements []billing.Statement) (File, error) {
	act := books.Reconciliation{Supplier: parties.Supplier, Consumer: parties.Consumer, Contract: parties.Contract, Date: issued, Days: statements[0].Days}
	for _, s := range statements {
		section := books.Section{Account: s.Account, Opening: s.Opening, Closing: s.Closing}
		for _, row := range s.Rows {
			section.Postings = append(section.Postings, books.FromRow(row, parties.Consumer.Code))
		}
		act.Sections = append(act.Sections, section)
	}
	return r.ReconciliationOf(act)
}

// ReconciliationOf returns the reconciliation act of the books, without a file name.
func (r *Renderer) ReconciliationOf(act books.Reconciliation) (File, error) {
	const name = "Акт звірки взаємних розрахунків"
	p := r.header(name, fmt.Sprintf("за період %s, складений %s за даними Постачальника", uk.Days(act.Days), uk.LongDate(act.Date)),
		contractLine(act.Contract, act.ContractDate), placeLine(act.Place, act.Supplier))
	p.parties(act.Supplier, act.Consumer)
	p.y -= 9
	for _, section := range act.Sections {
		drawSection(p, section, act.Days)
	}
	drawUnpaid(p, act)
	p.signatures(act.Supplier, act.Consumer)
	return p.finish(fmt.Sprintf("%s за %s, договір № %s", name, uk.Days(act.Days), act.Contract))
}

var sectionTitles = map[billing.Account]string{
	billing.EnergyAccount: "Розрахунки за електричну енергію", billing.GeneralAccount: "Санкції та інші розрахунки", billing.AdvanceAccount: "Постійний аванс",
	billing.PurchaseAccount: "Розрахунки за відпущену електричну енергію, без взаємозаліку",
}

func drawSection(p *page, s books.Section, days billing.Period) {
	p.heading(sectionTitles[s.Account], 60)
	t := p.table(column{"Дата", 56, false}, column{"Документ або операція", 0, false},
		column{"Дебет, грн", 74, true}, column{"Кредит, грн", 74, true}, column{"Сальдо, грн", 78, true})
	t.row(strong, uk.Date(days.From), "Сальдо на початок", "", "", uk.Money(s.Opening))
	t.divide()
	var debits, credits billing.Money
	balance := s.Opening
	for _, posting := range s.Postings {
		debit, credit := uk.Money(posting.Amount), ""
		if posting.Amount.Sign() < 0 {
			debit, credit, credits = "", uk.Money(posting.Amount.Neg()), credits.Sub(posting.Amount)
		} else {
			debits = debits.Add(posting.Amount)
		}
		balance = balance.Add(posting.Amount)
		t.row(body, uk.Date(posting.Date), describePosting(posting), debit, credit, uk.Money(balance))
		t.divide()
	}
	t.row(strong, uk.Date(days.To), "Обороти та сальдо на кінець", uk.Money(debits), uk.Money(credits), uk.Money(s.Closing))
	p.y += 6
	p.paragraph(span{fmt.Sprintf("Станом на %s %s", uk.Date(days.To), verdict(s.Closing)), strong})
}

func describePosting(p books.Posting) string {
	text := uk.Movement(p.Movement())
	if p.Kind == billing.MovementKind(billing.Purchase) { // its column shows the direction
		p.Volume, p.VAT = -p.Volume, p.VAT.Neg()
	}
	if p.Act {
		text = fmt.Sprintf("%s № %s за %s: %s кВт·год, у т. ч. ПДВ %s грн", uk.ActName(p.Kind), p.Ref, uk.Month(p.Month), uk.Energy(p.Volume), uk.Money(p.VAT))
	}
	return uk.Marked(text, p.Undone, p.Withdrawn, p.OwnDate)
}

func verdict(balance billing.Money) string {
	switch {
	case balance.Sign() > 0:
		return fmt.Sprintf("заборгованість Споживача становить %s грн (%s).", uk.Money(balance), uk.InWords(balance))
	case balance.Sign() < 0:
		return fmt.Sprintf("сальдо на користь Споживача становить %s грн (%s).", uk.Money(balance.Neg()), uk.InWords(balance.Neg()))
	}
	return "заборгованості немає."
}

func drawUnpaid(p *page, act books.Reconciliation) {
	if len(act.Unpaid) == 0 {
		return
	}
	p.heading("Довідково", 30)
	p.paragraph(span{fmt.Sprintf("Рахунки на передоплату до сальдо не входять. Станом на %s за ними не сплачено:", uk.Date(act.Days.To)), body})
	for _, invoice := range act.Unpaid {
		p.paragraph(span{fmt.Sprintf("• %s грн за рахунком № %s від %s за %s", uk.Money(invoice.Amount), invoice.Ref, uk.Date(invoice.Issued), uk.Month(invoice.Month)), body})
	}
}
