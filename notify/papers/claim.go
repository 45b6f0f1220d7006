package papers

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

var method = []string{
	"Прострочення починається наступного дня після строку оплати. Борг і дні, за які нараховано, вказано в кожному рядку; оплати враховано за умовами договору.",
	"Пеня та річні: борг × річна ставка × кількість днів ÷ кількість днів у році. Ставка пені кратна обліковій ставці НБУ, що діяла в ці дні. " +
		"Суму округлено до копійки один раз за кожен відрізок із незмінними боргом, ставкою та роком.",
	"Інфляційні втрати: частина боргу × (добуток індексів споживчих цін − 1), але не менше нуля. Враховано завершені місяці з опублікованим індексом, " +
		"у яких прострочення тривало понад 15 днів. Річні та інфляційні втрати нараховано за статтею 625 Цивільного кодексу України, якщо це передбачає комерційна пропозиція.",
}

// claim sets out the calculation behind a sanctions invoice.
func (p *page) claim(claim billing.Claim) {
	p.y += 8
	p.heading("Розрахунок санкцій станом на "+uk.Date(claim.Through), 110)
	for _, debt := range claim.Debts {
		p.debt(debt)
	}
	p.y += 8
	p.need(100)
	columns := []column{{"Підсумок, грн", 0, false}}
	for _, kind := range claim.Kinds() {
		columns = append(columns, column{uk.Sanction(kind, interestPercents(claim)...), 76, true})
	}
	t := p.table(append(columns, column{"Разом", 76, true})...)
	add := func(label string, sums billing.Accrued, always bool) {
		cells := []string{label}
		for _, kind := range claim.Kinds() {
			cells = append(cells, uk.Money(sums.Of(kind)))
		}
		if always || !sums.IsZero() {
			t.row(body, append(cells, uk.Money(sums.Sum()))...)
			t.divide()
		}
	}
	add("За боргами з попередніх розрахунків", claim.Unchanged, false)
	add("Нараховано всього", claim.Accrued, true)
	add("Списано", claim.Waived, false)
	add("Лишається до наступного рахунку", claim.Postponed, false)
	add("Виставлено раніше", claim.Invoiced, true)
	add("Виставлено понад нараховане", claim.Excess(), false)
	add("Залишалося виставити", claim.Unbilled(), false)
	p.heading("Як це пораховано", 30)
	for _, text := range append(slices.Clone(method), ownMethod(claim)...) {
		p.paragraph(span{text, small})
		p.y += 2
	}
}

// ownMethod explains those rules of few offers that a claim has used.
func ownMethod(claim billing.Claim) []string {
	var texts []string
	for _, debt := range claim.Debts {
		for _, s := range debt.Stretches {
			switch {
			case s.Sanction == billing.LateFine:
				texts = append(texts, "Штраф нараховано один раз, на суму, що лишалася несплаченою після визначеної договором кількості днів прострочення.")
			case !s.Daily.IsZero():
				texts = append(texts, "Де вказано ставку за день, пеня дорівнює: борг × ставка × кількість днів. Це ставка договору; у ці дні вона не перевищувала граничної.")
			}
		}
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

func (p *page) debt(debt billing.DebtAccrual) {
	p.y += 6
	p.need(90)
	name := uk.Movement(billing.Movement{Kind: debt.Kind, Ref: debt.Ref, Month: debt.Month})
	p.paragraph(span{fmt.Sprintf("%s: %s грн, %s", name, uk.Money(debt.Amount), uk.Due(debt.Due, debt.Agreement)), strong})
	for _, remark := range remarksOn(debt.Debt) {
		p.paragraph(span{remark, small})
	}
	p.y += 3
	t := p.table(column{"Вид", 92, false}, column{"Період", 112, false}, column{"Днів", 30, true}, column{"Борг, грн", 74, true},
		column{"Ставка або індекси", 0, false}, column{"Сума, грн", 66, true})
	for _, s := range debt.Stretches {
		t.row(body, uk.Sanction(s.Sanction, s.Percent), uk.Days(s.Days), strconv.Itoa(s.Days.Days()), uk.Money(s.Balance), rateOf(s), uk.Money(s.Amount))
	}
	t.divide()
}

func remarksOn(debt billing.Debt) []string {
	var remarks, paid []string
	if debt.SanctionsFrom != 0 {
		remarks = append(remarks, fmt.Sprintf("Санкції нараховано з %s; попередні дні до цього розрахунку не входять.", uk.Date(debt.SanctionsFrom)))
	}
	for _, part := range debt.Paid {
		if part.Rescheduled {
			remarks = append(remarks, fmt.Sprintf("З %s для %s грн погоджено новий строк оплати.", uk.Date(part.Date), uk.Money(part.Amount)))
		} else {
			paid = append(paid, fmt.Sprintf("%s грн (%s)", uk.Money(part.Amount), uk.Date(part.Date)))
		}
	}
	if len(paid) > 0 {
		remarks = append(remarks, "Сплачено: "+strings.Join(paid, "; "))
	}
	for _, late := range debt.Details {
		remarks = append(remarks, fmt.Sprintf("%s грн надійшло %s о %.5s, після визначеного договором часу, тому враховано з наступного дня.", uk.Money(late.Amount), uk.Date(late.Date), late.Time))
	}
	return remarks
}

// interestPercents returns the rates that a claim shows, or else those that its contract's debts bear.
func interestPercents(claim billing.Claim) []decimal.Decimal {
	var percents []decimal.Decimal
	for _, debt := range claim.Debts {
		for _, s := range debt.Stretches {
			if s.Sanction == billing.Interest && !slices.ContainsFunc(percents, s.Percent.Equal) {
				percents = append(percents, s.Percent)
			}
		}
	}
	if len(percents) == 0 {
		return claim.InterestPercents
	}
	return percents
}

func rateOf(s billing.Stretch) string {
	switch s.Sanction {
	case billing.LateFine:
		return uk.Decimal(s.Percent) + "% одноразово"
	case billing.Penalty:
		if !s.Daily.IsZero() {
			return uk.Decimal(s.Daily) + "% за день"
		}
		return fmt.Sprintf("%s%% / %d (НБУ %s%%)", uk.Decimal(s.Percent), s.YearDays, uk.Decimal(s.NBU))
	case billing.Interest:
		return fmt.Sprintf("%s%% / %d", uk.Decimal(s.Percent), s.YearDays)
	}
	indices := make([]string, len(s.Indices))
	for i, index := range s.Indices {
		indices[i] = fmt.Sprintf("%s%% (%s)", uk.Decimal(index.Percent), index.Month.First().Format("01.2006"))
	}
	return strings.Join(indices, " × ")
}
