package billing

import (
	"maps"
	"slices"

	"rakhunok/internal/text/message"
)

// total returns the monthly total that applies to days: the sum of their parts, or else the whole month's.
func (r Reading) total(days Period, shared bool) (Energy, bool) {
	if _, inParts := r.Totals[days.From]; inParts {
		return r.partsIn(days), true
	}
	whole, ok := r.Totals[0]
	return whole, ok && !shared
}

// partsIn adds up the parts of the total that start within days.
func (r Reading) partsIn(days Period) Energy {
	var sum Energy
	for first, part := range r.Totals {
		if first != 0 && days.Contains(first) {
			sum += part
		}
	}
	return sum
}

// totalPart is the energy of some days of a month.
type totalPart struct {
	days   Period
	energy Energy
}

// parts returns those that make up the total of days, or nil where it came whole.
func (r Reading) parts(days Period) (parts []totalPart) {
	if _, inParts := r.Totals[days.From]; !inParts {
		return nil
	}
	for _, first := range slices.Sorted(maps.Keys(r.Totals)) {
		if !days.Contains(first) {
			continue
		}
		if len(parts) > 0 {
			parts[len(parts)-1].days.To = first - 1
		}
		parts = append(parts, totalPart{Period{From: first, To: days.To}, r.Totals[first]})
	}
	if len(parts) == 1 {
		return nil
	}
	return parts
}

// firstPart returns the day on which the total's first part starts, or zero when it has none.
func (r Reading) firstPart() Date {
	days := slices.DeleteFunc(slices.Sorted(maps.Keys(r.Totals)), func(day Date) bool { return day == 0 })
	if len(days) == 0 {
		return 0
	}
	return days[0]
}

// firstPartOf returns the days that a part from the first of days would stand for: those before any later part.
func (r Reading) firstPartOf(days Period) Period {
	for first := range r.Totals {
		if first > days.From {
			days.To = min(days.To, first-1)
		}
	}
	return days
}

// withFirstPartOnly is the reading as documents without Basis.SumsParts read it.
func (r Reading) withFirstPartOnly(days Period) Reading {
	r.Totals = maps.Clone(r.Totals)
	maps.DeleteFunc(r.Totals, func(first Date, _ Energy) bool { return first > days.From })
	return r
}

// checkTotals holds a month whose whole total is at odds with its parts, or with the hours of a shared point.
func (c *calculation) checkTotals(reading Reading, holders []Point) error {
	whole, hasWhole := reading.Totals[0]
	if !hasWhole {
		return nil
	}
	agrees := func(sum Energy) bool { return max(sum-whole, whole-sum) <= c.Offer.meterData.tolerance }
	disagreement := func(what message.Text, sum Energy) error {
		reason := message.New("point %s: its %s add up to %s kWh but its monthly total is %s kWh; import the right one again", reading.EIC, what, sum, whole)
		if len(holders) > 1 { // each needs a total of its own
			return lacksMeterData(reading.EIC, reason)
		}
		return lacksMeterData(reading.EIC, reason, Remedy{Action: EnterTotal, Point: reading.EIC})
	}
	if sum := reading.partsIn(c.Month.Days()); !agrees(sum) && (sum > whole || c.hasAllParts(reading, holders)) {
		return disagreement(message.New("parts"), sum)
	}
	if sum, complete := reading.HourlySum(); complete && len(holders) > 1 && !agrees(sum) && !agrees(reading.Metered(holders)) {
		return disagreement(message.New("hours"), sum)
	}
	return nil
}

// hasAllParts reports whether the parts start with the month, and each holder has its own.
func (c *calculation) hasAllParts(reading Reading, holders []Point) bool {
	return reading.firstPart() == c.Month.First() && !slices.ContainsFunc(holders, func(p Point) bool {
		_, has := reading.Totals[p.Days.From]
		return !has
	})
}

func lacksTotal(point Point, part Period, shared bool) message.Text {
	month := point.Days.From.Month()
	if part.From == 0 {
		return message.New("point %s has no monthly total for %s", point.EIC, month)
	}
	why := message.New("has its total for %s in parts", month)
	if shared {
		why = message.New("changes contract or class inside %s", month)
	}
	return message.New("point %s %s and needs a total of its own for %s: a row with from = %s", point.EIC, why, part, part.From)
}
