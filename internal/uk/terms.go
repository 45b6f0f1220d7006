package uk

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

// names are the quantities that formulas and corrections speak of.
var names = map[string]string{
	"actual": "обсяг споживання", "forecast": "прогнозний обсяг", "volume": "обсяг за рядком",
	"dam": "ціна РДН", "dam_volume": "обсяги торгів на РДН", "dam_average": "середньозважена ціна РДН",
	"idm": "ціна ВДР", "imbalance": "ціна небалансу", "surplus_price": "ціна позитивного небалансу",
	"shortage_price": "ціна негативного небалансу", "hour": "година за годинником", "weekday": "день тижня",
	"transmission": "тариф на передачу", "distribution": "тариф на розподіл", "operator_tariff": "тариф оператора ринку",
	"operator_fee": "місячна плата оператора ринку", "regulatory_factor": "регуляторний коефіцієнт",
	"bilateral_share": "частка двосторонніх договорів", "bilateral_price": "ціна двосторонніх договорів",
	"purchase_price": "ціна закупівлі", "purchase_adjustment": "коригування ціни закупівлі",
	"supplier_volume": "обсяг усіх споживачів постачальника", "offer": "комерційна пропозиція", "days": "період постачання",
	"margin": "надбавка постачальника", "fixed_price": "фіксована ціна", "service_fee": "послуги постачальника",
	"imbalance_share": "частка небалансів", "margin_factor": "коефіцієнт надбавки", "k": "коефіцієнт постачальника",
	"k_small": "коефіцієнт для малого обсягу", "k_medium": "коефіцієнт для середнього обсягу", "k_large": "коефіцієнт для великого обсягу",
	"declared": "заявлений обсяг", "energy_cost": "вартість енергії без ПДВ", "previous_price": "ціна попереднього розрахунку",
	"export": "обсяг відпуску", "export_volume": "обсяг відпуску за рядком", "export_factor": "коефіцієнт ціни відпуску",
	"month_days": "днів у місяці", "vat": "ставка ПДВ, %", "bilateral_hour_price": "погодинна ціна двосторонніх договорів",
	"bilateral_hour_share": "погодинна частка двосторонніх договорів", "intraday_share": "частка ВДР", "intraday_price": "ціна закупівлі на ВДР",
}

// Name tells a quantity's name in Ukrainian. One that an offer made up stays as it is.
func Name(name string) string {
	family, _, _ := strings.Cut(strings.Replace(name, "(", ":", 1), ":")
	return cmp.Or(names[family], name)
}

// Sanction names a kind of sanction. Interest is named by its yearly percents.
func Sanction(kind billing.Sanction, percents ...decimal.Decimal) string {
	if kind != billing.Interest {
		return map[billing.Sanction]string{billing.Penalty: "Пеня", billing.Inflation: "Інфляційні втрати", billing.LateFine: "Штраф"}[kind]
	}
	var figures []string
	for _, percent := range percents {
		figures = append(figures, Decimal(percent)+"%")
	}
	if len(figures) == 0 {
		return "Річні"
	}
	return strings.Join(figures, " та ") + " річних"
}

// Lowers reports whether a document is a correction downwards, which is no invoice.
func Lowers(doc billing.Summary) bool {
	return doc.Kind == billing.Correction && doc.Charge.Sign() < 0 && doc.Side() != billing.PurchaseSide
}

// Title names a document in a word.
func Title(doc billing.Summary) string {
	switch {
	case doc.Side() == billing.PurchaseSide:
		return ActName(billing.MovementKind(doc.Kind))
	case Lowers(doc):
		return "Коригування"
	}
	return "Рахунок"
}

// Bought tells what a purchase act comes to.
func Bought(doc billing.Summary) string {
	text := fmt.Sprintf("Вартість відпущених %s кВт·год: %s грн", Energy(doc.Volume), Money(doc.Total))
	if doc.Kind == billing.Correction {
		text += fmt.Sprintf(" (було %s грн)", Money(doc.Total.Add(doc.Charge)))
	}
	if doc.Netted {
		return text + ". Її враховано у взаємозаліку."
	}
	return text + "."
}

// VAT names a rate of VAT, as in a table's row.
func VAT(rate billing.VATRate) string {
	if rate == billing.NoVAT {
		return "Без ПДВ"
	}
	return "ПДВ " + Decimal(rate.Percent()) + "%"
}

// Subject says what a document is for, as in «Рахунок: …».
func Subject(doc billing.Summary) string {
	switch month := Month(doc.Month); {
	case doc.Kind == billing.Sanctions:
		return "Санкції за прострочення оплати станом на " + Date(doc.Month.Last())
	case doc.Kind == billing.Purchase:
		return "Купівля відпущеної в мережу електричної енергії за " + month
	case doc.Side() == billing.PurchaseSide:
		return "Коригування вартості відпущеної в мережу електричної енергії за " + month
	case doc.Kind == billing.Fine:
		return "Штраф за умовами договору за " + month
	case doc.Side() == billing.FineSide:
		return "Коригування штрафу за " + month
	case doc.Account == billing.GeneralAccount:
		return "Зменшення раніше виставлених санкцій"
	case doc.Extra():
		return "Передоплата за додатково замовлену електричну енергію на " + month
	case doc.Kind == billing.Planned && doc.Days != doc.Month.Days():
		return "Плановий платіж за електричну енергію за " + Days(doc.Days)
	case doc.Kind == billing.Planned:
		return "Плановий платіж за електричну енергію за " + month
	case Lowers(doc):
		return "Зменшення вартості електричної енергії за " + month
	case doc.Kind == billing.Correction:
		return "Коригування вартості електричної енергії за " + month
	default:
		return "Остаточний розрахунок за електричну енергію за " + month
	}
}

