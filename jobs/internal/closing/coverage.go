package closing

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// coverage knows the days on which each point is under some contract.
type coverage struct {
	eics    []billing.EIC
	holders map[billing.EIC][]holder
}

// holder is a contract's days of supply, and the point's within them.
type holder struct {
	contract       billing.ContractID
	supplied, days billing.Period
}

// newCoverage takes points in the order of their codes.
func newCoverage(points []billing.Point, contracts []billing.Contract) coverage {
	supplied := make(map[billing.ContractID]billing.Period, len(contracts))
	for _, contract := range contracts {
		supplied[contract.ID] = contract.Supplied()
	}
	c := coverage{eics: work.EICsOf(points), holders: map[billing.EIC][]holder{}}
	for _, point := range points {
		term := supplied[point.Contract]
		c.holders[point.EIC] = append(c.holders[point.EIC], holder{point.Contract, term, point.Days.Intersect(term)})
	}
	return c
}

// outside returns the month's energy that was metered on days when its point was under no contract.
func (c coverage) outside(tx *sql.Tx, month billing.Month) ([]Unbilled, error) {
	days := month.Days()
	partly := slices.DeleteFunc(slices.Clone(c.eics), func(eic billing.EIC) bool { return c.coveredDays(eic, days) == days.Days() })
	var found []Unbilled
	for eics := range slices.Chunk(partly, work.BatchSize) {
		readings, err := tx.Readings(month, eics)
		if err != nil {
			return nil, err
		}
		for _, reading := range readings {
			found = append(found, c.outsideOf(reading)...)
		}
	}
	return found, nil
}

func (c coverage) coveredDays(eic billing.EIC, days billing.Period) (count int) {
	for _, h := range c.holders[eic] {
		count += days.Intersect(h.days).Days()
	}
	return count
}

func (c coverage) outsideOf(reading billing.Reading) []Unbilled {
	var found []Unbilled
	for _, gap := range c.gaps(reading.EIC, reading.Month) {
		gap.Volume = meteredOn(reading, gap.Days)
		if gap.Volume > 0 {
			found = append(found, gap)
		}
	}
	// A whole month's total goes to whoever has the point on any day of it, so it is left over only when nobody has.
	if whole := reading.Totals[0]; len(found) == 0 && whole > 0 && c.coveredDays(reading.EIC, reading.Month.Days()) == 0 {
		all := c.gaps(reading.EIC, reading.Month)[0]
		all.Days, all.Volume = reading.Month.Days(), whole
		return []Unbilled{all}
	}
	return found
}

// gaps returns the runs of a month's days without a holder, each with its cause and no volume.
func (c coverage) gaps(eic billing.EIC, month billing.Month) []Unbilled {
	holders := c.holders[eic]
	var gaps []Unbilled
	for day := month.First(); day <= month.Last(); day++ {
		if slices.ContainsFunc(holders, func(h holder) bool { return h.days.Contains(day) }) {
			continue
		}
		nearest := slices.MinFunc(holders, func(a, b holder) int { return cmp.Compare(distance(a.supplied, day), distance(b.supplied, day)) })
		gap := Unbilled{EIC: eic, Contract: nearest.contract, Month: month, Days: billing.Period{From: day, To: day}, Cause: OutsideContract}
		if nearest.supplied.Contains(day) {
			gap.Cause = OutsidePoint
		}
		if last := len(gaps) - 1; last >= 0 && gaps[last].Days.To+1 == day && gaps[last].Cause == gap.Cause {
			gaps[last].Days.To = day
		} else {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

func distance(days billing.Period, day billing.Date) billing.Date {
	if days.Contains(day) {
		return 0
	}
	return max(days.From-day, min(day-days.To, day-days.From))
}

// meteredOn returns the energy of some days by their hours, or else by the parts of the total that start on them.
func meteredOn(reading billing.Reading, days billing.Period) billing.Energy {
	var byHours, byParts billing.Energy
	for day := days.From; day <= days.To; day++ {
		byParts += reading.Totals[day]
		hours, _ := reading.Hours.Day(day)
		for _, wattHours := range hours {
			byHours += billing.Energy(max(wattHours, 0))
		}
	}
	return cmp.Or(byHours, byParts)
}
