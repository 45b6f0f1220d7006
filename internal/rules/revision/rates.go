package revision

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// series names the rows that can replace one another.
type series struct {
	name     billing.RateName
	contract billing.ContractID
}

func seriesOf(row billing.Rate) series { return series{row.Name, row.Contract} }

// bySeries groups rows, and lists the groups in the order of their first rows.
func bySeries(rows []billing.Rate) (map[series][]billing.Rate, []series) {
	groups := map[series][]billing.Rate{}
	var order []series
	for _, row := range rows {
		key := seriesOf(row)
		if groups[key] == nil {
			order = append(order, key)
		}
		groups[key] = append(groups[key], row)
	}
	return groups, order
}

func byStart(rows []billing.Rate) []billing.Rate {
	return slices.SortedStableFunc(slices.Values(rows), func(a, b billing.Rate) int { return cmp.Compare(a.Days.From, b.Days.From) })
}

// RatesOfFile puts a file's rows in the order to store them. Within a file the order of rows means
// nothing: a later start wins, and a row without an end stops for good at the file's next row.
func RatesOfFile(rows, stored []billing.Rate) []billing.Rate {
	groups, order := bySeries(rows)
	before, _ := bySeries(stored)
	var ordered []billing.Rate
	for _, key := range order {
		group := byStart(groups[key])
		for i, row := range group[:len(group)-1] {
			next := group[i+1].Days
			endsSooner := slices.ContainsFunc(before[key], func(old billing.Rate) bool {
				return old.Days.From > row.Days.From && old.Days.From < next.From
			})
			if row.Days.To == 0 && next.To != 0 && !endsSooner {
				group[i].Days.To = next.From - 1
			}
		}
		ordered = append(ordered, group...)
	}
	return ordered
}

// UnresumedRates tells of each row of a file that has no end, stops at the file's next row, and is
// followed by an older value when that row ends. Its author may have meant that row as an exception.
func UnresumedRates(rows []billing.Rate, inForce billing.Rates) []message.Text {
	groups, order := bySeries(rows)
	var notes []message.Text
	for _, key := range order {
		group := byStart(groups[key])
		var open billing.Rate
		for i, row := range group {
			if row.Days.To == 0 {
				open = row
				continue
			}
			day := row.Days.To + 1
			goesOn := i+1 < len(group) && group[i+1].Days.From <= day
			if after, known := inForce.On(key.name, key.contract, day); open.Origin == billing.Imported && !goesOn && known && !after.Value.Equal(open.Value) {
				notes = append(notes, message.New("%s %s from %s ends at the file's next row, so from %s it is %s; to bring it back, add a row from that day",
					key.name, open.Value, open.Days.From, day, after.Value))
			}
		}
	}
	return notes
}

// FreshRates returns those of rows that leave their series different from what is stored.
func FreshRates(rows, stored []billing.Rate) []billing.Rate {
	groups, order := bySeries(rows)
	before, _ := bySeries(stored)
	var fresh []billing.Rate
	for _, key := range order {
		if groups[key][0].Origin == billing.BuiltIn {
			fresh = append(fresh, freshBuiltIn(groups[key], before[key])...)
			continue
		}
		// The operator's rows may hide fetched ones, which must be kept all the same.
		known := slices.DeleteFunc(slices.Clone(before[key]), func(old billing.Rate) bool {
			return groups[key][0].Origin == billing.Fetched && old.Origin != billing.Fetched
		})
		if sameRows(key, known, slices.Concat(known, groups[key])) {
			continue
		}
		for _, row := range groups[key] {
			if with := append(slices.Clip(known), row); !sameRows(key, known, with) {
				known, fresh = with, append(fresh, row)
			}
		}
	}
	return fresh
}

func freshBuiltIn(rows, stored []billing.Rate) []billing.Rate {
	newest := map[billing.RateSlot]billing.Rate{}
	for _, row := range stored {
		newest[row.Slot()] = row
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row billing.Rate) bool { return sameRow(newest[row.Slot()], row) })
}

