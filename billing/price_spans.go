package billing

import (
	"math/big"
	"slices"
)

// A price that changes within a month gives a line for each of its spans. A formula is monthly, so a span's price is that
// of the whole month's energy under the span's parameters and tariffs. Only the span's own energy is billed at it.

// spans cuts the contract's days where an addendum changes the price, and where a tariff does if the offer asks for that.
func (c *calculation) spans(usages []usage) []Period {
	starts := c.tariffChanges(usages)
	for _, a := range c.kept.Amendments {
		starts = append(starts, a.From)
		c.noteIf(true, a.note())
	}
	slices.Sort(starts)
	spans := []Period{c.days}
	for _, start := range slices.Compact(starts) {
		spans[len(spans)-1].To = start - 1
		spans = append(spans, Period{From: start, To: c.days.To})
	}
	return spans
}

func (c *calculation) tariffChanges(usages []usage) (days []Date) {
	if !c.Offer.final.splitsByTariff {
		return nil
	}
	for _, name := range c.Offer.tariffs() {
		spans, _ := c.newPricing(0, usages...).rateSpans(name) // the formula tells of a rate that it lacks
		for i, span := range spans {
			if span.days.From > span.usage.point.Days.From && !span.rate.Value.Equal(spans[i-1].rate.Value) {
				days = append(days, span.days.From)
				c.keepRate(spans[i-1].rate) // a span without energy has no line to keep it
				c.keepRate(span.rate)
			}
		}
	}
	return days
}

// tariffs names the rates in the final price that last until their next row.
func (o *Offer) tariffs() (names []string) {
	for _, kinds := range []map[RateName]rateKind{rateKinds, o.own.rates} {
		for name, kind := range kinds {
			if !kind.monthly && o.final.price.use(string(name)) {
				names = append(names, string(name))
			}
		}
	}
	slices.Sort(names)
	return names
}

// groupLines returns a line for each span in which a group of points has energy.
func (c *calculation) groupLines(group []usage) (lines pricedLines, err error) {
	spans := c.spans(group)
	for _, days := range spans {
		p := c.newPricing(totalEnergy(group), group...)
		if len(spans) > 1 {
			p.isSpan, p.billed, p.parameters = true, c.during(group, days), c.Contract.TermsOn(days.From).Parameters
		}
		if totalEnergy(p.billed) == 0 {
			continue
		}
		line, working, err := p.line(c.Offer.final.price)
		if err != nil {
			return nil, err
		}
		if p.isSpan {
			line.Days = days
		}
		if c.Offer.final.lines != singleLine {
			line.Group, line.Site = group[0].group, c.Offer.final.lines == bySite
		}
		lines = append(lines, priced{line.of(totalEnergy(p.billed)), working, p, c.Offer.final.price})
	}
	return lines, nil
}

// during cuts usages down to some days, and notes what their energy was shared out by.
func (c *calculation) during(usages []usage, days Period) (cut []usage) {
	for _, u := range usages {
		own := u.point.Days.Intersect(days)
		if own.Empty() {
			continue
		}
		for _, by := range u.cutBy(own.From) {
			c.noteIf(own.From > u.point.Days.From, Note{Kind: VolumeSplit, By: by})
		}
		c.kept.WeighsParts = c.kept.WeighsParts || u.parts != nil
		cut = append(cut, u.during(own))
	}
	return cut
}

// cutBy says what tells the energy before a day from the rest.
func (u usage) cutBy(day Date) []Weighing {
	switch {
	case u.isMetered():
		return []Weighing{ByHours}
	case slices.ContainsFunc(u.parts, func(part totalPart) bool { return part.days.From == day }):
		return []Weighing{ByParts}
	case u.parts != nil:
		return []Weighing{ByParts, ByDays}
	}
	return []Weighing{ByDays}
}

// during rounds the running total, so that a usage's spans add up to it.
func (u usage) during(days Period) usage {
	through := func(day Date) Energy {
		return megawattHour.times(u.mwhIn(Period{From: u.point.Days.From, To: day}))
	}
	cut := usage{point: u.point, group: u.group, energy: through(days.To) - through(days.From-1)}
	cut.point.Days = days
	if u.isMetered() {
		cut.hours = u.hoursIn(days)
	}
	for _, part := range u.parts {
		if shared := part.days.Intersect(days); !shared.Empty() {
			cut.parts = append(cut.parts, totalPart{shared, megawattHour.times(u.mwhIn(shared))})
		}
	}
	return cut
}

func (u usage) hoursIn(days Period) Hours {
	start := u.point.Days.From.FirstHour()
	from, to := days.hours()
	return u.hours[from-start : to-start]
}

// mwhIn returns the energy of some of the usage's days. Without metered hours, a total or each of its parts is shared out by days.
func (u usage) mwhIn(days Period) *big.Rat {
	if u.isMetered() && !days.Empty() {
		return u.hoursIn(days).energy().mwh()
	}
	parts, mwh := u.parts, new(big.Rat)
	if parts == nil {
		parts = []totalPart{{u.point.Days, u.energy}}
	}
	for _, part := range parts {
		mwh.Add(mwh, new(big.Rat).Mul(days.shareOf(part.days), part.energy.mwh()))
	}
	return mwh
}

func (p Period) shareOf(whole Period) *big.Rat {
	return big.NewRat(int64(whole.Intersect(p).Days()), int64(whole.Days()))
}
