package revision

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/timeline"
	"rakhunok/internal/text/message"
)

type (
	pointLine = timeline.Line[billing.Date, billing.Point]
	pointDays = timeline.Span[billing.Date, billing.Point]
)

// PointRow is what one row of a file says of a point's time under a contract.
type PointRow struct {
	EIC      billing.EIC
	Contract billing.ContractID
	Days     billing.Period
	// NamesStart and NamesEnd are false where the file lacks that column, and the stored day stays.
	NamesStart, NamesEnd bool
	// Set writes the fields that the row names. It is nil for a row of dates alone.
	Set func(*billing.Point)
}

// Holders is every contract's time at one point.
type Holders struct {
	contracts billing.ContractIndex
	stored    map[billing.ContractID]pointLine
	lines     map[billing.ContractID]pointLine
}

// NewHolders starts from a point's stored rows. file is all the rows that are about to revise them:
// where it speaks of two contracts, the stored days of one give way to the other's rows.
func NewHolders(stored []billing.Point, file []PointRow, contracts billing.ContractIndex) Holders {
	h := Holders{contracts: contracts, stored: linesOf(stored), lines: linesOf(stored)}
	for _, row := range file {
		for _, other := range file {
			if other.Contract != row.Contract && (row.NamesStart || row.NamesEnd) {
				h.takeFrom(other.Contract, row)
			}
		}
	}
	return h
}

func linesOf(points []billing.Point) map[billing.ContractID]pointLine {
	lines := map[billing.ContractID]pointLine{}
	for _, point := range points {
		days := point.Days
		point.Days = billing.Period{}
		lines[point.Contract] = lines[point.Contract].With(pointDays{First: days.From, Last: lastDay(days), Value: point})
	}
	return lines
}

func (h Holders) supplied(id billing.ContractID) billing.Period {
	return h.contracts[billing.Fold(string(id))].Supplied()
}

// takeFrom ends another contract's time on the days that a row needs.
func (h Holders) takeFrom(other billing.ContractID, row PointRow) {
	days := h.daysOf(row).Intersect(h.supplied(row.Contract))
	if days.Overlaps(h.supplied(other)) {
		h.lines[other] = h.lines[other].Without(days.From, lastDay(days))
	}
}

// daysOf fills in the ends that a row does not name from the stored ones.
func (h Holders) daysOf(row PointRow) billing.Period {
	days, line := row.Days, h.stored[row.Contract]
	if len(line) == 0 {
		return days
	}
	if first := line[0].First; !row.NamesStart && first <= lastDay(days) {
		days.From = first
	}
	if last := line[len(line)-1].Last; !row.NamesEnd && last >= days.From {
		days = periodOf(days.From, last)
	}
	return days
}

// Apply revises the point by a row. It returns a remark where the row does less than its author may expect.
func (h Holders) Apply(row PointRow) (remark message.Text) {
	days, before := h.daysOf(row), h.lines[row.Contract]
	for other, line := range h.lines {
		// A later start hands the point over. Any other overlap is more likely a slip, and is left to be refused.
		if other != row.Contract && len(line) > 0 && row.Days.From > h.firstDay(other, line[0]) {
			h.takeFrom(other, row)
		}
	}
	line := before
	if revised := h.revised(row, days); !sameLine(revised, before.Within(days.From, lastDay(days))) {
		// The row's end stays a boundary, so that a repeat of the row is not taken for the end of the point.
		line = before.With(revised...)
		line = line.With(line.Within(0, lastDay(days)).Joined(samePoint)...)
	} else if row.Set != nil {
		remark = h.remarkOnRepeat(row, before)
	}
	switch {
	case row.Set == nil:
		line = line.Within(days.From, lastDay(days))
	case h.ends(row, before):
		line, remark = line.Within(0, row.Days.To), message.Text{}
	}
	h.lines[row.Contract] = line
	return remark
}

// remarkOnRepeat speaks of a row that changes no field, but whose dates leave out some of the point's days.
func (h Holders) remarkOnRepeat(row PointRow, line pointLine) message.Text {
	last := line[len(line)-1]
	switch {
	case row.Days.To >= last.First && row.Days.To != 0 && row.Days.To < last.Last:
		return message.New("point %s keeps its days after %s; to end it, import a file with just eic, contract and end", row.EIC, row.Days.To)
	case row.Days.From > h.firstDay(row.Contract, line[0]) && row.Days.From <= line[0].Last:
		return message.New("point %s keeps its days before %s; to drop them, import a file with just eic, contract and start", row.EIC, row.Days.From)
	}
	return message.Text{}
}

