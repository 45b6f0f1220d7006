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
func Read(file fetch.File) ([]billing.MarketSeries, error) { return read(file, false) }

// ReadIntraday is Read for a file that is known to be the intraday market's.
func ReadIntraday(file fetch.File) ([]billing.MarketSeries, error) { return read(file, true) }

func read(file fetch.File, intraday bool) ([]billing.MarketSeries, error) {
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
	if err != nil {
		return nil, err
	}
	return days.Series(file)
}
