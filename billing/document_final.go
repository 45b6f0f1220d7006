package billing

import (
	"cmp"
	"math/big"
	"slices"

	"rakhunok/internal/text/message"
)

// Settle returns a month's final invoice, without a number. An error is a *Hold.
func Settle(in Inputs) (Document, error) {
	docs, err := SettleMonth(in)
	if len(docs) == 0 {
		return Document{}, err
	}
	return docs[0], err
}

// SettleMonth is Settle, with the month's fine and purchase act after the invoice where it has them.
func SettleMonth(in Inputs) ([]Document, error) {
	c, err := newCalculation(in)
	if err != nil {
		return nil, err
	}
	sale, beside, err := c.settle(Final, c.finalDue())
	if err != nil {
		return nil, err
	}
	return append([]Document{sale}, thatCharge(beside)...), cmp.Or(c.guardVolume(sale), c.guardExport(sale.Volume), c.checkBudget(sale.Charge, sale.Summary))
}

// settle returns the month's sale, and beside it a fine and a purchase act that may charge nothing.
func (c *calculation) settle(kind Kind, due dueTerms) (sale Document, beside []Document, err error) {
	if err := cmp.Or(c.checkOver(), c.checkAmendments()); err != nil {
		return Document{}, nil, err
	}
	month, err := c.priceMonth()
	if err != nil {
		return Document{}, nil, err
	}
	c.noteIf(len(month.sale) == 0 || month.sale[0].IsCharge(), Note{Kind: NoConsumption})
	lines, working := month.sale.split()
	if sale, err = c.document(kind, c.billedDays(), due, lines, working); err != nil {
		return Document{}, nil, err
	}
	sale.Act, sale.Registers = c.act(), c.registers
	sale.deduct(c.Earlier, c.Brought...)
	beside, err = c.besideSale(sale, month)
	return sale, beside, err
}

// pricedMonth has the lines of each of a settlement's documents.
type pricedMonth struct{ sale, fines, purchase pricedLines }

func (c *calculation) priceMonth() (month pricedMonth, err error) {
	if _, hasPoints := c.ownPoints(); !hasPoints && !c.days.Empty() {
		return month, holdf(NeedsPoints, "the contract has no metering points")
	}
	usages, err := c.usages()
	if err != nil || c.days.Empty() {
		return month, err
	}
	if err := c.readExports(usages); err != nil {
		return month, err
	}
	energy, err := c.energyLines(usages)
	if err != nil {
		return month, err
	}
	sums, err := c.charge(c.Offer.final.charges, energy, usages)
	if err != nil {
		return month, err
	}
	month.sale = energy
	for _, sum := range sums {
		if sum.fine {
			month.fines = month.fines.with(sum, sum.exact)
		} else {
			month.sale = month.sale.with(sum, sum.exact)
		}
	}
	month.purchase, err = c.purchaseLines(usages)
	return month, err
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

func (c *calculation) energyLines(usages []usage) (pricedLines, error) {
	if len(usages) == 0 {
		return nil, nil
	}
	if totalEnergy(usages) == 0 {
		return nil, c.checkCostsWithoutEnergy(usages)
	}
	var lines pricedLines
	var holds []error
	for _, group := range c.splitIntoLines(usages) {
		if totalEnergy(group) == 0 {
			continue
		}
		some, err := c.groupLines(group)
		if err != nil {
			holds = append(holds, err)
		}
		lines = append(lines, some...)
	}
	return lines, joinHolds(holds)
}

// splitIntoLines groups usages as the offer asks, group A first.
func (c *calculation) splitIntoLines(usages []usage) [][]usage {
	order := func(a, b usage) int {
		switch c.Offer.final.lines {
		case byGroup:
			return cmp.Compare(a.group, b.group)
		case bySite:
			return cmp.Compare(a.point.EIC, b.point.EIC)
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
	return c.approval("costs without energy "+cost.String(), message.New(
		"no consumption, but the forecast cost %s UAH without VAT, which no price per kWh can carry; approving issues a zero act and waives it, unless you also enter a charge", cost))
}
