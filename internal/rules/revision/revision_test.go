package revision_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/revision"
)

var april = Month("2025-04")

// totals takes kWh by the day of April that a part starts on, and by 0 for the whole month.
func totals(kwh map[int]int) billing.Reading {
	r := billing.Reading{Month: april, Totals: map[billing.Date]billing.Energy{}}
	for day, figure := range kwh {
		from := billing.Date(0)
		if day > 0 {
			from = april.First() + billing.Date(day-1)
		}
		r.Totals[from] = billing.Energy(figure * 1000)
	}
	return r
}

func hours(first ...int64) billing.Reading {
	r := billing.Reading{Month: april, Hours: billing.NewHours(april)}
	copy(r.Hours, first)
	return r
}

// period reads "FROM..TO", of which either may be empty.
func period(text string) (days billing.Period) {
	from, to, _ := strings.Cut(text, "..")
	if from != "" {
		days.From = Date("2025-" + from)
	}
	if to != "" {
		days.To = Date("2025-" + to)
	}
	return days
}

func TestMonthlyTotals(t *testing.T) {
	type kwh = map[int]int
	for name, c := range map[string]struct{ old, given, want kwh }{
		"a whole replaces a whole":      {kwh{0: 100}, kwh{0: 150}, kwh{0: 150}},
		"parts are added up":            {kwh{1: 40}, kwh{16: 60}, kwh{1: 40, 16: 60}},
		"a part replaces only itself":   {kwh{1: 40, 16: 60}, kwh{1: 45}, kwh{1: 45, 16: 60}},
		"a whole replaces parts":        {kwh{1: 40, 16: 60}, kwh{0: 150}, kwh{0: 150}},
		"a part drops an earlier whole": {kwh{0: 100}, kwh{16: 60}, kwh{16: 60}},
		"a month is cut anew":           {kwh{1: 40, 16: 60}, kwh{1: 30, 11: 70}, kwh{1: 30, 11: 70}},
	} {
		Equal(t, name, revision.Reading(totals(c.old), totals(c.given)).Totals, fmt.Sprint(totals(c.want).Totals))
	}
}

func TestAReplayLeavesOutOnlyTheWithdrawnSteps(t *testing.T) {
	const none = billing.Missing
	// A file gives two hours, a fetch changes the second, and another file changes the first and adds a third.
	first, last := hours(10, 20), hours(11, none, 30)
	versions := []billing.Reading{first, hours(10, 25), hours(11, 25, 30)}
	for name, c := range map[string]struct {
		first, last *billing.Reading
		want        []int64
	}{
		"both stand":        {&first, &last, []int64{11, 25, 30}},
		"without the last":  {&first, nil, []int64{10, 25, none}},
		"without the first": {nil, &last, []int64{11, 25, 30}},
		"the fetch alone":   {nil, nil, []int64{none, 25, none}},
	} {
		got := revision.Replay(versions, []revision.Step{{Over: 0, Wrote: true, Given: c.first}, {Over: 2, Wrote: true, Given: c.last}})
		Equal(t, name, got.Hours[:3], fmt.Sprint(c.want))
	}
}

func TestATermHoldsUntilALaterMonthStatesItAgain(t *testing.T) {
	var contract billing.Contract
	for _, c := range []struct {
		from        billing.Month
		price, want string // want is for April to July
	}{
		{0, "100", "[100 100 100 100]"},
		{april + 2, "100", "[100 100 100 100]"},
		{april + 1, "200", "[100 200 100 100]"}, // June stated its price, though that changed nothing then
		{0, "50", "[50 200 100 100]"},
		{april + 3, "default", "[50 200 100 0]"},
	} {
		row := revision.TermsRow{From: c.from, Parameters: map[string]*decimal.Decimal{"price": nil}}
		if c.price != "default" {
			row.Parameters["price"] = new(decimal.RequireFromString(c.price))
		}
		revision.Terms(&contract, row, nil)
		var prices []decimal.Decimal
		for month := april; month <= april+3; month++ {
			prices = append(prices, contract.TermsIn(month).Parameters["price"])
		}
		Equal(t, fmt.Sprint(c.price, " from ", c.from), prices, c.want)
	}
}

func TestOnlyTheNamedFieldsOfAContractAreRestored(t *testing.T) {
	old := billing.Contract{Consumer: billing.Party{Name: "Альфа", Address: "Київ"}}
	revised := billing.Contract{Consumer: billing.Party{Name: "Бета", Address: "Львів"}, Term: period("..06-30"), Terms: []billing.Terms{{Offer: "all-in"}}}
	Equal(t, "changed", revision.ChangedFields(old, revised), "[name address end terms]")
	Equal(t, "left", revision.ChangedFields(old, revision.Restore(revised, old, []string{"name", "end", "terms"})), "[address]")
}

