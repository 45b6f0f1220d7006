package billing

import "math/big"

// Costs estimate what a settlement's energy cost the supplier, without VAT.
type Costs struct {
	// Energy is each hour at its day-ahead price, and a monthly total at the weighted average of its days.
	Energy       Money
	Transmission Money
	Distribution Money // where the offer's price includes it
}

// Costs prices the energy that a settlement billed at the given prices and rates. The Basis must have its hours loaded.
// An error says what is missing.
func (d Document) Costs(market *Market, rates Rates) (Costs, error) {
	offer, err := d.KeptOffer()
	if err != nil {
		return Costs{}, err
	}
	in := d.inputs(offer)
	in.Market, in.Rates = market, rates
	c, err := newCalculation(in)
	if err != nil {
		return Costs{}, err
	}
	usages, err := c.usages()
	if err != nil || totalEnergy(usages) == 0 {
		return Costs{}, err
	}
	var costs Costs
	if costs.Energy, err = market.costOf(usages); err != nil {
		return Costs{}, err
	}
	pricing := c.newPricing(totalEnergy(usages), usages...)
	if costs.Transmission, err = pricing.costAt(string(Transmission)); err != nil {
		return Costs{}, err
	}
	if offer.settling.use(distribution) {
		costs.Distribution, err = pricing.costAt(distribution)
	}
	return costs, err
}

func (p *pricing) costAt(rate string) (Money, error) {
	value, _, err := p.rate(rate)
	if err != nil {
		return Money{}, err
	}
	return roundMoney(value.Mul(value, p.volume.mwh())), nil
}

func (m *Market) costOf(usages []usage) (Money, error) {
	cost := new(big.Rat)
	for _, u := range usages {
		if u.hours == nil {
			average, err := m.Average(u.point.Days)
			if err != nil {
				return Money{}, err
			}
			cost.Add(cost, new(big.Rat).Mul(average.Price.value.Rat(), u.energy.mwh()))
			continue
		}
		prices, err := m.complete(DAM, u.point.Days)
		if err != nil {
			return Money{}, err
		}
		var sum, term big.Int
		for i, wattHours := range u.hours {
			sum.Add(&sum, term.Mul(term.SetInt64(wattHours), big.NewInt(prices[i])))
		}
		cost.Add(cost, new(big.Rat).SetFrac(&sum, big.NewInt(100*int64(megawattHour)))) // prices are in kopecks
	}
	return roundMoney(cost), nil
}
