package table

import (
	"regexp"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// ClockChangeHour is the hour that Kyiv's clocks skip in spring and repeat in autumn.
const ClockChangeHour = 3

var (
	ordinalForm  = regexp.MustCompile(`(?i)^(?:(?:h|hour|година|год\.?) ?)?([0-9]{1,3})(?:[.,]0+)?(?:-?(?:а|ша|га|тя|та|ма))?(?: ?(?:година|год\.?|h))?$`)
	intervalForm = regexp.MustCompile(`^([0-9]{1,2})[:.]([0-9]{2}) ?[-–—] ?([0-9]{1,2})[:.]([0-9]{2})$`)
)

// Slot is a part of a day as a label names it.
type Slot struct {
	Index   int  // from 0: by order, or by the clock when ByClock
	PerHour int  // 1, 2 or 4; 0 when a bare number does not say
	ByClock bool // 00:00-01:00 rather than 1
	// DayHours is 23 or 25 for a label that only such a day can have, such as 03:00-03:00.
	DayHours int
}

// ParseSlot reads 1, "1 година" or 00:00-01:00, the last also by half or quarter hours.
func ParseSlot(label string) (Slot, error) {
	if parts := ordinalForm.FindStringSubmatch(label); parts != nil {
		number, _ := strconv.Atoi(parts[1])
		return Slot{Index: number - 1}, nil
	}
	parts := intervalForm.FindStringSubmatch(label)
	if parts == nil {
		if IsClockTime(label) {
			return Slot{}, message.Errorf("a time alone does not say whether the hour starts or ends then; write 00:00-01:00, or number the hours from 1")
		}
		return Slot{}, message.Errorf("write the hour as a number from 1, or like 00:00-01:00")
	}
	start, end := minutesOf(parts[1], parts[2]), minutesOf(parts[3], parts[4])
	if end%15 == 14 { // 00:00-00:59
		end++
	}
	length := (end - start + MinutesInDay) % MinutesInDay
	switch {
	case length == 0 && start == ClockChangeHour*60: // from 03:00 of summer time to 03:00 of winter time
		return Slot{Index: ClockChangeHour, PerHour: 1, ByClock: true, DayHours: 25}, nil
	case length == 120 && start == (ClockChangeHour-1)*60:
		return Slot{Index: ClockChangeHour - 1, PerHour: 1, ByClock: true, DayHours: 23}, nil
	}
	if length != 15 && length != 30 && length != 60 || start%length != 0 {
		return Slot{}, message.Errorf("an interval must be a whole hour, half-hour or quarter-hour")
	}
	return Slot{Index: start / length, PerHour: 60 / length, ByClock: true}, nil
}

// Place returns the slot's order in a day of so many hours, from 0, or false when the day lacks it.
// For the clock hour that autumn repeats, it returns the first of the two.
func (s Slot) Place(dayHours int) (int, bool) {
	perHour := max(s.PerHour, 1)
	place := s.Index
	if s.DayHours != 0 && s.DayHours != dayHours {
		return 0, false
	}
	if s.ByClock {
		switch hour := s.Index / perHour; {
		case hour > ClockChangeHour:
			place += (dayHours - 24) * perHour
		case hour == ClockChangeHour && dayHours < 24:
			return 0, false
		}
	}
	return place, place >= 0 && place < dayHours*perHour
}

// Repeats reports whether a day of so many hours has the slot twice.
func (s Slot) Repeats(dayHours int) bool {
	return s.ByClock && dayHours > 24 && s.Index/s.PerHour == ClockChangeHour
}

// NoSuchHour explains why a day lacks a slot.
func NoSuchHour(day billing.Date) message.Text {
	return message.New("%s has hours 1 to %d, counted from midnight, and no such hour", day, day.Hours())
}
