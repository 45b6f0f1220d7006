package billing

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// Settle returns a month's final invoice, without a number. An error is a *Hold.
func Settle(in Inputs) (Document, error) {
	c, err := newCalculation(in)
	if err != nil {
		return Document{}, err
	}
	doc, err := c.settle(Final, in.Offer.final.due)
	if err != nil {
		return Document{}, err
	}
	return doc, c.guardVolume(doc)
}

func (c *calculation) settle(kind Kind, due dueTerms) (Document, error) {
	if err := c.checkOver(); err != nil {
		return Document{}, err
	}
	lines, working, err := c.actualLines()
	if err != nil {
		return Document{}, err
	}
	c.noteIf(len(lines) == 0, Note{Kind: NoConsumption})
	days := c.days
	if days.Empty() { // the contract was ended after the month was invoiced
		days = c.Month.Days()
	}
	doc, err := c.document(kind, days, due, lines, working)
	doc.Act = c.Offer.act
	doc.deduct(c.Earlier)
	return doc, err
}

// checkOver lets a contract that has ended be settled before its last month has.
func (c *calculation) checkOver() error {
	switch day := DateOf(c.IssuedAt); {
	case day > c.Month.Last():
		return nil
	case c.days.Empty() || c.days.To == c.Month.Last():
		return holdf(NeedsTime, "%s is not over; it can be settled from %s", c.Month, c.Month.Last()+1)
	case c.Offer.NeedsSupplierVolume():
		return holdf(NeedsTime, "offer %s needs the supplier's volume of all %s, so it can be settled from %s", c.Offer.name, c.Month, c.Month.Last()+1)
	case day <= c.days.To:
		return holdf(NeedsTime, "the contract runs through %s; it can be settled from %s", c.days.To, c.days.To+1)
	}
	return nil
}

func (c *calculation) actualLines() ([]Line, []Working, error) {
	lines := []Line{}
	if _, hasPoints := c.ownPoints(); !hasPoints && !c.days.Empty() {
		return nil, nil, holdf(NeedsPoints, "the contract has no metering points")
	}
	usages, err := c.usages()
	if err != nil || len(usages) == 0 {
		return lines, nil, err
	}
	var workings []Working
	var holds []error
	for _, group := range c.splitIntoLines(usages) {
		if totalEnergy(group) == 0 {
			continue
		}
		pricing := c.newPricing(totalEnergy(group), group...)
		line, working, err := pricing.line(c.Offer.final.price)
		if err != nil {
			holds = append(holds, err)
			continue
		}
		if c.Offer.final.lines != singleLine {
			line.Group = group[0].group
		}
		lines, workings = append(lines, line.of(pricing.volume)), append(workings, working)
	}
	if totalEnergy(usages) == 0 {
		return lines, nil, c.checkCostsWithoutEnergy(usages)
	}
	return lines, workings, joinHolds(holds)
}

// splitIntoLines groups usages as the offer asks, group A first.
func (c *calculation) splitIntoLines(usages []usage) [][]usage {
	order := func(a, b usage) int {
		switch c.Offer.final.lines {
		case byGroup:
			return cmp.Compare(a.group, b.group)
		case byGroupAndTariff:
			return cmp.Or(cmp.Compare(a.group, b.group), cmp.Compare(a.point.tariff(), b.point.tariff()))
		}
		return 0
	}
	slices.SortStableFunc(usages, func(a, b usage) int { return cmp.Or(order(a, b), cmp.Compare(a.point.EIC, b.point.EIC)) })
	var lines [][]usage
	for i, u := range usages {
		if i == 0 || order(usages[i-1], u) != 0 {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], u)
	}
	return lines
}

func totalEnergy(usages []usage) Energy {
	var total Energy
	for _, u := range usages {
		total += u.energy
	}
	return total
}

// checkCostsWithoutEnergy holds a month without consumption in which the forecast still cost money.
// Such a price is cost / volume + rest, so its values at one and at two watt-hours give the cost.
func (c *calculation) checkCostsWithoutEnergy(usages []usage) error {
	if !c.Offer.final.price.use(nameForecast) {
		return nil
	}
	forecast, err := c.forecastHours()
	if err != nil || forecast.energy() == 0 {
		return err
	}
	var prices [2]*big.Rat
	for i := range prices {
		pricing := c.newPricing(Energy(i+1), usages...)
		pricing.supplierVolume = max(pricing.supplierVolume, Energy(len(prices)))
		if prices[i], _, _, err = pricing.evaluate(c.Offer.final.price); err != nil {
			return err
		}
	}
	difference := new(big.Rat).Sub(prices[0], prices[1])
	cost := roundMoney(difference.Mul(difference, Energy(2).mwh()))
	if cost.IsZero() {
		return nil
	}
	c.noteIf(true, Note{Kind: CostsLeftOut, Now: cost.String()})
	return c.approval("costs without energy "+cost.String(), fmt.Sprintf(
		"no consumption, but the forecast cost %s UAH without VAT, which no price per kWh can carry; approving issues a zero act and waives it, unless you also enter a charge", cost))
}
