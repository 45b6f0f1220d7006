package intake

import (
	"context"
	"slices"

	"rakhunok/internal/text/suggest"
	"rakhunok/jobs/internal/work"
)

// ImportKind names what a file holds.
type ImportKind string

// The kinds that are named outside their table.
const (
	meterFiles    ImportKind = "meters"
	forecastFiles ImportKind = "forecasts"
	paymentFiles  ImportKind = "payments"
	rateFiles     ImportKind = "rates"
	openingFiles  ImportKind = "openings"
)

type importKind struct {
	name ImportKind
	unit string // what its counts count
	load func(context.Context, *importer) error
	// undo withdraws an import's parts of one month, or those of no month.
	undo func(*undoing) error
}

// importKinds are in the order that lets each find what it refers to.
func importKinds() []importKind {
	return []importKind{
		{"contracts", "contract", importContracts, undoContracts},
		{"points", "point", importPoints, undoPoints},
		{rateFiles, "rate", importRates, undoRates},
		{"prices", "monthly series", importPrices, undoMarket},
		{"imbalance", "monthly series", importImbalance, undoMarket},
		{"series", "monthly series", importSeries, undoMarket},
		{meterFiles, "point-month", importMeters, undoMeters},
		{forecastFiles, "contract-month", importForecasts, undoForecasts},
		{openingFiles, "entry", importOpenings, undoOpenings},
		{paymentFiles, "payment", importPayments, undoPayments},
	}
}

// ImportKinds lists the kinds of file.
func ImportKinds() []ImportKind {
	var names []ImportKind
	for _, kind := range importKinds() {
		names = append(names, kind.name)
	}
	return names
}

func findKind(name ImportKind) (importKind, error) {
	if i := slices.Index(ImportKinds(), name); i >= 0 {
		return importKinds()[i], nil
	}
	var names []string
	for _, known := range ImportKinds() {
		names = append(names, string(known))
	}
	return importKind{}, work.WrongCallf("there is no kind of file %q; %s", name, suggest.Hint(string(name), names))
}
