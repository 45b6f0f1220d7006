package billing

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/internal/text/message"
)

// OwnDecimals is how many decimals a supplier's own hourly series keeps.
const OwnDecimals = 9

// IsOwn reports whether the series is one that an offer made up, rather than the market's.
func (n SeriesName) IsOwn() bool { return !n.IsVolume() && !slices.Contains(marketPrices, string(n)) }

// OwnSeries lists the hourly series that the offers name.
func (all Offers) OwnSeries() []SeriesName {
	var names []SeriesName
	for _, offer := range all {
		names = append(names, offer.own.series...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// RateRules check rows of the built-in rates, and of those that the offers name. The zero value knows only the first.
type RateRules struct {
	own     map[RateName]rateKind
	clashes map[RateName]error
}

// RateRules returns the rules for the offers' rates.
func (all Offers) RateRules() RateRules {
	rules := RateRules{own: map[RateName]rateKind{}, clashes: map[RateName]error{}}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for rate, kind := range all[name].own.rates {
			if other, known := rules.own[rate]; known && other != kind {
				rules.clashes[rate] = message.Errorf("%s is monthly in one offer and a tariff in another; make offers/%s.yaml agree with the others", rate, name)
			}
			rules.own[rate] = kind
		}
	}
	return rules
}

// Own lists the names of the offers' rates.
func (r RateRules) Own() []RateName { return slices.Sorted(maps.Keys(r.own)) }

func (r RateRules) kindOf(n RateName) rateKind { return cmp.Or(r.own[n.Family()], n.kind()) }

// CheckValue is that of RateName.
func (r RateRules) CheckValue(n RateName, value decimal.Decimal) error {
	return r.kindOf(n).checkValue(n, value)
}

// Cover is that of RateName.
func (r RateRules) Cover(n RateName, days Period) (Period, error) {
	if clash := r.clashes[n.Family()]; clash != nil {
		return days, clash
	}
	return r.kindOf(n).cover(n, days)
}

// ownSeries drops the decimals that no hour uses, which keeps a sum of products within integers.
func ownSeries(hours Hours) formula.Series {
	const whole = 1e9 // 10 to the power of OwnDecimals
	step := int64(whole)
	for _, value := range hours {
		for value%step != 0 {
			step /= 10
		}
	}
	series := formula.Series{Counts: make([]int64, len(hours)), Unit: big.NewRat(step, whole)}
	for i, value := range hours {
		series.Counts[i] = value / step
	}
	return series
}

// PreviousPrice is what the formulas' previous_price comes from: the energy lines of an earlier month's newest settlement.
type PreviousPrice struct {
	Number Number `json:"number"`
	Month  Month  `json:"month"`
	Volume Energy `json:"kwh"`
	// Cost is each line's kWh times its price, added up and not rounded.
	Cost decimal.Decimal `json:"kwh_times_price"`
}

// AsPrevious returns a settlement's price for later months. It must have some energy.
func (d Document) AsPrevious() *PreviousPrice {
	previous := &PreviousPrice{Number: d.Number, Month: d.Month, Volume: d.Volume}
	for _, line := range d.Lines {
		previous.Cost = previous.Cost.Add(line.Volume.KWh().Mul(line.Price.value))
	}
	return previous
}

func (p *pricing) previousPrice() (*big.Rat, string, error) {
	previous := p.Previous
	if previous == nil {
		return nil, "", holdf(NeedsOffer, "the contract has no settled month with energy to take %s from; in offer %s, write first(%[1]s, …) with a price for new contracts",
			namePreviousPrice, p.Offer.name)
	}
	p.kept.Previous = previous
	source := fmt.Sprintf("UAH/MWh of %s for %s, weighted over its %s kWh", previous.Number, previous.Month, previous.Volume)
	return new(big.Rat).Quo(previous.Cost.Rat(), previous.Volume.KWh().Rat()), source, nil
}
