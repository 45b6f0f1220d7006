// Package oree fetches prices from the Market Operator's site.
package oree

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/web"
	"rakhunok/fetch/prices"
)

// Market is the day-ahead or the intraday market.
type Market struct {
	Price, Volume billing.SeriesName
	code, caption string
}

// DayAhead returns the day-ahead market (РДН).
func DayAhead() Market { return Market{billing.DAM, billing.DAMVolume, "DAM", "РДН"} }

// Intraday returns the intraday market (ВДР).
func Intraday() Market { return Market{billing.IDM, billing.IDMVolume, "IDM", "ВДР"} }

// Published is one publication's whole days of a month. Prices is nil when it has none.
type Published struct {
	Prices, Volumes billing.Hours
	Faults          []string // days that were left out, and why
}

// Client is one run's conversation with the site.
type Client struct {
	web      *web.Client
	quarters map[string]quarter
}

type quarter struct {
	series []billing.MarketSeries
	faults []string
	err    error
}

// NewClient returns a client of the site at service.URL.
func NewClient(service fetch.Service) *Client {
	service.URL = strings.TrimSuffix(service.URL, "/index.php")
	return &Client{web: web.NewClient(service), quarters: map[string]quarter{}}
}

// Table returns a month's prices from the page that offers cite.
func (c *Client) Table(ctx context.Context, market Market, month billing.Month) (published Published, err error) {
	form := url.Values{"date": {month.First().Format("01.2006")}, "market": {market.code}, "zone": {"IPS"}}
	err = c.web.Ask(ctx, web.Request{Endpoint: "table " + market.code, Path: "/index.php/pricectr/data_view", Form: form}, func(body []byte) (err error) {
		published, err = parseTable(body, market, month)
		return err
	})
	return published, err
}

// File returns a month's prices and traded volumes from the quarterly CSV, which it asks for once.
func (c *Client) File(ctx context.Context, market Market, month billing.Month) (Published, error) {
	first := month - billing.Month(month.OfYear()-1)%3
	path := fmt.Sprintf("/index.php/control/results_mo_stat_csv/%s/%d/%d", market.code, month.Year(), (month.OfYear()+2)/3)
	q, asked := c.quarters[path]
	if !asked {
		q.err = c.web.Ask(ctx, web.Request{Endpoint: "file " + market.code, Path: path}, func(body []byte) (err error) {
			q.series, q.faults, err = parseQuarter(body, market, first)
			return err
		})
		c.quarters[path] = q
	}
	var published Published
	for _, series := range q.series {
		if series.Month == month && series.Name == market.Price {
			published.Prices = series.Hours
		} else if series.Month == month {
			published.Volumes = series.Hours
		}
	}
	for _, fault := range q.faults {
		if strings.Contains(fault, month.String()) {
			published.Faults = append(published.Faults, fault)
		}
	}
	return published, q.err
}

func parseQuarter(body []byte, market Market, first billing.Month) (series []billing.MarketSeries, faults []string, err error) {
	if bytes.HasPrefix(bytes.TrimSpace(body), []byte("<")) {
		return nil, nil, errors.New("a web page came in place of the file")
	}
	file := fetch.FileOf("the quarterly CSV", body)
	if series, faults, err = prices.ReadWholeDays(file, market.Price == billing.IDM); err != nil {
		// The site is at fault, not a file of the operator's: the first fault tells enough.
		reason, _, _ := strings.Cut(err.Error(), "\n")
		return nil, nil, errors.New(reason)
	}
	for _, s := range series {
		if s.Month < first || s.Month > first+2 {
			return nil, nil, fmt.Errorf("it has days of %s, which is in another quarter", s.Month)
		}
		if s.Name != market.Price && s.Name != market.Volume {
			return nil, nil, errors.New("it is another market's file")
		}
	}
	return series, faults, nil
}

// Average returns the weighted day-ahead average that the home page shows for days of one month.
// Only old clients tell of this request, so its failure means little.
func (c *Client) Average(ctx context.Context, days billing.Period) (price billing.Price, err error) {
	const layout = "02.01.2006"
	form := url.Values{"day": {days.From.Format(layout)}, "day_to": {days.To.Format(layout)}, "month": {days.From.Format("01.2006")}, "type": {"day"}, "market": {"DAM"}}
	if days == days.From.Month().Days() {
		form.Set("type", "month")
	}
	err = c.web.Ask(ctx, web.Request{Endpoint: "average", Path: "/index.php/main/get_weighted_average_prices", Form: form, Once: true}, func(body []byte) (err error) {
		price, err = parseAverage(body)
		return err
	})
	return price, err
}
