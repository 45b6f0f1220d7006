package vat

import (
	"slices"

	"rakhunok/billing"
)

// chain is a tax invoice as the register has it after its corrections.
type chain struct {
	live     []Line
	lastLine int
}

// apply reports whether every row that cancels a line found it.
func (c *chain) apply(rows []Line) (whole bool) {
	whole = true
	for _, row := range rows {
		if row.Net.Sign() > 0 {
			whole = whole && row.Number == c.lastLine+1
			c.live, c.lastLine = append(c.live, row), row.Number
			continue
		}
		i := slices.IndexFunc(c.live, func(line Line) bool { return line.Number == row.Number })
		whole = whole && i >= 0 && c.live[i].is(row.Goods) && c.live[i].Quantity.Equal(row.Quantity.Neg()) && c.live[i].gross() == -row.gross()
		if i >= 0 {
			c.live = slices.Delete(c.live, i, i+1)
		}
	}
	return whole
}

func grossOf(lines []Line, goods Goods) (gross int64) {
	for _, line := range lines {
		if line.is(goods) {
			gross += line.gross()
		}
	}
	return gross
}

// rowsTo returns the rows that make the chain say what the parts do, or none where it already does.
func (c *chain) rowsTo(parts []part) []Line {
	var old, fresh []Line
	for _, p := range parts {
		fresh = append(fresh, Line{Goods: p.Goods, Quantity: p.quantity, Net: billing.Kopecks(p.net), VAT: billing.Kopecks(p.vat), Month: p.month})
	}
	if c.lastLine == 0 {
		return c.numbered(fresh)
	}
	for _, line := range c.live {
		if i := slices.IndexFunc(fresh, func(other Line) bool { return other.is(line.Goods) && other.gross() == line.gross() }); i >= 0 {
			fresh = slices.Delete(fresh, i, i+1)
		} else {
			old = append(old, line)
		}
	}
	// A line whose price stays needs no correction when some of it is delivered.
	wasOld, wasFresh := slices.Clone(old), slices.Clone(fresh)
	isEven := func(line Line) bool { return grossOf(wasOld, line.Goods) == grossOf(wasFresh, line.Goods) }
	old, fresh = slices.DeleteFunc(old, isEven), slices.DeleteFunc(fresh, isEven)
	if len(old) == 0 && len(fresh) > 0 && len(c.live) > 0 { // a group starts by cancelling a line
		old, fresh = c.live[:1:1], append([]Line{c.live[0]}, fresh...)
	}
	return c.numbered(grouped(old, fresh))
}

// grouped gives rows their reasons. Money that moves between goods is one restating; otherwise each of the goods changes by itself.
func grouped(old, fresh []Line) []Line {
	var rows []Line
	add := func(reason Reason, cancelled, added []Line) {
		group := 1
		if len(rows) > 0 {
			group = rows[len(rows)-1].Group + 1
		}
		for i, line := range slices.Concat(cancelled, added) {
			if i < len(cancelled) {
				line = line.cancelled()
			}
			line.Reason, line.Group = reason, group
			rows = append(rows, line)
		}
	}
	isNew := slices.ContainsFunc(fresh, func(line Line) bool { return grossOf(old, line.Goods) == 0 })
	grows := slices.ContainsFunc(fresh, func(line Line) bool { return grossOf(fresh, line.Goods) > grossOf(old, line.Goods) })
	shrinks := slices.ContainsFunc(old, func(line Line) bool { return grossOf(fresh, line.Goods) < grossOf(old, line.Goods) })
	if isNew || grows && shrinks {
		add(Restated, old, fresh)
		return rows
	}
	for i, line := range old {
		isOther := func(other Line) bool { return !other.is(line.Goods) }
		switch added := slices.DeleteFunc(slices.Clone(fresh), isOther); {
		case len(added) == 0:
			add(Returned, old[i:i+1], nil)
		case !slices.ContainsFunc(old[:i], func(other Line) bool { return other.is(line.Goods) }):
			add(QuantityChanged, slices.DeleteFunc(slices.Clone(old), isOther), added)
		}
	}
	return rows
}

// numbered gives new rows the line numbers that the chain has not used.
func (c *chain) numbered(rows []Line) []Line {
	next := c.lastLine + 1
	for i := range rows {
		if rows[i].Net.Sign() > 0 {
			rows[i].Number, next = next, next+1
		}
	}
	return rows
}
