package ui

import (
	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/notify/web"
)

// Chart is two series of bars.
type Chart struct {
	Names [2]string
	web.Plot
}

// Column is one place of a chart. A nil figure is not known.
type Column struct {
	Label, Title string
	Figures      [2]*decimal.Decimal
}

// ChartOf gives each column a hint with its exact figures, to so many decimals.
func (w Wording) ChartOf(names [2]string, decimals int32, columns []Column) *Chart {
	pairs := make([]web.Pair, len(columns))
	for i, column := range columns {
		pairs[i] = web.Pair{Label: column.Label, Hint: column.Title}
		for series, figure := range column.Figures {
			if figure != nil {
				pairs[i].Figures[series] = *figure
				pairs[i].Hint += "\n" + names[series] + ": " + w.Figure(figure.StringFixed(decimals))
			}
		}
	}
	return &Chart{names, web.NewPlot(pairs)}
}

// MonthColumn has no figures yet.
func (w Wording) MonthColumn(month billing.Month) Column {
	return Column{Label: month.First().Format("01.06"), Title: w.Month(month)}
}
