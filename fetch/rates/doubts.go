package rates

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch/internal/slip"
	"rakhunok/internal/text/message"
)

// leastPerMWh is, for each rate in UAH/MWh, a figure far below any real one and above any real one per kWh.
var leastPerMWh = map[string]decimal.Decimal{
	"transmission": decimal.NewFromInt(10), "distribution": decimal.NewFromInt(10), "operator_tariff": decimal.New(1, -1),
	"bilateral_price": decimal.NewFromInt(30), "purchase_price": decimal.NewFromInt(30), "dam_average": decimal.NewFromInt(30),
}

func looksPerKWh(rate billing.Rate) bool {
	family, _, _ := strings.Cut(string(rate.Name), ":")
	return rate.Value.IsPositive() && rate.Value.LessThan(leastPerMWh[family])
}

// history is the rows that a new one is held against: the stored ones, and those of the file so far.
type history map[owned][]billing.Rate

type owned struct {
	name     billing.RateName
	contract billing.ContractID
}

func (h history) add(rate billing.Rate) {
	key := owned{rate.Name, rate.Contract}
	h[key] = append(h[key], rate)
}

// doubt returns why a row is probably in the wrong unit, or nothing.
func (h history) doubt(rate billing.Rate) message.Text {
	if rate.Name == billing.NBURate || rate.Name == billing.CPI { // their bounds are narrower than any slip
		return message.Text{}
	}
	own := h[owned{rate.Name, rate.Contract}]
	if slices.ContainsFunc(own, func(old billing.Rate) bool { return old.Days.From == rate.Days.From && old.Value.Equal(rate.Value) }) {
		return message.Text{} // it was accepted once, and a repeat must not be refused
	}
	if rate.Name == billing.VAT {
		return doubtOfVAT(rate.Value)
	}
	if looksPerKWh(rate) {
		return message.New("%s is in UAH per MWh, and this looks like UAH per kWh; that would be %s", rate.Name, rate.Value.Shift(3))
	}
	rows := own
	if rate.Contract != "" {
		rows = slices.Concat(h[owned{name: rate.Name}], own)
	}
	before := predecessor(rate, rows)
	return slip.Between(rate.Value, before.Value, message.New("%s from %s", before.Name, before.Days.From))
}

// predecessor returns the newest row up to the rate's first day that says what size to expect, or else the first after it.
func predecessor(rate billing.Rate, rows []billing.Rate) billing.Rate {
	telling := func(row billing.Rate) bool { return !row.Value.IsZero() && !looksPerKWh(row) }
	if row, ok := billing.NewRates(rows).On(rate.Name, rate.Contract, rate.Days.From); ok && telling(row) {
		return row
	}
	var before, after billing.Rate
	for _, row := range rows {
		switch from := row.Days.From; {
		case !telling(row):
		case from <= rate.Days.From && from >= before.Days.From:
			before = row
		case from > rate.Days.From && (after.Days.From == 0 || from <= after.Days.From):
			after = row
		}
	}
	if before.Days.From == 0 {
		return after
	}
	return before
}

func doubtOfVAT(percent decimal.Decimal) message.Text {
	if percent.IsPositive() && percent.LessThan(decimal.NewFromInt(2)) {
		return message.New("vat is a percentage, like 20, and this looks like a share or a factor")
	}
	return message.Text{}
}
