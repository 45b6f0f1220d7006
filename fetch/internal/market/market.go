// Package market gathers the market's hourly series from tables, a whole day at a time.
package market

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/text/message"
)

// Bounds far above any price cap or traded volume; they catch a wrong unit or column.
const (
	MaxPriceKopecks = 1_000_000_00
	maxVolumeKWh    = 1_000_000_000
	maxOwnCount     = 1e17 // 100 million, in an own series' decimals
)

// Column is where a sheet holds a series.
type Column struct {
	Series billing.SeriesName
	Col    table.Col
}

type key struct {
	name  billing.SeriesName
	month billing.Month
}

// Days collects series by day.
type Days struct {
	hours map[key]billing.Hours
	seen  map[billing.Date][]billing.SeriesName
}

// NewDays returns an empty collection.
func NewDays() *Days {
	return &Days{hours: map[key]billing.Hours{}, seen: map[billing.Date][]billing.SeriesName{}}
}

// Day returns a day's hours of a series, to be filled in.
func (d *Days) Day(name billing.SeriesName, day billing.Date) billing.Hours {
	k := key{name, day.Month()}
	if d.hours[k] == nil {
		d.hours[k] = billing.NewHours(k.month)
	}
	if !slices.Contains(d.seen[day], name) {
		d.seen[day] = append(d.seen[day], name)
	}
	first := day.FirstHour()
	return d.hours[k][first : first+day.Hours()]
}

// ReadHour takes the row's figures as an hour of a day. Only a volume may be left empty.
func (d *Days) ReadHour(s *table.Sheet, columns []Column, day billing.Date, place int) {
	for _, column := range columns {
		if column.Series.IsOwn() {
			d.Day(column.Series, day)[place] = readOwn(s, column.Col)
			continue
		}
		decimals, least, most := 2, int64(-MaxPriceKopecks), int64(MaxPriceKopecks)
		if column.Series.IsVolume() {
			decimals, least, most = 3, 0, maxVolumeKWh
			if s.Raw(column.Col) == "" {
				continue
			}
		}
		value, ok := s.Scaled(column.Col, decimals)
		if ok && (value < least || value > most) {
			s.Failf(column.Col, "no market has such a figure; prices are in UAH/MWh and volumes in MWh")
		}
		d.Day(column.Series, day)[place] = value
	}
}

func readOwn(s *table.Sheet, c table.Col) int64 {
	value, ok := s.Scaled(c, billing.OwnDecimals)
	if ok && (value < -maxOwnCount || value > maxOwnCount) {
		s.Failf(c, "a series holds figures up to 100,000,000; check the unit")
	}
	return value
}

// Series returns what was collected, or refuses a day with only some of its hours.
// Versions are left for the store to give.
func (d *Days) Series(file fetch.File) ([]billing.MarketSeries, error) {
	series, faults := d.WholeDays(file)
	var refusal fetch.Refusal
	for i := 0; i < len(faults) && !refusal.More; i++ {
		refusal.Tell(faults[i])
	}
	return series, refusal.Err()
}

// WholeDays is Series, but leaves such days out and names them.
func (d *Days) WholeDays(file fetch.File) (series []billing.MarketSeries, faults []message.Text) {
	for _, day := range slices.Sorted(maps.Keys(d.seen)) {
		names := d.seen[day]
		i := slices.IndexFunc(names, func(name billing.SeriesName) bool { return slices.Contains(d.Day(name, day), billing.Missing) })
		if i < 0 {
			continue
		}
		gaps := d.hours[key{names[i], day.Month()}].TellGaps(billing.Period{From: day, To: day})
		faults = append(faults, message.Of(file.Refusef("%s lacks %s; a day needs all its %d hours", names[i], gaps, day.Hours())))
		for _, name := range names {
			copy(d.Day(name, day), billing.NewHours(day.Month()))
		}
	}
	for k, hours := range d.hours {
		series = append(series, billing.MarketSeries{Name: k.name, Month: k.month, Hours: hours})
	}
	slices.SortFunc(series, billing.MarketSeries.Compare)
	return series, faults
}
