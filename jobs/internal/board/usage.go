package board

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Usage is a contract's meter data for a month beside its forecast, both for its own days only.
type Usage struct {
	Month billing.Month
	// Metered has the monthly totals too, which Hours lacks. Hours and Forecast are nil where there is none.
	Metered         billing.Energy
	IsMetered       bool
	Hours, Forecast billing.Hours
}

// ReadUsage returns a contract's last twelve months, through the next one, without those at either end that have nothing.
func ReadUsage(ctx context.Context, env *work.Env, contract billing.Contract) ([]Usage, error) {
	const mostMonths = 12
	last := env.Today().Month() + 1
	if end := contract.Supplied().To; end != 0 {
		last = min(last, end.Month())
	}
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (all []Usage, err error) {
		points, err := tx.SuppliedPoints([]billing.ContractID{contract.ID})
		for month := max(last-mostMonths+1, contract.Term.From.Month()); err == nil && month <= last; month++ {
			var u Usage
			if u, err = usageIn(env, tx, contract, points, month); len(all) > 0 || !u.isEmpty() {
				all = append(all, u)
			}
		}
		for len(all) > 0 && all[len(all)-1].isEmpty() {
			all = all[:len(all)-1]
		}
		return all, err
	})
}

func (u Usage) isEmpty() bool { return !u.IsMetered && u.Forecast == nil }

// usageIn takes the contract's points with their other holders.
func usageIn(env *work.Env, tx *sql.Tx, contract billing.Contract, points []billing.Point, month billing.Month) (Usage, error) {
	holders := lists.GroupBy(points, func(p billing.Point) billing.EIC { return p.EIC })
	own := slices.DeleteFunc(slices.Clone(points), func(p billing.Point) bool { return p.Contract != contract.ID || !p.Days.Overlaps(month.Days()) })
	readings, readingsErr := tx.Readings(month, work.EICsOf(own))
	forecast, err := intake.StandingForecast(env, tx, contract, month)
	u := Usage{Month: month, IsMetered: len(readings) > 0, Hours: billing.HourlyTotal(own, readings)}
	for _, reading := range readings {
		u.Metered += reading.MeteredByContract(holders[reading.EIC])[contract.ID]
	}
	if slices.ContainsFunc(forecast, func(wattHours int64) bool { return wattHours != billing.Missing }) {
		u.Forecast = forecast
	}
	return u, cmp.Or(readingsErr, err)
}
