package billing_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/configs"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

func TestMain(m *testing.M) {
	Seed()
	os.Exit(m.Run())
}

// offers are those that ship and those of the docs.
var offers = sync.OnceValue(func() billing.Offers {
	shipped, _ := filepath.Glob("../configs/offers/*.yaml")
	examples, _ := filepath.Glob("../docs/examples/*.yaml")
	all := billing.Offers{}
	for _, path := range append(shipped, examples...) {
		text, err := os.ReadFile(path)
		name := billing.OfferName(strings.TrimSuffix(filepath.Base(path), ".yaml"))
		if err == nil {
			all[name], err = billing.ParseOffer(name, path, string(text))
		}
		if err != nil {
			panic(err)
		}
	}
	return all
})

// edited returns an offer with one piece of its text replaced.
func edited(t *testing.T, name billing.OfferName, old, replacement string) *billing.Offer {
	t.Helper()
	Contains(t, offers()[name].Text(), old)
	return Must(billing.ParseOffer(name, "edited.yaml", strings.Replace(offers()[name].Text(), old, replacement, 1)))(t)
}

var publicRates = sync.OnceValue(func() []billing.Rate {
	rates, err := configs.PublicRates()
	if err != nil {
		panic(err)
	}
	return rates
})

// scene is a contract-month with round figures, so that a test can write its arithmetic out.
// Day-ahead is 5000 in every hour, imbalance 6000, surplus 4000, shortage 7000, and transmission 700.
type scene struct {
	billing.Inputs
	t      *testing.T
	rows   []billing.Rate
	series []billing.MarketSeries
}

func newScene(t *testing.T, offer billing.OfferName, month string, parameters ...string) *scene {
	s := &scene{t: t}
	s.Month, s.Offer = Month(month), offers()[offer]
	s.IssuedAt = s.Offer.SettledOn(s.Month, s.Calendar).At(9, 0)
	terms := billing.Terms{Offer: offer, Parameters: map[string]decimal.Decimal{}}
	for pair := range slices.Chunk(parameters, 2) {
		terms.Parameters[pair[0]] = decimal.RequireFromString(pair[1])
	}
	s.Contract = billing.Contract{ID: "1", Term: billing.Period{From: Date("2020-01-01")}, Terms: []billing.Terms{terms}}
	for _, m := range []billing.Month{s.Month - 1, s.Month} {
		for name, value := range map[billing.SeriesName]int64{
			billing.DAM: 5000_00, billing.DAMVolume: 1000_000, billing.Imbalance: 6000_00, billing.SurplusPrice: 4000_00, billing.ShortagePrice: 7000_00,
		} {
			s.series = append(s.series, billing.MarketSeries{Name: name, Month: m, Version: 1, Hours: slices.Repeat(billing.Hours{value}, m.Hours())})
		}
	}
	for name, value := range map[string]string{
		"transmission": "700", "regulatory_factor": "1", "operator_tariff": "0", "operator_fee": "0", "distribution:d:1": "400", "distribution:d:2": "2000",
	} {
		s.rate(name, "2020-01-01..", value)
	}
	return s
}

func rate(name, days, value string) billing.Rate {
	period, err := billing.ParsePeriod(days)
	if err == nil {
		period, err = billing.RateName(name).Cover(period)
	}
	if err != nil {
		panic(err)
	}
	return billing.Rate{Name: billing.RateName(name), Days: period, Value: decimal.RequireFromString(value), Origin: billing.Imported}
}

func (s *scene) rate(name, days, value string) { s.rows = append(s.rows, rate(name, days, value)) }

// market returns a series of the month billed, to be changed in place.
func (s *scene) market(name billing.SeriesName) billing.Hours {
	return s.series[slices.IndexFunc(s.series, func(m billing.MarketSeries) bool { return m.Name == name && m.Month == s.Month })].Hours
}

func flat(month billing.Month, kwh int64) billing.Hours {
	return slices.Repeat(billing.Hours{kwh * 1000}, month.Hours())
}

const noTotal = -1

// point adds a point of class 1 with the given hours, which may be nil, and monthly total.
func (s *scene) point(group billing.Group, hours billing.Hours, totalKWh int64) {
	eic := sample.EIC(len(s.Points) + 1)
	s.Points = append(s.Points, billing.Point{EIC: eic, Contract: "1", Group: group, DSO: "d", VoltageClass: "1"})
	reading := billing.Reading{EIC: eic, Month: s.Month, Version: 1, Hours: hours}
	if totalKWh != noTotal {
		reading.Totals = map[billing.Date]billing.Energy{0: billing.Energy(totalKWh * 1000)}
	}
	s.Readings = append(s.Readings, reading)
}

