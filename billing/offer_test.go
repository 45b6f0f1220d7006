package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func TestAFaultInAnOfferNamesItsLineAndCure(t *testing.T) {
	text := offers()["dam-indexed"].Text()
	for _, c := range []struct{ old, replacement, message string }{
		{"formula: margin", "formula: margn", `unknown name "margn"; did you mean "margin"?`},
		{"sum(actual * dam)", "summ(actual * dam)", `unknown function "summ"; did you mean "sum"?`},
		{"sum(actual * dam) /", "sum(actual * dam /", "breaks off"},
		{"sum(actual * dam) / volume", "dam", `"dam" has a value for each hour`},
		{"formula: margin", "formula: margin // 2", "has // or /*"},
		{"formula: margin", "formula: margin * 1,5", "write decimals with a point"},
		{"formula: margin", "formula: margin * 1e3", "1e3 is not a plain number"},
		{"formula: margin", "formula: margin > 1", "a condition where a number is needed"},
		{"formula: margin", "formula: sum(actual)", `"actual" is not known before the month`},
		{"dam_average(M-1, 1, 20)", "dam_average(M+1)", "write it like dam_average(M)"},
		{"  margin: 100", "  margin: 1,5", `margin is "1,5"`},
		{"  margin: 100", "  volume: 100", `the name "volume" is taken`},
		{"move_due_date: back", "move_due_dates: back", `did you mean "move_due_date"?`},
		{"lines: by_group", "lines: by_grup", `did you mean "by_group"?`},
		{"{day: 12, month: M+1}", "{day: 32, month: M+1}", "day must be a whole number from 1 to 31"},
		{"{day: 12, month: M+1}", "{day: 12}", `issue lacks "month"`},
		{"- due: {day: 25, month: M-1}", "- {share: 50, due: {day: 25, month: M-1}}", "more than all of day 1"},
		{`time: "09:00"`, `time: "9 am"`, "write a time like"},
		{"  inflation: true", "  inflation: [true", "not valid YAML"},
	} {
		before, _, found := strings.Cut(text, c.old)
		Equal(t, c.old+" is in the offer", found, "true")
		_, err := billing.ParseOffer("x", "offers/x.yaml", strings.Replace(text, c.old, c.replacement, 1))
		place := fmt.Sprintf("offers/x.yaml:%d: ", strings.Count(before, "\n")+1)
		if c.message == "not valid YAML" {
			place = "offers/x.yaml:"
		}
		Contains(t, err, place, c.message)
	}
}

func TestAFaultInALongFormulaNamesItsOwnLine(t *testing.T) {
	_, err := billing.ParseOffer("x", "x.yaml", "title: x\ndefine:\n  total: >\n    transmission +\n    operator_tarif\n")
	Contains(t, err, `x.yaml:5: unknown name "operator_tarif"; did you mean "operator_tariff"?`, `lacks "final"`)
}

func TestAContractMustGiveWhatTheOfferLeavesBlank(t *testing.T) {
	one := decimal.NewFromInt(1)
	costPlus := offers()["cost-plus"]
	Contains(t, offers()["all-in"].CheckParameters(nil), "no default for service_fee")
	Contains(t, costPlus.CheckParameters(map[string]decimal.Decimal{"k_small": one}), "k (or else k_medium, k_large)")
	NoError(t, costPlus.CheckParameters(map[string]decimal.Decimal{"k": one}))
	NoError(t, costPlus.CheckParameters(map[string]decimal.Decimal{"k_small": one, "k_medium": one, "k_large": one}))
}

func TestADivisionByZeroHoldsTheContract(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	s.Offer = edited(t, "dam-indexed", "sum(actual * dam) / volume", "sum(dam / actual)")
	hours := flat(s.Month, 1)
	hours[7] = 0
	s.point(billing.GroupA, hours, noTotal)
	s.held(billing.NeedsOffer, `"dam / actual" divides by zero`)
}

func FuzzParseOffer(f *testing.F) {
	for _, offer := range offers() {
		f.Add(offer.Text())
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := billing.ParseOffer("x", "x.yaml", text); err != nil && !strings.HasPrefix(err.Error(), "x.yaml:") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
