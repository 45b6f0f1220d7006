package uk

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"rakhunok/billing"
)

// figureOf names what a note is about. An older note on an offer's own figure has no word for it.
func figureOf(n billing.Note) string {
	return cmp.Or(n.Label, billing.Label(n.Subject), "показник договору")
}

var weighings = map[billing.Weighing]string{
	billing.ByHours: "Де є погодинний облік, їх зважено за обсягами годин, у які діяло кожне.",
	billing.ByParts: "Де місячний обсяг надано частинами, їх зважено за обсягами цих частин.",
	billing.ByDays:  "Де обсяг за дні кожного значення невідомий або нульовий, їх зважено за кількістю днів.",
}

var splits = map[billing.Weighing]string{
	billing.ByHours: "Де є погодинний облік, обсяг за кожною ціною визначено за його даними.",
	billing.ByParts: "Де місячний обсяг надано частинами, його розподілено між цінами за цими частинами.",
	billing.ByDays:  "Де обсяг за дні кожної ціни невідомий, його розподілено за кількістю днів.",
}

// Note tells a document's note.
func Note(n billing.Note) string {
	hours := fmt.Sprintf("%d %s", n.Hours, Plural(int64(n.Hours), "годину", "години", "годин"))
	switch n.Kind {
	case billing.ContractPartOfMonth:
		return fmt.Sprintf("Розрахунок зроблено за дні дії договору: %s.", Days(n.Days))
	case billing.PointPartOfMonth:
		return fmt.Sprintf("Точку %s враховано за дні постачання: %s.", n.EIC, Days(n.Days))
	case billing.ForecastCarriedOver:
		return "Прогноз не було подано вчасно, тому застосовано прогноз на " + Month(n.Month)
	case billing.ForecastSpreadEvenly:
		return "Прогноз подано одним числом на місяць і розподілено за годинами рівномірно."
	case billing.ForecastCameLate:
		return "Прогноз надійшов після строку подання; його застосовано до годин, які ще можна було змінити."
	case billing.ForecastAmended:
		return "Враховано коригування прогнозу, подані після заявки."
	case billing.BilledAsGroupB:
		return fmt.Sprintf("За точкою %s немає даних за %s, тому її місячний обсяг розраховано як для групи «Б».", n.EIC, hours)
	case billing.SpreadByForecast:
		return fmt.Sprintf("Місячний обсяг точки %s розподілено за годинами пропорційно до прогнозу.", n.EIC)
	case billing.HoursEstimated:
		return fmt.Sprintf("Через несправність обліку в точці %s обсяг за %s визначено за середніми погодинними значеннями за %s", n.EIC, hours, Month(n.Month))
	case billing.TariffWeighted:
		if n.By == billing.BySite {
			return Capital(figureOf(n)) + ": точки обліку мають різні значення, їх зважено за обсягами точок."
		}
		return fmt.Sprintf("%s: у цьому місяці діяло кілька значень. %s", Capital(figureOf(n)), cmp.Or(weighings[n.By], "Застосовано середньозважене."))
	case billing.VolumeOrdered:
		return "Обсяг замовлено додатково; його оплату буде враховано в остаточному розрахунку. Підстава: " + n.Subject
	case billing.VolumeExpected:
		return "Обсяг очікуваний, за заявою Споживача. Після місяця його буде уточнено коригувальним актом за даними обліку. Підстава: " + n.Subject
	case billing.VolumeSplit:
		return "Ціна змінилася протягом місяця. " + splits[n.By]
	case billing.PriceAmended:
		return fmt.Sprintf("З %s ціна визначається з урахуванням додаткової угоди № %s.", Date(n.Days.From), n.Subject)
	case billing.PriceEstimated:
		return "Ціну визначено попередньо, за ринковими цінами за " + Month(n.Month)
	case billing.NoConsumption:
		return "У цьому місяці споживання не було."
	case billing.CostsLeftOut:
		return fmt.Sprintf("Витрати на невикористаний прогнозний обсяг (%s грн без ПДВ) до цього документа не включено.", Number(n.Now))
	}
	return change(n)
}

