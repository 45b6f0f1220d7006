// Package mix holds the supplier's energy mix, which every bill must give (Law 2019-VIII, art. 57(2)(9)).
package mix

import "github.com/shopspring/decimal"

// Source is a source of energy, as config.yaml names it.
type Source string

// Sources are in the order that bills give them, each with its Ukrainian name.
var Sources = []struct {
	Source Source
	Name   string
}{
	{"nuclear", "атомна енергія"}, {"coal", "вугілля"}, {"gas", "природний газ"}, {"fuel_oil", "мазут"}, {"hydro", "великі ГЕС"},
	{"renewables", "відновлювані джерела"}, {"other", "інші джерела"},
}

// Year is what the supplier bought in one year, in per cent.
type Year struct {
	Year   int
	Shares map[Source]decimal.Decimal
	// Guaranteed is the share that has guarantees of origin, or nil where that is not stated.
	Guaranteed     *decimal.Decimal
	EnvironmentURL string
}

// Years are in any order.
type Years []Year

// Before returns the newest mix of a year before the given one, or the zero Year.
func (all Years) Before(year int) (newest Year) {
	for _, y := range all {
		if y.Year < year && y.Year > newest.Year {
			newest = y
		}
	}
	return newest
}
