package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
)

const marketColumns = `month, name, version, hours`

func intoSeries(s *billing.MarketSeries) row { return row{&s.Month, &s.Name, &s.Version, &s.Hours} }

// Market returns the newest version of every series of the months from first to last.
func (tx InputsTx) Market(first, last billing.Month) ([]billing.MarketSeries, error) {
	all, err := list(tx.conn, intoSeries, `SELECT `+marketColumns+` FROM market m WHERE month BETWEEN ? AND ?
		AND NOT EXISTS (SELECT 1 FROM market n WHERE n.month = m.month AND n.name = m.name AND n.version > m.version)
		ORDER BY month, name`, first, last)
	// An undo leaves an empty version where nothing else gave a price.
	return slices.DeleteFunc(all, func(s billing.MarketSeries) bool { return revision.NoHours(s.Hours) }), err
}

// MarketVersions returns every version of a series' month, oldest first.
func (tx InputsTx) MarketVersions(month billing.Month, name billing.SeriesName) ([]billing.MarketSeries, error) {
	return list(tx.conn, intoSeries, `SELECT `+marketColumns+` FROM market WHERE month = ? AND name = ? ORDER BY version`, month, name)
}

// AddMarketVersion stores a series as it is. Months from its own on are looked at again.
func (tx InputsTx) AddMarketVersion(s billing.MarketSeries) error {
	if err := tx.insertSeries(s); err != nil {
		return err
	}
	return tx.pricingChanged(everyone(s.Month, 0))
}

func (tx InputsTx) insertSeries(s billing.MarketSeries) error {
	return tx.exec(`INSERT INTO market (`+marketColumns+`) VALUES (?, ?, ?, ?)`, s.Month, s.Name, s.Version, s.Hours)
}

// SaveMarket lays series over what is stored, as a new version where that changes anything.
// Months that were settled on a figure that is now different are looked at again.
func (tx InputsTx) SaveMarket(all []billing.MarketSeries) (Saved, error) {
	var saved Saved
	for _, series := range all {
		one, _, err := tx.ReviseMarket(series)
		if err != nil {
			return Saved{}, err
		}
		saved.Add(one)
	}
	return saved, nil
}

// ReviseMarket is SaveMarket for one series, and returns what an undo needs.
func (tx InputsTx) ReviseMarket(series billing.MarketSeries) (Saved, journal.Layer, error) {
	stored, err := list(tx.conn, intoSeries, `SELECT `+marketColumns+` FROM market WHERE month = ? AND name = ? ORDER BY version DESC LIMIT 1`, series.Month, series.Name)
	if err != nil {
		return Saved{}, journal.Layer{}, err
	}
	var old billing.MarketSeries
	if len(stored) > 0 {
		old = stored[0]
	}
	merged := billing.MarketSeries{Name: series.Name, Month: series.Month, Version: old.Version + 1, Hours: old.Hours.Overlay(series.Hours)}
	differs := !slices.Equal(merged.Hours, billing.NewHours(series.Month).Overlay(old.Hours))
	layer := layerOf(string(series.Name), old.Version, differs, billing.Reading{Hours: series.Hours}, billing.Reading{Hours: merged.Hours})
	switch onlyAdds := slices.Equal(merged.Hours, merged.Hours.Overlay(old.Hours)); {
	case !differs:
		return Saved{Same: 1}, layer, nil
	case !onlyAdds:
		return Saved{Changed: 1}, layer, tx.AddMarketVersion(merged) // later months may use this one's average
	case series.Name.IsOwn():
		return Saved{New: 1}, layer, tx.AddMarketVersion(merged) // a formula may have done without it
	}
	// Only a month that was settled on the published average, for want of these hours, can be affected.
	published, err := scalar[int](tx.conn, `SELECT 1 FROM rates WHERE name = ? AND origin = ? AND first_day BETWEEN ? AND ? LIMIT 1`,
		billing.DAMAverage, billing.Fetched, series.Month.First(), series.Month.Last())
	switch {
	case err != nil:
	case published == 0:
		err = cmp.Or(tx.insertSeries(merged), tx.holds().stir(everyone(series.Month, 0), joblist.Invoice, joblist.Settle))
	default:
		err = tx.AddMarketVersion(merged)
	}
	return Saved{New: 1}, layer, err
}

// LastMarketDay returns the newest day that a series has, or the zero Date.
func (tx InputsTx) LastMarketDay(name billing.SeriesName) (billing.Date, error) {
	for before := orLater(0); ; {
		newest, err := list(tx.conn, intoSeries, `SELECT `+marketColumns+` FROM market WHERE name = ? AND month < ? ORDER BY month DESC, version DESC LIMIT 1`, name, before)
		if err != nil || len(newest) == 0 {
			return 0, err
		}
		month := newest[0].Month
		for day := month.Last(); day >= month.First(); day-- {
			if _, whole := newest[0].Hours.Day(day); whole {
				return day, nil
			}
		}
		before = month.String()
	}
}
