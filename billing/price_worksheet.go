package billing

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/internal/text/message"
)

// worksheetDecimals is where a value that never ends is cut for display.
const worksheetDecimals = 10

// nameSpanVolume heads the sheet of a line that has only some of the month's days. No formula can have that name.
const nameSpanVolume = "span volume"

// Worksheet is a line's price laid out for a spreadsheet. In its formulas {name} stands for a figure's
// cell, and [name] for a column: its cell in an hour's row, or all of it inside SUM.
type Worksheet struct {
	Days       Period
	Columns    []HourlyColumn // none when the line has no hours
	Figures    []Figure       // the first is an energy line's volume in MWh
	Components []Figure       // named by their labels; a charge has one, in UAH
}

// HourlyColumn has a value for each hour. It is an input unless it has a Formula.
type HourlyColumn struct {
	Name    string
	Caption string // as in a Figure
	Unit    string
	Formula string
	Values  []decimal.Decimal
}

// Figure is one number of a Worksheet. It is an input unless it has a Formula.
type Figure struct {
	Name    string
	Caption string // its Ukrainian name and unit; a component has none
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

// Worksheets returns one for each line of a settled month's document. The Basis must have its hours loaded.
func (d Document) Worksheets() ([]Worksheet, error) {
	if d.Kind == Planned || d.Expected || d.Side() == SanctionsSide || d.Side() == ServiceSide {
		return nil, message.Errorf("only a final invoice, a fine, a purchase act or a correction of one has hours behind it")
	}
	offer, err := d.KeptOffer()
	if err != nil {
		return nil, err
	}
	c, err := newCalculation(d.inputs(offer))
	if err != nil {
		return nil, err
	}
	month, err := c.priceMonth()
	if err != nil {
		return nil, err
	}
	var sheets []Worksheet
	for _, line := range map[Side]pricedLines{SaleSide: month.sale, FineSide: month.fines, PurchaseSide: month.purchase}[d.Side()] {
		sheet, err := line.worksheet(d.Side())
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

func (l priced) worksheet(side Side) (Worksheet, error) {
	p := l.pricing
	w := Worksheet{Days: p.days}
	evaluation := formula.NewEvaluation(p)
	sheet := evaluation.NewSheet()
	for _, c := range l.formulas {
		value, _, err := evaluation.Value(c.formula)
		if err != nil {
			return Worksheet{}, err
		}
		w.Components = append(w.Components, Figure{Name: c.label, Formula: sheet.Formula(c.formula), Value: cut(value)})
	}
	energies := []string{nameActual, nameForecast, nameExport}
	switch {
	case l.IsCharge():
	case side == PurchaseSide:
		w.Figures, energies = []Figure{p.volumeFigure(nameExportVolume, nameExport, p.exports)}, []string{nameExport, nameActual, nameForecast}
	default:
		w.Figures = []Figure{p.volumeFigure(nameVolume, nameActual, p.usages)}
	}
	if p.isSpan {
		w.Figures = slices.Insert(w.Figures, 0, Figure{Name: nameSpanVolume, Value: cut(l.Volume.mwh())})
	}
	volumes := len(w.Figures)
	for _, f := range sheet.Figures {
		if !slices.ContainsFunc(w.Figures[:volumes], func(known Figure) bool { return known.Name == f.Name }) {
			w.Figures = append(w.Figures, Figure{Name: f.Name, Formula: f.Formula, Value: cut(f.Value)})
		}
	}

	energies = slices.DeleteFunc(energies, p.Offer.own.has)
	w.Columns = slices.Concat(p.columns("kWh", -3, energies...), p.columns("UAH/MWh", -2, marketPrices...), p.columns("clock", 0, nameHour, nameWeekday), p.ownColumns())
	var inMWh []string
	for _, name := range energies {
		inMWh = append(inMWh, "["+name+"]", "(["+name+"]/1000)")
	}
	for _, c := range sheet.Columns {
		w.Columns = append(w.Columns, HourlyColumn{Name: c.Name, Unit: "term", Formula: strings.NewReplacer(inMWh...).Replace(c.Formula), Values: termValues(c)})
	}
	w.caption(p.Offer)
	if p.isSpan {
		w.Figures[0].Caption, w.Figures[1].Caption = "обсяг за дні цього рядка, МВт·год", "обсяг його точок за весь місяць, МВт·год"
	}
	return w, nil
}

func (w Worksheet) caption(offer *Offer) {
	for i, f := range w.Figures {
		if w.Figures[i].Caption = offer.caption(f.Name); familyOf(f.Name) == "sum" {
			w.Figures[i].Caption = "сума за всі години: " + w.Figures[i].Caption
		}
	}
	for i, c := range w.Columns {
		if w.Columns[i].Caption = offer.caption(c.Name); c.Unit == "kWh" {
			w.Columns[i].Caption = offer.words(c.Name) + ", кВт·год"
		}
		if slices.ContainsFunc(w.Columns[:i], func(other HourlyColumn) bool { return other.Caption == w.Columns[i].Caption }) {
			w.Columns[i].Caption = "доданок суми: " + w.Columns[i].Caption
		}
	}
}

// volumeFigure returns a line's MWh, and gives the line the column of hours that they add up from.
func (p *pricing) volumeFigure(name, column string, usages []usage) Figure {
	volume := Figure{Name: name, Value: cut(totalEnergy(usages).mwh())}
	hourly := slices.DeleteFunc(slices.Clone(usages), func(u usage) bool { return u.hours == nil })
	if len(hourly) == 0 || p.Offer.own.has(column) || p.zoned != "" {
		return volume
	}
	hours, _ := p.addUp(hourly) // these all have hours
	p.series[column], volume.Formula = formula.Series{Counts: hours}, "SUM(["+column+"])/1000"
	if monthly := totalEnergy(usages) - totalEnergy(hourly); monthly > 0 {
		volume.Formula += fmt.Sprintf("+%s/1000", monthly)
	}
	return volume
}

func (p *pricing) ownColumns() []HourlyColumn {
	var columns []HourlyColumn
	for _, name := range p.Offer.own.series {
		if series, read := p.series[string(name)]; read {
			columns = append(columns, HourlyColumn{Name: string(name), Values: termValues(formula.Column{Series: series})})
		}
	}
	return columns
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
