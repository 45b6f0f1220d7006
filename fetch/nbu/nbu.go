// Package nbu fetches the discount rate and the consumer price index from the National Bank.
package nbu

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/web"
)

const (
	directory = "/NBUStatService/v1/statdirectory"
	dayLayout = "20060102"
	// longestBreak is the most days that holidays put between two rows. The rate stays unknown across a longer one.
	longestBreak = 7
)

// Client is one run's conversation with the Bank.
type Client struct{ web *web.Client }

// NewClient returns a client of the service at service.URL.
func NewClient(service fetch.Service) *Client {
	service.URL = strings.TrimSuffix(service.URL, directory)
	return &Client{web: web.NewClient(service)}
}

type row struct {
	Date    string       `json:"dt"`
	Text    string       `json:"txt"`
	ID      string       `json:"id_api"`
	Goods   string       `json:"mcrd081"`
	Region  *any         `json:"ku"`
	Sector  string       `json:"mcrk110"`
	Measure string       `json:"tzep"`
	Value   *json.Number `json:"value"`
}

func parseRows(body []byte) ([]row, error) {
	var rows []row
	if err := json.Unmarshal(body, &rows); err != nil || rows == nil {
		return nil, errors.New("the answer is not the expected JSON array: a web page came in its place, or it was cut off")
	}
	return rows, nil
}

func (r row) value(name billing.RateName, add int64) (decimal.Decimal, error) {
	value, err := decimal.NewFromString(r.Value.String())
	if err != nil || value.Exponent() < -20 || value.Exponent() > 20 {
		return value, fmt.Errorf("%.30s is not a figure", r.Value)
	}
	value = value.Add(decimal.NewFromInt(add))
	return value, name.CheckValue(value)
}

// DiscountRate returns a row for each of days on which the rate is known: the working days that the
// Bank lists, and the days off that follow them.
func (c *Client) DiscountRate(ctx context.Context, days billing.Period) (rates []billing.Rate, err error) {
	path := fmt.Sprintf("%s/key?start=%s&end=%s&json", directory, (days.From - longestBreak).Format(dayLayout), days.To.Format(dayLayout))
	err = c.web.Ask(ctx, web.Request{Endpoint: "key", Path: path}, func(body []byte) (err error) {
		rates, err = parseDiscountRate(body, days)
		return err
	})
	return rates, err
}

func parseDiscountRate(body []byte, days billing.Period) ([]billing.Rate, error) {
	rows, err := parseRows(body)
	if err != nil {
		return nil, err
	}
	listed := map[billing.Date]decimal.Decimal{}
	for _, r := range rows {
		if r.ID != "KEY_PolicyRate" || r.Value == nil {
			continue
		}
		t, err := time.Parse(dayLayout, r.Date)
		if err != nil {
			return nil, fmt.Errorf("%.30q is not a date", r.Date)
		}
		value, err := r.value(billing.NBURate, 0)
		if other, twice := listed[billing.DateOf(t)]; err == nil && twice && !other.Equal(value) {
			err = errors.New("it has two different rates")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.Date, err)
		}
		listed[billing.DateOf(t)] = value
	}
	if len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return r.ID == "KEY_PolicyRate" }) {
		return nil, errors.New("the answer has changed: no row is KEY_PolicyRate")
	}
	var rates []billing.Rate
	dates := slices.Sorted(maps.Keys(listed))
	for i, from := range dates {
		until := billing.Calendar{}.AddWorkingDays(from, 1)
		if i+1 < len(dates) && dates[i+1]-from <= longestBreak {
			until = dates[i+1]
		}
		for day := max(from, days.From); day < until && day <= days.To; day++ {
			rates = append(rates, billing.Rate{Name: billing.NBURate, Days: billing.Period{From: day, To: day}, Value: listed[from], Origin: billing.Fetched})
		}
	}
	return rates, nil
}

// PriceIndex returns a month's consumer price index, or nil before it is published.
func (c *Client) PriceIndex(ctx context.Context, month billing.Month) (rate *billing.Rate, err error) {
	// The Bank files a month under the next one.
	path := fmt.Sprintf("%s/inflation?period=m&date=%s&json", directory, (month + 1).First().Format("200601"))
	err = c.web.Ask(ctx, web.Request{Endpoint: "inflation", Path: path}, func(body []byte) (err error) {
		rate, err = parsePriceIndex(body, month)
		return err
	})
	return rate, err
}

func parsePriceIndex(body []byte, month billing.Month) (*billing.Rate, error) {
	rows, err := parseRows(body)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	rows = slices.DeleteFunc(rows, func(r row) bool {
		return r.ID != "prices_price_cpi_" || r.Goods != "Total" || r.Region != nil || r.Sector != "NULL" || r.Measure != "PCPM_" ||
			strings.HasPrefix(strings.TrimSpace(r.Text), "Базовий")
	})
	switch filed := (month + 1).First().Format(dayLayout); {
	case len(rows) != 1:
		return nil, fmt.Errorf("the answer has changed: %d rows are the whole country's monthly index, not one", len(rows))
	case rows[0].Date != filed:
		return nil, fmt.Errorf("the index is filed under %.30q, not under %s", rows[0].Date, filed)
	case rows[0].Value == nil:
		return nil, nil
	}
	value, err := rows[0].value(billing.CPI, 100) // the Bank gives the change, not the index
	if err != nil {
		return nil, err
	}
	return &billing.Rate{Name: billing.CPI, Days: month.Days(), Value: value, Origin: billing.Fetched}, nil
}
