package billing

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
)

// RateName names a tariff, a factor or a monthly figure.
type RateName string

// The rates that code outside formulas refers to.
const (
	Transmission RateName = "transmission"
	NBURate      RateName = "nbu_rate"
	CPI          RateName = "cpi"
	DAMAverage   RateName = "dam_average"
	VAT          RateName = "vat"

	distribution = "distribution"
)

type rateKind struct {
	unit        string
	monthly     bool // covers its own month; the others last until the next row
	least, most int64
}

const (
	maxRate    = 10_000_000
	maxOwnRate = 1_000_000_000
)

var rateKinds = map[RateName]rateKind{
	Transmission:          {unit: "UAH/MWh", most: maxRate},
	distribution:          {unit: "UAH/MWh", most: maxRate},
	"operator_tariff":     {unit: "UAH/MWh", most: maxRate},
	"operator_fee":        {unit: "UAH a month", most: maxRate},
	"regulatory_factor":   {most: 10},
	"bilateral_share":     {monthly: true, most: 1},
	"bilateral_price":     {unit: "UAH/MWh", monthly: true, most: maxRate},
	"purchase_price":      {unit: "UAH/MWh", monthly: true, most: maxRate},
	"purchase_adjustment": {unit: "UAH/MWh", monthly: true, least: -maxRate, most: maxRate},
	DAMAverage:            {unit: "UAH/MWh", monthly: true, most: maxRate},
	NBURate:               {unit: "% a year", least: 1, most: 300},
	VAT:                   {unit: "%", most: 50},
	SubsistenceMinimum:    {unit: "UAH", least: 1000, most: maxRate},
	CPI:                   {unit: "% of the month before", monthly: true, least: 50, most: 300},
}

// SubsistenceMinimum is that of able-bodied persons on 1 January, from which a court's fee is worked out.
const SubsistenceMinimum RateName = "subsistence_minimum"

// Family drops the operator and the voltage class.
func (n RateName) Family() RateName { return RateName(familyOf(string(n))) }

func (n RateName) kind() rateKind { return rateKinds[n.Family()] }

// At names the rate for one distribution operator, one voltage class, or both.
func (n RateName) At(dso, class string) RateName { return n + RateName(":"+dso+":"+class) }

// Parts is the reverse of At.
func (n RateName) Parts() (family RateName, dso, class string) {
	name, place, _ := strings.Cut(string(n), ":")
	dso, class, _ = strings.Cut(place, ":")
	return RateName(name), dso, class
}

// Reaches reports whether a row under the name may price a point.
func (n RateName) Reaches(point Point) bool { return slices.Contains(n.Family().at(point), n) }

// at returns the names under which the rate may be given for a point, the narrowest first.
func (n RateName) at(point Point) []RateName {
	return []RateName{n.At(point.DSO, point.VoltageClass), n.At(point.DSO, ""), n.At("", point.VoltageClass), n}
}

// ParseRateName checks a rate's name.
func ParseRateName(text string) (RateName, error) {
	parts := strings.Split(strings.ToLower(text), ":")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	name := RateName(strings.Join(parts, ":"))
	if parts[0] == distribution {
		if len(parts) != 3 || slices.Contains(parts, "") {
			return "", message.Errorf("a distribution tariff is named distribution:<dso>:<voltage class>")
		}
		return name, nil
	}
	if _, known := rateKinds[name]; !known {
		var names []string
		for name := range maps.Keys(rateKinds) {
			names = append(names, string(name))
		}
		return "", message.Errorf("unknown rate; %s", suggest.Hint(text, names))
	}
	return name, nil
}

// IsTariff reports whether the rate is a regulated one that lasts until its next row.
func (n RateName) IsTariff() bool {
	kind := n.kind()
	return kind != rateKind{} && !kind.monthly && n != NBURate && n != VAT
}

// Unit names what the rate's values are in, or is empty for a plain number.
func (n RateName) Unit() string { return n.kind().unit }

// CheckValue refuses a value that the rate cannot have, such as 30 for a share.
func (n RateName) CheckValue(value decimal.Decimal) error { return n.kind().checkValue(n, value) }

func (kind rateKind) checkValue(n RateName, value decimal.Decimal) error {
	if value.LessThan(decimal.NewFromInt(kind.least)) || value.GreaterThan(decimal.NewFromInt(kind.most)) {
		if kind.unit == "" {
			return message.Errorf("%s must be from %d to %d", n, kind.least, kind.most)
		}
		return message.Errorf("%s must be from %d to %d %s", n, kind.least, kind.most, message.Term(kind.unit))
	}
	return nil
}

// Cover returns the days that a row for days covers, or why the rate cannot have them.
func (n RateName) Cover(days Period) (Period, error) { return n.kind().cover(n, days) }

func (kind rateKind) cover(n RateName, days Period) (Period, error) {
	if days.Empty() {
		return days, message.Errorf("the row ends before it starts; correct from or to")
	}
	if !kind.monthly {
		return days, nil
	}
	month := days.From.Month()
	if days.To == 0 {
		days.To = month.Last()
	}
	switch {
	case (n == DAMAverage || n == CPI) && days.To > month.Last():
		return days, message.Errorf("%s belongs to one month; give a row for each", n)
	case n != DAMAverage && (days.From != month.First() || days.To != days.To.Month().Last()):
		return days, message.Errorf("%s is a monthly figure; start it on the 1st and end it on a month's last day", n)
	}
	return days, nil
}

// Origin says where a rate came from.
type Origin string

// An imported rate wins over a fetched one, and that over a built-in one.
const (
	BuiltIn  Origin = "built-in"
	Fetched  Origin = "fetched"
	Imported Origin = "imported"
	// Withdrawn marks an imported row without a value, which takes the imported ones off its days.
	Withdrawn Origin = "withdrawn"
)

