// Package prices reads tables of hourly market prices: the Market Operator's quarterly CSV, or our own columns.
package prices

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/market"
	"rakhunok/fetch/internal/table"
)

var schema = table.Schema{
	Columns: []table.Column{
		table.Date, table.Hour,
		{Name: "price_uah_mwh", Aliases: []string{"price", "ціна", "ціна рдн", "ціна, грн/МВт·год", "ціна рдн, грн/МВт·год", "середньозважена ціна, грн/МВт·год"}},
		{Name: "volume_mwh", Aliases: []string{"обсяг, МВт·год", "обсяг продажу, МВт·год"}},
		{Name: "idm_price_uah_mwh", Aliases: []string{"ціна вдр", "ціна вдр, грн/МВт·год"}},
		{Name: "lowest", Matches: func(key string) bool { return table.HasWord(key, "мінімальна") }},
	},
	Shapes: [][]string{{"date", "hour", "price_uah_mwh"}, {"date", "hour", "idm_price_uah_mwh"}},
	Ignored: func(key string) bool {
		return table.HasWord(key, "обсяг купівлі", "заявлений", "максимальна", "остання")
	},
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
	series, faults = days.WholeDays(file)
	return series, faults, nil
}

func read(file fetch.File, intraday bool) (*market.Days, error) {
	days := market.NewDays()
	err := table.Read(file, schema, func(s *table.Sheet) {
		price, volume := billing.DAM, billing.DAMVolume
		if intraday || s.Col("lowest") != table.Absent {
			price, volume = billing.IDM, billing.IDMVolume
		}
		days.ReadList(s, slices.DeleteFunc([]market.Column{
			{Series: price, Col: s.Col("price_uah_mwh")},
			{Series: billing.IDM, Col: s.Col("idm_price_uah_mwh")},
			{Series: volume, Col: s.Col("volume_mwh")},
		}, func(c market.Column) bool { return c.Col == table.Absent }))
	})
	return days, err
}
