package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

// MinutesInDay is also the time 24:00.
const MinutesInDay = 24 * 60

const secondsInDay = MinutesInDay * 60

var (
	clockForm    = regexp.MustCompile(`^([0-9]{1,2}):([0-9]{2})(?::00)?(?: ?([AP]M))?$`)
	fractionForm = regexp.MustCompile(`^0[.,][0-9]{1,25}$|^[1-9](\.[0-9]{1,25})?[eE]-0?[12]$`)
	// momentForm is a date and a time, perhaps with the end of an interval, which may repeat the date.
	momentForm = regexp.MustCompile(`^(.{6,30}?)[ T,]+([0-9]{1,2}:[0-9]{2})(?::00(?:\.0+)?)?( ?[AP]M)?(?: ?[-–—] ?(?:[0-9./-]{8,10} +)?([0-9]{1,2}:[0-9]{2})(?::00)?)?$`)
)

// ParseClock returns the minutes from midnight of a time alone, such as 01:00.
func ParseClock(label string) (int, bool) {
	parts := clockForm.FindStringSubmatch(label)
	if parts == nil {
		return 0, false
	}
	const noon = MinutesInDay / 2
	minutes := minutesOf(parts[1], parts[2])
	switch parts[3] {
	case "AM":
		minutes %= noon
	case "PM":
		minutes = minutes%noon + noon
	}
	return minutes, true
}

// IsClockTime reports whether a label is a time alone.
func IsClockTime(label string) bool { return clockForm.MatchString(label) }

func minutesOf(hour, minute string) int {
	h, _ := strconv.Atoi(hour)
	m, _ := strconv.Atoi(minute)
	return h*60 + m
}

// ClockText writes minutes from midnight as 01:00.
func ClockText(minutes int) string { return fmt.Sprintf("%02d:%02d", minutes/60, minutes%60) }

// secondsOf rounds a part of a day, such as .5 or 4.1666E-2, to seconds.
func secondsOf(fraction string) int {
	const mostDigits = 32
	part, err := decimal.NewFromString("0" + strings.Replace(fraction[:min(len(fraction), mostDigits)], ",", ".", 1))
	if err != nil {
		return 0
	}
	return int(part.Mul(decimal.NewFromInt(secondsInDay)).Round(0).IntPart())
}

// IsStoredTime reports whether a label is a time as a workbook stores it: a part of a day that is a whole quarter-hour.
func IsStoredTime(label string) bool {
	const quarterHour = 15 * 60
	return fractionForm.MatchString(label) && secondsOf(label) > 0 && secondsOf(label)%quarterHour == 0
}

// ShownTime writes a label of a row or column of stored times as the workbook shows it. There 0 and 1 are midnights.
func ShownTime(label string) string {
	switch {
	case label == "0" || label == "0.0":
		return ClockText(0)
	case label == "1" || label == "1.0":
		return ClockText(MinutesInDay)
	case IsStoredTime(label):
		return ClockText(secondsOf(label) / 60)
	}
	return label
}

// ShownTimes is ShownTime for each label, where they are a day's stored times.
func ShownTimes(labels []string) []string {
	const firstHour, fewest = 60 * 60, 22
	stored := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return !IsStoredTime(label) })
	if len(stored) < fewest || secondsOf(stored[0]) > firstHour {
		return labels
	}
	shown := make([]string, len(labels))
	for i, label := range labels {
		shown[i] = ShownTime(label)
	}
	return shown
}

// CutMoment parts a cell into its date and its time or interval. A cell without a time gives "" for that.
// A moment with a zone is given by Kyiv's clocks.
func CutMoment(text string) (date, clock string) {
	if serial := serialForm.FindStringSubmatch(text); serial != nil {
		return text, ClockText(secondsOf(serial[2]) % secondsInDay / 60)
	}
	for _, form := range []string{time.RFC3339, "2006-01-02 15:04:05Z07:00", "2006-01-02T15:04Z07:00"} {
		if t, err := time.Parse(form, text); err == nil && strings.ContainsAny(text, "+Z") { // a minus is the dash of an interval
			t = t.In(billing.Kyiv())
			return t.Format(time.DateOnly), t.Format("15:04")
		}
	}
	parts := momentForm.FindStringSubmatch(text)
	switch {
	case parts == nil:
		return text, ""
	case parts[4] == "":
		return parts[1], parts[2] + parts[3]
	}
	return parts[1], parts[2] + parts[3] + "-" + parts[4]
}
