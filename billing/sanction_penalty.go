package billing

import (
	"slices"

	"github.com/shopspring/decimal"
)

// mostRateMultiple caps any penalty, as a multiple of the NBU rate of its day (Law 543/96-ВР, art. 3).
var mostRateMultiple = decimal.NewFromInt(2)

// penalty counts its limit from due, even where the first days of delay were another system's.
func (a *accruing) penalty(delay Period, due Date) {
	if months := a.terms.limits.Months; months > 0 {
		delay.To = min(delay.To, due.addMonths(months))
	}
	var lag Date
	if a.terms.countsPaymentDay {
		lag = 1
	}
	if !a.terms.hasPenalty() {
		return
	}
	for _, level := range a.levels(delay, lag) {
		for _, days := range without(level.Days, a.terms.limits.Suspended) {
			for !days.Empty() {
				span, known := a.rates.nbuOn(days.From)
				if !known {
					a.penaltyThrough, a.awaitsFigures = days.From-1, true
					return
				}
				for _, s := range byYear(Stretch{Sanction: Penalty, Days: days.Intersect(span.days), Balance: level.Balance, NBU: span.percent}) {
					a.addPenalty(s)
				}
				days.From = span.days.To + 1
			}
		}
	}
}

// addPenalty charges the multiple of the NBU rate, or the offer's daily rate where that is lower.
func (a *accruing) addPenalty(s Stretch) {
	s.Percent = s.NBU.Mul(a.terms.lawfulMultiple())
	own := a.terms.dailyPercent.Mul(decimal.NewFromInt(int64(s.YearDays)))
	if own.IsZero() || s.Percent.LessThanOrEqual(own) {
		a.add(s)
		return
	}
	s.Percent, s.Daily, s.NBU = own, a.terms.dailyPercent, decimal.Decimal{}
	if last := len(a.Stretches) - 1; last >= 0 { // a change of a cap that does not bind starts no new stretch
		if before := a.Stretches[last]; before.Daily.Equal(s.Daily) && before.Balance.Cmp(s.Balance) == 0 && before.Days.To+1 == s.Days.From {
			s.Days.From, a.Stretches, a.Accrued = before.Days.From, a.Stretches[:last], a.Accrued.Minus(only(Penalty, before.Amount))
		}
	}
	a.add(s)
}

// fine is charged on the day after the offer's days of delay, on what those days left unpaid.
func (a *accruing) fine(delay Period, due Date) {
	day := due + Date(a.terms.fineAfterDays) + 1
	suspended := slices.ContainsFunc(a.terms.limits.Suspended, func(days Period) bool { return days.Contains(day) })
	finedBeforeAgreement := a.DaysLate > a.terms.fineAfterDays
	if a.terms.finePercent.IsZero() || !delay.Contains(day) || suspended || finedBeforeAgreement {
		return
	}
	for _, level := range a.levels(Period{From: day, To: day}, 1) {
		a.add(Stretch{Sanction: LateFine, Days: Period{From: due + 1, To: day}, Balance: level.Balance, Percent: a.terms.finePercent})
	}
}
