package billing

import (
	"slices"
	"time"
)

// Calendar tells working days: Monday to Friday, less DaysOff, plus WorkingDays.
type Calendar struct {
	DaysOff     []Date
	WorkingDays []Date
}

func (c Calendar) works(d Date) bool {
	if slices.Contains(c.WorkingDays, d) {
		return true
	}
	weekday := d.utc().Weekday()
	return weekday != time.Saturday && weekday != time.Sunday && !slices.Contains(c.DaysOff, d)
}

// AddWorkingDays returns the nth working day after d, or before it when n is negative.
func (c Calendar) AddWorkingDays(d Date, n int) Date {
	step := Date(1)
	if n < 0 {
		step, n = -1, -n
	}
	for n > 0 {
		d += step
		if c.works(d) {
			n--
		}
	}
	return d
}

func (c Calendar) workingDayFrom(d Date) Date { return c.AddWorkingDays(d-1, 1) }

func (c Calendar) lastBankingDay(m Month) Date { return c.AddWorkingDays(m.Last()+1, -1) }
