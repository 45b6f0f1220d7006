package billing_test

import (
	"fmt"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

func TestPriceAmountAndVATAreEachRoundedOnce(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04", "margin", "100.004")
	hours := flat(s.Month, 0)
	hours[0], hours[1] = 1000, 2000
	s.market(billing.DAM)[0] = 5000_01
	s.point(billing.GroupA, hours, noTotal)
	doc := s.settle()
	// 15000.01 / 3 = 5000.00333…; + 100.004 + 700 = 5800.00733… → 5800.01, though each part rounds down.
	// 3 × 5.80001 = 17.40003 → 17.40. VAT 3.48.
	Equal(t, "lines", lines(doc), "3.000 × 5800.01 = 17.40")
	Equal(t, "the largest component takes the kopeck", doc.Lines[0].Components[0].Price, "5000.01")
	Equal(t, "total", doc.Total, "20.88")
}

func TestHalvesRoundAwayFromZero(t *testing.T) {
	for price, want := range map[string]string{"-695": "1.000 × 5.00 = 0.01", "-705": "1.000 × -5.00 = -0.01", "0.005": "1.000 × 700.01 = 0.70"} {
		s := newScene(t, "fixed-price", "2025-04", "fixed_price", price)
		s.point(billing.GroupB, nil, 1)
		Equal(t, price, lines(s.settle()), want)
	}
}

func TestAFinalInvoiceChargesTheDifference(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-04")
	s.point(billing.GroupB, nil, 1000)
	s.Earlier = []billing.Summary{{Kind: billing.Planned, Charge: Money("3000"), VAT: Money("500")}, {Kind: billing.Planned, Charge: Money("2400"), VAT: Money("400")}}
	doc := s.settle()
	// 1 MWh × (3500 + 700) × 1.2 = 5040; less 5400 planned. VAT 840 less 900.
	Equal(t, "total, charge, VAT charged", fmt.Sprint(doc.Total, doc.Charge, doc.VATCharged()), "5040.00 -360.00 -60.00")
}

func TestA25HourDayAndALeapFebruary(t *testing.T) {
	october := newScene(t, "dam-indexed", "2025-10")
	october.point(billing.GroupA, flat(october.Month, 10), noTotal)
	october.market(billing.DAM)[Date("2025-10-26").FirstHour()+24] = 12450_00
	// The 25th hour costs 7450 more: (745 × 5000 + 7450) / 745 = 5010; + 100 + 700.
	Equal(t, "October", lines(october.settle()), "7450.000 × 5810.00 = 43284.50")

	february := newScene(t, "fixed-price", "2024-02")
	february.declare(february.Month, flat(february.Month, 10))
	last := february.plan("2024-01-22 09:00")[2]
	// Days 21 to 29 are 216 hours. Thursday the 29th is the last banking day.
	Equal(t, "the third instalment", fmt.Sprint(lines(last), " due ", last.Due), "2160.000 × 4200.00 = 9072.00 due 2024-02-28")
}

func TestATariffChangeAtNewYear(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-01")
	s.rows = publicRates()
	s.declare(s.Month, flat(s.Month, 1))
	// Issued in December, it takes January's 686.23 and not December's 528.57: 5000 + 100 + 686.23.
	Equal(t, "planned", lines(s.plan("2024-12-22 09:00")[0]), "744.000 × 5786.23 = 4304.96")
}

func TestATariffThatChangesInsideTheMonth(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	s.rate("transmission", "2025-04-11..", "1000")
	hours := flat(s.Month, 10)
	for i := range 240 {
		hours[i] = 40_000
	}
	s.point(billing.GroupA, hours, noTotal)
	s.point(billing.GroupB, nil, 3000)
	s.declare(s.Month, flat(s.Month, 1))
	doc := s.settle()
	// A: 9600 kWh at 700 and 4800 at 1000 is 800. B: 10 days at 700 and 20 at 1000 is 900. Each + 5100.
	Equal(t, "lines", lines(doc), "14400.000 × 5900.00 = 84960.00; 3000.000 × 6000.00 = 18000.00")
	Contains(t, doc.Notes, "transmission has several values")
	Equal(t, "the planned price takes the 1st's", s.plan("2025-03-22 09:00")[0].Lines[0].Price, "5800.00")
}

func TestAMidMonthStartIsBilledForItsOwnDays(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-04")
	s.Contract.Term.From = Date("2025-04-16")
	s.rate("transmission", "2025-04-21..", "1000")
	s.point(billing.GroupA, flat(s.Month, 10), noTotal)
	s.file(billing.Submission{Month: s.Month, Total: 7200_000, ReceivedAt: Moment("2025-03-01 10:00")})
	planned := s.plan("2025-03-22 09:00")
	// 7200 kWh over its 15 days is 480 a day: none for days 1-10, 5 days of 11-20, and 10 of the rest.
	Equal(t, "instalments", fmt.Sprint(len(planned), planned[0].Part, planned[0].Volume, planned[1].Volume), "2 2 2400.000 4800.000")
	doc := s.settle()
	// 15 days × 240 kWh. Transmission: 5 days at 700 and 10 at 1000 is 900.
	Equal(t, "lines", lines(doc), "3600.000 × 4400.00 = 15840.00")
	Contains(t, doc.Notes, "its own days, 2025-04-16..2025-04-30")
}

func TestAPointThatChangesHandsNeedsATotalForEachPart(t *testing.T) {
	s := newScene(t, "fixed-price", "2025-04")
	s.point(billing.GroupB, nil, 3000)
	s.Points[0].Days.From = Date("2025-04-11")
	s.Points = append(s.Points, billing.Point{EIC: s.Points[0].EIC, Contract: "2", Group: billing.GroupB, Days: billing.Period{To: Date("2025-04-10")}})
	s.held(billing.NeedsMeterData, "a row with from = 2025-04-11")
	s.Readings[0].Totals[Date("2025-04-11")] = 2100_000
	Equal(t, "lines", lines(s.settle()), "2100.000 × 4200.00 = 8820.00")
}

func TestImbalanceShare(t *testing.T) {
	s := newScene(t, "imbalance-share", "2025-04")
	hours := flat(s.Month, 10)
	hours[0], hours[1], hours[2] = 0, 15_000, 15_000
	s.market(billing.Imbalance)[0] = 9600_00
	s.point(billing.GroupA, hours, noTotal)
	s.declare(s.Month, flat(s.Month, 10))
	// The hour without consumption still counts: 0.2 × (0.010 × 9600 − 2 × 0.005 × 6000) = 7.2 UAH,
	// or 1 per MWh over 7.2 MWh. (5000 + 1) × 1.05 + 700 = 5951.05.
	Equal(t, "signed", s.settle().Lines[0].Price, "5951.05")
	// One word more: 0.2 × (96 + 60) / 7.2 = 4.333…; 5004.333… × 1.05 + 700 = 5954.55.
	s.Offer = edited(t, "imbalance-share", "deviation: (forecast", "deviation: abs(forecast")
	Equal(t, "absolute", s.settle().Lines[0].Price, "5954.55")
}

func TestCostPlus(t *testing.T) {
	s := newScene(t, "cost-plus", "2025-04", "k", "1.1")
	hours := flat(s.Month, 100)
	hours[0], hours[1] = 172_000, 28_000
	s.point(billing.GroupA, hours, noTotal)
	s.declare(s.Month, flat(s.Month, 100))
	s.rate("operator_tariff", "2025-01-01..", "8")
	s.rate("operator_fee", "2025-01-01..", "2880")
	s.rate("bilateral_share", "2025-04-01..", "0.25")
	s.SupplierVolume = 720_000_000
	s.held(billing.NeedsRate, "no bilateral_price rate for 2025-04-01")
	s.rate("bilateral_price", "2025-04-01..", "4000")
	// Per MWh of 72: bilateral 1000; market 3750; deviations 0.072 × (7000 − 4000) / 72 = 3;
	// fees 8 × 0.75 + 2880 / 720 = 10. (1000 + 3750 + 3 + 10) × 1.1 + 700 = 5939.30.
	Equal(t, "lines", lines(s.settle()), "72000.000 × 5939.30 = 427629.60")
}

func TestKTierEdges(t *testing.T) {
	// 5000 × K + 700, and planned K × 5700.
	for wattHours, want := range map[int64]string{
		499_999_999: "6000.00 6042.00", 500_000_000: "5950.00 5985.00", 999_999_999: "5950.00 5985.00", 1_000_000_000: "5850.00 5871.00",
	} {
		s := newScene(t, "cost-plus", "2025-04", "k_small", "1.06", "k_medium", "1.05", "k_large", "1.03")
		hours := flat(s.Month, 0)
		hours[0] = wattHours
		s.point(billing.GroupA, hours, noTotal)
		s.declare(s.Month, hours)
		Equal(t, fmt.Sprint(wattHours), fmt.Sprint(s.settle().Lines[0].Price, s.plan("2025-04-05 09:00")[0].Lines[0].Price), want)
	}
}

func TestAllInHasALineForEachGroupAndTariff(t *testing.T) {
	s := newScene(t, "all-in", "2025-04", "service_fee", "120")
	s.point(billing.GroupB, nil, 1000)
	s.point(billing.GroupA, flat(s.Month, 1), noTotal)
	s.point(billing.GroupA, flat(s.Month, 2), noTotal)
	s.Points[1].VoltageClass = "2"
	// 5000 + 700 + 120, + 400 in class 1 or 2000 in class 2.
	Equal(t, "at market cost", lines(s.settle()), "1440.000 × 6220.00 = 8956.80; 720.000 × 7820.00 = 5630.40; 1000.000 × 6220.00 = 6220.00")
	s.rate("purchase_price", "2025-04-01..", "4500")
	s.rate("purchase_adjustment", "2025-04-01..", "-20")
	Equal(t, "at the price for all", s.settle().Lines[0].Price, "5700.00")
	own := rate("purchase_price", "2025-04-01..", "4000")
	own.Contract = "1"
	s.rows, s.series = append(s.rows, own), nil
	Equal(t, "at the contract's own, which needs no market", s.settle().Lines[0].Price, "5200.00")
}

func TestAnEnteredAverageWinsForItsOwnDaysOnly(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	s.point(billing.GroupB, nil, 1000)
	s.declare(s.Month, flat(s.Month, 1))
	s.rate("dam_average", "2025-03-01..", "4000")
	Equal(t, "March as a whole is not its days 1-20", s.plan("2025-03-22 09:00")[0].Lines[0].Price, "5800.00")
	s.rate("dam_average", "2025-03-01..2025-03-20", "4100")
	s.rate("dam_average", "2025-04-01..", "4200")
	Equal(t, "planned", s.plan("2025-03-22 09:00")[0].Lines[0].Price, "4900.00")
	Equal(t, "final", s.settle().Lines[0].Price, "5000.00")
}

func TestAThreeZoneTariffNeedsNoCode(t *testing.T) {
	april := newScene(t, "three-zone", "2025-04")
	april.point(billing.GroupA, flat(april.Month, 10), noTotal)
	// 8 night hours × 0.4 + 5 peak × 1.5 + 11 × 1 = 21.7; 5000 × 21.7 / 24 + 700 = 5220.833…
	Equal(t, "a flat load", lines(april.settle()), "7200.000 × 5220.83 = 37589.98")
	// Zones go by the clock: the 8th hour starts at 06:00 on the autumn day, and at 08:00 on the spring one.
	for day, want := range map[string]string{"2025-10-26": "2700.00", "2025-10-27": "5700.00", "2025-03-30": "8200.00"} {
		s := newScene(t, "three-zone", day[:7])
		hours := flat(s.Month, 0)
		hours[Date(day).FirstHour()+7] = 1000
		s.point(billing.GroupA, hours, noTotal)
		Equal(t, day, s.settle().Lines[0].Price, want)
	}
	april.point(billing.GroupB, nil, 5)
	april.held(billing.NeedsMeterData, "prices by the hour", string(sample.EIC(2)))
}

func TestAToleranceBandNeedsNoCode(t *testing.T) {
	s := newScene(t, "tolerance-band", "2025-04")
	hours := flat(s.Month, 100)
	hours[0], hours[1], hours[2], hours[3] = 110_000, 90_000, 182_000, 18_000
	s.point(billing.GroupA, hours, noTotal)
	s.declare(s.Month, flat(s.Month, 100))
	// ±10 is free. 72 kWh above × (7000 − 5000) + 72 below × (5000 − 4000) = 216 UAH, or 3 per MWh of 72.
	Equal(t, "lines", lines(s.settle()), "72000.000 × 5803.00 = 417816.00")
}

func TestTheGuardComparesEnergyPerDay(t *testing.T) {
	for kwh, held := range map[int64]bool{9000: false, 9001: true, 1000: false, 999: true, 0: false} {
		s := newScene(t, "fixed-price", "2025-04")
		s.Guard = billing.Guard{Factor: decimal.NewFromInt(3), Months: 3}
		// 1000 kWh in its first 10 days is 3000 in 30.
		s.History = []billing.Summary{{Kind: billing.Final, Account: billing.EnergyAccount, Month: s.Month - 1, Volume: 1000_000,
			Days: billing.Period{From: Date("2025-03-22"), To: Date("2025-03-31")}}}
		s.point(billing.GroupB, nil, kwh)
		if held {
			s.Approved = []string{"volume 1.000"}
			s.Approved = append(s.Approved, s.held(billing.NeedsApproval, "usual 3000.000 kWh", "kWh or MWh"))
		}
		Equal(t, "volume", s.settle().Volume, fmt.Sprintf("%d.000", kwh))
	}
}

func TestRateRows(t *testing.T) {
	on := func(day string, rows ...billing.Rate) string {
		row, ok := billing.NewRates(append(rows, publicRates()...)).On(rows[0].Name, "1", Date(day))
		return fmt.Sprint(row.Value, ok)
	}
	Equal(t, "an import wins", on("2025-06-01", rate("transmission", "2025-01-01..", "1")), "1 true")
	Equal(t, "until the next row", on("2026-02-01", rate("transmission", "2025-01-01..", "1")), "713.68 true")
	Equal(t, "or its own end", on("2026-02-01", rate("transmission", "2025-01-01..2026-12-31", "1")), "1 true")
	Equal(t, "then the built-in one again", on("2025-04-01", rate("transmission", "2025-03-01..2025-03-31", "1")), "686.23 true")
	Equal(t, "a monthly figure ends with its month", on("2025-05-01", rate("purchase_price", "2025-04-01..", "1")), "0 false")
	Equal(t, "a later import replaces", on("2025-06-01", rate("operator_fee", "2025-01-01..", "1"), rate("operator_fee", "2025-01-01..", "2")), "2 true")
}
