package revision

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// PointAction is what a form does to a point.
type PointAction int

// The actions. A file has none, since its columns say what it means.
const (
	AddPointRow PointAction = iota + 1
	ChangePointRow
	RedatePointRow
	RemovePointRow
)

// PointEdit acts on one row of a point, and leaves its other rows alone.
type PointEdit struct {
	Action PointAction
	First  billing.Date // of the stored row
}

// Apply returns all of a point's rows after the edit. given has the values to set, and for a change the day from which they hold.
func (e PointEdit) Apply(stored []billing.Point, given PointRow, contracts billing.ContractIndex) ([]billing.Point, error) {
	contract := contracts[billing.Fold(string(given.Contract))]
	if e.Action == AddPointRow {
		holders := NewHolders(stored, nil, contracts)
		holders.Apply(given)
		return holders.Points(), checkFree(stored, given.Days, contract)
	}
	i := slices.IndexFunc(stored, func(p billing.Point) bool { return p.Contract == contract.ID && p.Days.From == e.First })
	if i < 0 {
		return nil, message.Errorf("contract %s has no point %s", contract.ID, given.EIC)
	}
	row, others := stored[i], slices.Delete(slices.Clone(stored), i, i+1)
	switch e.Action {
	case RemovePointRow:
		return others, nil
	case RedatePointRow:
		if given.NamesStart {
			row.Days.From = given.Days.From
		}
		if given.NamesEnd {
			row.Days.To = given.Days.To
		}
		return append(others, row), checkFree(others, row.Days, contract)
	}
	parts, err := changedFrom(row, given, contract)
	return append(others, parts...), err
}

// changedFrom cuts a row in two, unless the change is for all its days.
func changedFrom(row billing.Point, given PointRow, contract billing.Contract) ([]billing.Point, error) {
	changed, from, days := given.over(row), given.Days.From, row.Within(contract.Supplied()).Days
	switch {
	case from != 0 && !days.Contains(from):
		return nil, message.Errorf("this row holds %s, which leaves out %s; give one of its days, or change the point's other row", inWords(days), from)
	case from <= days.From || samePoint(row, changed):
		return []billing.Point{changed}, nil
	}
	row.Days.To, changed.Days.From = from-1, from
	return []billing.Point{row, changed}, nil
}

// checkFree refuses days that the contract does not have, or on which it has another of the point's rows.
func checkFree(others []billing.Point, days billing.Period, contract billing.Contract) error {
	if days.Empty() {
		return message.Errorf("the point would end on %s, before its start on %s; correct one of them", days.To, days.From)
	}
	if outside := TellOutside(days, contract); !outside.IsZero() {
		return outside.Err()
	}
	for _, other := range others {
		if other.Contract == contract.ID && other.Days.Overlaps(days) {
			return message.Errorf("contract %s already has point %s %s; change that row, or give other days", contract.ID, other.EIC, inWords(other.Days))
		}
	}
	return nil
}

// TellOutside says that a point's days miss all of its contract's, or nothing.
func TellOutside(days billing.Period, contract billing.Contract) message.Text {
	if days.Overlaps(contract.Supplied()) {
		return message.Text{}
	}
	return message.New("contract %s runs %s, so a point that it has only %s is never billed; correct the dates", contract.ID, inWords(contract.Supplied()), inWords(days))
}

// LosesDays reports whether one of a point's contracts no longer has it on some day up to last.
func LosesDays(old, revised []billing.Point, last billing.Date) bool {
	now := linesOf(revised)
	for id, line := range linesOf(old) {
		for _, span := range now[id] {
			line = line.Without(span.First, span.Last)
		}
		if len(line.Within(0, last)) > 0 {
			return true
		}
	}
	return false
}
