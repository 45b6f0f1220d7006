package billing

import (
	"time"
	_ "time/tzdata" // a server may have no zone files

	"rakhunok/internal/text/message"
)

const (
	secondsInDay = 24 * 60 * 60
	firstYear    = 1990
	lastYear     = 2200
)

var kyiv = func() *time.Location {
	zone, err := time.LoadLocation("Europe/Kyiv")
	if err != nil {
		panic(err) // the zone data is embedded
	}
	return zone
}()

// Kyiv returns the zone of every date and hour.
func Kyiv() *time.Location { return kyiv }

// Date is a day in Kyiv. The zero Date means no date.
type Date int32

// NewDate returns the given day, or false when the calendar has no such day.
func NewDate(year int, month time.Month, day int) (Date, bool) {
	d := dateFrom(year, month, day)
	y, m, dd := d.utc().Date()
	return d, y == year && m == month && dd == day && year >= firstYear && year <= lastYear
}

func dateFrom(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsInDay)
}

// DateOf returns the day in Kyiv at moment t.
func DateOf(t time.Time) Date { return dateFrom(t.In(kyiv).Date()) }

func (d Date) utc() time.Time { return time.Unix(int64(d)*secondsInDay, 0).UTC() }

// Year returns the date's year.
func (d Date) Year() int { return d.utc().Year() }

// Day returns the day of the month.
func (d Date) Day() int { return d.utc().Day() }

// Month returns the month that holds d.
func (d Date) Month() Month {
	year, month, _ := d.utc().Date()
	return Month(year*12 + int(month) - 1)
}

// At returns the moment of d at a time on the clock.
func (d Date) At(hour, minute int) time.Time {
	year, month, day := d.utc().Date()
	return time.Date(year, month, day, hour, minute, 0, 0, kyiv)
}

// Hours returns the length of the day: 23, 24 or 25.
func (d Date) Hours() int { return hoursBetween(d, d+1) }

// FirstHour returns the place of the day's first hour among the hours of its month, from 0.
func (d Date) FirstHour() int { return hoursBetween(d.Month().First(), d) }

func hoursBetween(from, to Date) int { return int(to.At(0, 0).Sub(from.At(0, 0)) / time.Hour) }

// addMonths keeps the day number, or takes the last day of a shorter month.
func (d Date) addMonths(months int) Date { return (d.Month() + Month(months)).Day(d.Day()) }

// Format writes the date in a layout of the time package.
func (d Date) Format(layout string) string { return d.utc().Format(layout) }

// String returns YYYY-MM-DD, or "" for no date.
func (d Date) String() string { return string(d.text()) }

func (d Date) text() []byte {
	if d == 0 {
		return nil
	}
	year, month, day := d.utc().Date()
	return appendPadded(append(yearAndMonth(year, month), '-'), uint64(day), 2)
}

func yearAndMonth(year int, month time.Month) []byte {
	text := appendPadded(make([]byte, 0, len(time.DateOnly)), uint64(year), 4)
	return appendPadded(append(text, '-'), uint64(month), 2)
}

// MarshalText writes YYYY-MM-DD.
func (d Date) MarshalText() ([]byte, error) { return d.text(), nil }

// UnmarshalText reads YYYY-MM-DD. Empty text is no date.
func (d *Date) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*d = 0
		return nil
	}
	date, ok := parseDate(text)
	if !ok {
		return message.Errorf("%q is not a date; write it like 2025-03-31", text)
	}
	*d = date
	return nil
}

func parseDate(text []byte) (Date, bool) {
	if len(text) != len(time.DateOnly) || text[4] != '-' || text[7] != '-' {
		return 0, false
	}
	year, hasYear := parseDigits(text[:4])
	month, hasMonth := parseDigits(text[5:7])
	day, hasDay := parseDigits(text[8:])
	date, exists := NewDate(int(year), time.Month(month), int(day))
	return date, hasYear && hasMonth && hasDay && exists
}

// Month is a calendar month. Adding 1 gives the next. The zero Month means no month.
type Month int32

// Year returns the month's year.
func (m Month) Year() int { return int(m) / 12 }

// OfYear returns January to December.
func (m Month) OfYear() time.Month { return time.Month(m%12 + 1) }

// First returns the month's first day.
func (m Month) First() Date { return dateFrom(m.Year(), m.OfYear(), 1) }

// Last returns the month's last day.
func (m Month) Last() Date { return (m + 1).First() - 1 }

// Day returns day number n, or the last day of a shorter month.
func (m Month) Day(n int) Date { return min(m.First()+Date(n-1), m.Last()) }

// Days returns the whole month as a period.
func (m Month) Days() Period { return Period{From: m.First(), To: m.Last()} }

// Hours returns the length of the month: March has 743 and October 745.
func (m Month) Hours() int { return hoursBetween(m.First(), m.Last()+1) }

// Hour returns the day and the hour number, from 1, of the month's hour at index.
func (m Month) Hour(index int) (Date, int) {
	day := DateOf(m.hourStart(index))
	return day, index - day.FirstHour() + 1
}

func (m Month) hourStart(index int) time.Time {
	return m.First().At(0, 0).Add(time.Duration(index) * time.Hour)
}

// String returns YYYY-MM, or "" for no month.
func (m Month) String() string {
	if m == 0 {
		return ""
	}
	return string(yearAndMonth(m.Year(), m.OfYear()))
}

// MarshalText writes YYYY-MM.
func (m Month) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads YYYY-MM. Empty text is no month.
func (m *Month) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*m = 0
		return nil
	}
	first, ok := parseDate([]byte(string(text) + "-01"))
	if !ok {
		return message.Errorf("%q is not a month; write it like 2025-03", text)
	}
	*m = first.Month()
	return nil
}
