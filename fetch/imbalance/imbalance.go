// Package imbalance reads imbalance prices: Ukrenergo's workbook, or our own columns.
package imbalance

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/market"
	"rakhunok/fetch/internal/table"
)

var series = []billing.SeriesName{billing.Imbalance, billing.SurplusPrice, billing.ShortagePrice}

func hasWord(words ...string) func(string) bool {
	return func(key string) bool { return table.HasWord(key, words...) }
}

// Ukrenergo's positive imbalance is energy bought and not used.
var (
	settlement = hasWord("IMSP", "фактична ціна небалансу")
	surplus    = hasWord("позитивн", "positive")
	shortage   = hasWord("негативн", "negative")

	schema = table.Schema{
		Columns: []table.Column{
			table.Date, table.Hour,
			{Name: string(billing.Imbalance), Matches: settlement},
			{Name: string(billing.SurplusPrice), Matches: surplus},
			{Name: string(billing.ShortagePrice), Matches: shortage},
		},
		Shapes:  [][]string{{"date", "hour", string(billing.Imbalance), string(billing.SurplusPrice), string(billing.ShortagePrice)}},
		Accepts: isUkrenergoHeader,
	}
)

// isUkrenergoHeader knows the three prices with no headings over the date and the hour before them.
func isUkrenergoHeader(cells []string) bool {
	at := func(matches func(string) bool) int {
		return slices.IndexFunc(cells, func(cell string) bool { return matches(table.Key(cell)) })
	}
	first := at(settlement)
	return first >= 2 && at(surplus) > first && at(shortage) > first && !slices.ContainsFunc(cells, table.Hour.Is)
}

// Read returns a file's whole days of the three imbalance prices.
func Read(file fetch.File) ([]billing.MarketSeries, error) {
	days := market.NewDays()
	err := table.Read(file, schema, func(s *table.Sheet) {
		var columns []market.Column
		for _, name := range series {
			columns = append(columns, market.Column{Series: name, Col: s.Col(string(name))})
		}
		if s.Named {
			days.ReadList(s, columns)
		} else {
			readUkrenergo(s, columns, days)
		}
	})
	if err != nil {
		return nil, err
	}
	return days.Series(file)
}

// readUkrenergo numbers each day's hours by their order, since clock labels skip and repeat.
func readUkrenergo(s *table.Sheet, columns []market.Column, days *market.Days) {
	dateCol, hourCol := columns[0].Col-2, columns[0].Col-1
	var day billing.Date
	place := 0
	for s.Next() {
		if s.Raw(dateCol) != "" {
			if next, ok := s.Date(dateCol); next != day {
				day, place = next, 0
				if ok && days.Day(billing.Imbalance, day)[0] != billing.Missing {
					s.Failf(dateCol, "the day is given twice; keep one")
				}
			}
		}
		priceless := !slices.ContainsFunc(columns, func(c market.Column) bool { return s.Raw(c.Col) != "" })
		switch {
		case day == 0 && (s.Raw(hourCol) == "" || !s.RowOK()): // the rest of the heading, or a bad date
		case priceless && (s.Raw(hourCol) == "" || day.Hours() < 24 && place == table.ClockChangeHour):
		case day == 0:
			s.Failf(dateCol, "write the date in each day's first row")
		case place >= day.Hours():
			s.Failf(hourCol, "%s", table.NoSuchHour(day))
		default:
			days.ReadHour(s, columns, day, place)
			place++
		}
	}
}
