package headings_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/configs"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/table/headings"
)

var update = flag.Bool("update", false, "write the tables of docs/reference/headings.md anew")

const (
	manual      = "../../../docs/reference/headings.md"
	tablesStart = "<!-- Written by `go test ./internal/table/headings -update` from here on. -->\n"
)

// firstListed has the title under which a column's words were first given.
type firstListed map[string]string

func (given firstListed) tableOf(title, first string, columns []headings.Column) string {
	text := fmt.Sprintf("\n## %s\n\n| %s | Also written as |\n|---|---|\n", title, first)
	for _, c := range columns {
		words := slices.Concat(c.Words, c.Fallbacks)
		if len(c.Parts) > 0 {
			words = append(words, "*any heading with* "+strings.Join(c.Parts, ", "))
		}
		name := "`" + c.Name + "`"
		if c.Unit != "" {
			name += ", " + string(c.Unit)
		}
		cell := strings.Join(words, " · ")
		if earlier, isGiven := given[name+cell]; !isGiven {
			given[name+cell] = title
		} else if len(words) > 2 {
			cell = fmt.Sprintf("*as in* [%s](#%s)", earlier, strings.ToLower(strings.ReplaceAll(earlier, " ", "-")))
		}
		text += fmt.Sprintf("| %s | %s |\n", name, cell)
	}
	return text
}

func TestTheManualListsTheWordsThatTheCodeTakes(t *testing.T) {
	var tables string
	tableOf := firstListed{}.tableOf
	for _, kind := range headings.Kinds {
		tables += tableOf(strings.ToUpper(kind.Name[:1])+kind.Name[1:], "Column", kind.Columns)
	}
	tables += tableOf("Expected volumes", "Column", headings.Expected) + tableOf("Zones of the day", "Zone", headings.Zones)
	tables += tableOf("Values of direction", "Meaning", []headings.Column{headings.Incoming, headings.Outgoing})
	tables += tableOf("Parameters of the shipped offers", "Column", headings.Parameters) + tableOf("Names of rates", "Rate", headings.RateNames)
	prose, listed, _ := strings.Cut(string(Must(os.ReadFile(manual))(t)), tablesStart)
	if *update {
		NoError(t, os.WriteFile(manual, []byte(prose+tablesStart+tables), 0o600))
	} else if listed != tables {
		t.Error("docs/reference/headings.md is out of date; run go test ./internal/table/headings -update")
	}
}

func TestNoWordMeansTwoColumnsOfAKind(t *testing.T) {
	for _, columns := range [][]headings.Column{
		slices.Concat(headings.Contracts, headings.Parameters), headings.Points, headings.Meters, headings.Expected, headings.Zones, headings.Rates, headings.RateNames, headings.Prices, headings.Imbalance,
		headings.Forecasts, headings.Openings, headings.Payments, {headings.Incoming, headings.Outgoing},
	} {
		meanings := map[string]string{}
		for _, c := range columns {
			for _, word := range slices.Concat([]string{c.Name}, c.Words, c.Fallbacks) {
				if other := meanings[headings.Key(word)]; other != "" && other != c.Name {
					t.Errorf("%q is both %s and %s", word, other, c.Name)
				}
				meanings[headings.Key(word)] = c.Name
			}
		}
	}
}

func TestEveryShippedParameterAndEveryRateHasWords(t *testing.T) {
	for _, offer := range Must(configs.LoadOffers("../../../configs"))(t) {
		for _, name := range offer.Parameters() {
			_, has := headings.Find(headings.Parameters, name)
			Equal(t, name, has, "true")
		}
	}
	_, err := billing.ParseRateName("none of them at all")
	Contains(t, err, "the choices are "+strings.Join(slices.Sorted(slices.Values(headings.Names(headings.RateNames))), ", "))
}
