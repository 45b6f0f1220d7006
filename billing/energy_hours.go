package billing

import (
	"math"
	"math/bits"
	"slices"

	"rakhunok/internal/text/message"
)

// Missing marks an hour without a value.
const Missing = math.MinInt64

// Hours is a month of hourly values as whole numbers: watt-hours for energy,
// kopecks per MWh for prices, kWh for traded volumes.
type Hours []int64

// NewHours returns a month in which every hour is Missing.
func NewHours(m Month) Hours { return slices.Repeat(Hours{Missing}, m.Hours()) }

// Overlay returns h with the values that newer has. Either may be nil.
func (h Hours) Overlay(newer Hours) Hours {
	if h == nil {
		return slices.Clone(newer)
	}
	merged := slices.Clone(h)
	for i, value := range newer {
		if value != Missing {
			merged[i] = value
		}
	}
	return merged
}

// Day returns one day's hours, and whether they all have a value.
func (h Hours) Day(day Date) (Hours, bool) {
	hours := h.during(Period{From: day, To: day})
	return hours, hours.missing() == 0
}

// during returns the hours of some days of the month.
func (h Hours) during(days Period) Hours {
	if h == nil {
		h = NewHours(days.From.Month())
	}
	from, to := days.hours()
	return h[from:to]
}

func (h Hours) missing() int {
	count := 0
	for _, value := range h {
		if value == Missing {
			count++
		}
	}
	return count
}

// energy adds up the hours that have a value. Imports bound each, so the sum cannot overflow.
func (h Hours) energy() Energy {
	var total Energy
	for _, value := range h {
		if value != Missing {
			total += Energy(value)
		}
	}
	return total
}

// TellGaps names the hours of days that have no value, or says nothing when there are none.
func (h Hours) TellGaps(days Period) message.Text {
	own := h.during(days)
	return describeHours(days, func(i int) bool { return own[i] == Missing })
}

// TellInnerGaps names the missing hours between the first and the last day that have data. The other days may be yet to come.
func (h Hours) TellInnerGaps(m Month) message.Text {
	first, last := slices.IndexFunc(h, func(value int64) bool { return value != Missing }), len(h)-1
	if first < 0 || h.missing() == 0 {
		return message.Text{}
	}
	for h[last] == Missing {
		last--
	}
	from, _ := m.Hour(first)
	to, _ := m.Hour(last)
	return h.TellGaps(Period{From: from, To: to})
}

// describeHours counts and names the hours of days that chosen picks, by their place in days.
func describeHours(days Period, chosen func(i int) bool) message.Text {
	const mostRuns = 3
	from, to := days.hours()
	var runs []message.Text
	count := 0
	for i := 0; i < to-from; i++ {
		if !chosen(i) {
			continue
		}
		start := i
		for i+1 < to-from && chosen(i+1) {
			i++
		}
		count += i - start + 1
		if len(runs) < mostRuns {
			runs = append(runs, describeRun(days.From.Month(), from+start, from+i))
		} else if len(runs) == mostRuns {
			runs = append(runs, message.Plain("…"))
		}
	}
	switch count {
	case 0:
		return message.Text{}
	case 1:
		return message.New("1 hour (%s)", runs[0])
	}
	return message.New("%d hours (%s)", count, message.Join(runs, ", "))
}

func describeRun(m Month, first, last int) message.Text {
	firstDay, firstHour := m.Hour(first)
	lastDay, lastHour := m.Hour(last)
	switch {
	case first == last:
		return message.New("%s hour %d", firstDay, firstHour)
	case firstDay == lastDay:
		return message.New("%s hours %d-%d", firstDay, firstHour, lastHour)
	case firstHour == 1 && lastHour == lastDay.Hours():
		return message.New("%s to %s", firstDay, lastDay)
	}
	return message.New("%s hour %d to %s hour %d", firstDay, firstHour, lastDay, lastHour)
}

// spread shares total out in proportion to weights, which must not all be zero.
// It rounds the running total, so each remainder is carried on and the total is kept.
func spread(total Energy, weights Hours) Hours {
	whole := uint64(weights.energy())
	shares := make(Hours, len(weights))
	var weightSoFar, given uint64
	for i, weight := range weights {
		weightSoFar += uint64(weight)
		high, low := bits.Mul64(uint64(total), weightSoFar)
		due, remainder := bits.Div64(high, low, whole)
		if remainder >= whole-remainder {
			due++
		}
		shares[i], given = int64(due-given), due
	}
	return shares
}
