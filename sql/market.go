package sql

import (
	"slices"

	"rakhunok/billing"
)

const marketColumns = `month, name, version, hours`

func intoSeries(s *billing.MarketSeries) row { return row{&s.Month, &s.Name, &s.Version, &s.Hours} }

// Market returns the newest version of every series of the months from first to last.
func (tx *Tx) Market(first, last billing.Month) ([]billing.MarketSeries, error) {
	return list(tx, intoSeries, `SELECT `+marketColumns+` FROM market m WHERE month BETWEEN ? AND ?
		AND NOT EXISTS (SELECT 1 FROM market n WHERE n.month = m.month AND n.name = m.name AND n.version > m.version)
		ORDER BY month, name`, first, last)
}

// SaveMarket lays series over what is stored, as a new version where that changes anything.
// Months that were settled on a figure that is now different are looked at again.
func (tx *Tx) SaveMarket(all []billing.MarketSeries) (Saved, error) {
	var saved Saved
	for _, series := range all {
		stored, err := list(tx, intoSeries, `SELECT `+marketColumns+` FROM market WHERE month = ? AND name = ? ORDER BY version DESC LIMIT 1`, series.Month, series.Name)
		if err != nil {
			return Saved{}, err
		}
		var old billing.MarketSeries
		if len(stored) > 0 {
			old = stored[0]
		}
		merged := old.Hours.Overlay(series.Hours)
		if slices.Equal(merged, billing.NewHours(series.Month).Overlay(old.Hours)) {
			saved.Same++
			continue
		}
		if err := tx.exec(`INSERT INTO market (`+marketColumns+`) VALUES (?, ?, ?, ?)`, series.Month, series.Name, old.Version+1, merged); err != nil {
			return Saved{}, err
		}
		if slices.Equal(merged, merged.Overlay(old.Hours)) {
			saved.New++
			// Only a month that was settled on the published average, for want of these hours, can be affected.
			if published, err := scalar[int](tx, `SELECT 1 FROM rates WHERE name = ? AND origin = ? AND first_day BETWEEN ? AND ? LIMIT 1`,
				billing.DAMAverage, billing.Fetched, series.Month.First(), series.Month.Last()); err != nil {
				return Saved{}, err
			} else if published == 0 {
				continue
			}
		} else {
			saved.Changed++
		}
		if err := tx.reviewMonths(series.Month, 0); err != nil { // later months may use this one's average
			return Saved{}, err
		}
	}
	return saved, nil
}

// LastMarketDay returns the newest day that a series has, or the zero Date.
func (tx *Tx) LastMarketDay(name billing.SeriesName) (billing.Date, error) {
	newest, err := list(tx, intoSeries, `SELECT `+marketColumns+` FROM market WHERE name = ? ORDER BY month DESC, version DESC LIMIT 1`, name)
	for _, series := range newest {
		for day := series.Month.Last(); day >= series.Month.First(); day-- {
			if _, whole := series.Hours.Day(day); whole {
				return day, nil
			}
		}
	}
	return 0, err
}
