package revision

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
)

// Step is one import's meeting with a stored month of a point or of a market series.
type Step struct {
	Over  int  // the version that it met
	Wrote bool // the version after that
	// Given is nil for a step that no longer counts.
	Given *billing.Reading
}

// SameReading reports whether two readings have the same figures. Hours that are all missing are as good as none.
func SameReading(a, b billing.Reading) bool {
	return maps.Equal(a.Totals, b.Totals) && sameRegisters(a, b) && (slices.Equal(a.Hours, b.Hours) || NoHours(a.Hours) && NoHours(b.Hours))
}

// NoHours reports whether no hour has a figure.
func NoHours(hours billing.Hours) bool {
	return !slices.ContainsFunc(hours, func(value int64) bool { return value != billing.Missing })
}

// Replay returns what a month would hold had only the steps that count been taken, given in the order of their imports.
// versions are all of the month's, oldest first. One that no step wrote, such as a fetch, counts by what it changed.
func Replay(versions []billing.Reading, steps []Step) billing.Reading {
	steps = slices.SortedStableFunc(slices.Values(steps), func(a, b Step) int {
		return cmp.Or(cmp.Compare(a.Over, b.Over), compareBools(a.Wrote, b.Wrote))
	})
	var result, before billing.Reading
	for over := 0; over <= len(versions); over++ {
		written := false
		for ; len(steps) > 0 && steps[0].Over == over; steps = steps[1:] {
			written = written || steps[0].Wrote
			if given := steps[0].Given; given != nil {
				result = Reading(result, *given)
			}
		}
		if over == len(versions) {
			break
		}
		if !written {
			result = withChanges(result, before, versions[over])
		}
		before = versions[over]
	}
	return result
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// withChanges returns result with what after changed of before.
func withChanges(result, before, after billing.Reading) billing.Reading {
	changed := slices.Clone(after.Hours)
	for i := range min(len(before.Hours), len(changed)) {
		if changed[i] == before.Hours[i] {
			changed[i] = billing.Missing
		}
	}
	result.Hours = result.Hours.Overlay(changed)
	if !maps.Equal(before.Totals, after.Totals) {
		result.Totals, result.Registers = after.Totals, after.Registers
	}
	return result
}
