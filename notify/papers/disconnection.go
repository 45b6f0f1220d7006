package papers

import (
	"cmp"
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/uk"
)

// Step returns the letter that a step of a disconnection is. all must have the steps that it follows.
func (r *Renderer) Step(s collection.Step, all collection.Steps) (File, error) {
	name := map[collection.Kind]string{
		collection.Warning: "Попередження про припинення постачання електричної енергії", collection.Request: "Звернення щодо припинення електроживлення",
		collection.Withdrawal: "Відкликання звернення щодо припинення електроживлення", collection.Reconnection: "Звернення щодо відновлення електроживлення",
	}[s.Kind]
	own := *r
	if s.Undone != 0 {
		own.stamp = fmt.Sprintf("СКАСОВАНО %s. Документ не діє.", uk.Date(s.Undone))
	}
	p := own.header(name, fmt.Sprintf("№ %s від %s", s.ID, uk.LongDate(s.Date)), contractLine(s.Contract, s.ContractDate))
	if s.Kind != collection.Warning {
		p.paragraph(span{"Операторові системи розподілу: " + uk.Capital(s.Operator), strong})
		p.y += 9
	}
	p.parties(s.Supplier, s.Consumer)
	switch s.Kind {
	case collection.Warning:
		p.warning(s)
	case collection.Request:
		p.request(s, all.Origin(s, collection.Warning), all.Origin(s, collection.Received))
	default:
		p.release(s, all.Origin(s, collection.Request))
	}
	p.signedBy(s.Supplier)
	if s.Kind == collection.Warning {
		p.heading("Відмітка про вручення", 50)
		p.y += 14
		p.sideBySide([]span{{signatureLine, body}, {"дата отримання, вхідний номер", small}}, []span{{signatureLine, body}, {"посада, прізвище та ініціали, підпис", small}})
	}
	file, err := p.finish(fmt.Sprintf("%s № %s", name, s.ID))
	file.Name = fmt.Sprintf("%s-%s.pdf", s.ID, s.Kind)
	return file, err
}

// prose sets paragraphs apart.
func (p *page) prose(spans ...span) {
	for _, s := range spans {
		p.y += 5
		p.paragraph(s)
	}
}

func extentOf(s collection.Step) string {
	if s.Partial {
		return "частково"
	}
	return "повністю"
}

func (p *page) warning(s collection.Step) {
	p.prose(span{fmt.Sprintf("Підстава: заборгованість за електричну енергію (пункт 7.5 Правил роздрібного ринку електричної енергії). Станом на %s прострочено %s грн (%s).",
		uk.Date(s.Date), uk.Money(s.Owed()), uk.InWords(s.Owed())), body})
	p.stepDebts(s)
	p.prose(
		span{fmt.Sprintf("Якщо цю заборгованість не буде погашено, постачання за наведеними нижче точками обліку буде %s припинено %s о %s.", extentOf(s), uk.Date(s.From), s.Hour), warning},
		span{"Якщо від дня отримання цього попередження до зазначеної дати мине менше ніж 10 робочих днів, постачання буде припинено не раніше, ніж вони минуть.", body},
	)
	p.specialProcedure(s)
	p.stepPoints(s)
	account := s.Supplier.EnergyAccount
	p.prose(
		span{fmt.Sprintf("Сплатіть на поточний рахунок із спеціальним режимом використання %s, %s, і повідомте нас про оплату: %s.", account.IBAN, account.Bank, uk.Contacts(s.Supplier.Party)), body},
		span{"Підтверджена до дня відключення оплата скасовує його. Витрати оператора системи на припинення та відновлення електроживлення відшкодовує споживач.", body},
	)
}

func (p *page) specialProcedure(s collection.Step) {
	if s.Special {
		p.prose(span{"Припинення відбувається за особливим порядком, установленим для захищених споживачів та обʼєктів критичної інфраструктури.", body})
	}
}

func (p *page) request(s, warned, receipt collection.Step) {
	p.prose(span{fmt.Sprintf("На підставі статті 57 Закону України «Про ринок електричної енергії» просимо %s припинити електроживлення споживача %s о %s за такими точками обліку:",
		extentOf(s), uk.Date(s.From), s.Hour), strong})
	p.stepPoints(s)
	p.prose(span{fmt.Sprintf("Підстава: заборгованість за електричну енергію, що станом на %s становить %s грн.", uk.Date(s.Date), uk.Money(s.Owed())), body})
	p.stepDebts(s)
	how := map[collection.Channel]string{
		collection.ByHand: "вручено під підпис", collection.ByEmail: "надіслано електронною поштою, як передбачає договір",
		collection.ByPost: "рекомендований лист надійшов до поштового відділення споживача " + uk.Date(receipt.Date),
	}[receipt.Channel]
	p.prose(span{fmt.Sprintf("Попередження № %s від %s споживач отримав %s (%s).", warned.ID, uk.Date(warned.Date), uk.Date(receipt.ReceivedOn()), how), body})
	p.specialProcedure(s)
	p.prose(span{"Додатки: копія попередження та підтвердження його отримання.", body})
}

// release withdraws a request, or asks to reconnect.
func (p *page) release(s, request collection.Step) {
	asks := fmt.Sprintf("Відкликаємо наше звернення № %s від %s і просимо не припиняти електроживлення споживача за такими точками обліку:", request.ID, uk.Date(request.Date))
	if s.Kind == collection.Reconnection {
		asks = fmt.Sprintf("Просимо відновити електроживлення споживача, припинене за нашим зверненням № %s від %s, за такими точками обліку:", request.ID, uk.Date(request.Date))
	}
	p.prose(span{asks, strong})
	p.stepPoints(s)
	if len(s.Debts) == 0 {
		p.prose(span{fmt.Sprintf("Станом на %s заборгованість, що була підставою для звернення, погашено або врегульовано.", uk.Date(s.Date)), body})
	}
}

func (p *page) stepDebts(s collection.Step) {
	p.y += 5
	t := p.table(column{"Борг", 0, false}, column{"Строк оплати", 80, false}, column{"Не сплачено, грн", 100, true})
	for _, d := range s.Debts {
		t.row(body, nameOfDebt(billing.Debt{Kind: d.Kind, Ref: d.Ref, Month: d.Month, OldNumber: d.OldNumber}), uk.Date(d.Due), uk.Money(d.Unpaid))
		t.divide()
	}
}

func nameOfDebt(d billing.Debt) string {
	m := billing.Movement{Kind: d.Kind, Ref: d.Ref, Month: d.Month}
	if !d.Kind.IsDocument() {
		m.Text = "№ " + cmp.Or(d.OldNumber, d.Ref)
	}
	return uk.Movement(m)
}

func (p *page) stepPoints(s collection.Step) {
	p.y += 5
	t := p.table(column{"EIC-код точки обліку", 130, false}, column{"Обʼєкт", 0, false}, column{"Оператор системи розподілу", 150, false})
	for _, point := range s.Points {
		t.row(body, string(point.EIC), point.Name, uk.Capital(point.DSO))
		t.divide()
	}
}

// signedBy leaves room for the supplier alone to sign.
func (p *page) signedBy(supplier billing.Supplier) {
	p.y += 16
	p.need(50)
	p.sideBySide([]span{{supplier.Name, body}, {supplier.Signatory, strong}}, []span{{" ", body}, {signatureLine, body}, {"підпис", small}})
}
