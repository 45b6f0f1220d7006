package energy

import (
	"cmp"
	"errors"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/text/message"
)

const mostRemembered = 10_000

// list reads a row for each date and hour. It is the hot loop of a large import.
type list struct {
	*sheet
	labels     labels
	dayText    string
	day        stamp
	isPlain    bool // its hours are numbered, beside plain dates
	days       map[string]stamp
	slots      map[string]slot
	changeDays changeDays
}

// stamp is what a cell of dates holds.
type stamp struct {
	day
	hasTime bool // other than midnight
}

func (r *sheet) readList() {
	l := list{sheet: r, days: map[string]stamp{}, slots: map[string]slot{}}
	var found bool
	if l.labels, found = r.findLabels(); !found {
		r.FailHeaderf("hourly figures need both a date and an hour column, or both in one cell; monthly ones need a month column in their place")
		return
	}
	l.isPlain = l.labels.numbered && l.labels.perHour == 1 && !l.labels.datesAreEnds
	for r.Next() && !l.labels.unsettled {
		l.readRow()
	}
	l.placeChangeDays()
}

func (l *list) readRow() {
	var rowOwner *owner
	if l.part == nil && l.figures[0].owner == nil { // as ownerOfRow would, with a call less
		rowOwner = l.wholeOwner()
	} else {
		rowOwner = l.ownerOfRow()
	}
	l.readDay()
	if l.isPlain && rowOwner != nil && l.addPlainly(rowOwner) {
		return
	}
	slot := l.readSlot()
	if !l.RowOK() {
		l.value(l.figures[0]) // name all the row's faults at once
		return
	}
	day := l.day.day
	endsAtMidnight := l.labels.datesAreEnds && !l.day.hasTime && slot.Index >= (fewestHours-1)*slot.PerHour
	if endsAtMidnight || slot.ofDayBefore {
		day = dayOf(day.date - 1)
	}
	for _, f := range l.figures {
		l.readFigure(cmp.Or(f.owner, rowOwner), f, day, slot)
	}
}

// addPlainly takes a numbered hour with a plain figure, as nearly every row has. It leaves any other row alone.
func (l *list) addPlainly(owner *owner) bool {
	hour, isNumber := smallNumber(l.Raw(l.labels.slotCol))
	if !isNumber || hour < 1 || hour > l.day.hours { // a bad date has no hours
		return false
	}
	value, isPlain := l.ScaledPlainly(l.figures[0].col, l.decimals)
	return isPlain && l.set.of(owner, l.day.month).addWhole(l.day.first+hour-1, value)
}

func (l *list) readFigure(owner *owner, f figureColumn, day day, slot slot) {
	if slot.ByClock && day.hours != 24 {
		l.keepForLater(owner, f, day, slot)
		return
	}
	place, exists := slot.Place(day.hours)
	if !exists && l.isPadding(f, slot) {
		return
	}
	if !exists {
		l.Failf(l.labels.slotCol, "%s", table.NoSuchHour(day.date))
	}
	value, ok := l.value(f)
	if !ok || !exists || owner == nil {
		return
	}
	err := l.set.of(owner, day.month).Add(day.first*slot.PerHour+place, slot.PerHour, value)
	if err == nil {
		return
	}
	if errors.Is(err, errTwice) {
		l.Failf(l.labels.slotCol, "%s has this hour of %s twice; keep one row", owner.told, day.date)
	} else {
		l.Failf(f.col, "%s", err)
	}
}

// isPadding reports whether the cell only fills a template's place for an hour that the day lacks.
// A numbered hour must be empty for that: a zero there may be a real hour, numbered by the clock.
func (l *list) isPadding(f figureColumn, slot slot) bool {
	text := l.Raw(f.col)
	return slot.Index >= 0 && slot.Index < mostHours*slot.PerHour && (text == "" || slot.ByClock && isZero(text))
}

func isZero(text string) bool { return strings.Trim(text, "0.,") == "" }

func (l *list) readDay() {
	c := l.labels.dateCol
	text := l.Raw(c)
	if l.day.date != 0 && (text == l.dayText || text == "" && l.MergesCells()) {
		return
	}
	found, known := l.days[text]
	if !known {
		dateText, clock := table.CutMoment(l.Text(c))
		date, err := l.parseDay(dateText)
		if err != nil {
			l.Failf(c, "%s", err)
		} else {
			found = stamp{day: dayOf(date), hasTime: isAfterMidnight(clock)}
		}
		if err == nil && len(l.days) < mostRemembered {
			l.days[strings.Clone(text)] = found
		}
	}
	l.dayText, l.day = text, found
}

func (l *list) readSlot() slot {
	text := l.Raw(l.labels.slotCol)
	if number, ok := smallNumber(text); ok && l.labels.numbered {
		return slot{Slot: table.Slot{Index: number - 1, PerHour: l.labels.perHour}}
	}
	if l.labels.endCol != table.Absent {
		text += "|" + l.Raw(l.labels.endCol)
	}
	found, known := l.slots[text]
	if !known {
		found = l.parseSlot(&l.labels)
		if l.RowOK() && len(l.slots) < mostRemembered {
			l.slots[strings.Clone(text)] = found
		}
	}
	return found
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
		return 0, message.Errorf("a day's number needs its month; name one month in a title, or write whole dates")
	}
	date, ok := billing.NewDate(month.Year(), month.OfYear(), number)
	if !ok {
		return 0, message.Errorf("%s has no day %d", month, number)
	}
	return date, nil
}
