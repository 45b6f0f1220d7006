package sql

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
)

// layerOf records given as laid over a version, with merged as the result.
func layerOf(key string, over int, wrote bool, given, merged billing.Reading) journal.Layer {
	layer := journal.Layer{Key: key, Over: over, Wrote: wrote}
	if over == 0 && wrote || slices.Equal(given.Hours, merged.Hours) && maps.Equal(given.Totals, merged.Totals) && len(merged.Registers) == 0 {
		return layer
	}
	layer.Given = &journal.Given{Totals: given.Totals, Registers: given.Registers}
	first, end := 0, len(given.Hours)
	for first < end && given.Hours[first] == billing.Missing {
		first++
	}
	for first < end && given.Hours[end-1] == billing.Missing {
		end--
	}
	if first < end {
		layer.Given.FirstHour, layer.Given.Hours = first, packHours(given.Hours[first:end])
	}
	return layer
}

// GivenBy returns the figures that a layer of a month gave. versions are all of its key's, oldest first.
func GivenBy(layer journal.Layer, month billing.Month, versions []billing.Reading) (billing.Reading, error) {
	if layer.Given == nil {
		place := layer.Over - 1
		if layer.Wrote {
			place++
		}
		if place < 0 || place >= len(versions) {
			return billing.Reading{}, errDamagedHours
		}
		return versions[place], nil
	}
	given := billing.Reading{Month: month, Totals: layer.Given.Totals, Registers: layer.Given.Registers}
	if layer.Given.Hours == nil {
		return given, nil
	}
	some, err := unpackHours(layer.Given.Hours)
	given.Hours = billing.NewHours(month)
	copy(given.Hours[min(layer.Given.FirstHour, len(given.Hours)):], some)
	return given, err
}
