package vat

import (
	"cmp"
	"fmt"
	"slices"
)

// mostKopecksOff is how far a line's VAT can be from a sixth of its sum, once it has taken up earlier roundings.
const mostKopecksOff = 5

// Check names the faults in the arithmetic of one contract's documents, and in how corrections follow their tax invoices.
func Check(docs []Document) []string {
	var faults []string
	var c chain
	var first, last Document
	for _, doc := range slices.SortedFunc(slices.Values(docs), func(a, b Document) int { return cmp.Or(cmp.Compare(a.Chain, b.Chain), a.Place-b.Place) }) {
		failf := func(format string, args ...any) {
			faults = append(faults, doc.Name()+": "+fmt.Sprintf(format, args...))
		}
		if !doc.IsCorrection() {
			c, first = chain{}, doc
		} else if doc.Chain != last.Chain || doc.Place != last.Place+1 || doc.Date < last.Date || doc.Corrects != (Reference{first.Number, first.Date}) {
			failf("it does not follow its tax invoice and the earlier corrections")
		}
		if !c.apply(doc.Lines) {
			failf("its rows do not fit the lines that its tax invoice had")
		}
		for _, line := range doc.Lines {
			if line.Net.Sign() < 0 {
				line = line.cancelled()
			}
			if !line.costs(line.Quantity, line.Net.Kopecks()) {
				failf("in line %d, %s × %s is not %s", line.Number, line.Quantity, line.Price, line.Net)
			}
			if !(sum{line.Net.Kopecks(), line.VAT.Kopecks()}).isWithin(mostKopecksOff) {
				failf("in line %d, %s is not the VAT on %s", line.Number, line.VAT, line.Net)
			}
		}
		last = doc
	}
	return faults
}