// Movement describes a row of a statement.
func Movement(m billing.Movement) string {
	if m.Kind.IsDocument() {
		kind := map[billing.Kind]string{
			billing.Planned: "Плановий рахунок", billing.Final: "Остаточний рахунок", billing.Correction: "Коригування", billing.Sanctions: "Рахунок на санкції",
			billing.Fine: "Штраф, документ", billing.Purchase: "Акт купівлі відпущеної енергії",
		}[billing.Kind(m.Kind)]
		text := fmt.Sprintf("%s № %s за %s", kind, m.Ref, Month(m.Month))
		if m.Text != "" { // the document is another company's
			text += "; споживач: " + m.Text
		}
		return text
	}
	kind := map[billing.EntryKind]string{
		billing.OpeningDebt: "Початкова заборгованість", billing.OpeningCredit: "Початкова переплата", billing.ManualCharge: "Нарахування",
		billing.ManualCredit: "Зарахування", billing.Refund: "Повернення коштів", billing.Waiver: "Списання санкцій",
		billing.Advance: "Постійний аванс", billing.AdvanceRelease: "Зарахування постійного авансу",
		billing.TransferOut: "Перенесення переплати на інший договір", billing.TransferIn: "Перенесення переплати з іншого договору",
		billing.Payout: "Оплата відпущеної енергії",
	}[billing.EntryKind(m.Kind)]
	return strings.TrimSuffix(cmp.Or(kind, "Платіж")+": "+m.Text, ": ")
}

// ActName names a settlement's act by the kind of its document.
func ActName(kind billing.MovementKind) string {
	switch billing.Kind(kind) {
	case billing.Correction:
		return "Коригувальний акт"
	case billing.Purchase:
		return "Акт купівлі"
	}
	return "Акт"
}

// Marked adds to a row of the books that it is undone, or that it is of a closed month, which ownDate says.
func Marked(text string, undone, withdrawn bool, ownDate billing.Date) string {
	if undone {
		text = "Скасовано. " + text
	}
	switch {
	case withdrawn:
		return fmt.Sprintf("Сторно запису від %s (місяць закрито). %s", Date(ownDate), text)
	case ownDate != 0:
		return fmt.Sprintf("Операція від %s, внесена після закриття місяця. %s", Date(ownDate), text)
	}
	return text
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
		return Capital(Name(n.Subject)) + " мав у цьому місяці кілька значень; їх зважено за добовими обсягами споживання."
	case billing.VolumeOrdered:
		return "Обсяг замовлено додатково; його оплату буде враховано в остаточному розрахунку. Підстава: " + n.Subject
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
		return fmt.Sprintf("Змінено умови договору (%s): %s.", Name(n.Subject), moved)
	case billing.VolumeChanged:
		return fmt.Sprintf("Уточнено обсяг точки %s, кВт·год: %s.", n.Subject, moved)
	case billing.RateChanged:
		return fmt.Sprintf("Уточнено показник «%s»: %s.", Name(n.Subject), moved)
	case billing.HoursRevised:
		if point := billing.EIC(n.Subject).Point(); string(point) != n.Subject {
			return fmt.Sprintf("Уточнено дані про відпуск у мережу в точці %s.", point)
		}
		return fmt.Sprintf("Уточнено погодинні дані обліку точки %s.", n.Subject)
	case billing.PricesRevised:
		return fmt.Sprintf("Уточнено дані ринку (%s) за %s", Name(n.Subject), Month(n.Month))
	case billing.ForecastRevised:
		return "Уточнено прогноз споживання."
	case billing.SanctionsCredited:
		return "Підстава: " + n.Subject
	}
	return "Уточнено групу чи період обліку точки або строк дії тарифу."
}

// Change announces a tariff or a term that takes a new value from a day.
func Change(from billing.Date, n billing.Note) string {
	switch {
	case n.Kind == billing.RateChanged:
		return fmt.Sprintf("З %s %s становить %s грн/МВт·год без ПДВ (було %s).", Date(from), Name(n.Subject), Number(n.Now), Number(n.Was))
	case n.Subject == "offer":
		return fmt.Sprintf("З %s діє комерційна пропозиція «%s».", Date(from), n.Now)
	}
	return fmt.Sprintf("З %s параметр «%s» становить %s (було %s).", Date(from), Name(n.Subject), withUnit(n.Now, n.Unit), withUnit(n.Was, ""))
}

func withUnit(value, unit string) string {
	switch {
	case value == "":
		return "не визначено"
	case unit == "" || unit == "%":
		return Number(value) + unit
	}
	return Number(value) + " " + unit
}
