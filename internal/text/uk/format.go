// Package uk writes figures, dates and remarks in Ukrainian.
package uk

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

var (
	months = [...]string{"", "січень", "лютий", "березень", "квітень", "травень", "червень", "липень", "серпень", "вересень", "жовтень", "листопад", "грудень"}
	ofDays = [...]string{"", "січня", "лютого", "березня", "квітня", "травня", "червня", "липня", "серпня", "вересня", "жовтня", "листопада", "грудня"}
)

// Number rewrites plain digits such as -1267998.14 as -1 267 998,14. Anything else stays as it is.
func Number(plain string) string {
	digits, negative := strings.CutPrefix(plain, "-")
	whole, fraction, hasFraction := strings.Cut(digits, ".")
	if whole == "" || strings.Trim(whole+fraction, "0123456789") != "" {
		return plain
	}
	var text strings.Builder
	if negative {
		text.WriteString("-")
	}
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			text.WriteByte(' ')
		}
		text.WriteByte(whole[i])
	}
	if hasFraction {
		text.WriteString("," + fraction)
	}
	return text.String()
}

// Money writes 1 267 998,14.
func Money(m billing.Money) string { return Number(m.String()) }

// Energy writes kWh with three decimals.
func Energy(e billing.Energy) string { return Number(e.String()) }

// PerKWh writes a price in UAH/kWh, with five decimals.
func PerKWh(p billing.Price) string { return Number(p.Decimal().Shift(-3).StringFixed(5)) }

// Decimal writes a rate with the decimals that it has.
func Decimal(d decimal.Decimal) string { return Number(d.String()) }

// Date writes 12.04.2025.
func Date(d billing.Date) string { return d.Format("02.01.2006") }

// LongDate writes 12 квітня 2025 р.
func LongDate(d billing.Date) string {
	return fmt.Sprintf("%d %s %d р.", d.Day(), ofDays[d.Month().OfYear()], d.Year())
}

// Month writes березень 2025 р., as it stands after «за» or «на».
func Month(m billing.Month) string { return fmt.Sprintf("%s %d р.", months[m.OfYear()], m.Year()) }

// Days writes 01.03.2025 – 31.03.2025.
func Days(p billing.Period) string { return Date(p.From) + " – " + Date(p.To) }

// Plural picks the form of a noun for a count: one, few (2 to 4) or many.
func Plural(count int64, one, few, many string) string {
	switch units, tens := count%10, count/10%10; {
	case tens == 1 || units == 0 || units > 4:
		return many
	case units == 1:
		return one
	}
	return few
}

// Code writes a party's tax code with its name.
func Code(code billing.TaxCode) string {
	if len(code) == 10 {
		return "РНОКПП " + string(code)
	}
	return "ЄДРПОУ " + string(code)
}

// Contacts writes a party's phone and emails.
func Contacts(party billing.Party) string {
	return strings.Trim(party.Phone+", "+strings.Join(party.Emails, ", "), ", ")
}

// phone matches a short number such as 104, and the start of any longer one.
var phone = regexp.MustCompile(`[0-9]{3}|([0-9][ ()-]*){7}`)

// HasPhone reports whether a contact has a number to call.
func HasPhone(contact string) bool { return phone.MatchString(contact) }

// EmergencyContact returns an operator's own, unless only the general one has a number.
func EmergencyContact(own, general string) string {
	if own == "" || !HasPhone(own) && HasPhone(general) {
		return general
	}
	return own
}

// Deadline writes 15.03.2025 09:00, or 06.03.2025 включно for one that runs to the end of its day.
func Deadline(t time.Time) string {
	t = t.In(billing.Kyiv())
	if t.Second() == 59 {
		return t.Format("02.01.2006") + " включно"
	}
	return t.Format("02.01.2006 15:04")
}
