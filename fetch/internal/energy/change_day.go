package energy

import (
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/text/message"
)

// Files label the days on which clocks change in several ways: they skip or repeat the hour from 03:00
// or the one from 02:00, or just count on from midnight. Only all of a day's labels tell which, so
// its rows are kept until the sheet's end.

// noHour stands for a day whose labels count on from midnight.
const noHour = 99

type changeDays struct {
	byKey map[changeKey]*changeDay
	all   []*changeDay
}

type changeKey struct {
	owner   *owner
	date    billing.Date
	perHour int
}

// changeDay is one owner's rows of such a day.
type changeDay struct {
	changeKey
	day      day
	figures  []labelled
	isUnsure bool // its labels are not intervals, so Kyiv's own clock cannot be assumed for a part of the day
}

type labelled struct {
	wattHours int64
	row       int32
	index     int16 // by the clock
	isExtra   bool  // labelled 03:00-03:00
}

func (l *list) keepForLater(owner *owner, f figureColumn, day day, slot slot) {
	if l.Raw(f.col) == "" && !l.CutShort(f.col) {
		return
	}
	value, ok := l.value(f)
	if slot.Index < 0 || slot.Index >= mostHours*slot.PerHour || slot.DayHours != 0 && slot.DayHours != day.hours {
		if !l.isPadding(f, slot) {
			l.Failf(l.labels.slotCol, "%s", table.NoSuchHour(day.date))
		}
		return
	}
	if !ok || owner == nil {
		return
	}
	kept := l.changeDays.of(changeKey{owner, day.date, slot.PerHour}, day)
	if len(kept.figures) == 2*mostHours*slot.PerHour {
		l.Failf(l.labels.slotCol, "%s has this hour of %s twice; keep one row", owner.told, day.date)
		return
	}
	kept.isUnsure = kept.isUnsure || slot.isTimeAlone || l.labels.endCol != table.Absent
	kept.figures = append(kept.figures, labelled{wattHours: value, row: int32(l.Row), index: int16(slot.Index), isExtra: slot.DayHours == mostHours})
}

func (c *changeDays) of(key changeKey, day day) *changeDay {
	if c.byKey == nil {
		c.byKey = map[changeKey]*changeDay{}
	}
	if c.byKey[key] == nil {
		c.byKey[key] = &changeDay{changeKey: key, day: day}
		c.all = append(c.all, c.byKey[key])
	}
	return c.byKey[key]
}

func (l *list) placeChangeDays() {
	for _, d := range l.changeDays.all {
		placeOf, err := d.places()
		if err != nil {
			l.Row = int(d.figures[0].row)
			l.FailRowf("%s: %s", d.owner.told, err)
			continue
		}
		for _, figure := range d.figures {
			l.Row = int(figure.row)
			l.placeFigure(d, figure, placeOf(figure))
		}
	}
}

func (l *list) placeFigure(d *changeDay, figure labelled, place int) {
	if place < 0 || place >= d.day.hours*d.perHour {
		if figure.wattHours != 0 {
			l.FailRowf("%s", table.NoSuchHour(d.date))
		}
		return
	}
	err := l.set.of(d.owner, d.day.month).Add(d.day.first*d.perHour+place, d.perHour, figure.wattHours)
	if errors.Is(err, errTwice) {
		l.FailRowf("%s has this hour of %s twice; keep one row", d.owner.told, d.date)
	} else if err != nil {
		l.FailRowf("%s", err)
	}
}

// places returns a function that gives each figure, taken in order, its place in the day, or -1.
func (d *changeDay) places() (func(labelled) int, error) {
	if d.day.hours == fewestHours {
		skipped, err := d.skippedHour()
		return func(f labelled) int {
			switch hour := d.hourOf(f); {
			case hour == skipped:
				return -1
			case hour > skipped:
				return int(f.index) - d.perHour
			}
			return int(f.index)
		}, err
	}
	slices.SortStableFunc(d.figures, func(a, b labelled) int { return rank(b.isExtra) - rank(a.isExtra) })
	repeated, err := d.repeatedHour()
	taken := map[int16]bool{}
	return func(f labelled) int {
		isLater := d.hourOf(f) > repeated || d.hourOf(f) == repeated && taken[f.index]
		taken[f.index] = true
		return int(f.index) + rank(isLater)*d.perHour
	}, err
}

func rank(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

func (d *changeDay) hourOf(f labelled) int { return int(f.index) / d.perHour }

// count counts the figures of an hour of the clock, and those of them that are not zero.
func (d *changeDay) count(hour int) (given, used int) {
	for _, f := range d.figures {
		if d.hourOf(f) == hour {
			given++
			used += rank(f.wattHours != 0)
		}
	}
	return given, used
}

// assumeKyiv returns the hour at which Kyiv's clocks change, for a day whose labels do not show one.
func (d *changeDay) assumeKyiv() (int, error) {
	if d.isUnsure && slices.ContainsFunc(d.figures, func(f labelled) bool { return d.hourOf(f) >= table.ClockChangeHour-1 }) {
		return 0, message.Errorf("the clocks change on %s, and these labels do not show at which hour; give all its %d hours, or number them from 1", d.date, d.day.hours)
	}
	return table.ClockChangeHour, nil
}

func (d *changeDay) repeatedHour() (int, error) {
	for _, hour := range []int{table.ClockChangeHour, table.ClockChangeHour - 1} {
		if given, _ := d.count(hour); given > d.perHour {
			return hour, nil
		}
	}
	if given, _ := d.count(mostHours - 1); given > 0 {
		return noHour, nil
	}
	return d.assumeKyiv()
}

// skippedHour finds the hour of the clock without which the day is whole: one that is absent, or else one of zeros.
func (d *changeDay) skippedHour() (int, error) {
	var zeros []int
	for _, hour := range []int{table.ClockChangeHour, table.ClockChangeHour - 1, fewestHours} {
		switch given, used := d.count(hour); {
		case !d.isWholeWithout(hour):
		case given == 0:
			return hour, nil
		case used == 0:
			zeros = append(zeros, hour)
		}
	}
	if len(zeros) == 1 || len(zeros) > 1 && d.allZero(slices.Min(zeros), slices.Max(zeros)) {
		return zeros[0], nil
	}
	return d.assumeKyiv()
}

func (d *changeDay) isWholeWithout(skipped int) bool {
	for hour := range 24 {
		if given, _ := d.count(hour); given == 0 && hour != skipped {
			return false
		}
	}
	return true
}

func (d *changeDay) allZero(firstHour, lastHour int) bool {
	return !slices.ContainsFunc(d.figures, func(f labelled) bool { return d.hourOf(f) >= firstHour && d.hourOf(f) <= lastHour && f.wattHours != 0 })
}
