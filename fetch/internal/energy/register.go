package energy

import (
	"cmp"
	"slices"

	"rakhunok/fetch/internal/table"
)

// isRegister reports whether rows are of months. A column of periods may hold dates with their hours instead.
func (r *sheet) isRegister() bool {
	c := r.firstOf(timeColumns...)
	return c == table.Absent || c == r.Col("month") && !r.hasMoments(c)
}

// firstOf returns the first of the columns that the sheet has.
func (r *sheet) firstOf(names ...string) table.Col {
	for _, name := range names {
		if c := r.Col(name); c != table.Absent {
			return c
		}
	}
	return table.Absent
}

// hasMoments reports whether a column's cells give a date together with a time of day.
func (r *sheet) hasMoments(c table.Col) bool {
	return slices.ContainsFunc(r.FirstValues(c), func(text string) bool {
		_, clock := table.CutMoment(text)
		return isAfterMidnight(clock)
	})
}

// isAfterMidnight reports whether a cell's time or interval says more than its date alone.
func isAfterMidnight(clock string) bool {
	minutes, isTime := table.ParseClock(clock)
	return clock != "" && (!isTime || minutes > 0)
}

// placeOf returns the cell that a row's energy comes from.
func (r *sheet) placeOf(f figureColumn) table.Col {
	if r.Raw(f.col) == "" {
		return r.Col("current")
	}
	return f.col
}

// readRegister reads a total for each owner and month.
func (r *sheet) readRegister() {
	monthCol, fromCol := r.Col("month"), r.Col("from")
	month, ok := r.TitleMonth()
	if monthCol == table.Absent && !ok {
		r.FailHeaderf("the header lacks month, or date and hour; add them, or name one month in a title")
		return
	}
	for r.Next() {
		rowOwner := r.ownerOfRow()
		if monthCol != table.Absent {
			month, _ = r.Month(monthCol)
		}
		from := r.OptionalDate(fromCol)
		if from != 0 && r.RowOK() && from.Month() != month {
			r.Failf(fromCol, "it must be a day of %s", month)
		}
		for _, f := range r.figures {
			owner := cmp.Or(f.owner, rowOwner)
			register, ok := r.readMeter(f, owner, month, from)
			if !ok || owner == nil || !r.RowOK() {
				continue
			}
			if err := r.set.of(owner, month).addRegister(register); err != nil {
				r.Failf(r.placeOf(f), "%s", err)
			}
		}
	}
}
