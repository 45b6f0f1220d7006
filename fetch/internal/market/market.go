// Package market gathers the market's hourly series from tables, a whole day at a time.
package market

import (
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
)

// Bounds far above any price cap or traded volume; they catch a wrong unit or column.
const (
	MaxPriceKopecks = 1_000_000_00
	maxVolumeKWh    = 1_000_000_000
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

// ReadList reads a sheet with a row for each date and hour.
func (d *Days) ReadList(s *table.Sheet, columns []Column) {
	dateCol, hourCol := s.Col("date"), s.Col("hour")
	var day billing.Date
	var dayText string // a day's hours come together, so its date is read once
	for s.Next() {
		if s.CutShort(table.Col(len(s.Header) - 1)) {
			s.FailRowf("the row has fewer cells than the header; the file may be cut short, so get it again")
			continue
		}
		ok := true
		if text := s.Raw(dateCol); day == 0 || text != dayText {
			day, ok = s.Date(dateCol)
			dayText = strings.Clone(text)
		}
		slot := table.Parse(s, hourCol, table.ParseSlot)
		if !ok || !s.RowOK() {
			continue
		}
		place, ok := slot.Place(day.Hours())
		if !ok || slot.PerHour > 1 {
			s.Failf(hourCol, "%s", table.NoSuchHour(day))
			continue
		}
		first := d.Day(columns[0].Series, day)
		if slot.Repeats(day.Hours()) && first[place] != billing.Missing {
			place++
		}
		if first[place] != billing.Missing {
			s.Failf(hourCol, "this hour of %s is given twice; keep one row", day)
			continue
		}
		d.ReadHour(s, columns, day, place)
	}
}

// ReadHour takes the row's figures as an hour of a day. Only a volume may be left empty.
func (d *Days) ReadHour(s *table.Sheet, columns []Column, day billing.Date, place int) {
	for _, column := range columns {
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

// Series returns what was collected, or refuses a day with only some of its hours.
// Versions are left for the store to give.
func (d *Days) Series(file fetch.File) ([]billing.MarketSeries, error) {
	series, faults := d.WholeDays(file)
	var refusal fetch.Refusal
	for i := 0; i < len(faults) && !refusal.More; i++ {
		refusal.Add(faults[i])
	}
	return series, refusal.Err()
}

// WholeDays is Series, but leaves such days out and names them.
func (d *Days) WholeDays(file fetch.File) (series []billing.MarketSeries, faults []string) {
	for _, day := range slices.Sorted(maps.Keys(d.seen)) {
		names := d.seen[day]
		i := slices.IndexFunc(names, func(name billing.SeriesName) bool { return slices.Contains(d.Day(name, day), billing.Missing) })
		if i < 0 {
			continue
		}
		gaps := d.hours[key{names[i], day.Month()}].Gaps(billing.Period{From: day, To: day})
		faults = append(faults, file.Refusef("%s lacks %s; a day needs all its %d hours", names[i], gaps, day.Hours()).Error())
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
