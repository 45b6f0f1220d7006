// Package imbalance reads imbalance prices: Ukrenergo's workbook, or our own columns.
package imbalance

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/market"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
)

var series = []billing.SeriesName{billing.Imbalance, billing.SurplusPrice, billing.ShortagePrice}

var schema = table.Schema{
	Kind: "imbalance", Columns: headings.Imbalance,
	Shapes:  [][]string{{"date", "hour", string(billing.Imbalance), string(billing.SurplusPrice), string(billing.ShortagePrice)}},
	Accepts: isUkrenergoHeader,
	Ignored: []string{"РДН"},
}

// isUkrenergoHeader knows the three prices with no headings over the date and the hour before them.
func isUkrenergoHeader(cells []string) bool {
	places := make([]int, len(series))
	for i, name := range series {
		column, _ := headings.Find(headings.Imbalance, string(name))
		places[i] = slices.IndexFunc(cells, column.HasPartIn)
	}
	return slices.Min(places) >= 2 && !slices.ContainsFunc(cells, headings.Hour.Is)
}

// Read returns a file's whole days of the three imbalance prices.
func Read(file fetch.File) ([]billing.MarketSeries, error) {
	days := market.NewDays()
	err := table.Read(file, schema, func(s *table.Sheet) {
		var columns []market.Column
		for _, name := range series {
			columns = append(columns, market.Column{Series: name, Col: s.Col(string(name))})
		}
		if slices.ContainsFunc(columns, func(c market.Column) bool { return c.Col == table.Absent }) {
			s.FailHeaderf("each of the three prices needs a column of its own")
			return
		}
		if s.Named {
			days.ReadList(s, columns)
		} else {
			readUkrenergo(s, columns, days)
		}
		if doubt := doubtOfColumns(s, columns); !doubt.IsZero() {
			s.Alertf("%s", doubt)
		}
	})
	if err != nil {
		return nil, err
	}
	return days.Series(file)
}

// readUkrenergo numbers each day's hours by their order, since clock labels skip and repeat.
func readUkrenergo(s *table.Sheet, columns []market.Column, days *market.Days) {
	first := min(columns[0].Col, columns[1].Col, columns[2].Col)
	if c := dayAheadCol(s); c >= 2 {
		first = min(first, c)
	}
	dateCol, hourCol := first-2, first-1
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
