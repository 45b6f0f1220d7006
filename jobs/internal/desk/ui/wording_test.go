package ui

import (
	"testing"
	"time"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/text/catalogue"
	"rakhunok/internal/text/message"
)

var ukrainian, english = Wording{Language: catalogue.Ukrainian}, Wording{Language: catalogue.English}

func TestFiguresAndDaysAreWrittenInTheVisitorsLanguage(t *testing.T) {
	day := Date("2025-04-09")
	for _, c := range []struct {
		write                  func(Wording) string
		inUkrainian, inEnglish string
	}{
		{func(w Wording) string { return w.Figure("1234567.5") }, "1\u00a0234\u00a0567,5", "1\u00a0234\u00a0567.5"},
		{func(w Wording) string { return w.Typed("1250.5") }, "1250,5", "1250.5"},
		{func(w Wording) string { return w.Date(day) }, "09.04.2025", "2025-04-09"},
		{func(w Wording) string { return w.Date(0) }, "", ""},
		{func(w Wording) string { return w.Days(billing.Period{From: day}) }, "з 09.04.2025", "from 2025-04-09"},
		{func(w Wording) string { return w.Days(billing.Period{From: day, To: day + 1}) }, "09.04.2025 – 10.04.2025", "2025-04-09 – 2025-04-10"},
		{func(w Wording) string { return w.Moment(time.Date(2025, 4, 8, 21, 30, 0, 0, time.UTC)) }, "09.04.2025\u00a000:30", "2025-04-09\u00a000:30"},
		{func(w Wording) string { return w.Moment(time.Time{}) }, "—", "—"},
	} {
		Equal(t, "in Ukrainian", c.write(ukrainian), c.inUkrainian)
		Equal(t, "in English", c.write(english), c.inEnglish)
	}
}

func TestAMessageBecomesASentenceUnlessItStartsWithAName(t *testing.T) {
	for _, c := range []struct {
		text         message.Text
		told, asCure string
	}{
		{message.New("wait for the month to end"), "Wait for the month to end", "Wait for the month to end"},
		{message.New("config.yaml is broken"), "config.yaml is broken", "config.yaml is broken"},
		{message.Command("rakhunok import points FILE"), "rakhunok import points FILE", ""},
	} {
		Equal(t, "told", english.Tell(c.text), c.told)
		Equal(t, "as a cure", english.Cure(c.text), c.asCure)
	}
}
