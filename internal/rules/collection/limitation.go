package collection

import "rakhunok/billing"

// Limitation is the years within which to sue. A written agreement may lengthen them.
type Limitation struct{ Years, PenaltyYears int }

// uncounted is the time of the quarantine and of martial law, until Law 4434-IX let limitation run again.
var uncounted, _ = billing.ParsePeriod("2020-04-02..2025-09-03")

// lastDay returns the last day of a term that runs from the day after start.
func lastDay(start billing.Date, years int) billing.Date {
	if uncounted.Contains(start) {
		start = uncounted.To
	}
	end := (start.Month() + billing.Month(12*years)).Day(start.Day())
	if start < uncounted.From && end >= uncounted.From {
		end += billing.Date(uncounted.Days())
	}
	return end
}

// OfDebt returns the last day on which to sue for a debt.
func (l Limitation) OfDebt(due billing.Date) billing.Date { return lastDay(due, l.Years) }

// OfDay returns the last day on which to sue for one day's sanction. Each day has its own term.
func (l Limitation) OfDay(kind billing.Sanction, day billing.Date) billing.Date {
	if kind == billing.Penalty || kind == billing.LateFine {
		return lastDay(day-1, l.PenaltyYears)
	}
	return lastDay(day-1, l.Years)
}

// LapsedThrough returns the last of a stretch's days whose term has passed by a day, or zero. A fine arises on its last day.
func (l Limitation) LapsedThrough(s billing.Stretch, day billing.Date) (through billing.Date) {
	if s.Sanction == billing.LateFine {
		s.Days.From = s.Days.To
	}
	for own := s.Days.From; own <= s.Days.To && l.OfDay(s.Sanction, own) < day; own++ {
		through = own
	}
	return through
}

// Lapse is the next part of a claim whose term ends.
type Lapse struct {
	Ref     string       `json:"ref"`
	Part    Part         `json:"part"`
	LastDay billing.Date `json:"last_day"`
}

// NextLapse returns the first unpaid debt or penalty of a claim whose term has not passed by its day. It is zero where there is none.
func (c Claim) NextLapse() (next Lapse) {
	consider := func(l Lapse) {
		if l.LastDay >= c.Through && (next.LastDay == 0 || l.LastDay < next.LastDay) {
			next = l
		}
	}
	for _, debt := range c.Debts {
		if debt.isWrittenOff {
			continue
		}
		if !debt.Claimed.IsZero() {
			consider(Lapse{debt.Ref, Principal, debt.LastDay})
		}
		met := debt.Met.Penalty // it has met the oldest days
		for _, s := range debt.Stretches {
			if s.Sanction != billing.Penalty {
				continue
			}
			if met = met.Sub(s.Amount); met.Sign() < 0 && c.Limitation.LapsedThrough(s, c.Through) < s.Days.To {
				first := max(s.Days.From, c.Limitation.LapsedThrough(s, c.Through)+1)
				consider(Lapse{debt.Ref, Part(billing.Penalty), c.Limitation.OfDay(billing.Penalty, first)})
			}
		}
	}
	return next
}
