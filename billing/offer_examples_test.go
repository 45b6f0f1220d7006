package billing_test

import (
	"fmt"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

func twoTariffs(t *testing.T) *scene {
	s := newScene(t, "distribution-line", "2025-03")
	s.rate("transmission", "2025-01-01..", "686.23")
	s.rate("distribution:d:1", "2025-01-01..", "439.53")
	s.rate("distribution:d:2", "2025-01-01..", "2283.59")
	s.point(billing.GroupB, nil, 11_000)
	s.point(billing.GroupB, nil, 19_000)
	s.Points[1].VoltageClass = "2"
	return s
}

func TestDistributionAsALineWithThreePrepayments(t *testing.T) {
	s := twoTariffs(t)
	s.declareTotal(1, 10_000)
	s.declareTotal(2, 20_000)
	planned := s.plan("2025-03-01 09:00")
	// 30% of 10 and of 20 MWh at 8,200 + 686.23; then 3 × 439.53 and 6 × 2,283.59.
	for i, due := range []string{"2025-03-10", "2025-03-20", "2025-03-31"} { // the 30th is a Sunday
		Equal(t, "lines", lines(planned[i]), "3000.000 × 8886.23 = 26658.69; 6000.000 × 8886.23 = 53317.38; charge 1318.59; charge 13701.54")
		Equal(t, "net, kWh and due date", fmt.Sprint(planned[i].Net, planned[i].Volume, planned[i].Due), "94996.20 9000.000 "+due)
		s.Earlier = append(s.Earlier, planned[i].Summary)
	}
	final := s.month()[0]
	// 11 × 439.53 and 19 × 2,283.59. With VAT 377,771.93, less three times 113,995.44.
	Equal(t, "lines", lines(final), "11000.000 × 8886.23 = 97748.53; 19000.000 × 8886.23 = 168838.37; charge 4834.83; charge 43388.21")
	Equal(t, "total and charge", fmt.Sprint(final.Total, final.Charge), "377771.93 35785.61")
}

func TestSeveralTariffsNeedTheForecastByPoint(t *testing.T) {
	hold := func(s *scene) error {
		in := s.inputs()
		in.IssuedAt = Moment("2025-03-01 09:00")
		_, err := billing.Plan(in)
		return err
	}
	s := twoTariffs(t)
	s.declareTotal(1, 10_000)
	wantHold(t, hold(s), billing.NeedsForecast, "lacks "+string(sample.EIC(2)))
	s.declareTotal(0, 30_000)
	wantHold(t, hold(s), billing.NeedsForecast, "need the forecast by point")
	s.declareTotal(2, 20_000)
	s.declareTotal(1, 10_000)
	s.declareTotal(1, 5_000)
	Equal(t, "a point's second version replaces its first", s.plan("2025-03-01 09:00")[0].Volume, "7500.000")
}

func TestLastMonthsPrice(t *testing.T) {
	february := newScene(t, "last-months-price", "2025-02")
	february.point(billing.GroupA, flat(february.Month, 100), noTotal)
	february.point(billing.GroupB, nil, 22_400)
	february.rate("dam_average", "2025-02-01..", "7334.04")
	april := newScene(t, "last-months-price", "2025-04")
	april.declareTotal(0, 100_000)
	Equal(t, "a new contract pays 5,000 + 100 + 700", lines(april.plan("2025-03-22 09:00")[0]), "100000.000 × 5800.00 = 580000.00")
	// (67.2 MWh × 5,800 + 22.4 MWh × 8,134.04) / 89.6 MWh = 6,383.51.
	april.Previous = february.settle().AsPrevious()
	Equal(t, "then its own price", lines(april.plan("2025-03-22 09:00")[0]), "100000.000 × 6383.51 = 638351.00")

	april.Offer, april.Previous = edited(t, "last-months-price", "first(previous_price, dam_average(M-1, 1, 20) + margin + transmission)", "previous_price"), nil
	april.IssuedAt = Moment("2025-03-22 09:00")
	_, err := billing.Plan(april.inputs())
	wantHold(t, err, billing.NeedsOffer, "write first(previous_price")
}

func TestADeviationFine(t *testing.T) {
	// Of 100 MWh declared, 10 are tolerated either way. The rest costs 5,000 × 0.02 = 100 a MWh.
	for kwh, want := range map[int64]string{115_000: "500.00", 80_000: "1000.00", 0: "9000.00", 110_000: ""} {
		s := newScene(t, "deviation-fine", "2025-03")
		s.point(billing.GroupB, nil, kwh)
		s.declareTotal(0, 100_000)
		docs := s.month()
		Equal(t, "the sale has none of it", docs[0].Net, billing.Kopecks(kwh*570).String())
		if want == "" {
			Equal(t, "documents", len(docs), "1")
			continue
		}
		Equal(t, "the fine", fmt.Sprintln(docs[1].Kind, docs[1].Account, docs[1].VAT, docs[1].Charge), "fine general 0.00 "+want+"\n")
	}
}

func TestABudgetContractPaidAfterTheFact(t *testing.T) {
	s := newScene(t, "budget", "2025-03")
	s.point(billing.GroupB, nil, 10_000)
	doc := s.settle()
	// 5,000 + 1,000 + 700. Saturday's invoice is received on Monday the 14th, and ten working days follow.
	Equal(t, "invoice", fmt.Sprint(lines(doc), " ", doc.Total, doc.Due), "10000.000 × 6700.00 = 67000.00 80400.00 2025-04-28")
	Equal(t, "prepayments", len(s.plan("2025-02-22 09:00")), "0")

	february := billing.Summary{Kind: billing.Final, Account: billing.EnergyAccount, Month: s.Month - 1, Days: (s.Month - 1).Days(), Total: Money("1000000"), Volume: 292_000_000}
	s.Billed, s.Contract.Budget = []billing.Summary{february}, billing.Budget{Sum: Money("1080400"), Volume: 302_000_000}
	s.settle() // to the last kopeck and kWh
	s.Contract.Budget = billing.Budget{Sum: Money("1020472.01")}
	s.held(billing.NeedsLimit, "1080400.00 UAH, which is 59927.99 beyond its limit_uah")
	Contains(t, s.Contract.BudgetWarning(s.Billed, Date("2025-03-20")), "1000000.00 of its 1020472.01 UAH")
	s.Contract.Budget = billing.Budget{Volume: 301_999_000}
	s.held(billing.NeedsLimit, "1.000 beyond its limit_kwh")

	s.Contract.Term.To, s.Contract.Prolong = Date("2025-02-28"), billing.ProlongedBy(3)
	s.settle() // a new term has the whole limit
	s.Contract.Term.To, s.Contract.Budget = 0, billing.Budget{Sum: Money("5000000")}
	Equal(t, "far from it", s.Contract.BudgetWarning(s.Billed, Date("2025-03-20")), "")
}

func TestGroupBByAResidualProfile(t *testing.T) {
	s := newScene(t, "residual-profile", "2025-04")
	s.point(billing.GroupB, nil, 1000)
	for hour := range s.market(billing.DAM) {
		s.market(billing.DAM)[hour] = []int64{2000_00, 6000_00}[hour%2]
	}
	s.held(billing.NeedsSeries, "the series profile lacks")
	profile := s.own("profile", 1000, 3000)
	// (1 × 2,000 + 3 × 6,000) / 4 + 100 + 700.
	Equal(t, "lines", lines(s.month()[0]), "1000.000 × 5800.00 = 5800.00")
	profile[30] = billing.Missing
	s.held(billing.NeedsSeries, "2025-04-02")
}

func TestCostPlusBuysByTheHourWhereTheSeriesAreGiven(t *testing.T) {
	s := newScene(t, "cost-plus", "2025-04", "k", "1")
	s.SupplierVolume = 720_000_000
	s.point(billing.GroupA, flat(s.Month, 1000), noTotal)
	s.declare(s.Month, flat(s.Month, 1000))
	s.rate("operator_tariff", "2025-01-01..", "8")
	s.rate("bilateral_share", "2025-04-01..", "0.5")
	s.rate("bilateral_price", "2025-04-01..", "4000")
	price := func() billing.Price { return *s.month()[0].Lines[0].Price }
	Equal(t, "by the month: 2,000 + 2,500 + 4 + 700", price(), "5204.00")
	s.own("bilateral_hour_price", 3000_000, 4000_000)
	Equal(t, "hourly prices: 1,750 + 2,500 + 4 + 700", price(), "4954.00")
	s.own("bilateral_hour_share", 1000, 0)
	Equal(t, "hourly shares: 1,500 + 2,500 + 4 + 700", price(), "4704.00")
	s.own("intraday_share", 0, 200)
	s.held(billing.NeedsSeries, "intraday_price")
	s.own("intraday_price", 6000_000)
	Equal(t, "a tenth at 1,000 more", price(), "4804.00")
}

func TestACorrectionKeepsThePreviousPriceThatItsMonthUsed(t *testing.T) {
	s := newScene(t, "budget", "2025-04")
	s.Offer = edited(t, "budget", "formula: dam_average(M)", "formula: previous_price")
	s.point(billing.GroupB, nil, 1000)
	s.Previous = &billing.PreviousPrice{Volume: 1000, Cost: decimal.NewFromInt(4000)}
	final := s.settle()
	s.Earlier, s.Previous = []billing.Summary{final.Summary}, &billing.PreviousPrice{Volume: 1000, Cost: decimal.NewFromInt(4500)}
	Equal(t, "corrections", len(Must(billing.CorrectMonth(s.inputs(), final, true))(t)), "0")
}

func TestALimitHoldsPrepaymentsAndCorrectionsUpwards(t *testing.T) {
	s := newScene(t, "last-months-price", "2025-04")
	s.point(billing.GroupB, nil, 1000)
	s.declareTotal(0, 1001)
	s.Contract.Budget.Volume = 1000_000
	final := s.settle()
	_, err := billing.PlanExtra(s.inputs(), billing.Order{Volume: 1001_000})
	wantHold(t, err, billing.NeedsLimit, "1001.000 kWh")
	planning := s.inputs()
	planning.IssuedAt = Moment("2025-03-22 09:00")
	_, err = billing.Plan(planning)
	wantHold(t, err, billing.NeedsLimit, "1001.000 kWh")

	s.Earlier, s.Readings[0].Totals[0] = []billing.Summary{final.Summary}, 1002_000
	_, err = billing.CorrectMonth(s.inputs(), final, true)
	wantHold(t, err, billing.NeedsLimit, "1002.000 kWh")
	s.Contract.Budget.Volume, s.Readings[0].Totals[0] = 500_000, 900_000
	Equal(t, "one downwards", len(Must(billing.CorrectMonth(s.inputs(), final, true))(t)), "1")
}

func TestAnAmendmentDoesNotChangeWhatWasDeclared(t *testing.T) {
	s := newScene(t, "deviation-fine", "2025-04")
	s.point(billing.GroupB, nil, 144_000)
	s.declare(s.Month, flat(s.Month, 100))
	s.file(billing.Submission{Month: s.Month, Hours: flat(s.Month, 200), ReceivedAt: Moment("2025-03-25 10:00")})
	Equal(t, "(72 − 7.2) MWh × 100", s.month()[1].Total, "6480.00")
}
