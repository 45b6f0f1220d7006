package billing_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

func withGap(hours billing.Hours, places ...int) billing.Hours {
	for _, place := range places {
		hours[place] = billing.Missing
	}
	return hours
}

func TestIncompleteHoursAreBilledAsGroupB(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	s.market(billing.DAMVolume)[0], s.market(billing.DAM)[0] = 281_000_000, 6000_00
	s.point(billing.GroupA, withGap(flat(s.Month, 10), 24, 25), noTotal)
	s.held(billing.NeedsMeterData, "2 hours (2025-04-02 hours 1-2)", "a monthly total would also do")
	s.Readings[0].Totals = map[billing.Date]billing.Energy{0: 7300_000}
	doc := s.settle()
	// (281,000 × 6000 + 719,000 × 5000) / 1,000,000 MWh = 5281; + 800.
	Equal(t, "lines", fmt.Sprint(doc.Lines[0].Group, ": ", lines(doc)), "B: 7300.000 × 6081.00 = 44391.30")
	Contains(t, doc.Notes, "lacks 2 of its hours")
}

func TestOtherOffersHoldIncompleteHoursEvenWithATotal(t *testing.T) {
	for _, offer := range []billing.OfferName{"fixed-price", "imbalance-share", "cost-plus", "all-in"} {
		s := newScene(t, offer, "2025-04", "k", "1", "service_fee", "0")
		s.declare(s.Month, flat(s.Month, 10))
		s.point(billing.GroupA, withGap(flat(s.Month, 10), 5), 7200)
		s.held(billing.NeedsMeterData, string(sample.EIC(1)), "1 hour (2025-04-01 hour 6)")
	}
}

func TestAMeterFaultTakesThePreviousMonthsMeans(t *testing.T) {
	s := newScene(t, "all-in", "2025-04", "service_fee", "0")
	s.point(billing.GroupA, withGap(flat(s.Month, 10), 0, 23), noTotal)
	s.Faults = []billing.Fault{{EIC: sample.EIC(1), Month: s.Month}}
	s.held(billing.NeedsMeterData, "2025-03 has no hour 1")
	march := flat(s.Month-1, 20)
	march[0], march[23] = 51_000, 80_000
	s.Readings = append(s.Readings, billing.Reading{EIC: sample.EIC(1), Month: s.Month - 1, Version: 1, Hours: march})
	doc := s.settle()
	// Hour 1: (30 × 20 + 51) / 31 = 21. Hour 24, which 30 March lacks: (29 × 20 + 80) / 30 = 22. 718 × 10 + 43.
	Equal(t, "lines", lines(doc), "7223.000 × 6100.00 = 44060.30")
	Contains(t, doc.Notes, "2 of its hours take the means of 2025-03")
}

func TestMonthlyEnergyIsSpreadByTheForecast(t *testing.T) {
	s := newScene(t, "imbalance-share", "2025-04", "imbalance_share", "0", "margin_factor", "1")
	s.point(billing.GroupB, nil, 100)
	s.held(billing.NeedsForecast, "no forecast for 2025-04")
	forecast := flat(s.Month, 0)
	forecast[0], forecast[1], forecast[2] = 1000, 1000, 1000
	s.declare(s.Month, forecast)
	s.market(billing.DAM)[1] = 8000_00
	doc := s.settle()
	// A third each, with the remainder carried on: 33.333, 33.334, 33.333. 5000 + 3000 × 0.33334 + 700.
	Equal(t, "hours", Must(doc.Worksheets())(t)[0].Column("actual")[:4], "[33.333 33.334 33.333 0]")
	Equal(t, "lines", lines(doc), "100.000 × 6700.02 = 670.00")
	Contains(t, doc.Notes, "in proportion to the forecast")

	s.Filings[0].Hours = flat(s.Month, 0)
	s.held(billing.NeedsMeterData, "the forecast to spread it by is zero")
}

func TestHoursMustAgreeWithTheTotalWithinAKilowattHour(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	s.point(billing.GroupA, flat(s.Month, 10), 7201)
	Equal(t, "1 kWh apart, the hours count", s.settle().Volume, "7200.000")
	s.Readings[0].Totals[0]++
	s.held(billing.NeedsMeterData, "7200.000 kWh", "7201.001 kWh")
}

func TestAMonthWithoutConsumptionReturnsThePlannedInvoices(t *testing.T) {
	s := newScene(t, "dam-indexed", "2025-04")
	s.point(billing.GroupA, flat(s.Month, 0), noTotal)
	s.series, s.Earlier = nil, []billing.Summary{{Kind: billing.Planned, Charge: Money("1200")}}
	doc := s.settle()
	Equal(t, "lines, total, charge", fmt.Sprint(len(doc.Lines), doc.Total, doc.Charge), "0 0.00 -1200.00")
	Contains(t, doc.Notes, "no consumption")
}

func TestCostsWithoutConsumptionWaitForTheOperator(t *testing.T) {
	for offer, cost := range map[billing.OfferName]string{
		"imbalance-share": "9072.00", // 0.2 × 7.2 MWh × 6000 × 1.05
		"cost-plus":       "7920.00", // bought at 5000, sold back at 4000: 7.2 × 1000 × 1.1
	} {
		s := newScene(t, offer, "2025-04", "k", "1.1")
		s.rate("operator_fee", "2025-01-01..", "4000")
		s.point(billing.GroupA, flat(s.Month, 0), noTotal)
		s.declare(s.Month, flat(s.Month, 10))
		s.Approved = []string{s.held(billing.NeedsApproval, cost+" UAH")}
		doc := s.settle()
		Equal(t, "total", doc.Total, "0.00")
		Contains(t, doc.Notes, cost+" UAH of costs")
	}
}

func TestEverythingElseThatIsMissingHolds(t *testing.T) {
	s := newScene(t, "imbalance-share", "2025-04")
	s.held(billing.NeedsPoints)
	s.point(billing.GroupA, flat(s.Month, 1), noTotal)
	s.declare(s.Month, withGap(flat(s.Month, 1), 719))
	s.held(billing.NeedsForecast, "the forecast lacks 1 hour (2025-04-30 hour 24)")
	s.declare(s.Month, flat(s.Month, 1))
	s.market(billing.Imbalance)[3] = billing.Missing
	s.held(billing.NeedsImbalance, "2025-04-01 hour 4")
	s.market(billing.DAM)[4] = billing.Missing
	s.held(billing.NeedsPrices, "no day-ahead price for 1 hour (2025-04-01 hour 5)", "no imbalance price")
	s.IssuedAt = Moment("2025-04-30 09:00")
	s.held(billing.NeedsTime, "from 2025-05-01")
}
