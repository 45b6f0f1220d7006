package papers

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/text/uk"
)

// Addendum returns an addendum's paper, for both sides to sign.
func (r *Renderer) Addendum(a addenda.Addendum) (File, error) {
	own, name := *r, fmt.Sprintf("Додаткова угода № %d від %s", a.Number, uk.LongDate(a.Date))
	if a.State == billing.AmendmentWithdrawn {
		own.stamp = fmt.Sprintf("ВІДКЛИКАНО %s. Документ не діє.", uk.Date(a.Since))
	}
	p := own.header(name, "до договору про постачання електричної енергії споживачу "+contractNumber(a.Contract, a.ContractDate), tenderLine(a.Tender))
	p.parties(a.Supplier, a.Consumer)
	p.paragraph(span{fmt.Sprintf("Підстава: %s; %s.", a.Law, strings.TrimRight(a.Reason, ". ")), body})
	p.prose(span{"Сторони домовилися про таке:", strong})
	number := 0
	clause := func(format string, args ...any) {
		number++
		p.prose(span{fmt.Sprintf("%d. ", number) + fmt.Sprintf(format, args...), body})
	}
	if a.Evidence != nil {
		clause("Середньозважена ціна на ринку «на добу наперед» за даними АТ «Оператор ринку» (oree.com.ua), отриманими станом на %s, змінилася на %s%%:", uk.Date(a.Date), signed(a.Evidence.Percent))
		p.evidence(*a.Evidence)
	}
	if a.Price != nil {
		clause("З %s ціна електричної енергії становить %s грн за кВт·год без ПДВ, %s:", uk.Date(a.From), uk.PerKWh(a.Price.Now.Price), describeRise(*a.Price))
		p.prices(a)
	}
	for _, text := range limitClauses(a) {
		clause("%s", text)
	}
	if a.From <= a.Date {
		clause("Ця угода набирає чинності з дня підписання та застосовується до відносин, що виникли з %s (частина 3 статті 631 Цивільного кодексу України).", uk.Date(a.From))
	} else {
		clause("Ця угода набирає чинності з дня підписання, а її умови застосовуються з %s, навіть якщо її підписано пізніше (частина 3 статті 631 Цивільного кодексу України).", uk.Date(a.From))
	}
	clause("Решта умов договору не змінюється. Угода є його невідʼємною частиною.")
	p.signatures(a.Supplier, a.Consumer)
	file, err := p.finish(fmt.Sprintf("%s, договір № %s", name, a.Contract))
	file.Name = fmt.Sprintf("%s_addendum-%d.pdf", SafeName(string(a.Contract)), a.Number)
	return file, err
}

func tenderLine(tender string) string {
	if tender == "" {
		return ""
	}
	return "Ідентифікатор закупівлі: " + tender
}

func signed(percent decimal.Decimal) string {
	if percent.IsPositive() {
		return "+" + uk.Decimal(percent)
	}
	return uk.Decimal(percent)
}

func describeRise(c addenda.PriceChange) string {
	text := fmt.Sprintf("тобто змінюється на %s%%", signed(c.Percent))
	if c.TotalPercent != nil {
		text += fmt.Sprintf(" (від ціни на день укладення договору, без змін за тарифами та порядком у договорі: %s%%)", signed(*c.TotalPercent))
	}
	return text
}

func (p *page) evidence(e addenda.Evidence) {
	p.y += 4
	t := p.table(column{"Період", 0, false}, column{"Ціна без ПДВ, грн/МВт·год", 150, true})
	for _, level := range []addenda.Level{e.Base, e.Recent} {
		t.row(body, uk.Days(level.Days), uk.Number(level.Price.String()))
		t.divide()
	}
}

func (p *page) prices(a addenda.Addendum) {
	was, now := a.Price.Was, a.Price.Now
	p.y += 4
	t := p.table(column{"Складова ціни, грн/кВт·год", 0, false}, column{"Було", 90, true}, column{"Стало", 90, true})
	for i, c := range now.Components {
		t.row(body, c.Label, uk.PerKWh(was.Components[i].Price), uk.PerKWh(c.Price))
		t.divide()
	}
	t.row(strong, "Ціна без ПДВ", uk.PerKWh(was.Price), uk.PerKWh(now.Price))
	if a.VATRate != billing.NoVAT {
		withVAT := func(price billing.Price) string { // it has as many decimals as it takes to be exact
			return uk.Decimal(price.Decimal().Shift(-5).Mul(a.VATRate.Percent().Add(decimal.NewFromInt(100))))
		}
		t.row(strong, "Ціна з "+uk.VAT(a.VATRate), withVAT(was.Price), withVAT(now.Price))
	}
	t.divide()
	p.y += 2
	for _, change := range a.Changes {
		p.paragraph(span{uk.Change(a.From, change), small})
	}
	if now.Month != 0 && a.Ground != addenda.Average {
		p.paragraph(span{fmt.Sprintf("Ціна кожного місяця визначається за формулою договору. Тут її наведено довідково, за ринковими цінами за %s", uk.Month(now.Month)), small})
	}
}

func limitClauses(a addenda.Addendum) (clauses []string) {
	say := func(format string, args ...any) { clauses = append(clauses, fmt.Sprintf(format, args...)) }
	if a.Until != 0 {
		say("Строк дії договору, що спливає %s, продовжено до %s включно.", uk.Date(a.WasUntil), uk.Date(a.Until))
	}
	subject := "Сума договору"
	if a.InExtension {
		subject = "Сума постачання на строк продовження договору"
	}
	switch limit := a.Limit(); {
	case a.Extends:
		say("На строк продовження сума постачання не перевищує %s грн з ПДВ (%s). Залишок попередньої суми до неї не додається.", uk.Money(limit.Sum), uk.InWords(limit.Sum))
	case !a.Budget.Sum.IsZero():
		say("%s становить %s грн з ПДВ (%s)%s.", subject, uk.Money(limit.Sum), uk.InWords(limit.Sum), before(!a.WasLimit.Sum.IsZero(), uk.Money(a.WasLimit.Sum)+" грн"))
	case !limit.Sum.IsZero():
		say("%s не змінюється і становить %s грн з ПДВ.", subject, uk.Money(limit.Sum))
	}
	if a.Budget.Volume != 0 {
		say("Обсяг постачання становить %s кВт·год%s.", uk.Energy(a.Budget.Volume), before(!a.Extends && a.WasLimit.Volume != 0, uk.Energy(a.WasLimit.Volume)+" кВт·год"))
	}
	if a.Buys > 0 {
		say("Станом на %s з цієї суми за актами використано %s грн. Її залишок, %s грн, за новою ціною відповідає %s кВт·год; постачання понад цю суму не здійснюється.",
			uk.Date(a.Date), uk.Money(a.Billed.Sum), uk.Money(a.Limit().Sum.Sub(a.Billed.Sum)), uk.Decimal(a.Buys.KWh()))
	}
	return clauses
}

func before(isKnown bool, figure string) string {
	if !isKnown {
		return ""
	}
	return " замість " + figure
}
