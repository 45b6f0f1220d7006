package market

import (
	"cmp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
)

// list is the state of reading a row for each hour.
type list struct {
	*table.Sheet
	dateCol, hourCol table.Col // the same where one cell has both
	storedTimes      bool

	date     billing.Date // of the row
	dateText string       // a day's hours come together, so its date is read once

	// Times alone, and any label of the clock on a day when it changes, are numbered by their order.
	day     billing.Date
	next    int
	areEnds bool
}

// ReadList reads a sheet with a row for each date and hour.
func (d *Days) ReadList(s *table.Sheet, columns []Column) { d.ReadDay(s, columns, 0) }

// ReadDay is ReadList for a sheet that has no dates, and is all of one day.
func (d *Days) ReadDay(s *table.Sheet, columns []Column, day billing.Date) {
	l := newList(s, day)
	for s.Next() {
		d.readRow(l, columns)
	}
}

// ReadNamed reads a sheet whose rows name their series. name records a fault for a row that has none.
func (d *Days) ReadNamed(s *table.Sheet, name func() billing.SeriesName, values table.Col) {
	fresh, lists := newList(s, 0), map[billing.SeriesName]*list{} // each counts its own hours, as their rows may alternate
	for s.Next() {
		series := name()
		if !s.RowOK() {
			continue
		}
		if lists[series] == nil {
			lists[series] = new(*fresh)
		}
		d.readRow(lists[series], []Column{{Series: series, Col: values}})
	}
}

func newList(s *table.Sheet, day billing.Date) *list {
	l := &list{Sheet: s, dateCol: s.Col("date"), hourCol: s.Col("hour"), date: day}
	if l.hourCol == table.Absent {
		l.hourCol = l.dateCol
	}
	if l.dateCol == table.Absent && day == 0 {
		l.dateCol = l.hourCol
	}
	l.storedTimes = slices.ContainsFunc(s.FirstValues(l.hourCol), table.IsStoredTime)
	return l
}

func (d *Days) readRow(l *list, columns []Column) {
	if l.CutShort(table.Col(len(l.Header) - 1)) {
		l.FailRowf("the row has fewer cells than the header; the file may be cut short, so get it again")
		return
	}
	l.readDate()
	if !l.RowOK() || l.Raw(columns[0].Col) == "" && l.date.Hours() < 24 { // or the place of the hour that spring lacks
		return
	}
	switch day, place := l.place(); {
	case !l.RowOK():
	case d.Day(columns[0].Series, day)[place] != billing.Missing:
		l.Failf(l.hourCol, "this hour of %s is given twice; keep one row", day)
	default:
		d.ReadHour(l.Sheet, columns, day, place)
	}
}

func (l *list) readDate() {
	text := l.Raw(l.dateCol)
	if l.dateCol == table.Absent || l.date != 0 && (text == l.dateText || text == "" && l.MergesCells()) {
		return
	}
	withoutTime, _ := table.CutMoment(l.Text(l.dateCol))
	var err error
	if l.date, err = l.ParseDate(withoutTime); err != nil {
		l.Failf(l.dateCol, "%s", err)
	}
	l.dateText = strings.Clone(text)
}

func (l *list) label() string {
	text := l.Text(l.hourCol)
	switch _, clock := table.CutMoment(text); {
	case clock != "":
		return clock
	case l.dateCol == l.hourCol: // many programs leave midnight out
		return table.ClockText(0)
	case l.storedTimes:
		return table.ShownTime(text)
	}
	return text
}

// place returns the row's day and its hour's order in it.
func (l *list) place() (billing.Date, int) {
	label := l.label()
	if minutes, isTimeAlone := table.ParseClock(label); isTimeAlone && minutes%60 == 0 {
		return l.placeTime(minutes / 60)
	}
	slot, err := table.ParseSlot(label)
	place, exists := slot.Place(l.date.Hours())
	switch {
	case err != nil:
		l.Failf(l.hourCol, "%s", err)
	case slot.PerHour == 1 && l.date.Hours() != 24:
		return l.date, l.placeInOrder(l.date, slot.Index)
	case !exists || slot.PerHour > 1:
		l.Failf(l.hourCol, "%s", table.NoSuchHour(l.date))
	}
	return l.date, place
}

// placeTime takes a day's times as ends, unless its first is midnight.
func (l *list) placeTime(hour int) (billing.Date, int) {
	day := l.date
	if hour == 0 && l.areEnds && day == l.day+1 && l.next == l.day.Hours()-1 {
		day = l.day
	}
	if day != l.day {
		l.areEnds = hour != 0
	}
	if l.areEnds {
		hour = cmp.Or(hour, 24) - 1
	}
	return day, l.placeInOrder(day, hour)
}

// placeInOrder lets the hour of the clock be one off once the clocks have changed.
func (l *list) placeInOrder(day billing.Date, hour int) int {
	if day != l.day {
		l.day, l.next = day, 0
	}
	place := l.next
	l.next++
	changed := place >= table.ClockChangeHour-1 && hour == place+24-day.Hours()
	switch {
	case place >= day.Hours() && l.dateCol == table.Absent:
		l.Failf(l.hourCol, "%s; check the date in the file's name", table.NoSuchHour(day))
	case place >= day.Hours():
		l.Failf(l.hourCol, "%s", table.NoSuchHour(day))
	case hour != place && !changed:
		l.Failf(l.hourCol, "a day's hours must go in order from midnight, with none left out; get the file again, or number them from 1")
	}
	return place
}
