package billing

import (
	"errors"
	"maps"
	"slices"

	"rakhunok/internal/text/message"
)

// declaredPart is what is declared for the points of one planned line, over the contract's days.
type declaredPart struct {
	points  []Point
	hours   Hours
	tariffs string // its points' values, as a key
}

// usages puts the part's energy on its first point. That is enough to weigh tariffs, as all its points have the same.
func (part declaredPart) usages() []usage {
	usages := make([]usage, len(part.points))
	for i, point := range part.points {
		usages[i].point = point
	}
	if len(usages) > 0 {
		usages[0].energy = part.hours.energy()
	}
	return usages
}

// localRates names those of the planned invoices' rates that may differ from point to point.
func (c *calculation) localRates() (names []string) {
	for _, rate := range append(slices.Sorted(maps.Keys(c.Offer.own.rates)), distribution) {
		if c.Rates.local[rate] && c.Offer.planned.formulas().use(string(rate)) {
			names = append(names, string(rate))
		}
	}
	return names
}

// declaredByTariff returns one part, unless the points have different values of a rate that the planned invoices bill.
func (c *calculation) declaredByTariff(declared Hours) ([]declaredPart, error) {
	points, _ := c.ownPoints()
	parts := c.partsByTariff(points, len(declared))
	if len(parts) > 1 {
		return c.shareOut(declared, parts)
	}
	if len(parts) == 1 {
		points = parts[0].points
	}
	return []declaredPart{{points: points, hours: declared}}, nil
}

// CheckForecast returns the hold that a month's forecast would put on its invoices, if any, and the points where each needs its own.
func CheckForecast(in Inputs) (byPoint []Point, hold *Hold) {
	c, err := newCalculation(in)
	if err != nil {
		return nil, nil //nolint:nilerr // that is no fault of the forecast
	}
	c.planned = in.Offer.planned != nil
	if points, _ := c.ownPoints(); len(c.partsByTariff(points, 0)) > 1 {
		byPoint = slices.CompactFunc(points, func(a, b Point) bool { return a.EIC == b.EIC })
	}
	hours, err := c.forecastHours()
	if err == nil && hours.energy() > 0 {
		_, err = c.declaredByTariff(hours)
	}
	hold, _ = errors.AsType[*Hold](err)
	return byPoint, hold
}

// forecastRemedies offers one figure for the month only where the planned invoices can do with that.
func (c *calculation) forecastRemedies() []Remedy {
	if points, _ := c.ownPoints(); c.planned && len(c.partsByTariff(points, 0)) > 1 {
		return nil
	}
	return []Remedy{{Action: ImportForecasts}, {Action: EnterForecast}}
}

// partsByTariff groups points by the values of their rates. It returns none where those cannot differ.
func (c *calculation) partsByTariff(points []Point, hours int) (parts []declaredPart) {
	if len(points) < 2 || c.Offer.planned == nil {
		return nil
	}
	localRates := c.localRates()
	if len(localRates) == 0 {
		return nil
	}
	for _, point := range points {
		if slices.ContainsFunc(points, func(p Point) bool { return p.EIC == point.EIC && p.Days.From < point.Days.From }) {
			continue // a point that changes class is planned at its first
		}
		var tariffs string
		for _, name := range localRates {
			rate, known := c.Rates.firstOn(c.Rates.namesAt(name, point), c.Contract.ID, c.Month.First())
			switch {
			case known:
				c.keepRate(rate)
				tariffs += rate.Value.String() + " "
			case name == distribution: // the formula says so, if it does read it
				return nil
			default: // it may be optional
				tariffs += "- "
			}
		}
		i := slices.IndexFunc(parts, func(part declaredPart) bool { return part.tariffs == tariffs })
		if i < 0 {
			i, parts = len(parts), append(parts, declaredPart{tariffs: tariffs, hours: make(Hours, hours)})
		}
		parts[i].points = append(parts[i].points, point)
	}
	return parts
}

// shareOut gives each part the declarations of its sites, and drops the parts that have none.
func (c *calculation) shareOut(declared Hours, parts []declaredPart) ([]declaredPart, error) {
	var placed Energy
	for _, site := range c.Offer.forecast.resolve(c.Filings, c.Month).sites {
		isOwn := func(part declaredPart) bool {
			return slices.ContainsFunc(part.points, func(p Point) bool { return site.has(p.EIC) })
		}
		i, hours := slices.IndexFunc(parts, isOwn), site.declared.during(c.days)
		if i >= 0 && slices.ContainsFunc(parts[i+1:], isOwn) {
			return nil, holdf(NeedsForecast, "the points of %s have different tariffs; give its forecast by point", message.FromEnglish(site.Name))
		}
		for hour := 0; i >= 0 && hours.missing() == 0 && hour < len(hours); hour++ {
			parts[i].hours[hour] += hours[hour]
			placed += Energy(hours[hour])
		}
	}
	if placed != declared.energy() {
		return nil, holdf(NeedsForecast, "the points have different tariffs, so the planned invoices need the forecast by point: a file with the column eic")
	}
	return slices.DeleteFunc(parts, func(part declaredPart) bool { return part.hours.energy() == 0 }), nil
}
