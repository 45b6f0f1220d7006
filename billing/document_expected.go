package billing

import (
	"cmp"
	"fmt"
)

// Expectation is what an expected act stated, as its correction shows it beside the actual figures.
type Expectation struct {
	Number Number `json:"number"`
	Volume Energy `json:"kwh"`
	Net    Money  `json:"net"`
	VAT    Money  `json:"vat"`
	Total  Money  `json:"total"`
}

// Expect returns a running month's final invoice for the volume that its buyer states, without a number.
// Settling the month then corrects it. An error is a *Hold.
func Expect(in Inputs, order Order) (Document, error) {
	c, err := newCalculation(in)
	if err != nil {
		return Document{}, err
	}
	if err := c.checkAmendments(); err != nil {
		return Document{}, err
	}
	c.noteIf(true, Note{Kind: VolumeExpected, Subject: order.Reason})
	lines, working, err := c.expectedLines(&order)
	if err != nil {
		return Document{}, err
	}
	doc, err := c.ordered(Final, c.finalDue(), order, lines, working)
	doc.Expected, doc.Act = true, c.act()
	doc.deduct(c.Earlier, c.Brought...)
	return doc, cmp.Or(err, c.checkBudget(doc.Total, doc.Summary))
}

// expectedLines notes in the order whose market they rest on, so that they can be worked out again when later prices are in.
func (c *calculation) expectedLines(order *Order) (lines []Line, working []Working, err error) {
	if order.Price != nil {
		return []Line{Line{Price: order.Price}.of(order.Volume)}, []Working{statedPrice(*order.Price)}, nil
	}
	whole := usage{point: Point{Days: c.days}, energy: order.Volume}
	spans := c.spans(c.evenUsages(c.Month, order.Volume))
	for _, days := range spans {
		quote, how, err := c.quote(c.Contract.TermsOn(days.From), days.To, order.Volume, cmp.Or(order.PricedAs, c.Month))
		if err != nil {
			return nil, nil, err
		}
		line := Line{Price: &quote.Price, Components: quote.Components}
		if len(spans) > 1 {
			line.Days = days
		}
		order.PricedAs = quote.Month
		c.noteIf(quote.Month != 0, Note{Kind: PriceEstimated, Month: quote.Month})
		how.Volume = fmt.Sprintf("the share of %s in the %s kWh that the buyer expects", days, order.Volume)
		lines, working = append(lines, line.of(c.during([]usage{whole}, days)[0].energy)), append(working, how)
	}
	return lines, working, nil
}

// correctExpected is the ordinary settlement of a month that has an expected act. Its correction is issued even where nothing differs.
func correctExpected(in Inputs, expected Document) ([]Document, error) {
	c, err := newCalculation(in)
	if err != nil {
		return nil, err
	}
	sale, beside, err := c.settle(Correction, c.finalDue())
	if err != nil {
		return nil, err
	}
	sale.Expectation = &Expectation{Number: expected.Number, Volume: expected.Volume, Net: expected.Net, VAT: expected.VAT, Total: expected.Total}
	c.Declared = cmp.Or(c.Declared, expected.asDeclared())
	return append([]Document{sale}, thatCharge(beside)...), cmp.Or(c.guardVolume(sale), c.guardExport(sale.Volume), c.checkBudget(sale.Charge, sale.Summary))
}

// asDeclared is what the guard goes by without a history or a declaration: the month's own invoice is all that is known.
func (s Summary) asDeclared() Declared {
	return Declared{Volume: s.Volume, Hours: hoursBetween(s.Days.From, s.Days.To+1)}
}
