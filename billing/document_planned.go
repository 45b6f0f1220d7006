package billing

import (
	"fmt"

	"github.com/shopspring/decimal"
)

// Plan returns a month's planned invoices, without numbers. There are none when the offer has
// none, when nothing is declared, or once the month is over. An error is a *Hold.
func Plan(in Inputs) ([]Document, error) {
	c, err := newCalculation(in)
	if err != nil {
		return nil, err
	}
	points, hasPoints := c.ownPoints()
	if in.Offer.planned == nil || c.days.Empty() || DateOf(in.IssuedAt) > in.Month.Last() || hasPoints && len(points) == 0 {
		return nil, nil
	}
	c.planned = true
	declared, err := c.forecastHours()
	if err != nil || declared.energy() == 0 {
		return nil, err
	}
	if err := c.guardDeclaration(declared.energy()); err != nil {
		return nil, err
	}
	priced, working, err := c.plannedPricing(declared.energy()).line(in.Offer.planned.price)
	if err != nil {
		return nil, err
	}
	var docs []Document
	for i, part := range in.Offer.planned.instalments {
		days := c.days.Intersect(Period{From: in.Month.First() + Date(part.firstDay-1), To: in.Month.Day(part.lastDay)})
		if days.Empty() {
			continue
		}
		whole := c.within(declared, days).energy()
		volume := whole.times(part.share.Rat())
		if volume == 0 {
			continue
		}
		working.Volume = describeInstalment(part.share, whole, days)
		doc, err := c.document(Planned, days, part.due, []Line{priced.of(volume)}, []Working{working})
		if err != nil {
			return nil, err
		}
		doc.Part = i + 1
		docs = append(docs, doc)
	}
	return docs, nil
}

func describeInstalment(share decimal.Decimal, whole Energy, days Period) string {
	return fmt.Sprintf("%s%% of the %s kWh declared for %s", share.Shift(2), whole, days)
}
