package energy

import (
	"cmp"
	"slices"
	"strings"

	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/layout"
)

// labels is how a list names its hours.
type labels struct {
	dateCol, slotCol table.Col // the same where one cell has both
	endCol           table.Col // set where an hour's start and end have a column each
	perHour          int       // of numbered parts of a day
	numbered         bool      // a bare number is a part's order in its day, and not an hour of the clock
	storedTimes      bool
	datesAreEnds     bool // each date carries the time at which the hour beside it ends

	mark      layout.HourMark // of a time alone, where a heading or the layout states it
	times     *timesAlone     // worked out at the first of them
	unsettled bool            // nothing says what they mean, and that fault is told
}

// slot is a part of a day as a row labels it.
type slot struct {
	table.Slot
	isTimeAlone bool
	ofDayBefore bool // it ends at the midnight that starts its row's date
}

func (r *sheet) findLabels() (labels, bool) {
	l := labels{dateCol: r.firstOf("date", "month"), slotCol: r.firstOf(timeColumns...), endCol: table.Absent, perHour: 1, mark: r.Layout().Hours}
	switch l.slotCol {
	case r.Col("half_hour"):
		l.perHour = 2
	case r.Col("quarter_hour"):
		l.perHour = 4
	case r.Col("hour_from"):
		l.mark, l.endCol = layout.HourStart, r.Col("hour_to")
	case r.Col("hour_to"):
		l.mark = layout.HourEnd
	}
	if l.dateCol == table.Absent {
		l.dateCol = l.slotCol
	}
	l.storedTimes = slices.ContainsFunc(r.FirstValues(l.slotCol), table.IsStoredTime)
	l.numbered = !l.storedTimes && l.slotCol != r.Col("hour_from") && l.slotCol != r.Col("hour_to") && l.mark != layout.HourStart
	l.datesAreEnds = l.dateCol != l.slotCol && r.hasMoments(l.dateCol) && r.firstTimeIsEnd(l)
	return l, l.dateCol != l.slotCol || r.hasMoments(l.slotCol)
}

// firstTimeIsEnd holds the first date that has a time against the hour beside it.
func (r *sheet) firstTimeIsEnd(l labels) (isEnd bool) {
	r.Survey(func(cells []string) bool {
		_, clock := table.CutMoment(l.dateCol.In(cells))
		minutes, _ := table.ParseClock(clock)
		slot, err := table.ParseSlot(l.clockOf(l.slotCol.In(cells)))
		isEnd = err == nil && minutes == (slot.Index+1)*60/cmp.Or(slot.PerHour, l.perHour)
		return minutes == 0
	})
	return isEnd
}

// clockOf returns a cell's hour, time or interval, without any date.
func (l *labels) clockOf(text string) string {
	if _, clock := table.CutMoment(text); clock != "" {
		return clock
	}
	if l.dateCol == l.slotCol && table.LooksLikeDate(text) { // many programs leave midnight out
		return table.ClockText(0)
	}
	if l.storedTimes {
		return table.ShownTime(text)
	}
	number := strings.TrimSuffix(text, ".0")
	if _, isNumber := smallNumber(number); isNumber && !l.numbered {
		return number + ":00"
	}
	return text
}

func (r *sheet) parseSlot(l *labels) slot {
	label := l.clockOf(r.Text(l.slotCol))
	minutes, isTimeAlone := table.ParseClock(label)
	if isTimeAlone && l.endCol == table.Absent {
		return r.slotAt(l, minutes)
	}
	if isTimeAlone {
		end, isTime := table.ParseClock(l.clockOf(r.Text(l.endCol)))
		if !isTime {
			r.Failf(l.endCol, "write the hour's end, like 1 or 01:00")
			return slot{}
		}
		label = table.ClockText(minutes) + "-" + table.ClockText(end)
	}
	parsed, err := table.ParseSlot(label)
	if err != nil {
		r.Failf(l.slotCol, "%s", err)
	}
	if parsed.PerHour == 0 {
		parsed.PerHour = l.perHour
	}
	return slot{Slot: parsed}
}

