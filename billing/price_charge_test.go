package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func withCharges(t *testing.T, charges string) *scene {
	s := newScene(t, "residual-profile", "2025-04")
	s.Offer = edited(t, "residual-profile", "  due:", "  charges: ["+charges+"]\n  due:")
	s.own("profile", 1000)
	return s
}

func TestAFeeIsTheSameSumOnAnyLines(t *testing.T) {
	s := withCharges(t, "{label: Абонплата, amount: 500}")
	s.point(billing.GroupB, nil, 0)
	Equal(t, "without consumption", fmt.Sprint(lines(s.month()[0]), " ", s.settle().Total), "charge 500.00 600.00")
	s.point(billing.GroupA, flat(s.Month, 7), noTotal)
	s.point(billing.GroupB, nil, 333)
	Equal(t, "on two lines", lines(s.month()[0]), "5040.000 × 5800.00 = 29232.00; 333.000 × 5800.00 = 1931.40; charge 500.00")
}

func TestWhatAChargeCanRead(t *testing.T) {
	for amount, want := range map[string]string{
		"0.1 * energy_cost":            "; charge 580.00",
		"900 * days / month_days":      "; charge 300.00",
		"-100":                         "; charge -100.00",
		"volume * distribution / 3":    "; charge 133.33",
		"0.004":                        "",
		"\"if(given(profile), 1, 2)\"": "; charge 1.00",
	} {
		s := withCharges(t, "{label: Плата, amount: "+amount+"}")
		s.Contract.Term.From = Date("2025-04-21")
		s.point(billing.GroupB, nil, 1000)
		Equal(t, amount, lines(s.month()[0]), "1000.000 × 5800.00 = 5800.00"+want)
	}
	s := withCharges(t, "{label: Штраф, amount: -1, fine: true}")
	s.point(billing.GroupB, nil, 1000)
	s.held(billing.NeedsOffer, "max(0")
}

func TestAPlannedFeeIsSharedAmongTheInstalments(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-04")
	s.Offer = edited(t, "fixed-price", "  instalments:", "  charges: [{label: Абонплата, amount: 600}]\n  instalments:")
	s.declare(s.Month, flat(s.Month, 1))
	for _, doc := range s.plan("2025-03-22 09:00") {
		Equal(t, "a third, before there are points", lines(doc), "240.000 × 4200.00 = 1008.00; charge 200.00")
	}
}

func TestAnOffersOwnNamesOutrankTheNewOnes(t *testing.T) {
	const text = `title: Стара
parameters: {declared: 1, export: 2, previous_price: 4, given: 8, vat: 16}
define: {days: 32, energy_cost: days * 2}
final: {issue: {day: 12, month: M+1}, due: {days: 5}, price: [{label: Ціна, formula: declared + export + previous_price + given + vat + days + energy_cost}]}`
	s := newScene(t, "budget", "2025-04")
	s.Offer = Must(billing.ParseOffer("budget", "old.yaml", text))(t)
	s.point(billing.GroupB, nil, 1000)
	Equal(t, "price", s.month()[0].Lines[0].Price, "127.00")
}

func TestFaultsInTheKeysOfChargesAndPurchases(t *testing.T) {
	for _, c := range [][4]string{
		{"deviation-fine", "formula: energy_price", "formula: energy_cost", "only a charge can use it"},
		{"deviation-fine", "formula: energy_price", "formula: export_volume", "an offer with a purchase section"},
		{"deviation-fine", "daily_percent: 0.1", "daily_percent: 101", "from 0 to 100"},
		{"distribution-line", "per: line}\n  instalments", "fine: true}\n  instalments", "a fine is not prepaid"},
		{"distribution-line", "per: line}\n  instalments", "per: lines}\n  instalments", `"line"`},
		{"budget", "formula: margin", "formula: declared", "forecast"},
		{"residual-profile", "[profile]", "[dam]", "is taken"},
		{"budget", "final:", "rates: {transmission: tariff}\nfinal:", "built-in rate"},
	} {
		_, err := billing.ParseOffer("x", "x.yaml", strings.Replace(offers()[billing.OfferName(c[0])].Text(), c[1], c[2], 1))
		Contains(t, err, "x.yaml:", c[3])
	}
}

func TestVATIsADatedRateThatAContractCanOverride(t *testing.T) {
	s := newScene(t, "budget", "2025-04")
	s.point(billing.GroupB, nil, 1000)
	s.rate("vat", "2025-05-01..", "22")
	Equal(t, "before the change", s.settle().VAT, "1340.00")
	s.rate("vat", "2025-04-01..2025-04-30", "7")
	Equal(t, "after it", s.settle().VAT, "469.00")
	s.rate("vat", "2025-01-01..", "0")
	s.rows[len(s.rows)-1].Contract = "1"
	Equal(t, "exempt", fmt.Sprint(s.settle().VAT, s.settle().Total), "0.00 6700.00")
}

func TestAContractIsProlongedByAnyMonths(t *testing.T) {
	c := billing.Contract{Term: billing.Period{From: Date("2024-09-01"), To: Date("2024-11-30")}, Prolong: billing.ProlongedBy(3)}
	Equal(t, "ends", fmt.Sprint(c.TermEnd(Date("2024-12-01")), c.TermEnd(Date("2025-03-01"))), "2025-02-28 2025-05-31")
}

func TestALateFirstForecastMayCountForNothing(t *testing.T) {
	for reading, counts := range map[string]bool{"open_hours": true, "not_given": false} {
		s := newScene(t, "dam-indexed", "2025-04")
		s.Offer = edited(t, "dam-indexed", "late_first: open_hours", "late_first: "+reading)
		s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 1), ReceivedAt: Moment("2025-03-20 10:00")})
		s.IssuedAt = Moment("2025-03-22 09:00")
		docs, _ := billing.Plan(s.inputs())
		Equal(t, reading, len(docs) == 1, fmt.Sprint(counts))
	}
}

func TestARateThatEndsInMidMonthGivesWayToTheOlderOne(t *testing.T) {
	s := withCharges(t, "{label: Розподіл, amount: volume * distribution}")
	s.point(billing.GroupB, nil, 3000)
	s.rate("distribution:d:1", "2025-04-11..2025-04-20", "1000")
	s.rows[len(s.rows)-1].Contract = "1"
	Equal(t, "2 MWh at 400 and 1 at 1,000", s.month()[0].Lines[1].Amount, "1800.00")
}
