package billing

import (
	"math"
	"strings"

	"rakhunok/internal/text/message"
)

const forever = Date(math.MaxInt32 - 1)

// Period is a range of days, both ends included. A zero end is open.
type Period struct {
	From Date `json:"from,omitzero"`
	To   Date `json:"to,omitzero"`
}

// ParsePeriod reads FROM..TO, where TO may be left out.
func ParsePeriod(text string) (Period, error) {
	var p Period
	from, to, found := strings.Cut(strings.ReplaceAll(text, " ", ""), "..")
	if !found || p.From.UnmarshalText([]byte(from)) != nil || p.To.UnmarshalText([]byte(to)) != nil || p.From == 0 || p.Empty() {
		return Period{}, message.Errorf("%q is not a range of dates; write it like 2025-03-01..2025-06-30", text)
	}
	return p, nil
}

func (p Period) last() Date {
	if p.To == 0 {
		return forever
	}
	return p.To
}

// Empty reports whether the period ends before it starts.
func (p Period) Empty() bool { return p.From > p.last() }

// Contains reports whether d is one of the period's days.
func (p Period) Contains(d Date) bool { return d >= p.From && d <= p.last() }

// Intersect returns the days that are in both periods.
func (p Period) Intersect(other Period) Period {
	if other.last() < p.last() {
		p.To = other.To
	}
	p.From = max(p.From, other.From)
	return p
}

// Overlaps reports whether the periods share a day.
func (p Period) Overlaps(other Period) bool { return !p.Intersect(other).Empty() }

// Days counts the days of a closed period.
func (p Period) Days() int { return max(0, int(p.To-p.From)+1) }

// hours returns the bounds of a period within the hours of its month.
func (p Period) hours() (from, to int) { return p.From.FirstHour(), p.To.FirstHour() + p.To.Hours() }

func (p Period) String() string { return p.From.String() + ".." + p.To.String() }
