package energy

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

const (
	fewestHours = 23
	mostHours   = 25
)

// axis is the run of header cells that makes a table a grid.
type axis struct {
	start, count int
	days         bool // days across, so hours go down
}

func findAxis(cells []string) axis {
	if a := longestRun(cells, table.LooksLikeDate); a.count > 0 && (a.count > 2 || a.start > 0 && headings.Hour.Is(cells[a.start-1])) && a.start > 0 {
		a.days = true
		return a
	}
	a := longestRun(cells, func(cell string) bool {
		_, err := table.ParseSlot(cell)
		return err == nil || table.IsClockTime(cell)
	})
	if a.start == 0 || a.count == 0 {
		return axis{}
	}
	labels := cells[a.start : a.start+a.count]
	_, err := layoutOf(labels)
	_, numbered := smallNumber(labels[0])
	cornerSaysHours := slices.ContainsFunc(cells[:a.start], headings.Hour.Is)
	switch {
	case numbered && a.count <= 31 && countsUp(labels, 1) && (a.count >= 28 || cornerSaysHours && err != nil):
		a.days = true
	case err != nil:
		return axis{}
	}
	return a
}

func longestRun(cells []string, fits func(string) bool) axis {
	var longest, run axis
	for i, cell := range cells {
		if !fits(cell) {
			run = axis{start: i + 1}
			continue
		}
		run.count++
		if run.count > longest.count {
			longest = run
		}
	}
	return longest
}

func countsUp(labels []string, from int) bool {
	for i, label := range labels {
		if slot, err := table.ParseSlot(label); err != nil || slot.ByClock || slot.Index != i+from-1 {
			return false
		}
	}
	return true
}

// Layout is how a grid or a макет lays out a day.
type Layout struct {
	PerHour int
	ByClock bool
	// RepeatedHour, unless 0, is the hour of the clock that has a second place, for autumn, after its first.
	RepeatedHour int
}

// HoursAcross finds a day's hours among the headings of a grid, and returns their first column and their count.
func HoursAcross(header []string) (layout Layout, start table.Col, count int) {
	header = table.ShownTimes(header)
	across := findAxis(header)
	if across.count == 0 || across.days {
		return Layout{}, table.Absent, 0
	}
	layout, _ = layoutOf(header[across.start : across.start+across.count]) // findAxis has checked it
	return layout, table.Col(across.start), across.count
}

// layoutOf checks that labels go through a whole day in order.
func layoutOf(labels []string) (Layout, error) {
	var layout Layout
	for _, perHour := range []int{1, 2, 4} {
		if len(labels) >= fewestHours*perHour && len(labels) <= mostHours*perHour && len(labels)%perHour == 0 {
			layout.PerHour = perHour
		}
	}
	if layout.PerHour == 0 {
		return layout, message.Errorf("a day has 23 to 25 hours, or twice or four times as many parts, and this one has %d", len(labels))
	}
	if countsUp(labels, 1) || countsUp(labels, 0) {
		return layout, nil
	}
	layout.ByClock = true
	for _, hour := range []int{table.ClockChangeHour - 1, table.ClockChangeHour} {
		if labels[hour*layout.PerHour] == labels[(hour+1)*layout.PerHour] {
			layout.RepeatedHour = hour
		}
	}
	for i, label := range labels[:min(len(labels), 24*layout.PerHour)] {
		if layout.RepeatedHour > 0 && i >= (layout.RepeatedHour+1)*layout.PerHour {
			i -= layout.PerHour
		}
		if !labelsPlace(label, i, layout.PerHour, labels[0]) {
			return layout, message.Errorf("the hours must go in order from midnight, and %q is out of place", label)
		}
	}
	return layout, nil
}

// labelsPlace reports whether label names a day's ith slot. Times alone may all be starts or all ends.
func labelsPlace(label string, i, perHour int, first string) bool {
	if slot, err := table.ParseSlot(label); err == nil {
		return slot == table.Slot{Index: i, PerHour: perHour, ByClock: true}
	}
	minutes := func(text string) int {
		count, _ := table.ParseClock(text)
		return count
	}
	step, offset := 60/perHour, minutes(first)
	return table.IsClockTime(label) && (offset == 0 || offset == step) && minutes(label)%(24*60) == (i*step+offset)%(24*60)
}

// Fit returns which of a day's places hold its real slots, in order. The others must be empty or
// zero. Spring's unused hour may stand at 03:00 or at the end; where that matters, it is refused.
func (l Layout) Fit(values []string, date billing.Date) ([]int, error) {
	need := date.Hours() * l.PerHour
	places := make([]int, len(values))
	for i := range places {
		places[i] = i
	}
	unused := func(places []int, padding func(string) bool) bool {
		return !slices.ContainsFunc(places, func(i int) bool { return !padding(values[i]) })
	}
	three := table.ClockChangeHour * l.PerHour
	surplus := message.Errorf("%s has %d hours, and there are figures for more; correct the day", date, date.Hours())
	if second := (l.RepeatedHour + 1) * l.PerHour; l.RepeatedHour > 0 && date.Hours() < mostHours {
		if !unused(places[second:second+l.PerHour], isZero) {
			return nil, surplus
		}
		places = slices.Delete(places, second, second+l.PerHour)
	}
	if len(places) < need && l.ByClock && date.Hours() == mostHours {
		return nil, message.Errorf("%s has 25 hours, and the table has no place for the second 03:00-04:00; add one", date)
	}
	if len(places) <= need {
		return places, nil
	}
	if date.Hours() > fewestHours {
		if !unused(places[need:], isZero) {
			return nil, surplus
		}
		return places[:need], nil
	}
	if !unused(places[need+l.PerHour:], isZero) {
		return nil, surplus
	}
	packed, skipping := places[:need], slices.Concat(places[:three], places[three+l.PerHour:need+l.PerHour])
	for _, padding := range []func(string) bool{func(v string) bool { return v == "" }, isZero} {
		atEnd, atThree := unused(places[need:need+l.PerHour], padding), unused(places[three:three+l.PerHour], padding)
		same := slices.EqualFunc(packed, skipping, func(a, b int) bool {
			return values[a] == values[b] || values[a] != "" && values[b] != "" && isZero(values[a]) && isZero(values[b])
		})
		switch {
		case atEnd && (!atThree || same):
			return packed, nil
		case atThree && !atEnd:
			return skipping, nil
		case atEnd:
			return nil, message.Errorf("%s has 23 hours, and either 03:00-04:00 or the last hour could be the unused one; give exactly 23", date)
		}
	}
	return nil, surplus
}
