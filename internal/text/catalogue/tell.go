package catalogue

import (
	"regexp"
	"strings"

	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
)

// Tell writes a message in a language. A format that the catalogue lacks keeps its English words.
func (l Language) Tell(t message.Text) string {
	if l == English {
		return t.English
	}
	switch t.Kind {
	case message.Figure:
		return figure(t.English)
	case message.Word:
		return l.Say(t.English)
	case message.Located:
		return strings.Join(l.tellEach(t.Values), ": ")
	case message.Sentence, message.Invocation:
		return l.tellSentence(t)
	case message.Listing:
		return l.tellList(t)
	case message.Former:
		return retell(t.English)
	}
	return t.English
}

func (l Language) tellSentence(t message.Text) string {
	e, known := loaded().byFormat[t.Format]
	if !known {
		e.pattern = patternOf(t.Format)
	}
	values := l.tellEach(t.Values)
	for _, s := range e.slots {
		if s.kind == quoted && s.value < len(values) {
			values[s.value] = "«" + t.Values[s.value].English + "»"
		}
	}
	if !known {
		return e.write(values)
	}
	return e.fill(values)
}

func (l Language) tellList(t message.Text) string {
	return strings.Join(l.tellEach(t.Values), l.Say("%s"+t.Format+"%s", "", ""))
}

func (l Language) tellEach(texts []message.Text) []string {
	told := make([]string, len(texts))
	for i, t := range texts {
		told[i] = l.Tell(t)
	}
	return told
}

var (
	day      = regexp.MustCompile(`^(\d{4})-(\d\d)-(\d\d)( \d\d:\d\d)?$`)
	month    = regexp.MustCompile(`^(20\d\d)-(0[1-9]|1[0-2])$`)
	fraction = regexp.MustCompile(`^-?\d+\.\d+$`)
)

// figure writes a date, a period, a month or a fraction in the Ukrainian way, and leaves anything else.
func figure(text string) string {
	from, to, isPeriod := strings.Cut(text, "..")
	switch {
	case isPeriod && day.MatchString(from) && to == "":
		return "з " + figure(from)
	case isPeriod && day.MatchString(from) && day.MatchString(to):
		return figure(from) + "–" + figure(to)
	case day.MatchString(text):
		return day.ReplaceAllString(text, "$3.$2.$1$4")
	case month.MatchString(text):
		return month.ReplaceAllString(text, "$2.$1")
	case fraction.MatchString(text):
		return strings.ReplaceAll(uk.Number(text), " ", "\u00a0")
	}
	return text
}
