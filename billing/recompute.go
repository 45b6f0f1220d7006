package billing

import (
	"errors"

	"github.com/shopspring/decimal"
)

// HourlyTable is the hours behind one line: Columns[i] has a value for each hour of Days.
type HourlyTable struct {
	Days    Period
	Columns []HourlyColumn
}

// HourlyColumn is one series of an HourlyTable, in kWh or UAH/MWh.
type HourlyColumn struct {
	Name   string
	Unit   string
	Values []decimal.Decimal
}

// inputs rebuilds a document's inputs from its Basis, whose series must have their hours loaded.
func (d Document) inputs() (Inputs, error) {
	offer, err := d.KeptOffer()
	if err != nil {
		return Inputs{}, err
	}
	return Inputs{
		Month: d.Month, IssuedAt: d.Basis.IssuedAt, Supplier: d.Supplier, Offer: offer,
		Contract: Contract{ID: d.Contract, Consumer: d.Consumer, Term: d.Days, Terms: []Terms{d.Basis.Terms}},
		Points:   d.Basis.Points, Readings: d.Basis.Readings, Faults: d.Basis.Faults, Filings: d.Basis.Filings,
		Market: NewMarket(d.Basis.Market), Rates: NewRates(d.Basis.Rates),
		SupplierVolume: d.Basis.SupplierVolume, Approved: d.Basis.Approved,
	}, nil
}

// HourlyTables returns, for each line of a settled month, the hours that its sums ran over.
// A line that is not priced by the hour has no columns. The Basis must have its hours loaded.
func (d Document) HourlyTables() ([]HourlyTable, error) {
	if !d.Settles() {
		return nil, errors.New("only a final invoice or its correction has hours behind it")
	}
	in, err := d.inputs()
	if err != nil {
		return nil, err
	}
	c, err := newCalculation(in)
	if err != nil {
		return nil, err
	}
	usages, err := c.usages()
	if err != nil {
		return nil, err
	}
	var tables []HourlyTable
	for _, group := range c.splitIntoLines(usages) {
		if totalEnergy(group) == 0 {
			continue
		}
		pricing := c.newPricing(totalEnergy(group), group...)
		if _, _, _, err := pricing.evaluate(in.Offer.final.price); err != nil {
			return nil, err
		}
		tables = append(tables, pricing.hourlyTable())
	}
	return tables, nil
}

func (p *pricing) hourlyTable() HourlyTable {
	table := HourlyTable{Days: p.days}
	add := func(unit string, exponent int32, names ...string) {
		for _, name := range names {
			series, read := p.series[name]
			if !read {
				continue
			}
			column := HourlyColumn{Name: name, Unit: unit}
			for _, count := range series.Counts {
				column.Values = append(column.Values, decimal.New(count, exponent))
			}
			table.Columns = append(table.Columns, column)
		}
	}
	add("kWh", -3, nameActual, nameForecast)
	add("UAH/MWh", -2, marketPrices...)
	add("clock", 0, nameHour, nameWeekday)
	return table
}

// Hour is an hour of a day, numbered from 1.
type Hour struct {
	Date   Date
	Number int
}

// Hours lists the hours that the table's values belong to. A table without columns has none.
func (t HourlyTable) Hours() []Hour {
	var hours []Hour
	for day := t.Days.From; day <= t.Days.To && len(t.Columns) > 0; day++ {
		for i := range day.Hours() {
			hours = append(hours, Hour{Date: day, Number: i + 1})
		}
	}
	return hours
}
