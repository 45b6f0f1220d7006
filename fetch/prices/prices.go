// Package prices reads tables of hourly market prices: the Market Operator's quarterly CSV,
// its daily and monthly downloads, or our own columns.
package prices

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/energy"
	"rakhunok/fetch/internal/market"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

var schema = table.Schema{
	Kind: "prices", Columns: headings.Prices,
	Shapes: [][]string{{"date", "hour", "price_uah_mwh"}, {"date", "hour", "idm_price_uah_mwh"}, {"hour", "price_uah_mwh"}, {"date", "price_uah_mwh"}},
	Accepts: func(header []string) bool {
		_, _, hours := energy.HoursAcross(header)
		return hours > 0
	},
	Ignored: []string{"обсяг купівлі", "заявлений", "максимальна", "остання"},
}

// Read returns a file's whole days of prices, and of traded volumes where it has them.
// The Market Operator's intraday file is known by its column of lowest prices.
func Read(file fetch.File) ([]billing.MarketSeries, error) {
	days, err := read(file, false)
	if err != nil {
		return nil, err
	}
	return days.Series(file)
}

// ReadWholeDays is Read, but leaves out and names the days that lack hours.
func ReadWholeDays(file fetch.File, intraday bool) (series []billing.MarketSeries, faults []string, err error) {
	days, err := read(file, intraday)
	if err != nil {
		return nil, nil, err
	}
	series, told := days.WholeDays(file)
	return series, message.English(told), nil
}

func read(file fetch.File, intraday bool) (*market.Days, error) {
	days := market.NewDays()
	name := baseName(file)
	err := table.Read(file, schema, func(s *table.Sheet) {
		switch firstDate, _ := table.CutMoment(s.FirstValue(s.Col("hour"))); {
		case !s.Named:
			readMonth(s, name, days)
		case s.Col("date") == table.Absent && !table.LooksLikeDate(firstDate):
			readDay(s, name, columnsOf(s, intraday || marketIn(name) == billing.IDM), days)
		default:
			days.ReadList(s, columnsOf(s, intraday))
		}
	})
	return days, err
}

func columnsOf(s *table.Sheet, intraday bool) []market.Column {
	price, volume := billing.DAM, billing.DAMVolume
	if intraday || s.Col("lowest") != table.Absent {
		price, volume = billing.IDM, billing.IDMVolume
	}
	return slices.DeleteFunc([]market.Column{
		{Series: price, Col: s.Col("price_uah_mwh")},
		{Series: billing.IDM, Col: s.Col("idm_price_uah_mwh")},
		{Series: volume, Col: s.Col("volume_mwh")},
	}, func(c market.Column) bool { return c.Col == table.Absent })
}
