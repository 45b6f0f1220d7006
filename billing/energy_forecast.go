package billing

import (
	"slices"
	"time"

	"rakhunok/internal/text/message"
)

// forecast is what a contract's filings amount to for one month.
type forecast struct {
	declared    Hours // for planned invoices
	amended     Hours // for settlement
	carriedFrom Month // set when an earlier declaration stands in
	even        bool
	filledLate  bool
	sites       siteForecasts // where it was declared by site
}

// Forecast returns a month's hours as declared and as amended, and the earlier month that stands in, if one does.
func (o *Offer) Forecast(filings []Filing, month Month) (declared, amended Hours, carriedFrom Month) {
	f := o.forecast.resolve(filings, month)
	return f.declared, f.amended, f.carriedFrom
}

// resolve replays the filings of month and of the months that it may fall back on.
func (t forecastTerms) resolve(filings []Filing, month Month) forecast {
	filings = inArrivalOrder(filings)
	var last forecast
	var lastMonth Month
	for len(filings) > 0 && filings[0].Month < month {
		m := filings[0].Month
		count := 1
		for count < len(filings) && filings[count].Month == m {
			count++
		}
		if f := t.replaySites(filings[:count], m, last, lastMonth); f.carriedFrom == 0 && f.declared.missing() < len(f.declared) {
			last, lastMonth = f, m
		}
		filings = filings[count:]
	}
	if !t.carryOver {
		last, lastMonth = forecast{}, 0
	}
	return t.replaySites(slices.DeleteFunc(filings, func(f Filing) bool { return f.Month != month }), month, last, lastMonth)
}

func (t forecastTerms) replay(filings []Filing, month Month, last Hours, lastMonth Month) forecast {
	var f forecast
	for _, filing := range filings {
		if filing.OnTime {
			f.declared, f.even = f.declared.Overlay(filing.Hours), filing.Even
		}
	}
	if f.declared == nil && last != nil {
		f.declared, f.carriedFrom = carryOver(last, lastMonth, month), lastMonth
	}
	if f.declared == nil {
		f.declared = NewHours(month)
	}
	f.amended = f.declared
	if slices.ContainsFunc(filings, func(filing Filing) bool { return !filing.OnTime }) {
		f.amended = slices.Clone(f.declared)
	}
	for _, filing := range filings {
		if !filing.OnTime {
			f.amend(filing, t)
		}
	}
	return f
}

// amend applies a late file. An open hour that nothing else declares takes the file's figure
// as its declaration too, unless the offer says otherwise: a contract signed after the deadline has no other.
func (f *forecast) amend(late Filing, t forecastTerms) {
	for hour := late.OpenFrom; hour < len(late.Hours); hour++ {
		value := late.Hours[hour]
		if value == Missing || t.ignoresLateFirst && f.declared[hour] == Missing {
			continue
		}
		f.amended[hour] = value
		if f.declared[hour] == Missing {
			f.declared[hour], f.filledLate, f.even = value, true, f.even || late.Even
		}
	}
}

// carryOver gives each day the same day number of an earlier forecast, or that forecast's last
// day, and each hour the same hour number, or that day's last hour.
func carryOver(earlier Hours, from, to Month) Hours {
	var days []Hours
	var lastDay Hours
	for day := from.First(); day <= from.Last(); day++ {
		hours := earlier.during(Period{From: day, To: day})
		if hours.missing() == len(hours) {
			hours = nil
		} else {
			lastDay = hours
		}
		days = append(days, hours)
	}
	carried := make(Hours, 0, to.Hours())
	for day := to.First(); day <= to.Last(); day++ {
		source := lastDay
		if i := day.Day() - 1; i < len(days) && days[i] != nil {
			source = days[i]
		}
		for hour := range day.Hours() {
			carried = append(carried, source[min(hour, len(source)-1)])
		}
	}
	return carried
}

// forecastHours returns the declared or the amended forecast for the contract's own days.
func (c *calculation) forecastHours() (Hours, error) {
	if c.forecast != nil {
		return c.forecast, nil
	}
	f := c.Offer.forecast.resolve(c.Filings, c.Month)
	all := f.amended
	if c.planned {
		all = f.declared
	}
	own := all.during(c.days)
	if lacking := f.sites.lacking(); own.missing() == len(own) && len(lacking) > 0 {
		remedies := make([]Remedy, len(lacking))
		for i, eic := range lacking {
			remedies[i] = Remedy{Action: ImportForecasts, Point: eic}
		}
		return nil, NewHold(NeedsForecast, message.New("the forecast for %s is by point, and lacks %s", c.Month, listPoints(lacking)), remedies...)
	}
	if own.missing() == len(own) {
		deadline := message.Number(c.Offer.DeclarationDeadline(c.Month, c.Calendar).Format(time.DateOnly + " 15:04"))
		return nil, NewHold(NeedsForecast, message.New("no forecast for %s came by %s, and no earlier one stands in", c.Month, deadline), c.forecastRemedies()...)
	}
	if own.missing() > 0 {
		return nil, holdf(NeedsForecast, "the forecast lacks %s", all.TellGaps(c.days)) // one figure would replace the hours that it has
	}
	c.noteIf(f.carriedFrom != 0, Note{Kind: ForecastCarriedOver, Month: f.carriedFrom})
	c.noteIf(f.even, Note{Kind: ForecastSpreadEvenly})
	c.noteIf(f.filledLate, Note{Kind: ForecastCameLate})
	c.noteIf(!c.planned && !slices.Equal(own, f.declared.during(c.days)), Note{Kind: ForecastAmended})
	c.kept.Filings = c.Filings
	c.forecast = own
	return own, nil
}

// declaredVolume leaves amendments out, also when the month is settled.
func (c *calculation) declaredVolume() (Energy, error) {
	if _, err := c.forecastHours(); err != nil {
		return 0, err
	}
	return c.Offer.forecast.resolve(c.Filings, c.Month).declared.during(c.days).energy(), nil
}