// Rate is one row of a dated series.
type Rate struct {
	Name     RateName        `json:"name"`
	Contract ContractID      `json:"contract,omitempty"` // empty for all
	Days     Period          `json:"days"`
	Value    decimal.Decimal `json:"value"`
	Origin   Origin          `json:"origin"`
}

// RateSlot tells apart the rows in force: it is their series, origin and start.
type RateSlot struct {
	name     RateName
	contract ContractID
	origin   Origin
	days     Period
}

// Slot returns the row's place in its series.
func (r Rate) Slot() RateSlot {
	slot := RateSlot{name: r.Name, contract: r.Contract, origin: r.Origin, days: Period{From: r.Days.From}}
	if r.Name == DAMAverage { // days 1-20 and the whole month start on the same day
		slot.days = r.Days
	}
	return slot
}

// Rates answers which row is in force on a day.
type Rates struct {
	series map[rateSeries][]Rate // latest start first
	// nbuStated is the last day that any row of the NBU rate names as its end.
	nbuStated Date
	// local are the rates that have rows for an operator or a class.
	local map[RateName]bool
}

type rateSeries struct {
	name     RateName
	contract ContractID
}

// NewRates indexes rows, given oldest first. Among rows of one origin the newest wins on the days that it names.
func NewRates(rows []Rate) Rates {
	rates := indexRates(rows)
	for _, row := range rates.series[rateSeries{name: NBURate}] {
		rates.nbuStated = max(rates.nbuStated, row.Days.To)
	}
	for key, series := range rates.series {
		rates.series[key] = latestFirst(reviseSeries(series))
	}
	return rates
}

// keptRates indexes the rows that a document kept. Those were in force together, so none revises another.
func keptRates(rows []Rate) Rates {
	rates := indexRates(rows)
	for _, series := range rates.series {
		latestFirst(series)
	}
	return rates
}

func indexRates(rows []Rate) Rates {
	rates := Rates{series: groupRates(rows), local: map[RateName]bool{}}
	for key := range rates.series {
		if family := key.name.Family(); family != key.name {
			rates.local[family] = true
		}
	}
	return rates
}

func groupRates(rows []Rate) map[rateSeries][]Rate {
	series := map[rateSeries][]Rate{}
	for _, row := range rows {
		key := rateSeries{row.Name, row.Contract}
		series[key] = append(series[key], row)
	}
	return series
}

func latestFirst(rows []Rate) []Rate {
	slices.SortFunc(rows, func(a, b Rate) int { return cmp.Compare(b.Days.From, a.Days.From) })
	return rows
}

// On returns the row in force for a contract on a day. The contract's own row wins over one for all.
func (r Rates) On(name RateName, contract ContractID, day Date) (Rate, bool) {
	return r.firstOn([]RateName{name}, contract, day)
}

// namesAt returns the names to look a point's rate up under.
func (r Rates) namesAt(name string, point Point) []RateName {
	switch rate := RateName(name); {
	case name == distribution:
		return []RateName{point.tariff()}
	case r.local[rate] && point.EIC != "":
		return rate.at(point)
	}
	return []RateName{RateName(name)}
}

// neverHas spares the search by days and points for a rate that has no row at all.
func (r Rates) neverHas(name RateName, contract ContractID) bool {
	return !r.local[name] && len(r.series[rateSeries{name, contract}])+len(r.series[rateSeries{name: name}]) == 0
}

// firstOn is On for the first of names that has a row.
func (r Rates) firstOn(names []RateName, contract ContractID, day Date) (Rate, bool) {
	for _, owner := range [...]ContractID{contract, ""} {
		for _, name := range names {
			if rate, ok := inForce(r.series[rateSeries{name, owner}], day); ok {
				return rate, true
			}
		}
	}
	return Rate{}, false
}

// unchangedThrough returns the last day, from day on, before any row starts or ends. Until then firstOn gives the same.
func (r Rates) unchangedThrough(names []RateName, contract ContractID, day Date) Date {
	through := forever
	for _, owner := range [...]ContractID{contract, ""} {
		for _, name := range names {
			for _, row := range r.series[rateSeries{name, owner}] {
				if row.Days.From > day {
					through = min(through, row.Days.From-1)
				} else if row.Days.To >= day {
					through = min(through, row.Days.To)
				}
			}
		}
	}
	return through
}

// inForce picks from rows, newest first. An imported row without an end lasts until the next row
// of any origin, so that last year's import does not hide this year's built-in tariff.
func inForce(rows []Rate, day Date) (Rate, bool) {
	var builtIn, fetched *Rate
	var newest Date
	for i, row := range rows {
		if row.Days.From > day {
			continue
		}
		newest = max(newest, row.Days.From)
		switch covers := row.Days.Contains(day); {
		case row.Origin == BuiltIn:
			builtIn = cmp.Or(builtIn, &rows[i])
		case row.Origin == Fetched && covers:
			fetched = cmp.Or(fetched, &rows[i])
		case covers && (row.Days.To != 0 || row.Days.From == newest):
			return row, true
		}
	}
	if fetched != nil {
		return *fetched, true
	}
	if builtIn == nil || !builtIn.Days.Contains(day) {
		return Rate{}, false
	}
	return *builtIn, true
}

// Average returns the dam_average row of one origin for just these days.
func (r Rates) Average(origin Origin, contract ContractID, days Period) (Rate, bool) {
	for _, owner := range []ContractID{contract, ""} {
		for _, row := range r.series[rateSeries{DAMAverage, owner}] {
			if row.Days == days && row.Origin == origin {
				return row, true
			}
		}
	}
	return Rate{}, false
}