func sameRow(a, b billing.Rate) bool {
	return a.Origin == b.Origin && a.Days == b.Days && a.Value.Equal(b.Value)
}

// sameRows reports whether the same rows are in force on every day. revised is old with rows added.
func sameRows(key series, old, revised []billing.Rate) bool {
	was, is := billing.NewRates(old), billing.NewRates(revised)
	return !slices.ContainsFunc(stretches(revised), func(days billing.Period) bool {
		return !sameRow(key.inForce(was, days), key.inForce(is, days))
	})
}

// stretches cuts time into the periods within which none of rows starts or ends.
func stretches(rows []billing.Rate) []billing.Period {
	var all []billing.Period
	if rows[0].Name == billing.DAMAverage {
		for _, row := range rows {
			if !slices.Contains(all, row.Days) {
				all = append(all, row.Days)
			}
		}
		return all
	}
	edges := []billing.Date{forever + 1}
	for _, row := range rows {
		edges = append(edges, row.Days.From, lastDay(row.Days)+1)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i, first := range edges[:len(edges)-1] {
		all = append(all, periodOf(first, edges[i+1]-1))
	}
	return all
}

// inForce returns the row of a stretch, or the zero Rate.
func (s series) inForce(rates billing.Rates, days billing.Period) billing.Rate {
	if s.name != billing.DAMAverage {
		row, _ := rates.On(s.name, s.contract, days.From)
		return row
	}
	row, entered := rates.Average(billing.Imported, s.contract, days)
	if !entered {
		row, _ = rates.Average(billing.Fetched, "", days)
	}
	return row
}

// RateChange is days on which a rate takes another value. Either value is empty where there is none.
type RateChange struct {
	Name     billing.RateName
	Contract billing.ContractID
	Days     billing.Period
	Was, Now string
}

// Message tells the change.
func (c RateChange) Message() message.Text {
	name := c.Name.Message()
	if c.Contract != "" {
		name = message.New("%s of contract %s", name, c.Contract)
	}
	return wasAndIs(message.New("%s %s", name, inWords(c.Days)), message.Number(c.Was), message.Number(c.Now))
}

// RateChanges returns the days whose value fresh rows change.
func RateChanges(fresh, stored []billing.Rate) []RateChange {
	groups, order := bySeries(fresh)
	before, _ := bySeries(stored)
	var changes []RateChange
	for _, key := range order {
		old := before[key]
		if key.contract != "" {
			old = slices.Concat(before[series{name: key.name}], old)
		}
		changes = append(changes, key.changesBetween(old, slices.Concat(old, groups[key]))...)
	}
	return changes
}

// RatesBetween returns the days whose value differs between two states of all the rows.
func RatesBetween(old, revised []billing.Rate) []RateChange {
	before, _ := bySeries(old)
	after, _ := bySeries(revised)
	_, order := bySeries(slices.Concat(old, revised))
	var changes []RateChange
	for _, key := range order {
		was, is := before[key], after[key]
		if slices.EqualFunc(was, is, sameRow) {
			continue
		}
		if general := (series{name: key.name}); key != general {
			was, is = slices.Concat(before[general], was), slices.Concat(after[general], is)
		}
		changes = append(changes, key.changesBetween(was, is)...)
	}
	return changes
}

func (s series) changesBetween(old, revised []billing.Rate) []RateChange {
	var changes []RateChange
	was, is := billing.NewRates(old), billing.NewRates(revised)
	for _, days := range stretches(slices.Concat(old, revised)) {
		change := RateChange{s.name, s.contract, days, valueOf(s.inForce(was, days)), valueOf(s.inForce(is, days))}
		if last := len(changes) - 1; last >= 0 && change.continues(changes[last]) {
			changes[last].Days.To = days.To
		} else if change.Was != change.Now {
			changes = append(changes, change)
		}
	}
	return changes
}

func (c RateChange) continues(earlier RateChange) bool {
	follows := earlier.Days.To+1 == c.Days.From
	earlier.Days = c.Days
	return follows && earlier == c
}

func valueOf(row billing.Rate) string {
	if row.Origin == "" {
		return ""
	}
	return row.Value.String()
}