func TestAPointsRowChangesOnlyItsDays(t *testing.T) {
	contracts := billing.IndexContracts([]billing.Contract{{ID: "1", Term: period("01-01..")}, {ID: "2", Term: period("01-01..")}})
	stored := []billing.Point{{Contract: "1", VoltageClass: "2", Days: period("04-01..")}}
	for name, c := range map[string]struct {
		contract          billing.ContractID
		days, class, want string
	}{
		"a class from a day":         {"1", "04-16..", "1", "[1 04-01..04-15 2] [1 04-16.. 1]"},
		"a class for some days":      {"1", "04-10..04-20", "1", "[1 04-01..04-09 2] [1 04-10..04-20 1] [1 04-21.. 2]"},
		"an end alone":               {"1", "..04-20", "", "[1 04-01..04-20 2]"},
		"a start alone":              {"1", "04-16..", "", "[1 04-16.. 2]"},
		"the row again with an end":  {"1", "04-01..04-20", "2", "[1 04-01..04-20 2]"},
		"the row with a later start": {"1", "04-16..", "2", "[1 04-01.. 2]"},
		"a handover":                 {"2", "04-16..", "2", "[1 04-01..04-15 2] [2 04-16.. 2]"},
	} {
		days := period(c.days)
		row := revision.PointRow{Contract: c.contract, Days: days, NamesStart: days.From != 0, NamesEnd: days.To != 0}
		if c.class != "" {
			row.Set = func(p *billing.Point) { p.VoltageClass = c.class }
		}
		holders := revision.NewHolders(stored, []revision.PointRow{row}, contracts)
		holders.Apply(row)
		var got []string
		for _, p := range holders.Points() {
			got = append(got, fmt.Sprintf("[%s %s %s]", p.Contract, strings.ReplaceAll(p.Days.String(), "2025-", ""), p.VoltageClass))
		}
		Equal(t, name, strings.Join(got, " "), c.want)
	}
}

func TestTheNewestRateWinsOnItsDays(t *testing.T) {
	rate := func(days string, value int64) billing.Rate {
		return billing.Rate{Name: "transmission", Days: period(days), Value: decimal.NewFromInt(value), Origin: billing.Imported}
	}
	stored := []billing.Rate{rate("01-01..", 700)}
	for name, c := range map[string]struct {
		file []billing.Rate
		want string // how many rows are stored, and the values on 9, 10, 20 and 21 March
	}{
		"a repeat":                      {stored, "0 [700 700 700 700]"},
		"an exception":                  {[]billing.Rate{rate("03-10..03-20", 800)}, "1 [700 800 800 700]"},
		"the later start wins":          {[]billing.Rate{rate("03-20..03-31", 900), rate("03-01..03-31", 800)}, "2 [800 800 900 900]"},
		"an open row stops at the next": {[]billing.Rate{rate("03-01..", 750), rate("03-10..03-20", 800)}, "2 [750 800 800 700]"},
	} {
		fresh := revision.FreshRates(revision.RatesOfFile(c.file, stored), stored)
		var values []decimal.Decimal
		for _, day := range []string{"09", "10", "20", "21"} {
			row, _ := billing.NewRates(slices.Concat(stored, fresh)).On("transmission", "", Date("2025-03-"+day))
			values = append(values, row.Value)
		}
		Equal(t, name, fmt.Sprint(len(fresh), values), c.want)
	}
}

func TestAnOpeningReplacesThatOfItsInvoiceOrDay(t *testing.T) {
	debt := func(day, amount, number string) billing.Entry {
		return billing.Entry{ID: 1, Kind: billing.OpeningDebt, Contract: "1", Date: Date("2025-03-" + day), Amount: Money(amount), OldNumber: number}
	}
	reversed := debt("31", "500", "")
	reversed.Reversed = Date("2025-04-02")
	for name, c := range map[string]struct {
		old, row billing.Entry
		want     string
	}{
		"a repeat":         {debt("31", "500", ""), debt("31", "500", ""), ""},
		"another sum":      {debt("31", "500", ""), debt("31", "600", ""), "reversal 31 500.00; opening-debt 31 600.00; "},
		"zero clears it":   {debt("31", "500", ""), debt("31", "0", ""), "reversal 31 500.00; "},
		"another day":      {debt("31", "500", ""), debt("20", "600", ""), "opening-debt 20 600.00; "},
		"the same invoice": {debt("31", "500", "77"), debt("20", "600", "77"), "reversal 31 500.00; opening-debt 20 600.00; "},
		"another invoice":  {debt("31", "500", "77"), debt("31", "500", "78"), "opening-debt 31 500.00; "},
		"reversed by hand": {reversed, debt("31", "500", ""), ""},
	} {
		got := ""
		for _, e := range revision.Openings([]billing.Entry{c.old}, []billing.Entry{c.row}).Entries {
			got += fmt.Sprintf("%s %s %s; ", e.Kind, strings.TrimPrefix(e.Date.String(), "2025-03-"), e.Amount)
		}
		Equal(t, name, got, c.want)
	}
}