func (s *scene) file(submission billing.Submission) billing.Filing {
	filing := Must(s.Offer.File(s.Contract, submission, s.Calendar))(s.t)
	filing.Version = len(s.Filings) + 1
	s.Filings = append(s.Filings, filing)
	return filing
}

func (s *scene) declare(month billing.Month, hours billing.Hours) {
	s.file(billing.Submission{Month: month, Hours: hours, ReceivedAt: (month - 1).First().At(10, 0)})
}

func (s *scene) inputs() billing.Inputs {
	in := s.Inputs
	in.Rates, in.Market, in.Points = billing.NewRates(s.rows), billing.NewMarket(s.series), slices.Clone(in.Points)
	for i := range in.Points {
		in.Points[i] = in.Points[i].Within(in.Contract.Supplied())
	}
	return in
}

// settle also checks that the document can be worked out again from what it kept.
func (s *scene) settle() billing.Document {
	s.t.Helper()
	doc := Must(billing.Settle(s.inputs()))(s.t)
	NoError(s.t, doc.Verify())
	return doc
}

func (s *scene) plan(at string) []billing.Document {
	s.t.Helper()
	in := s.inputs()
	in.IssuedAt = Moment(at)
	docs := Must(billing.Plan(in))(s.t)
	for _, doc := range docs {
		NoError(s.t, doc.Verify())
	}
	return docs
}

// held checks why the month is held, and returns the figure that an approval must name.
func (s *scene) held(cause billing.Cause, parts ...string) string {
	s.t.Helper()
	_, err := billing.Settle(s.inputs())
	return wantHold(s.t, err, cause, parts...)
}

func wantHold(t *testing.T, err error, cause billing.Cause, parts ...string) string {
	t.Helper()
	hold, ok := errors.AsType[*billing.Hold](err)
	if !ok || hold.Cause != cause {
		t.Fatalf("got %#v, want a hold for %s", err, cause)
	}
	Contains(t, hold.Reason, parts...)
	return hold.Figure
}

// lines writes "kWh × price = amount" for each line.
func lines(doc billing.Document) string {
	var parts []string
	for _, line := range doc.Lines {
		if line.IsCharge() {
			parts = append(parts, "charge "+line.Amount.String())
			continue
		}
		parts = append(parts, line.Volume.String()+" × "+line.Price.String()+" = "+line.Amount.String())
	}
	return strings.Join(parts, "; ")
}

// month returns the sale with what comes beside it, each worked out again from what it kept.
func (s *scene) month() []billing.Document {
	s.t.Helper()
	docs := Must(billing.SettleMonth(s.inputs()))(s.t)
	for _, doc := range docs {
		NoError(s.t, doc.Verify())
		Equal(s.t, "worksheets", len(Must(doc.Worksheets())(s.t)), fmt.Sprint(len(doc.Lines)))
	}
	return docs
}

// own adds a series of the offer's own, whose figures repeat through the month. They are given in thousandths.
func (s *scene) own(name billing.SeriesName, thousandths ...int64) billing.Hours {
	hours := make(billing.Hours, s.Month.Hours())
	for i := range hours {
		hours[i] = thousandths[i%len(thousandths)] * 1e6
	}
	s.series = append(s.series, billing.MarketSeries{Name: name, Month: s.Month, Version: 1, Hours: hours})
	return hours
}

// declareTotal files a monthly figure in time, for one of the points, or with 0 for the whole contract.
func (s *scene) declareTotal(point int, kwh billing.Energy) {
	submission := billing.Submission{Month: s.Month, Total: kwh * 1000, ReceivedAt: (s.Month - 1).First().At(10, len(s.Filings)), SiteDays: s.Month.Days()}
	if point > 0 {
		submission.Site = &billing.Site{Name: fmt.Sprint("point ", point), Points: []billing.EIC{sample.EIC(point)}}
		for _, other := range s.Points {
			if other.EIC != sample.EIC(point) {
				submission.Site.Others = append(submission.Site.Others, other.EIC)
			}
		}
	}
	s.file(submission)
}
