package reports

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const mostDays = 366

// hour is the portfolio in one hour.
type hour struct {
	day              billing.Date
	number           int // from 1
	forecast, actual billing.Energy
	contracts        int // in the sums
	lacking          int // supplied, but not in the sums
}

func (h hour) describe(row *tabular.Row) {
	row.Date("date", "Дата", h.day)
	row.Count("hour", "Година", h.number)
}

func (h hour) describeCoverage(row *tabular.Row) {
	row.Count("contracts", "Враховано договорів", h.contracts)
	row.Count("lacking", "Не враховано договорів", h.lacking)
}

// portfolio adds contracts' hours up over some days.
type portfolio struct {
	days   billing.Period
	months map[billing.Month][]hour // each whole
	lacks  []lack
}

func newPortfolio(days billing.Period) (*portfolio, error) {
	if days.Empty() || days.Days() > mostDays {
		return nil, work.WrongCallf("give from 1 to %d days, the first no later than the last; %s is not that", mostDays, days)
	}
	p := &portfolio{days: days, months: map[billing.Month][]hour{}}
	for month := days.From.Month(); month <= days.To.Month(); month++ {
		for day := month.First(); day <= month.Last(); day++ {
			for i := range day.Hours() {
				p.months[month] = append(p.months[month], hour{day: day, number: i + 1})
			}
		}
	}
	return p, nil
}

// indices returns the bounds of days of one month within its hours.
func indices(days billing.Period) (from, to int) {
	return days.From.FirstHour(), days.To.FirstHour() + days.To.Hours()
}

func (p *portfolio) hours() []hour {
	var all []hour
	for month := p.days.From.Month(); month <= p.days.To.Month(); month++ {
		from, to := indices(p.days.Intersect(month.Days()))
		all = append(all, p.months[month][from:to]...)
	}
	return all
}

// supply is a contract's days of one month within the report, with that month's forecast as amended.
type supply struct {
	contract   billing.Contract
	month      billing.Month
	days       billing.Period
	forecast   billing.Hours
	unforecast []billing.EIC // the points that it leaves out
}

// eachSupplies gives visit the contracts that are supplied, a month and a batch at a time.
func (p *portfolio) eachSupplies(env *work.Env, tx *sql.Tx, visit func([]supply) error) error {
	offers, offersErr := env.LoadOffers()
	contracts, err := tx.AllContracts()
	if err := cmp.Or(offersErr, err); err != nil {
		return err
	}
	for month := p.days.From.Month(); month <= p.days.To.Month(); month++ {
		days := p.days.Intersect(month.Days())
		supplied := slices.DeleteFunc(slices.Clone(contracts), func(c billing.Contract) bool { return !c.Supplied().Overlaps(days) })
		for batch := range slices.Chunk(supplied, work.BatchSize) {
			filings, err := tx.Filings(month, work.IDsOf(batch), env.Today())
			if err != nil {
				return err
			}
			supplies := make([]supply, len(batch))
			for i, contract := range batch {
				offer, err := offers.Find(contract.TermsIn(month).Offer)
				if err != nil {
					return message.Errorf("contract %s: %w", contract.ID, err)
				}
				supplies[i] = supply{contract: contract, month: month, days: days.Intersect(contract.Supplied())}
				_, supplies[i].forecast, _ = offer.Forecast(filings[contract.ID], month)
				supplies[i].unforecast = offer.Unforecast(filings[contract.ID], month)
			}
			if err := visit(supplies); err != nil {
				return err
			}
		}
	}
	return nil
}

// noteGaps lists a contract whose hours of some quantity have gaps, and reports whether they do.
func (p *portfolio) noteGaps(s supply, hours billing.Hours, what tabular.Words) bool {
	from, to := indices(s.days)
	first, count := slices.Index(hours[from:to], billing.Missing), 0
	if first < 0 {
		return false
	}
	for _, value := range hours[from:to] {
		if value == billing.Missing {
			count++
		}
	}
	p.lacks = append(p.lacks, lack{s.contract, tabular.Words{
		English:   fmt.Sprintf("no %s for %s", what.English, hours.Gaps(s.days)),
		Ukrainian: fmt.Sprintf("Немає %s: %d год, починаючи з %s", what.Ukrainian, count, uk.Date(p.months[s.month][from+first].day)),
	}})
	return true
}

var ofForecast = tabular.Words{English: "forecast", Ukrainian: "прогнозу"}

// Forecast adds up the contracts' forecasts by hour, as amended. The days are by default tomorrow alone.
func Forecast(ctx context.Context, env *work.Env, days billing.Period) (tabular.Report, error) {
	days.From = cmp.Or(days.From, env.Today()+1)
	days.To = cmp.Or(days.To, days.From)
	p, err := newPortfolio(days)
	if err != nil {
		return tabular.Report{}, err
	}
	err = env.Store.Read(ctx, func(tx *sql.Tx) error {
		return p.eachSupplies(env, tx, func(supplies []supply) error {
			for _, s := range supplies {
				p.addForecast(s)
			}
			return nil
		})
	})
	hours := tabular.Of("hours", "Години", p.hours(), func(row *tabular.Row, h hour) {
		h.describe(row)
		row.Energy("kwh", "Прогноз, кВт·год", h.forecast)
		h.describeCoverage(row)
	})
	return withLacks(tabular.Report{Title: "Прогноз споживання на " + uk.Days(days), Tables: []tabular.Table{hours}}, p.lacks), err
}

func (p *portfolio) addForecast(s supply) {
	p.noteGaps(s, s.forecast, ofForecast)
	hours := p.months[s.month]
	from, to := indices(s.days)
	for i := from; i < to; i++ {
		if s.forecast[i] == billing.Missing {
			hours[i].lacking++
			continue
		}
		hours[i].contracts++
		hours[i].forecast += billing.Energy(s.forecast[i])
	}
}
