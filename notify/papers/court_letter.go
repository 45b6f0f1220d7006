package papers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/uk"
)

var courtMethod = []string{
	"Метод індексації: кожну сплачену частину боргу проіндексовано окремо, до дня її оплати, а несплачений залишок — до кінця розрахунку. " +
		"Часткову оплату не віднято від уже проіндексованого боргу, тому сума може бути трохи меншою, ніж за моделлю Верховного Суду.",
	"Сплачені й списані санкції зараховано на найдавніші нарахування того самого виду. Несплачені санкції враховано незалежно від того, чи виставлено на них рахунок.",
}

const lapsedNote = "Позначкою «*» відмічено те, щодо чого на дату розрахунку могла спливти позовна давність. Із сум це не виключено: суд застосовує давність лише за заявою сторони."

// Claim returns the letter of a claim (претензія) with the court's calculation after it, without a file name.
func (r *Renderer) Claim(c collection.Claim) (File, error) {
	p := r.header("Претензія про сплату заборгованості", "№ __________ від "+uk.LongDate(c.Through), contractLine(c.Contract, c.ContractDate))
	p.parties(c.Supplier, c.Consumer)
	p.demand(c)
	p.signedBy(c.Supplier)
	p.AddPage()
	p.y = top
	p.paragraph(span{"Розрахунок заборгованості станом на " + uk.Date(c.Through), title}, span{c.Consumer.Name + ", договір " + contractNumber(c.Contract, c.ContractDate), body})
	p.claimedDebts(c)
	for _, kind := range claimedKinds(c) {
		p.claimedStretches(c, kind)
	}
	p.claimedTotals(c)
	p.heading("Як це пораховано", 30)
	for _, text := range slices.Concat(method, ownMethod(asSanctionsClaim(c)), courtMethod, courtRemarks(c)) {
		p.paragraph(span{text, small})
		p.y += 2
	}
	return p.finish(fmt.Sprintf("Претензія від %s, договір № %s", uk.Date(c.Through), c.Contract))
}

func asSanctionsClaim(c collection.Claim) (claim billing.Claim) {
	for _, debt := range c.Debts {
		claim.Debts = append(claim.Debts, debt.DebtAccrual)
	}
	return claim
}

func claimedKinds(c collection.Claim) []billing.Sanction {
	return slices.DeleteFunc(billing.AllSanctions(), func(kind billing.Sanction) bool { return c.Gross.Of(kind).IsZero() })
}

func nameOfKind(c collection.Claim, kind billing.Sanction) string {
	return uk.Sanction(kind, interestPercents(asSanctionsClaim(c))...)
}

func (p *page) demand(c collection.Claim) {
	var forEnergy billing.Money
	var unpaid []string
	for _, debt := range c.Debts {
		if debt.Account == billing.EnergyAccount {
			forEnergy = forEnergy.Add(debt.Claimed)
		}
		if !debt.Claimed.IsZero() {
			unpaid = append(unpaid, fmt.Sprintf("• %s: не сплачено %s грн із %s грн, строк оплати минув %s", nameOfDebt(debt.Debt), uk.Money(debt.Claimed), uk.Money(debt.Amount), uk.Date(debt.Due)))
		}
	}
	p.prose(span{"За договором Постачальник постачав Споживачеві електричну енергію, а Споживач зобовʼязався оплачувати її в установлені строки. Цих строків не дотримано.", body})
	for _, line := range unpaid {
		p.paragraph(span{line, body})
	}
	p.prose(span{fmt.Sprintf("Відповідно до договору та статей 526, 549 і 625 Цивільного кодексу України станом на %s Споживач має сплатити:", uk.Date(c.Through)), body})
	var lines []sum
	if !c.Debt.IsZero() {
		lines = append(lines, sum{"Основний борг, грн", uk.Money(c.Debt), body})
	}
	for _, kind := range claimedKinds(c) {
		lines = append(lines, sum{nameOfKind(c, kind) + ", грн", uk.Money(c.Accrued.Of(kind)), body})
	}
	p.sums(append(lines, sum{"Разом, грн", uk.Money(c.Price), strong})...)
	p.prose(span{fmt.Sprintf("Вимагаємо до %s включно сплатити %s грн (%s):", uk.Date(c.Due), uk.Money(c.Price), uk.InWords(c.Price)), strong})
	pay := func(sum billing.Money, what string, account billing.BankAccount) {
		if !sum.IsZero() {
			p.paragraph(span{fmt.Sprintf("• %s грн %s %s, %s", uk.Money(sum), what, account.IBAN, account.Bank), body})
		}
	}
	pay(forEnergy, "за електричну енергію — лише на поточний рахунок із спеціальним режимом використання", c.Supplier.EnergyAccount)
	pay(c.Price.Sub(forEnergy), "санкцій та інших нарахувань — на поточний рахунок", c.Supplier.GeneralAccount)
	p.prose(
		span{"Інакше ми звернемося до господарського суду з вимогою стягнути ці суми, нарахування за подальший час і судові витрати.", body},
		span{"Додатки: розрахунок заборгованості; акт звірки взаємних розрахунків.", body},
	)
}

