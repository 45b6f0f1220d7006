package energy

import (
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
)

// mostRowsOfDay bounds the rows that a grid with days across keeps in memory for an owner.
const mostRowsOfDay = 4 * mostHours

// cell is a place in a sheet, kept so that a fault found later can name it.
type cell struct {
	row   int
	cells []string
	col   table.Col
}

func (r *sheet) readGrid() {
	if across := findAxis(table.ShownTimes(r.Header)); across.days {
		r.readDaysAcross(across)
	} else {
		r.readHoursAcross(across)
	}
}

// labelCol returns the column of row labels: the one so headed, or else the last before the axis.
func (r *sheet) labelCol(name string, across axis) table.Col {
	if c := r.Col(name); c != table.Absent && int(c) < across.start {
		return c
	}
	c := table.Col(across.start - 1)
	for c > 0 && (c == r.ownerCol || r.part != nil && c == r.part.col || table.IsTotal(r.Header[c])) {
		c--
	}
	return c
}

func (r *sheet) readHoursAcross(across axis) {
	layout, _, _ := HoursAcross(r.Header)
	dateCol := r.labelCol("date", across)
	for r.Next() {
		if table.IsTotal(r.Raw(dateCol)) || len(r.Cells) <= across.start && r.ownerCol == table.Absent {
			continue
		}
		cells := make([]cell, across.count)
		for i := range cells {
			cells[i] = cell{r.Row, r.Cells, table.Col(across.start + i)}
		}
		if len(r.Cells) > len(r.Header) && slices.ContainsFunc(r.Cells[len(r.Header):], func(text string) bool { return text != "" }) {
			r.FailRowf("the row has more cells than the header; give each column a heading, and put quotes around a decimal comma")
		}
		owner := r.rowOwner()
		if r.blank(cells) {
			continue // day 31 of a template for any month
		}
		if date, ok := r.dateIn(dateCol); ok && owner != nil && r.RowOK() {
			r.readDay(owner, date, layout, cells)
		}
	}
}

func (r *sheet) readDaysAcross(across axis) {
	labelCol, headerRow := r.labelCol("hour", across), r.Row
	rows := map[*owner][]cell{}
	var owners []*owner
	for r.Next() {
		if owner := r.rowOwner(); owner != nil && !table.IsTotal(r.Raw(labelCol)) {
			if rows[owner] == nil {
				owners = append(owners, owner)
			}
			if len(rows[owner]) == mostRowsOfDay {
				r.FailRowf("%s has more rows than a day has quarter-hours; give each table a sheet of its own", owner.told)
				return
			}
			kept := r.Cells[:min(len(r.Cells), across.start+across.count)]
			rows[owner] = append(rows[owner], cell{r.Row, slices.Clone(kept), labelCol})
		}
	}
	for _, owner := range owners {
		layout, err := layoutOf(table.ShownTimes(r.texts(rows[owner])))
		if err != nil {
			r.FailRowf("%s", err)
			continue
		}
		for c := table.Col(across.start); int(c) < across.start+across.count; c++ {
			cells := slices.Clone(rows[owner])
			for i := range cells {
				cells[i].col = c
			}
			if r.blank(cells) {
				continue
			}
			if date, ok := r.dateIn(r.visit(cell{headerRow, r.Header, c})); ok {
				r.readDay(owner, date, layout, cells)
			}
		}
	}
}

// visit makes a cell's row the current one.
func (r *sheet) visit(c cell) table.Col {
	r.Row, r.Cells = c.row, c.cells
	return c.col
}

func (r *sheet) texts(cells []cell) []string {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = r.Raw(r.visit(c))
	}
	return texts
}

func (r *sheet) blank(cells []cell) bool {
	return !slices.ContainsFunc(r.texts(cells), func(text string) bool { return text != "" })
}

func (r *sheet) readDay(owner *owner, date billing.Date, layout Layout, cells []cell) {
	places, err := layout.Fit(r.texts(cells), date)
	if err != nil {
		r.FailRowf("%s", err)
		return
	}
	series, first := r.set.of(owner, date.Month()), date.FirstHour()*layout.PerHour
	for slot, place := range places {
		c := r.visit(cells[place])
		if r.Raw(c) == "" {
			continue
		}
		value, ok := r.Scaled(c, r.decimals)
		if !ok {
			continue
		}
		if err := series.Add(first+slot, layout.PerHour, value); errors.Is(err, errTwice) {
			r.FailRowf("%s has %s twice; keep one", owner.told, date)
			return
		} else if err != nil {
			r.Failf(c, "%s", err)
		}
	}
}
