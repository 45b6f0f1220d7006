package uk

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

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
	case doc.Kind == billing.Service:
		return "Разове нарахування за договором"
	case doc.Expected:
		return "Очікуваний обсяг електричної енергії за " + month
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
			billing.Fine: "Штраф, документ", billing.Service: "Разове нарахування, рахунок і акт", billing.Purchase: "Акт купівлі відпущеної енергії",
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
		billing.Suit:     "Позов",
		billing.WriteOff: "Списання безнадійного боргу з балансу", billing.EntryKind(billing.Recovery): "Погашення або коригування списаного боргу",
		billing.Payout: "Оплата відпущеної енергії", billing.Compensation: "Компенсація за недотримання стандартів якості",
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

// Zone names a zone of the day. One that an offer made up keeps its own name.
func Zone(zone billing.Zone) string {
	return cmp.Or(map[billing.Zone]string{"day": "день", "night": "ніч", "peak": "пік", "half_peak": "напівпік"}[zone], string(zone))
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
