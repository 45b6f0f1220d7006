package energy

import (
	"slices"
	"strings"

	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

// The decimals that make watt-hours of each unit.
const (
	kWhDecimals = 3
	mWhDecimals = 6
)

var unitDecimals = map[layout.Unit]int{layout.KWh: kWhDecimals, layout.MWh: mWhDecimals}

// decimalsIn returns the decimals of each unit of energy that the texts name.
func decimalsIn(texts ...string) []int {
	var found []int
	for _, text := range texts {
		kWh, mWh := headings.EnergyUnitsIn(text)
		if kWh {
			found = append(found, kWhDecimals)
		}
		if mWh {
			found = append(found, mWhDecimals)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func unitOf(decimals int) message.Text {
	if decimals == mWhDecimals {
		return message.Term("MWh")
	}
	return message.Term("kWh")
}

// findUnit returns the decimals of a column, or of a grid for Absent. It is 0 after a fault.
// It never assumes kWh: MWh read as kWh is the costliest mistake that a file can cause.
func (r *sheet) findUnit(c table.Col) int {
	written, stated := r.writtenUnits(c), unitDecimals[r.Layout().Unit]
	switch {
	case stated > 0 && (len(written) == 0 || slices.Contains(written, stated)):
		return stated
	case stated > 0:
		r.FailRowf("the file says that it is in %s, and --unit or the layout says %s; correct the one that is wrong", unitOf(written[0]), unitOf(stated))
	case len(written) > 1:
		r.FailRowf("the headings name both kWh and MWh; keep the one that the figures are in")
	case len(written) == 0:
		r.FailHeaderf("no heading or title gives the unit; add кВт·год (kWh) or МВт·год (MWh) to one, or import with --unit kwh or --unit mwh")
	default:
		return written[0]
	}
	return 0
}

// unitOfReadings is findUnit for a table without a column of energy. Meters count kWh.
func (r *sheet) unitOfReadings() int {
	switch {
	case !r.isRegister():
		r.FailHeaderf("readings are taken by month, not by date or hour; give a column month in their place")
	case r.Layout().Unit == layout.MWh || slices.Contains(r.writtenUnits(r.Col("current")), mWhDecimals):
		r.FailHeaderf("readings are in kWh; for a meter that counts MWh, give the multiplier 1000")
	default:
		return kWhDecimals
	}
	return 0
}

// writtenUnits takes a column's own heading, or else the titles and any column of units. Another column's heading never counts.
func (r *sheet) writtenUnits(c table.Col) []int {
	if own := decimalsIn(c.In(r.Header)); len(own) > 0 {
		return own
	}
	above, places := r.textsAbove(c)
	if own := decimalsIn(above...); len(own) > 0 {
		return own
	}
	places = append(places, r.Name)
	if c == table.Absent {
		places = append(places, r.Header[:findAxis(table.ShownTimes(r.Header)).start]...)
	}
	for i, place := range places {
		places[i] = headings.WithoutLimits(place)
		if r.Layout().Unit != "" { // that the table shares the unit of a figure above it is only a guess
			places[i] = headings.WithoutQuantities(places[i])
		}
	}
	for _, channel := range r.channels {
		values := r.FirstValues(channel)
		if i := slices.IndexFunc(values, func(text string) bool { return otherChannelIn(text) == "" && !headings.IsPrice(text) }); i >= 0 {
			places = append(places, values[i])
		}
	}
	return decimalsIn(places...)
}

// textsAbove parts the rows above the table into a column's own headings and the titles. It drops other columns' headings.
func (r *sheet) textsAbove(c table.Col) (own, titles []string) {
	for i, row := range r.Above {
		isSkippedHeader := r.Layout().FirstRow > 0 && !slices.Contains(row, r.Titles[i]) // it has several cells
		if isSkippedHeader {
			own = append(own, c.In(row))
		}
		var title []string
		for place, text := range row {
			col := table.Col(place)
			isHeading := text != "" && r.isUnread(col) && (isSkippedHeader || col > 0 && r.mayHoldFigures(col))
			isOtherPoints := isSkippedHeader && c.In(row) != "" && len(r.owners.InTitles(col.In(r.Header))) > 0 // over an empty cell it may be merged
			if !isHeading && !isOtherPoints {
				title = append(title, text)
			}
		}
		titles = append(titles, strings.Join(title, " "))
	}
	return own, titles
}

// mayHoldFigures allows for a column that is still empty, as that of prices often is.
func (r *sheet) mayHoldFigures(c table.Col) bool {
	return r.Layout().FirstRow > 0 || headings.IsAboutMoney(c.In(r.Header)) || r.HasFigures(c)
}

// isUnread reports whether a column gives neither energy, nor its time or owner.
func (r *sheet) isUnread(c table.Col) bool {
	if !r.Named {
		across := findAxis(table.ShownTimes(r.Header))
		return int(c) >= across.start+across.count
	}
	return !r.IsNamed(c) && len(r.owners.InTitles(c.In(r.Header))) == 0
}
