package catalogue

import (
	"errors"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/text/message"
)

func TestTell(t *testing.T) {
	april := Month("2025-04")
	for want, text := range map[string]message.Text{
		"не внесено тариф на розподіл (зразок, клас 2) на 01.04.2025": message.New("no %s rate for %s", billing.RateName("distribution:зразок:2"), april.First()),
		"договір 1, 04.2025: на 1\u00a0267,50 грн більше":             message.New("%s: %s UAH more", message.New("contract %s, %s", "1", april), Money("1267.50")),
		"21 платіж і 2 точки":                                         message.Join([]message.Text{message.Count(21, "payment"), message.Count(2, "point")}, " and "),
		"містить «a \"b\"»":                                           message.New("is %q", `a "b"`),
		"unknown words of 04.2025":                                    message.New("unknown words of %s", april),
		"a.csv: заповніть його\nEOF":                                  message.Of(errors.Join(message.At(message.Plain("a.csv"), "", message.New("fill it in")).Err(), errors.New("EOF"))),
		// Users' text stays, even where it reads like a date, a word or a message of ours.
		"договір 2025-03 видалено":    message.New("contract %s is removed", billing.ContractID("2025-03")),
		"замінено: energy":            message.New("replaced: %s", billing.ContractID("energy")),
		"замінено: fill it in":        message.New("replaced: %s", "fill it in"),
		"замінено: 1.50 {1} %s":       message.New("replaced: %s", "1.50 {1} %s"),
		"замінено: заповніть його; x": message.FromEnglish("replaced: fill it in; x"),
	} {
		Equal(t, "told", Ukrainian.Tell(text), want)
		Equal(t, "told from the store", Ukrainian.Tell(message.Keep(text).Of(text.English)), want)
		Equal(t, "in English", English.Tell(text), text.English)
	}
}