func change(n billing.Note) string {
	moved := fmt.Sprintf("було %s, стало %s", withUnit(n.Was, n.Unit), withUnit(n.Now, n.Unit))
	switch n.Kind {
	case billing.TermsChanged:
		return changeOfTerms(n, moved)
	case billing.VolumeChanged:
		return fmt.Sprintf("Уточнено обсяг точки %s, кВт·год: %s.", n.Subject, moved)
	case billing.RateChanged:
		return fmt.Sprintf("Уточнено дані (%s): %s.", figureOf(n), moved)
	case billing.HoursRevised:
		if point := billing.EIC(n.Subject).Point(); string(point) != n.Subject {
			return fmt.Sprintf("Уточнено дані про відпуск у мережу в точці %s.", point)
		}
		return fmt.Sprintf("Уточнено погодинні дані обліку точки %s.", n.Subject)
	case billing.PricesRevised:
		return fmt.Sprintf("Уточнено погодинні дані (%s) за %s", figureOf(n), Month(n.Month))
	case billing.ForecastRevised:
		return "Уточнено прогноз споживання."
	case billing.WeighingChanged:
		return "Тариф, що мав кілька значень, заново зважено за частинами місячного обсягу."
	case billing.SanctionsCredited, billing.OneOffCharged:
		return "Підстава: " + n.Subject
	}
	return "Уточнено групу чи період обліку точки або строк дії тарифу."
}

func changeOfTerms(n billing.Note, moved string) string {
	was, wasErr := billing.ParsePeriod(n.Was)
	now, nowErr := billing.ParsePeriod(n.Now)
	switch {
	case n.Subject == "offer" && n.Label == "":
		return "Змінено комерційну пропозицію."
	case n.Subject == "offer":
		return fmt.Sprintf("Змінено комерційну пропозицію: діє «%s».", n.Label)
	case n.Subject == "days" && wasErr == nil && nowErr == nil:
		return fmt.Sprintf("Змінено період постачання: було %s, стало %s.", Days(was), Days(now))
	}
	return fmt.Sprintf("Змінено умови договору (%s): %s.", figureOf(n), moved)
}

// Change announces a tariff or a term that takes a new value from a day.
func Change(from billing.Date, n billing.Note) string {
	switch {
	case n.Kind == billing.RateChanged:
		return fmt.Sprintf("З %s %s становить %s грн/МВт·год без ПДВ (було %s).", Date(from), figureOf(n), withKopecks(n.Now), withKopecks(n.Was))
	case n.Subject == "offer":
		return fmt.Sprintf("З %s діє комерційна пропозиція «%s».", Date(from), n.Now)
	}
	name := figureOf(n)
	if !strings.HasPrefix(name, "параметр") { // as that of one without a label does
		name = "параметр «" + name + "»"
	}
	return fmt.Sprintf("З %s %s становить %s (було %s).", Date(from), name, withUnit(n.Now, n.Unit), withUnit(n.Was, ""))
}

// withKopecks writes a tariff of 800.1 as 800,10.
func withKopecks(plain string) string {
	if _, fraction, _ := strings.Cut(plain, "."); len(fraction) == 1 {
		plain += "0"
	}
	return Number(plain)
}

// figureAndStart matches one of a rate's values in a note, such as "700 (2025-04-16)".
var figureAndStart = regexp.MustCompile(`(-?[0-9.]+)(?: \(([0-9-]{10})\))?`)

func withUnit(value, unit string) string {
	if value == "" {
		return "не визначено"
	}
	if unit != "" && unit != "%" {
		unit = " " + unit
	}
	var values []string
	for _, match := range figureAndStart.FindAllStringSubmatch(value, -1) {
		text := Number(match[1]) + unit
		if from := new(billing.Date); match[2] != "" && from.UnmarshalText([]byte(match[2])) == nil {
			text += " з " + Date(*from)
		}
		values = append(values, text)
	}
	return strings.Join(values, " і ")
}
