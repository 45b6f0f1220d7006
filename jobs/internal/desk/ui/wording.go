package ui

import (
	"strconv"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/catalogue"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
)

// Wording writes words, figures and dates in a visitor's language.
type Wording struct {
	Language catalogue.Language
	offers   billing.Offers
}

// IsUkrainian reports whether that is the language.
func (w Wording) IsUkrainian() bool { return w.Language == catalogue.Ukrainian }

// Say writes the desk's own words.
func (w Wording) Say(format string, values ...string) string {
	return w.Language.Say(format, values...)
}

// OfferTitle returns the name of an offer that is gone or broken, which the first page tells of.
func (w Wording) OfferTitle(name billing.OfferName) string {
	if offer := w.offers[name]; offer != nil {
		return offer.Title()
	}
	return string(name)
}

// Phrase writes a message of a use case to stand within a sentence.
func (w Wording) Phrase(text message.Text) string {
	if w.IsUkrainian() {
		text = text.WithTitles(func(name string) string { return w.OfferTitle(billing.OfferName(name)) })
	}
	return w.Language.Tell(text)
}

// Tell writes a message of a use case as a sentence.
func (w Wording) Tell(text message.Text) string {
	told := w.Phrase(text)
	if first, _, _ := strings.Cut(told, " "); strings.ContainsAny(first, "._") || first == "rakhunok" { // a file's or a setting's name, or a command
		return told
	}
	return uk.Capital(told)
}

// TellAll is Tell for each message.
func (w Wording) TellAll(texts []message.Text) (told []string) {
	for _, text := range texts {
		told = append(told, w.Tell(text))
	}
	return told
}

// TellError writes each line of an error as a sentence.
func (w Wording) TellError(err error) []string { return w.TellAll(message.Of(err).Lines()) }

// Term names a kind or a state.
func (w Wording) Term(name string) string { return uk.Capital(w.Language.Say(name)) }

// Figure groups thousands by spaces at which no line breaks.
func (w Wording) Figure(plain string) string {
	text := strings.ReplaceAll(uk.Number(plain), " ", "\u00a0")
	if w.IsUkrainian() {
		return text
	}
	return strings.ReplaceAll(text, ",", ".")
}

// Typed writes a figure as a person would in a field.
func (w Wording) Typed(plain string) string {
	if w.IsUkrainian() {
		return strings.ReplaceAll(plain, ".", ",")
	}
	return plain
}

// Money writes a sum without its currency.
func (w Wording) Money(sum billing.Money) string { return w.Figure(sum.String()) }

// Energy writes kilowatt-hours without their unit.
func (w Wording) Energy(volume billing.Energy) string { return w.Figure(volume.String()) }

// Date writes a day, or nothing for none.
func (w Wording) Date(day billing.Date) string {
	if day == 0 || !w.IsUkrainian() {
		return day.String()
	}
	return uk.Date(day)
}

// Days writes a period, either end of which may be open.
func (w Wording) Days(p billing.Period) string {
	switch {
	case p.From == 0 && p.To == 0:
		return ""
	case p.To == 0:
		return w.Say("from %s", w.Date(p.From))
	case p.From == 0:
		return w.Say("through %s", w.Date(p.To))
	}
	return w.Date(p.From) + " – " + w.Date(p.To)
}

// Month writes a month's name and year.
func (w Wording) Month(month billing.Month) string {
	if w.IsUkrainian() {
		return uk.Month(month)
	}
	return month.First().Format("January 2006")
}

// Moment writes a day and a time on Kyiv's clock.
func (w Wording) Moment(t time.Time) string {
	if t.IsZero() {
		return "—"
	}
	return w.Date(billing.DateOf(t)) + "\u00a0" + t.In(billing.Kyiv()).Format("15:04")
}

// Count writes a whole number.
func Count(n int) string { return strconv.Itoa(n) }

// Cure leaves out a bare command, since the form beside it does the same. Its Ukrainian says what to do in words.
func (w Wording) Cure(cure message.Text) string {
	if cure.Kind == message.Invocation && !w.IsUkrainian() {
		return ""
	}
	return w.Tell(cure)
}
