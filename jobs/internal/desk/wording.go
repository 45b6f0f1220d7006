package desk

import (
	"strconv"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/catalogue"
	"rakhunok/internal/text/uk"
)

// wording writes words, figures and dates in a visitor's language.
type wording struct{ language catalogue.Language }

func (w wording) isUkrainian() bool { return w.language == catalogue.Ukrainian }

// say writes the desk's own words.
func (w wording) say(format string, values ...string) string {
	return w.language.Say(format, values...)
}

// retell writes a message of a use case as a sentence.
func (w wording) retell(message string) string {
	told := w.language.Retell(message)
	if first, _, _ := strings.Cut(told, " "); strings.ContainsAny(first, "._") || first == "rakhunok" { // a file's or a setting's name, or a command
		return told
	}
	return uk.Capital(told)
}

func (w wording) retellAll(messages []string) (told []string) {
	for _, message := range messages {
		told = append(told, w.retell(message))
	}
	return told
}

// term names a kind or a state.
func term[Name ~string](w wording, name Name) string { return uk.Capital(w.language.Say(string(name))) }

// figure groups thousands by spaces at which no line breaks.
func (w wording) figure(plain string) string {
	text := strings.ReplaceAll(uk.Number(plain), " ", "\u00a0")
	if w.isUkrainian() {
		return text
	}
	return strings.ReplaceAll(text, ",", ".")
}

// typed writes a figure as a person would in a field.
func (w wording) typed(plain string) string {
	if w.isUkrainian() {
		return strings.ReplaceAll(plain, ".", ",")
	}
	return plain
}

func (w wording) money(sum billing.Money) string { return w.figure(sum.String()) }

func (w wording) energy(volume billing.Energy) string { return w.figure(volume.String()) }

func (w wording) date(day billing.Date) string {
	if day == 0 || !w.isUkrainian() {
		return day.String()
	}
	return uk.Date(day)
}

func (w wording) days(p billing.Period) string {
	switch {
	case p.From == 0 && p.To == 0:
		return ""
	case p.To == 0:
		return w.say("from %s", w.date(p.From))
	case p.From == 0:
		return w.say("through %s", w.date(p.To))
	}
	return w.date(p.From) + " – " + w.date(p.To)
}

func (w wording) month(month billing.Month) string {
	if w.isUkrainian() {
		return uk.Month(month)
	}
	return month.First().Format("January 2006")
}

func (w wording) moment(t time.Time) string {
	if t.IsZero() {
		return "—"
	}
	return w.date(billing.DateOf(t)) + "\u00a0" + t.In(billing.Kyiv()).Format("15:04")
}

func count(n int) string { return strconv.Itoa(n) }

// cure leaves out a bare command, as the English of a cure mostly is: the form beside it does the same.
func (w wording) cure(message string) string {
	if told := w.retell(message); !strings.HasPrefix(told, "rakhunok ") {
		return told
	}
	return ""
}
