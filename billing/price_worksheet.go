package billing

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
)

// worksheetDecimals is where a value that never ends is cut for display.
const worksheetDecimals = 10

// Worksheet is a line's price laid out for a spreadsheet. In its formulas {name} stands for a figure's
// cell, and [name] for a column: its cell in an hour's row, or all of it inside SUM.
type Worksheet struct {
	Days       Period
	Columns    []HourlyColumn // none when the line has no hours
	Figures    []Figure       // the first is the line's volume in MWh
	Components []Figure       // named by their labels
}

// HourlyColumn has a value for each hour. It is an input unless it has a Formula.
type HourlyColumn struct {
	Name    string
	Unit    string
	Formula string
	Values  []decimal.Decimal
}

// Figure is one number of a Worksheet. It is an input unless it has a Formula.
type Figure struct {
	Name    string
	Formula string
	Value   decimal.Decimal
}

// Hour is an hour of a day, numbered from 1.
type Hour struct {
	Date   Date
	Number int
}

// Hours lists the hours that the columns' values belong to.
func (w Worksheet) Hours() []Hour {
	var hours []Hour
	for day := w.Days.From; day <= w.Days.To && len(w.Columns) > 0; day++ {
		for i := range day.Hours() {
			hours = append(hours, Hour{Date: day, Number: i + 1})
		}
	}
	return hours
}

// Column returns the values of a column, or nil.
func (w Worksheet) Column(name string) []decimal.Decimal {
	if i := slices.IndexFunc(w.Columns, func(c HourlyColumn) bool { return c.Name == name }); i >= 0 {
		return w.Columns[i].Values
	}
	return nil
}

// Worksheets returns one for each line of a settled month. The Basis must have its hours loaded.
func (d Document) Worksheets() ([]Worksheet, error) {
	if d.Account != EnergyAccount || d.Kind == Planned {
		return nil, errors.New("only a final invoice or its correction has hours behind it")
	}
	offer, err := d.KeptOffer()
	if err != nil {
		return nil, err
	}
	c, err := newCalculation(d.inputs(offer))
	if err != nil {
		return nil, err
	}
	usages, err := c.usages()
	if err != nil {
		return nil, err
	}
	var sheets []Worksheet
	for _, group := range c.splitIntoLines(usages) {
		if totalEnergy(group) > 0 {
			sheet, err := c.newPricing(totalEnergy(group), group...).worksheet()
			if err != nil {
				return nil, err
			}
			sheets = append(sheets, sheet)
		}
	}
	return sheets, nil
}

var inMWh = strings.NewReplacer("["+nameActual+"]", "(["+nameActual+"]/1000)", "["+nameForecast+"]", "(["+nameForecast+"]/1000)")

func (p *pricing) worksheet() (Worksheet, error) {
	w := Worksheet{Days: p.days}
	evaluation := formula.NewEvaluation(p)
	sheet := evaluation.NewSheet()
	for _, c := range p.Offer.final.price {
		value, _, err := evaluation.Value(c.formula)
		if err != nil {
			return Worksheet{}, err
		}
		w.Components = append(w.Components, Figure{Name: c.label, Formula: sheet.Formula(c.formula), Value: cut(value)})
	}

	volume := Figure{Name: nameVolume, Value: cut(p.volume.mwh())}
	if hourly := slices.DeleteFunc(slices.Clone(p.usages), func(u usage) bool { return u.hours == nil }); len(hourly) > 0 {
		actual, _ := p.newPricing(0, hourly...).actual() // these all have hours
		p.series[nameActual], volume.Formula = formula.Series{Counts: actual}, "SUM(["+nameActual+"])/1000"
		if monthly := p.volume - totalEnergy(hourly); monthly > 0 {
			volume.Formula += fmt.Sprintf("+%s/1000", monthly)
		}
	}
	w.Figures = []Figure{volume}
	for _, f := range sheet.Figures {
		if f.Name != nameVolume {
			w.Figures = append(w.Figures, Figure{Name: f.Name, Formula: f.Formula, Value: cut(f.Value)})
		}
	}

	w.Columns = slices.Concat(p.columns("kWh", -3, nameActual, nameForecast), p.columns("UAH/MWh", -2, marketPrices...), p.columns("clock", 0, nameHour, nameWeekday))
	for _, c := range sheet.Columns {
		w.Columns = append(w.Columns, HourlyColumn{Name: c.Name, Unit: "term", Formula: inMWh.Replace(c.Formula), Values: termValues(c)})
	}
	return w, nil
}

func (p *pricing) columns(unit string, exponent int32, names ...string) []HourlyColumn {
	var columns []HourlyColumn
	for _, name := range names {
		if series, read := p.series[name]; read {
			column := HourlyColumn{Name: name, Unit: unit, Values: make([]decimal.Decimal, len(series.Counts))}
			for i, count := range series.Counts {
				column.Values[i] = decimal.New(count, exponent)
			}
			columns = append(columns, column)
		}
	}
	return columns
}

func termValues(c formula.Column) []decimal.Decimal {
	values := make([]decimal.Decimal, 0, len(c.Values)+len(c.Series.Counts))
	for _, value := range c.Values {
		values = append(values, cut(value))
	}
	if c.Series.Unit != nil {
		decimals, exact := c.Series.Unit.FloatPrec()
		if !exact {
			decimals = 2 * worksheetDecimals
		}
		unit := decimal.NewFromBigRat(c.Series.Unit, int32(decimals))
		for _, count := range c.Series.Counts {
			values = append(values, unit.Mul(decimal.NewFromInt(count)))
		}
	}
	return values
}

func cut(value *big.Rat) decimal.Decimal { return decimal.NewFromBigRat(value, worksheetDecimals) }
