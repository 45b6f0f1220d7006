package uk

import (
	"fmt"
	"strings"

	"rakhunok/billing"
)

// When says by when to pay an item, as in «сплатіть …».
func When(item billing.Item) string {
	if item.Demand == billing.DemandedNow {
		return "негайно: строк минув " + Date(item.PayBy)
	}
	return "до " + Date(item.PayBy) + " включно"
}

// Ask is an item under the one number and date that it has on the invoice and in the email.
func Ask(item billing.Item) string {
	basis := "рахунком № " + item.Number()
	if item.Number() == "" {
		basis = "заборгованістю від " + Date(item.Issued)
	}
	return fmt.Sprintf("%s грн за %s сплатіть %s.", Money(item.Owed()), basis, When(item))
}

// Rests lists what is left of debts that were asked for earlier.
func Rests(items billing.Items) string {
	parts := make([]string, len(items))
	for i, item := range items {
		name := "№ " + item.Number()
		if item.Number() == "" {
			name = "заборгованість від " + Date(item.Issued)
		}
		parts[i] = fmt.Sprintf("%s — %s грн, строк %s", name, Money(item.Owed()), Date(item.PayBy))
	}
	return strings.Join(parts, "; ")
}

// OnlyOwn reports whether a document asks for one sum, which is its own.
func OnlyOwn(doc billing.Summary, items billing.Items) bool {
	return len(items) == 1 && items[0].Ref == doc.Number.String()
}

// Due writes a debt's due date, and says when it is an agreed one.
func Due(due billing.Date, agreement billing.AgreementID) string {
	if agreement != 0 {
		return "погоджений строк оплати " + Date(due)
	}
	return "строк оплати " + Date(due)
}

// Term says on a page what is expected for an item.
func Term(item billing.Item) string {
	switch {
	case item.Lapsed():
		return "передоплата за дні поза договором: не сплачуйте, її врахує остаточний рахунок"
	case item.Demand == billing.NotDemanded:
		return "санкції виставлено понад нараховане: не сплачуйте"
	case item.Demand == billing.DemandedWithNext:
		return "невеликий залишок: його буде додано до наступного рахунку"
	case item.Small:
		return "невеликий залишок: сплатіть разом із рахунком № " + item.With
	case !item.Undue.IsZero():
		return fmt.Sprintf("%s; ще %s грн виставлено понад нараховане, їх не сплачуйте", Due(item.PayBy, item.Agreement), Money(item.Undue))
	}
	return Due(item.PayBy, item.Agreement)
}

// ForAccount says what money on an account is for, as in «100,00 грн …».
func ForAccount(account billing.Account) string {
	if account == billing.GeneralAccount {
		return "санкцій та інших нарахувань"
	}
	return "за електроенергію"
}

// State names a document's state.
func State(s billing.Standing) string {
	return map[billing.State]string{
		billing.StateUnpaid: "не сплачено", billing.StatePartPaid: "сплачено частково", billing.StatePaid: "сплачено", billing.StateOverdue: "прострочено",
		billing.StateDeferred: "відстрочено", billing.StateNotDemanded: "не вимагається", billing.StateCancelled: "скасовано",
		billing.StateReplaced: "скасовано, замінено документом № " + s.ReplacedBy, billing.StateNothingToPay: "не потребує оплати",
		billing.StateOwedBySupplier: "сплачує постачальник", billing.StateSettled: "розрахунок завершено",
	}[s.State]
}

// Covers lists what paid a document, or what a payment paid.
func Covers(covers []billing.Cover) string {
	parts := make([]string, len(covers))
	for i, cover := range covers {
		name := Movement(billing.Movement{Kind: cover.Kind}) + " від " + Date(cover.Date)
		if cover.Kind.IsDocument() {
			name = "№ " + cover.Ref
		}
		parts[i] = fmt.Sprintf("%s: %s грн", strings.ToLower(name), Money(cover.Amount))
	}
	return strings.Join(parts, "; ")
}
