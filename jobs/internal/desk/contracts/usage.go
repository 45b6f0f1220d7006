package contracts

import (
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/jobs/internal/board"
	"rakhunok/jobs/internal/desk/ui"
)

// usageSections charts meter data beside the forecast: by month, and by day for one month.
func usageSections(v *ui.Visit, c billing.Contract) ([]ui.Section, error) {
	var asked billing.Month
	if err := v.Asked("month", &asked); err != nil {
		return nil, err
	}
	months, err := board.ReadUsage(v.Ctx, v.Env, c)
	if err != nil || len(months) == 0 {
		return nil, err
	}
	const decimals = 3
	names := [2]string{v.Say("Metered, kWh"), v.Say("Forecast, kWh")}
	byMonth := ui.Section{Title: v.Say("Consumption by month"), Chart: v.ChartOf(names, decimals, monthColumns(v, months))}
	hourly := slices.DeleteFunc(months, func(u board.Usage) bool { return u.Hours == nil })
	if len(hourly) == 0 {
		return []ui.Section{byMonth}, nil
	}
	shown := hourly[len(hourly)-1]
	if i := slices.IndexFunc(hourly, func(u board.Usage) bool { return u.Month == asked }); i >= 0 {
		shown = hourly[i]
	}
	byDay := ui.Section{Title: v.Say("Hourly points by day, %s", v.Month(shown.Month)), Half: true, Chart: v.ChartOf(names, decimals, dayColumns(v, shown))}
	for _, u := range hourly {
		address := ui.Address("contract", ui.Subject{"contract": string(c.ID), "month": u.Month.String()})
		byDay.Links = append(byDay.Links, ui.Link{Text: v.MonthColumn(u.Month).Label, Href: address, Current: u.Month == shown.Month})
	}
	byMonth.Half = true
	return []ui.Section{byMonth, byDay}, nil
}

func monthColumns(v *ui.Visit, months []board.Usage) (columns []ui.Column) {
	const mostLabels = 8
	for i, u := range months {
		column := v.MonthColumn(u.Month)
		if u.IsMetered {
			column.Figures[0] = new(u.Metered.KWh())
		}
		column.Figures[1] = kwhOf(u.Forecast)
		if len(months) > mostLabels && i%2 == 1 {
			column.Label = ""
		}
		columns = append(columns, column)
	}
	return columns
}

func dayColumns(v *ui.Visit, u board.Usage) (columns []ui.Column) {
	const labelEvery = 5
	for day := u.Month.First(); day <= u.Month.Last(); day++ {
		metered, _ := u.Hours.Day(day)
		forecast, _ := u.Forecast.Day(day)
		column := ui.Column{Title: v.Date(day), Figures: [2]*decimal.Decimal{kwhOf(metered), kwhOf(forecast)}}
		if day.Day() == 1 || day.Day()%labelEvery == 0 {
			column.Label = ui.Count(day.Day())
		}
		columns = append(columns, column)
	}
	return columns
}

// kwhOf returns nil where no hour is known.
func kwhOf(hours billing.Hours) *decimal.Decimal {
	given := billing.Filing{Hours: hours}.Declared()
	if given.Hours == 0 {
		return nil
	}
	return new(given.Volume.KWh())
}
