package billing

import (
	"slices"

	"rakhunok/internal/text/message"
)

// Site is the point, or the group of points, that a forecast is for.
type Site struct {
	Name   string `json:"name"` // as messages call it
	Points []EIC  `json:"points"`
	// Others are the contract's other points of that month. The sites add up to its forecast once they cover these too.
	Others []EIC `json:"others"`
	// Optional are those of Others that need no forecast. A Submission names the monthly points, and a Filing keeps them if its offer agrees.
	Optional []EIC `json:"optional,omitempty"`
}

func (s *Site) same(other *Site) bool {
	if s == nil || other == nil {
		return s == other
	}
	return slices.Equal(s.Points, other.Points) && slices.Equal(s.Others, other.Others) && slices.Equal(s.Optional, other.Optional)
}

func (s Site) has(eic EIC) bool { return slices.Contains(s.Points, eic) }

// Overlaps reports whether two of a contract's filings speak of any point in common.
func (f Filing) Overlaps(other Filing) bool {
	return f.Site == nil || other.Site == nil || slices.ContainsFunc(f.Site.Points, other.Site.has)
}

// SitesLack returns the points that a month's filings by site still leave out. Until they come, those filings count for nothing.
func (o *Offer) SitesLack(filings []Filing, month Month) []EIC {
	return o.forecast.resolve(filings, month).sites.lacking()
}

// Unforecast returns the points that a month's forecast by site counts without, as it may.
func (o *Offer) Unforecast(filings []Filing, month Month) []EIC {
	if !slices.ContainsFunc(filings, func(f Filing) bool { return f.Site != nil && len(f.Site.Optional) > 0 }) {
		return nil
	}
	sites := o.forecast.resolve(filings, month).sites
	if len(sites) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(sites[len(sites)-1].Optional), sites.have)
}

type siteForecast struct {
	Site
	forecast
}

// siteForecasts are in the order in which they were last filed, and no two share a point.
type siteForecasts []siteForecast

func (all siteForecasts) lacking() []EIC {
	if len(all) == 0 {
		return nil
	}
	last := all[len(all)-1]
	return slices.DeleteFunc(slices.Clone(last.Others), func(eic EIC) bool { return all.have(eic) || slices.Contains(last.Optional, eic) })
}

func (all siteForecasts) have(eic EIC) bool {
	return slices.ContainsFunc(all, func(s siteForecast) bool { return s.has(eic) })
}

// replaySites is replay, with each filing for a site turned into one for the whole contract.
func (t forecastTerms) replaySites(filings []Filing, month Month, last forecast, lastMonth Month) forecast {
	if len(last.sites) == 0 && !slices.ContainsFunc(filings, func(f Filing) bool { return f.Site != nil }) {
		return t.replay(filings, month, last.declared, lastMonth)
	}
	onTime := slices.DeleteFunc(slices.Clone(filings), func(f Filing) bool { return !f.OnTime })
	late := slices.DeleteFunc(slices.Clone(filings), func(f Filing) bool { return f.OnTime })
	var sites siteForecasts
	for _, s := range last.sites {
		if len(onTime) == 0 {
			carried := carryOver(s.declared, lastMonth, month)
			sites = append(sites, siteForecast{s.Site, forecast{declared: carried, amended: carried}})
		}
	}
	var whole []Filing
	for _, filing := range append(onTime, late...) {
		switch {
		case filing.Site != nil:
			sites = sites.with(filing, t)
			filing.Hours = sites.sum(filing.Hours)
		case filing.OnTime:
			sites = nil
		}
		if len(whole) == 0 || filing.Hours.missing() < len(filing.Hours) {
			whole = append(whole, filing)
		}
	}
	f := t.replay(whole, month, last.declared, lastMonth)
	f.sites = sites
	return f
}

// with applies a filing to its site, in place of any sites that were drawn differently over its points.
func (all siteForecasts) with(filing Filing, t forecastTerms) siteForecasts {
	own := siteForecast{Site: *filing.Site, forecast: forecast{declared: NewHours(filing.Month), amended: NewHours(filing.Month)}}
	if i := slices.IndexFunc(all, func(s siteForecast) bool { return slices.Equal(s.Points, own.Points) }); i >= 0 {
		own.declared, own.amended = slices.Clone(all[i].declared), slices.Clone(all[i].amended)
	}
	if filing.OnTime {
		own.declared = own.declared.Overlay(filing.Hours)
		own.amended = own.declared
	} else {
		own.amend(filing, t)
	}
	return append(slices.DeleteFunc(all, func(s siteForecast) bool { return slices.ContainsFunc(s.Points, own.has) }), own)
}

// sum adds the sites up in the hours that given has, where every point has a figure.
func (all siteForecasts) sum(given Hours) Hours {
	sum, complete := slices.Repeat(Hours{Missing}, len(given)), len(all.lacking()) == 0
	for hour := range given {
		if !complete || given[hour] == Missing || slices.ContainsFunc(all, func(s siteForecast) bool { return s.amended[hour] == Missing }) {
			continue
		}
		sum[hour] = 0
		for _, s := range all {
			sum[hour] += s.amended[hour]
		}
	}
	return sum
}

func listPoints(eics []EIC) message.Text {
	const mostNamed = 3
	var names []message.Text
	for _, eic := range eics[:min(len(eics), mostNamed)] {
		names = append(names, eic.Message())
	}
	if len(eics) > mostNamed {
		names = append(names, message.New("%d more", len(eics)-mostNamed))
	}
	return message.Join(names, ", ")
}
