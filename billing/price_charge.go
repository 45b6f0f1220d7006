package billing

import (
	"math/big"
	"slices"
)

// priced is a document's line with all that made it.
type priced struct {
	Line
	working  Working
	pricing  *pricing
	formulas components
}

type pricedLines []priced

func (all pricedLines) cost() Money {
	var cost Money
	for _, line := range all {
		cost = cost.Add(line.Amount)
	}
	return cost
}

func (all pricedLines) split() ([]Line, []Working) {
	lines := make([]Line, len(all))
	var workings []Working
	for i, line := range all {
		lines[i], workings = line.Line, append(workings, line.working)
	}
	return lines, workings
}

// sumCharged is a charge before its rounding.
type sumCharged struct {
	priced
	exact *big.Rat
	fine  bool
}

// charge works the charges out, in their order: once over all usages, or once for each energy line.
func (c *calculation) charge(all charges, energy pricedLines, usages []usage) ([]sumCharged, error) {
	var sums []sumCharged
	var holds []error
	add := func(ch charge, p *pricing, ofLine int) {
		formulas := components{ch.component}
		exact, _, working, err := p.evaluate(formulas)
		if err == nil && ch.fine && exact.Sign() < 0 {
			err = holdf(NeedsOffer, "in offer %s, the fine %q comes to %s UAH; guard it with max(0, …)", c.Offer.name, ch.label, roundMoney(exact))
		}
		if err != nil {
			holds = append(holds, err)
			return
		}
		line := Line{Label: ch.label, OfLine: ofLine, Volume: new(Energy), Price: new(Price)}
		sums = append(sums, sumCharged{priced{line, working, p, formulas}, exact, ch.fine})
	}
	for _, ch := range all {
		if !ch.perLine {
			p := c.newPricing(totalEnergy(usages), usages...)
			p.energyCost = energy.cost()
			add(ch, p, 0)
			continue
		}
		for i, line := range energy {
			if i+1 < len(energy) && line.isSpanWith(energy[i+1]) { // a line that a change of price has split is charged once
				continue
			}
			p := line.pricing.afresh()
			p.energyCost = slices.DeleteFunc(slices.Clone(energy), func(other priced) bool { return !line.isSpanWith(other) }).cost()
			add(ch, p, i+1)
		}
	}
	return sums, joinHolds(holds)
}

// isSpanWith reports whether two lines are the same, or spans of the same points' month.
func (l priced) isSpanWith(other priced) bool {
	return l.pricing == other.pricing || l.pricing.isSpan && other.pricing.isSpan && l.pricing.usages[0].point == other.pricing.usages[0].point
}

// afresh returns the pricing of the same energy, with nothing in its working yet.
func (p *pricing) afresh() *pricing {
	fresh := p.newPricing(p.volume, p.usages...)
	if forecast, known := p.series[nameForecast]; known && p.planned { // the line's own part of it
		fresh.series[nameForecast] = forecast
	}
	return fresh
}

// with adds a charge's line for an exact sum, unless that rounds to nothing.
func (all pricedLines) with(sum sumCharged, exact *big.Rat) pricedLines {
	if sum.Amount = roundMoney(exact); sum.Amount.IsZero() {
		return all
	}
	return append(slices.Clip(all), sum.priced)
}