// shortName fits a debt into a narrow column.
func shortName(d billing.Debt) string { return "№ " + cmp.Or(d.OldNumber, d.Ref) }

func marked(text string, hasLapsed bool) string {
	if hasLapsed {
		return text + " *"
	}
	return text
}

func paymentsOf(d billing.Debt) string {
	var parts []string
	for _, part := range d.Paid {
		text := uk.Money(part.Amount) + " (" + uk.Date(part.Date) + ")"
		if part.Rescheduled {
			text = "відстрочено " + text
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "; ")
}

func (p *page) claimedDebts(c collection.Claim) {
	p.heading("Борг", 60)
	t := p.table(column{"Документ", 0, false}, column{"Сума, грн", 68, true}, column{"Отримано", 58, false}, column{"Строк оплати", 60, false},
		column{"Сплачено й зараховано, грн", 128, false}, column{"Вимагається, грн", 80, true})
	for _, debt := range c.Debts {
		var received string
		if debt.Received != 0 {
			received = uk.Date(debt.Received)
		}
		t.row(body, marked(nameOfDebt(debt.Debt), c.HasLapsed(debt)), uk.Money(debt.Amount), received, uk.Date(debt.Due), paymentsOf(debt.Debt), uk.Money(debt.Claimed))
		t.divide()
	}
	t.row(strong, "Разом", "", "", "", "", uk.Money(c.Debt))
}

func (p *page) claimedStretches(c collection.Claim, kind billing.Sanction) {
	p.heading(nameOfKind(c, kind), 60)
	t := p.table(column{"Документ", 82, false}, column{"Період", 122, false}, column{"Днів", 30, true}, column{"Борг, грн", 74, true},
		column{"Ставка або індекси", 0, false}, column{"Сума, грн", 66, true})
	for _, debt := range c.Debts {
		for _, s := range debt.Stretches {
			if s.Sanction == kind {
				days := marked(uk.Days(s.Days), c.Limitation.LapsedThrough(s, c.Through) != 0)
				t.row(body, shortName(debt.Debt), days, strconv.Itoa(s.Days.Days()), uk.Money(s.Balance), rateOf(s), uk.Money(s.Amount))
			}
		}
	}
	t.divide()
	t.row(strong, "Разом", "", "", "", "", uk.Money(c.Gross.Of(kind)))
}

func (p *page) claimedTotals(c collection.Claim) {
	p.heading("Підсумок", 130)
	t := p.table(column{"Вимога", 0, false}, column{"Нараховано, грн", 100, true}, column{"Сплачено, списано або вже в суді, грн", 160, true}, column{"Вимагається, грн", 100, true})
	t.row(body, "Основний борг", "", "", uk.Money(c.Debt))
	for _, kind := range claimedKinds(c) {
		t.row(body, nameOfKind(c, kind), uk.Money(c.Gross.Of(kind)), uk.Money(c.Met.Of(kind)), uk.Money(c.Accrued.Of(kind)))
	}
	t.divide()
	lines := []sum{{"Ціна позову, грн", uk.Money(c.Price), strong}}
	if c.Fees.Fee != nil {
		lines = append(lines, sum{"Судовий збір за прожиткового мінімуму " + uk.Money(*c.Minimum) + " грн", uk.Money(*c.Fees.Fee), body}, sum{"Те саме, якщо позов подано в електронній формі", uk.Money(*c.Electronic), body})
	}
	p.sums(lines...)
}

// courtRemarks says what the figures leave out, and what a lawyer should weigh.
func courtRemarks(c collection.Claim) (remarks []string) {
	if c.PenaltyThrough != 0 {
		remarks = append(remarks, fmt.Sprintf("Облікова ставка НБУ після %s невідома, тому пеню пораховано лише по цей день.", uk.Date(c.PenaltyThrough)))
	}
	if !c.Prepaid.IsZero() {
		remarks = append(remarks, fmt.Sprintf("Акт звірки ведеться за актами приймання-передачі, тому його сальдо зменшене ще й на %s грн передоплати за місяці, "+
			"за які акта ще немає. Ці кошти не погашають боргів із цього розрахунку.", uk.Money(c.Prepaid)))
	}
	if c.Fees.Fee == nil {
		remarks = append(remarks, fmt.Sprintf("Судовий збір не пораховано: прожитковий мінімум на 1 січня %d року невідомий.", c.Through.Year()))
	}
	if slices.ContainsFunc(c.Debts, func(d collection.ClaimedDebt) bool { return d.HasLapsed }) {
		remarks = append(remarks, lapsedNote)
	}
	for _, debt := range c.Debts {
		if debt.InCase != "" {
			remarks = append(remarks, fmt.Sprintf("Борг %s уже заявлено у справі № %s, тому тут вимагаються лише нарахування, яких у ній немає.", shortName(debt.Debt), debt.InCase))
		}
	}
	return remarks
}
