package billing

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"rakhunok/billing/internal/formula"
	"rakhunok/internal/text/message"
)

// rateSpan is a run of a point's days under one row of a rate.
type rateSpan struct {
	rate  Rate
	usage usage
	days  Period
}

// rateSpans finds the rows behind a name: on the 1st for a planned price, else on each point's days.
func (p *pricing) rateSpans(name string) ([]rateSpan, error) {
	usages := p.billed
	if len(usages) == 0 {
		if name == distribution {
			return nil, holdf(NeedsPoints, "the contract has no metering points to take a distribution tariff from")
		}
		usages = []usage{{point: Point{Days: p.days}}}
	}
	var spans []rateSpan
	for _, u := range usages {
		names, days := p.Rates.namesAt(name, u.point), u.point.Days
		if day := p.oneDayFor(RateName(name)); day != 0 {
			days = Period{From: day, To: day}
			u.point.Days, u.hours = days, nil
		}
		for day := days.From; day <= days.To; {
			rate, ok := p.Rates.firstOn(names, p.Contract.ID, day)
			if !ok {
				return spans, p.lacksRate(names[0], day)
			}
			through := min(days.To, p.Rates.unchangedThrough(names, p.Contract.ID, day))
			if last := len(spans) - 1; day > days.From && spans[last].rate.Slot() == rate.Slot() {
				spans[last].days.To = through
			} else {
				spans = append(spans, rateSpan{rate: rate, usage: u, days: Period{From: day, To: through}})
			}
			day = through + 1
		}
	}
	return spans, nil
}

// oneDayFor returns the day whose rate serves a planned price or a quote, and else zero.
func (p *pricing) oneDayFor(name RateName) Date {
	switch {
	case p.planned:
		return p.Month.First()
	case p.Offer.isMonthly(name):
		return 0
	}
	return p.tariffsOn
}

func (p *pricing) lacksRate(name RateName, day Date) error {
	remedy := Remedy{Action: EnterRate, Rate: name, From: day}
	if p.Offer.isMonthly(name) {
		remedy.From = day.Month().First()
	}
	return NewHold(NeedsRate, message.New("no %s rate for %s", name, day), remedy)
}

// rateEntered counts a rate that covers only some days as entered: its gaps then hold the month.
func (p *pricing) rateEntered(name string) bool {
	if name != distribution && p.Rates.neverHas(RateName(name), p.Contract.ID) {
		return false
	}
	if spans, _ := p.rateSpans(name); len(spans) > 0 {
		return true
	}
	day := cmp.Or(p.oneDayFor(RateName(name)), p.days.To)
	return name != distribution && slices.ContainsFunc(append([]usage{{}}, p.usages...), func(u usage) bool {
		_, ok := p.Rates.firstOn(p.Rates.namesAt(name, u.point), p.Contract.ID, day)
		return ok
	})
}

// rate returns a rate's value for the line. Several values are weighted by the energy under each.
func (p *pricing) rate(name string) (*big.Rat, string, error) {
	spans, err := p.rateSpans(name)
	if err != nil {
		return nil, "", err
	}
	for _, span := range spans {
		p.keepRate(span.rate)
	}
	first := spans[0].rate
	unit := first.Name.kind().unit
	if !slices.ContainsFunc(spans, func(s rateSpan) bool { return !s.rate.Value.Equal(first.Value) }) {
		source := fmt.Sprintf("%s, %s %s from %s", unit, first.Origin, first.Name, first.Days.From)
		return first.Value.Rat(), strings.TrimPrefix(source, ", "), nil
	}
	if p.planned && totalEnergy(p.usages) == 0 {
		return nil, "", holdf(NeedsOffer, "the points have different %s tariffs, and this price can take only one", RateName(name))
	}
	byDays := totalEnergy(p.usages) == 0
	for _, by := range weighingsOf(spans, byDays) {
		p.noteIf(!p.planned, p.Offer.labelled(Note{Kind: TariffWeighted, Subject: name, By: by}))
	}
	p.kept.WeighsParts = p.kept.WeighsParts || slices.ContainsFunc(p.usages, func(u usage) bool { return u.parts != nil })
	value, working := weighRates(spans, byDays)
	return value, strings.TrimPrefix(unit+": "+working, ": "), nil
}

func weighRates(spans []rateSpan, byDays bool) (*big.Rat, string) {
	var rates []Rate
	weights := map[RateSlot]*big.Rat{}
	for _, span := range spans {
		slot := span.rate.Slot()
		if weights[slot] == nil {
			rates, weights[slot] = append(rates, span.rate), new(big.Rat)
		}
		weights[slot].Add(weights[slot], span.weight(byDays))
	}
	cost, whole := new(big.Rat), new(big.Rat)
	var terms []string
	for _, rate := range rates {
		weight := weights[rate.Slot()]
		whole.Add(whole, weight)
		cost.Add(cost, new(big.Rat).Mul(weight, rate.Value.Rat()))
		terms = append(terms, fmt.Sprintf("%s from %s × %s", rate.Value, rate.Days.From, formula.Show(weight)))
	}
	return cost.Quo(cost, whole), fmt.Sprintf("(%s) / %s MWh", strings.Join(terms, " + "), formula.Show(whole))
}

// weighingsOf says what weight goes by, for spans that have several values.
func weighingsOf(spans []rateSpan, byDays bool) (all []Weighing) {
	if byDays {
		return []Weighing{ByDays}
	}
	for i, s := range spans {
		switch {
		case s.days.From == s.usage.point.Days.From:
			if !s.rate.Value.Equal(spans[0].rate.Value) {
				all = append(all, BySite)
			}
		case !s.rate.Value.Equal(spans[i-1].rate.Value):
			all = append(all, s.usage.cutBy(s.days.From)...)
		}
	}
	return all
}

// weight is the span's energy in MWh, or else its share of the days.
func (s rateSpan) weight(byDays bool) *big.Rat {
	if byDays {
		return s.days.shareOf(s.usage.point.Days)
	}
	return s.usage.mwhIn(s.days)
}
