package energy

import (
	"slices"

	"rakhunok/fetch/internal/table"
	"rakhunok/internal/headings"
	"rakhunok/internal/layout"
)

// The decimals that make watt-hours of each unit.
const (
	kWhDecimals = 3
	mWhDecimals = 6
)

var statedDecimals = map[layout.Unit]int{layout.KWh: kWhDecimals, layout.MWh: mWhDecimals}

// decimalsOf returns the decimals of the unit that a text names, or 0.
func decimalsOf(text string) int {
	switch {
	case headings.HasPart(text, "тис. кВт", "тыс. кВт", "МВт", "MWh"):
		return mWhDecimals
	case headings.HasPart(text, "кВт", "kWh"):
		return kWhDecimals
	}
	return 0
}

func unitOf(decimals int) string {
	if decimals == mWhDecimals {
		return "MWh"
	}
	return "kWh"
}

// findUnit returns the decimals of a column, or of a grid for Absent. It is 0 after a fault.
// It never assumes kWh: MWh read as kWh is the costliest mistake that a file can cause.
func (r *sheet) findUnit(c table.Col) int {
	written, agree := r.writtenUnit(c)
	stated := statedDecimals[r.Layout().Unit]
	switch {
	case !agree:
		r.FailRowf("the headings name both kWh and MWh; keep the one that the figures are in")
	case written > 0 && stated > 0 && written != stated:
		r.FailRowf("the file says that it is in %s, and --unit or the layout says %s; correct the one that is wrong", unitOf(written), unitOf(stated))
	case written == 0 && stated == 0:
		r.FailHeaderf("no heading or title gives the unit; add кВт·год (kWh) or МВт·год (MWh) to one, or import with --unit kwh or --unit mwh")
	default:
		return max(written, stated)
	}
	return 0
}

// writtenUnit takes a column's own heading, or else what the sheet says elsewhere.
func (r *sheet) writtenUnit(c table.Col) (decimals int, agree bool) {
	places := append(slices.Clone(r.Titles), r.Name)
	if c == table.Absent {
		places = append(places, r.Header...)
	} else if own := decimalsOf(r.Header[c]); own > 0 {
		return own, true
	}
	for _, channel := range r.channels { // a column of units
		values := r.FirstValues(channel)
		if i := slices.IndexFunc(values, func(text string) bool { return otherChannelIn(text) == "" }); i >= 0 {
			places = append(places, values[i])
		}
	}
	for _, place := range places {
		found := decimalsOf(place)
		if found > 0 && decimals > 0 && found != decimals {
			return 0, false
		}
		decimals = max(decimals, found)
	}
	return decimals, true
}