func (h Holders) firstDay(id billing.ContractID, span pointDays) billing.Date {
	return max(span.First, h.supplied(id).From)
}

// ends reports whether the row gives an end to the point's latest stored row, which is how a point leaves.
func (h Holders) ends(row PointRow, line pointLine) bool {
	if row.Days.To == 0 || len(line) == 0 {
		return false
	}
	last := line[len(line)-1]
	sameStart := row.Days.From == last.First || row.Days.From <= h.firstDay(row.Contract, line[0])
	return sameStart && last.First <= row.Days.To && row.repeats(last.Value)
}

// revised returns the row's days with its fields set. Days that are new to the contract take the other fields from the nearest stored ones.
func (h Holders) revised(row PointRow, days billing.Period) pointLine {
	own := h.lines[row.Contract]
	added := pointLine{{First: days.From, Last: lastDay(days), Value: h.nearest(row)}}
	for i := 1; i < len(own); i++ {
		// A break in the point's time stays, unless the row names both its ends or has one of them in the break.
		gap := periodOf(own[i-1].Last+1, own[i].First-1)
		named := row.NamesStart && row.NamesEnd || gap.Contains(row.Days.From) || gap.Contains(row.Days.To)
		if !named {
			added = added.Without(gap.From, gap.To)
		}
	}
	spans := added.With(own.Within(days.From, lastDay(days))...)
	for i := range spans {
		spans[i].Value = row.over(spans[i].Value)
	}
	return spans
}

func (h Holders) nearest(row PointRow) billing.Point {
	point := billing.Point{EIC: row.EIC, Contract: row.Contract, Channel: billing.Channel{Multiplier: one}}
	for i, span := range slices.Concat(h.stored[row.Contract], h.lines[row.Contract]) {
		if i == 0 || span.First <= cmp.Or(row.Days.To, row.Days.From) {
			point = span.Value
		}
	}
	return point
}

func (row PointRow) over(point billing.Point) billing.Point {
	if row.Set != nil {
		row.Set(&point)
	}
	return point
}

// repeats reports whether the row changes nothing of a point but its name.
func (row PointRow) repeats(point billing.Point) bool {
	revised := row.over(point)
	revised.Name, revised.Address = point.Name, point.Address
	return samePoint(revised, point)
}

// Points returns the rows to store, by contract and start.
func (h Holders) Points() []billing.Point {
	var points []billing.Point
	for _, line := range h.lines {
		for _, span := range line {
			span.Value.Days = periodOf(span.First, span.Last)
			points = append(points, span.Value)
		}
	}
	slices.SortFunc(points, func(a, b billing.Point) int {
		return cmp.Or(a.Contract.Compare(b.Contract), cmp.Compare(a.Days.From, b.Days.From))
	})
	return points
}

func pointFields(p billing.Point) []field {
	return []field{
		text("name", p.Name), text("address", p.Address), text("group", string(p.Group)), text("dso", p.DSO), text("voltage_class", p.VoltageClass),
		text("sender", p.Channel.Sender), text("code", p.Channel.Code), text("export_code", p.Channel.ExportCode), figure("multiplier", p.Channel.Multiplier.String()),
	}
}

func samePoint(a, b billing.Point) bool { return slices.Equal(pointFields(a), pointFields(b)) }

func sameLine(a, b pointLine) bool {
	return slices.EqualFunc(a, b, func(a, b pointDays) bool {
		return a.First == b.First && a.Last == b.Last && samePoint(a.Value, b.Value)
	})
}

// SamePoints reports whether two lists of a point's rows say the same of every day.
func SamePoints(a, b []billing.Point) bool {
	return len(PointChanges(a, b))+len(PointChanges(b, a)) == 0
}

// PointChanges tells what revised has replaced of a point's old rows.
func PointChanges(old, revised []billing.Point) []message.Text {
	var changes []message.Text
	now := linesOf(revised)
	for _, point := range old {
		tell := func(span pointDays, change message.Text) {
			changes = append(changes, message.New("point %s of contract %s, %s: %s", point.EIC, point.Contract, inWords(periodOf(span.First, span.Last)), change))
		}
		lost := pointLine{{First: point.Days.From, Last: lastDay(point.Days)}}
		for _, span := range now[point.Contract].Within(point.Days.From, lastDay(point.Days)) {
			lost = lost.Without(span.First, span.Last)
			for _, change := range changedFields(pointFields(point), pointFields(span.Value)) {
				tell(span, change)
			}
		}
		for _, span := range lost {
			tell(span, message.New("it was under this contract, and now is not"))
		}
	}
	return changes
}
