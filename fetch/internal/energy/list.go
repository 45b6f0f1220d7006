package energy

import (
	"errors"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
)

const mostRemembered = 10_000

// list reads a row for each owner, date and hour. It is the hot loop of a large import.
type list struct {
	*sheet
	dateCol, slotCol, valueCol table.Col
	perHour                    int
	dayText                    string
	day                        day
	days                       map[string]day
	slots                      map[string]table.Slot
}

func (r *sheet) readList() {
	l := list{sheet: r, dateCol: r.Col("date"), slotCol: r.Col("hour"), valueCol: r.Col("kwh"), perHour: 1, days: map[string]day{}, slots: map[string]table.Slot{}}
	for name, perHour := range map[string]int{halfHour.Name: 2, quarterHour.Name: 4} {
		if l.slotCol == table.Absent && r.Col(name) != table.Absent {
			l.slotCol, l.perHour = r.Col(name), perHour
		}
	}
	if l.dateCol == table.Absent || l.slotCol == table.Absent {
		r.FailRowf("hourly figures need both a date and an hour column; monthly ones need a month column in their place")
		return
	}
	for r.Next() {
		l.readRow()
	}
}

func (l *list) readRow() {
	owner := l.rowOwner()
	l.readDay()
	slot := l.readSlot()
	if !l.RowOK() {
		l.value(l.valueCol) // name all the row's faults at once
		return
	}
	place, exists := slot.Place(l.day.hours)
	if !exists && l.paddingFor(slot) {
		return
	}
	if !exists {
		l.Failf(l.slotCol, "%s", table.NoSuchHour(l.day.date))
	}
	value, ok := l.value(l.valueCol)
	if !ok || !exists || owner == nil {
		return
	}
	series := l.set.of(owner, l.day.month)
	place += l.day.first * slot.PerHour
	err := series.Add(place, slot.PerHour, value)
	if err == nil {
		return
	}
	if errors.Is(err, errTwice) && slot.Repeats(l.day.hours) {
		err = series.Add(place+slot.PerHour, slot.PerHour, value)
	}
	if errors.Is(err, errTwice) {
		l.Failf(l.slotCol, "%s has this hour of %s twice; keep one row", owner.name, l.day.date)
	} else if err != nil {
		l.Failf(l.valueCol, "%s", err)
	}
}

// paddingFor reports whether the row only fills a template's place for an hour that the day lacks.
// A numbered hour must be empty for that: a zero there may be a real hour, numbered by the clock.
func (l *list) paddingFor(slot table.Slot) bool {
	text := l.Raw(l.valueCol)
	return slot.Index >= 0 && slot.Index < 25*slot.PerHour && (text == "" || slot.ByClock && isZero(text))
}

func isZero(text string) bool { return strings.Trim(text, "0.,") == "" }

func (l *list) readDay() {
	text := l.Raw(l.dateCol)
	if l.day.date != 0 && (text == l.dayText || text == "" && l.Workbook) { // or a cell merged down
		return
	}
	found, ok := l.days[text]
	if !ok {
		if date, ok := l.dateIn(l.dateCol); ok {
			found = dayOf(date)
			if len(l.days) < mostRemembered {
				l.days[strings.Clone(text)] = found
			}
		}
	}
	l.dayText, l.day = text, found
}

func (l *list) readSlot() table.Slot {
	text := l.Raw(l.slotCol)
	if number, ok := smallNumber(text); ok {
		return table.Slot{Index: number - 1, PerHour: l.perHour}
	}
	slot, ok := l.slots[text]
	if !ok {
		slot = table.Parse(l.Sheet, l.slotCol, table.ParseSlot)
		if slot.PerHour == 0 {
			slot.PerHour = l.perHour
		}
		if l.RowOK() && len(l.slots) < mostRemembered {
			l.slots[strings.Clone(text)] = slot
		}
	}
	return slot
}

func smallNumber(text string) (int, bool) {
	if text == "" || len(text) > 2 || text[0]-'0' > 9 || text[len(text)-1]-'0' > 9 {
		return 0, false
	}
	if len(text) == 1 {
		return int(text[0] - '0'), true
	}
	return int(text[0]-'0')*10 + int(text[1]-'0'), true
}

func (r *sheet) dateIn(c table.Col) (billing.Date, bool) {
	date, err := r.parseDay(r.Text(c))
	if err != nil {
		r.Failf(c, "%s", err)
	}
	return date, err == nil
}

// parseDay reads a date, or a day's number in the month that a title names.
func (r *sheet) parseDay(text string) (billing.Date, error) {
	number, ok := smallNumber(text)
	if !ok {
		return r.ParseDate(text)
	}
	month, ok := r.TitleMonth()
	if !ok {
		return 0, errors.New("a day's number needs its month; name one month in a title, or write whole dates")
	}
	date, ok := billing.NewDate(month.Year(), month.OfYear(), number)
	if !ok {
		return 0, errors.New(month.String() + " has no day " + strconv.Itoa(number))
	}
	return date, nil
}
