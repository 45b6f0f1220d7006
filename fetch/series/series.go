// Package series reads the hourly series that offers name for themselves.
package series

import (
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/market"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
)

// Read returns a file's whole days of the known series. Its rows name their series, or each has a column.
func Read(file fetch.File, known []billing.SeriesName) ([]billing.MarketSeries, error) {
	if len(known) == 0 {
		return nil, file.Refusef("no offer has a series of its own; name it in the offer first, like series: [profile]")
	}
	schema := table.Schema{Kind: "series", Columns: slices.Clone(headings.Series), Shapes: [][]string{{"name", "date", "hour", "value"}}}
	for _, name := range known {
		if _, taken := headings.Find(schema.Columns, string(name)); !taken {
			schema.Columns = append(schema.Columns, headings.Column{Name: string(name)})
			schema.Shapes = append(schema.Shapes, []string{"date", "hour", string(name)})
		}
	}
	days := market.NewDays()
	if err := table.Read(file, schema, func(s *table.Sheet) { readSheet(s, known, days) }); err != nil {
		return nil, err
	}
	all, err := days.Series(file)
	for i := 0; err == nil && i < len(all); i++ {
		err = checkUnit(file, all[i])
	}
	return all, err
}

func readSheet(s *table.Sheet, known []billing.SeriesName, days *market.Days) {
	names, values := s.Col("name"), s.Col("value")
	if names == table.Absent || values == table.Absent {
		var columns []market.Column
		for _, name := range known {
			if c := s.Col(string(name)); c != table.Absent {
				columns = append(columns, market.Column{Series: name, Col: c})
			}
		}
		days.ReadList(s, columns)
		return
	}
	var last billing.SeriesName
	days.ReadNamed(s, func() billing.SeriesName {
		if mergedDown := s.Raw(names) == "" && s.MergesCells() && last != ""; !mergedDown {
			last = table.Parse(s, names, func(text string) (billing.SeriesName, error) { return find(text, known) })
		}
		return last
	}, values)
}

func find(text string, known []billing.SeriesName) (billing.SeriesName, error) {
	var valid []string
	for _, name := range known {
		if strings.EqualFold(text, string(name)) {
			return name, nil
		}
		valid = append(valid, string(name))
	}
	return "", message.Errorf("no offer has this series; %s", suggest.Hint(text, valid))
}

// checkUnit goes by a name's ending, which is all that is known of a series' unit.
func checkUnit(file fetch.File, series billing.MarketSeries) error {
	const one, lowestPeakPrice = 1e9, 30 // one is 1 in billing.OwnDecimals
	var doubt message.Text
	switch peak, name := slices.Max(series.Hours), string(series.Name); {
	case strings.HasSuffix(name, "_price") && peak > 0 && peak < lowestPeakPrice*one:
		doubt = message.New("%s stays below %d in %s, so it looks like UAH per kWh, and prices are per MWh", name, lowestPeakPrice, series.Month)
	case strings.HasSuffix(name, "_share") && peak > one:
		doubt = message.New("%s goes above 1 in %s, so it looks like a percentage, and a half is 0.5", name, series.Month)
	default:
		return nil
	}
	if file.Confirmed {
		file.Warnf("accepted as confirmed: %s", doubt)
		return nil
	}
	return file.Refusef("%s. Correct it, or if it is right, run `rakhunok import` with --confirm", doubt)
}