// timesAlone is what labels such as 01:00 mean in one sheet.
type timesAlone struct {
	step              int // minutes
	areEnds           bool
	midnightIsNextDay bool // an hour that ends at 00:00 has the next day's date
}

func (r *sheet) slotAt(l *labels, minutes int) slot {
	if l.times == nil {
		times, settled := r.surveyTimes(l).meaning(l.mark)
		l.times, l.unsettled = &times, !settled
		switch {
		case !settled:
			r.Failf(l.slotCol, "a time alone does not say whether the hour starts or ends then; give whole days in order, write 00:00-01:00, or set hours: start or hours: end in a layout")
		case !times.areEnds && l.mark == "":
			r.Warnf("days run from 00:00, so each time is taken as the start of its hour")
		}
	}
	times := l.times
	s := slot{Slot: table.Slot{Index: minutes / times.step, PerHour: 60 / times.step, ByClock: true}, isTimeAlone: true}
	if minutes%times.step != 0 {
		r.Failf(l.slotCol, "a time must be a whole hour, half-hour or quarter-hour")
	}
	if times.areEnds && minutes == 0 {
		s.Index, s.ofDayBefore = table.MinutesInDay/times.step, times.midnightIsNextDay
	}
	if times.areEnds {
		s.Index--
	}
	return s
}

// timesSeen is the evidence of a whole column of times, in minutes from midnight.
type timesSeen struct {
	step, first, last          int
	has24, hasMidnight         bool
	midnightOnSameDate, onNext bool // after the evening's last time
	severalDates, onlySpring   bool
}

func (r *sheet) surveyTimes(l *labels) timesSeen {
	seen := timesSeen{step: 60, first: -1, onlySpring: true}
	var lastText, lastDateText string
	var lastDay day
	r.Survey(func(cells []string) bool {
		text, dateText := l.slotCol.In(cells), l.dateCol.In(cells)
		if text == lastText && dateText == lastDateText {
			return true
		}
		minutes, isTime := table.ParseClock(l.clockOf(text))
		if !isTime {
			return true
		}
		today := lastDay
		if dateText != lastDateText && dateText != "" {
			withoutTime, _ := table.CutMoment(dateText)
			date, _ := r.parseDay(withoutTime) // a bad date is a fault when its row is read
			today = dayOf(date)
		}
		seen.add(minutes, today, lastDay)
		lastText, lastDateText, lastDay = text, dateText, today
		return true
	})
	return seen
}

func (t *timesSeen) add(minutes int, today, dayBefore day) {
	const lateEvening = 22 * 60
	for minutes%t.step != 0 && t.step > 15 {
		t.step /= 2
	}
	sameDate := today.date == dayBefore.date
	if t.first < 0 {
		t.first, sameDate = minutes, true
	}
	if minutes == 0 && t.last >= lateEvening {
		t.midnightOnSameDate = t.midnightOnSameDate || sameDate
		t.onNext = t.onNext || !sameDate
	}
	t.has24 = t.has24 || minutes == table.MinutesInDay
	t.hasMidnight = t.hasMidnight || minutes == 0
	t.severalDates = t.severalDates || !sameDate
	t.onlySpring = t.onlySpring && today.hours == fewestHours
	t.last = minutes
}

// meaning takes times as ends where days start one step after midnight, and as starts where they start at it.
func (t timesSeen) meaning(stated layout.HourMark) (times timesAlone, settled bool) {
	times = timesAlone{step: t.step, areEnds: true, midnightIsNextDay: !t.midnightOnSameDate}
	consistent := !t.midnightOnSameDate || !t.onNext
	endsBeforeMidnight := t.last == table.MinutesInDay-t.step
	switch {
	case stated == layout.HourStart:
		times.areEnds = false
		return times, true
	case stated == layout.HourEnd || t.has24 && !t.hasMidnight:
		return times, consistent
	case t.first == t.step:
		springAlone := t.onlySpring && !t.hasMidnight && t.last == fewestHours*60
		return times, consistent && (t.last == 0 || t.midnightOnSameDate && t.severalDates || springAlone)
	}
	times.areEnds = false
	return times, t.first == 0 && endsBeforeMidnight && !t.has24
}
