package reports

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// deviation is one contract over the hours, or the months, for which it has both figures.
type deviation struct {
	contract         billing.Contract
	forecast, actual billing.Energy
	absolute         billing.Energy // surpluses and shortages do not cancel out in it
	hours            int            // compared one by one
}

func (d *deviation) add(forecast, actual billing.Energy) {
	d.forecast, d.actual = d.forecast+forecast, d.actual+actual
	d.absolute += max(actual-forecast, forecast-actual)
}

type comparison struct {
	*portfolio
	deviations map[billing.ContractID]*deviation
}

// Deviations holds the forecast against the meters, by contract and by hour. The days are by default last month.
func Deviations(ctx context.Context, env *work.Env, days billing.Period) (tabular.Report, error) {
	days.From = cmp.Or(days.From, cmp.Or(days.To, env.Today().Month().First()-1).Month().First())
	days.To = cmp.Or(days.To, days.From.Month().Last())
	p, err := newPortfolio(days)
	if err != nil {
		return tabular.Report{}, err
	}
	c := comparison{p, map[billing.ContractID]*deviation{}}
	err = env.Store.Read(ctx, func(tx *sql.Tx) error {
		return p.eachSupplies(env, tx, func(supplies []supply) error { return c.addBatch(tx, supplies) })
	})
	largestFirst := slices.SortedFunc(maps.Values(c.deviations), func(a, b *deviation) int {
		return cmp.Or(cmp.Compare(b.absolute, a.absolute), a.contract.ID.Compare(b.contract.ID))
	})
	report := tabular.Report{Title: "Прогноз і факт за " + uk.Days(days), Tables: []tabular.Table{
		tabular.Of("contracts", "Договори", largestFirst, describeDeviation),
		tabular.Of("hours", "Години", p.hours(), func(row *tabular.Row, h hour) {
			h.describe(row)
			describeDifference(row, h.forecast, h.actual)
			h.describeCoverage(row)
		}),
	}}
	return withLacks(report, p.lacks), err
}

func describeDeviation(row *tabular.Row, d *deviation) {
	d = cmp.Or(d, &deviation{})
	row.Consumer(d.contract.ID, d.contract.Consumer)
	describeDifference(row, d.forecast, d.actual)
	row.Energy("absolute_kwh", "Сума відхилень за модулем, кВт·год", d.absolute)
	row.Ratio("absolute_percent", "Те саме, % прогнозу", scaledRatio(d.absolute.KWh(), d.forecast.KWh(), 2))
	row.Count("hours", "Порівняно годин", d.hours)
}

func describeDifference(row *tabular.Row, forecast, actual billing.Energy) {
	row.Energy("forecast_kwh", "Прогноз, кВт·год", forecast)
	row.Energy("actual_kwh", "Факт, кВт·год", actual)
	row.Energy("deviation_kwh", "Факт мінус прогноз, кВт·год", actual-forecast)
}

func (c comparison) addBatch(tx *sql.Tx, supplies []supply) error {
	month, ids := supplies[0].month, lists.Distinct(supplies, func(s supply) billing.ContractID { return s.contract.ID })
	points, err := tx.SuppliedPoints(ids)
	if err != nil {
		return err
	}
	readings, readingsErr := tx.Readings(month, work.EICsOf(points))
	docs, docsErr := tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month})
	metered := map[billing.EIC]billing.Hours{}
	for _, reading := range readings {
		metered[reading.EIC] = reading.Hours
	}
	own, settled := lists.GroupBy(points, func(p billing.Point) billing.ContractID { return p.Contract }), work.NewestSettlements(docs)
	for _, s := range supplies {
		c.add(s, hoursOfAllPoints(s, own[s.contract.ID], metered), settled[sql.ContractMonth{Contract: s.contract.ID, Month: month}])
	}
	return cmp.Or(readingsErr, docsErr)
}

// hoursOfAllPoints leaves an hour missing unless every point of that day has it. A part would pass for a deviation.
func hoursOfAllPoints(s supply, points []billing.Point, metered map[billing.EIC]billing.Hours) billing.Hours {
	total, incomplete := billing.NewHours(s.month), make([]bool, s.month.Hours())
	for _, point := range points {
		days := point.Days.Intersect(s.days)
		if days.Empty() || slices.Contains(s.unforecast, point.EIC) {
			continue
		}
		hours := metered[point.EIC]
		from, to := indices(days)
		for i := from; i < to; i++ {
			if incomplete[i] = incomplete[i] || hours == nil || hours[i] == billing.Missing; incomplete[i] {
				total[i] = billing.Missing
			} else {
				total[i] = max(total[i], 0) + hours[i]
			}
		}
	}
	return total
}

// add goes by the hour, or by the month's total where hours are lacking and the report has all of a settled month.
func (c comparison) add(s supply, actual billing.Hours, settlement billing.Summary) {
	hours := c.months[s.month]
	from, to := indices(s.days)
	forecastHasGaps := c.noteGaps(s, s.forecast, ofForecast)
	byTotal := !forecastHasGaps && len(s.unforecast) == 0 && settlement.Days == s.days && slices.Contains(actual[from:to], billing.Missing)
	if !byTotal {
		c.noteGaps(s, actual, tabular.Words{English: "hourly meter data", Ukrainian: "погодинних даних обліку"})
	}
	var forecast billing.Energy
	for i := from; i < to; i++ {
		if byTotal || s.forecast[i] == billing.Missing || actual[i] == billing.Missing {
			hours[i].lacking++
			forecast += billing.Energy(max(s.forecast[i], 0))
			continue
		}
		d := c.deviationOf(s.contract)
		d.add(billing.Energy(s.forecast[i]), billing.Energy(actual[i]))
		d.hours++
		hours[i].contracts++
		hours[i].forecast += billing.Energy(s.forecast[i])
		hours[i].actual += billing.Energy(actual[i])
	}
	if byTotal {
		c.deviationOf(s.contract).add(forecast, settlement.Volume)
	}
}

func (c comparison) deviationOf(contract billing.Contract) *deviation {
	if c.deviations[contract.ID] == nil {
		c.deviations[contract.ID] = &deviation{contract: contract}
	}
	return c.deviations[contract.ID]
}
