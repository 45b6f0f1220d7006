package overview

import (
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/sources"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// details are the few contracts of which the status needs more than their outlines.
type details struct {
	limited, changedCompany []billing.Contract // by number
	unreachable             []billing.ContractID
}

func readDetails(tx *sql.Tx, day billing.Date) (d details, err error) {
	err = tx.EachContracts(work.BatchSize, func(batch []billing.Contract) {
		for _, c := range batch {
			if !c.Budget.IsZero() {
				d.limited = append(d.limited, c)
			}
			if companies.Hold(c) != nil {
				d.changedCompany = append(d.changedCompany, c)
			}
			if len(c.Consumer.Emails) == 0 && c.Supplied().Contains(day) {
				d.unreachable = append(d.unreachable, c.ID)
			}
		}
	})
	for _, some := range [][]billing.Contract{d.limited, d.changedCompany} {
		slices.SortFunc(some, func(a, b billing.Contract) int { return a.ID.Compare(b.ID) })
	}
	return d, err
}

// addWarnings tells of tariffs that may be out of date, of new companies, and of consumers whom no email reaches.
func addWarnings(r *work.Run, tx *sql.Tx, status *Status, d details) error {
	rows, err := tx.RateRows()
	newest := map[billing.RateName]billing.Date{}
	for _, row := range rows {
		if row.Name.IsTariff() && row.Contract == "" && row.Origin != billing.Withdrawn {
			newest[row.Name] = max(newest[row.Name], row.Days.From, row.Days.To)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(newest)) {
		if newest[name].Year() < r.Day.Year() {
			status.tariffWarnings = append(status.tariffWarnings, fmt.Sprintf("%s has no row in %d; import this year's, even if it is the same", name, r.Day.Year()))
		}
	}
	if doubt := unconfirmedTariff(r.Env, billing.NewRates(rows)); doubt != "" {
		status.tariffWarnings = append(status.tariffWarnings, doubt)
	}
	status.Warnings = append(status.Warnings, status.tariffWarnings...)
	for _, contract := range d.changedCompany {
		status.Warnings = append(status.Warnings, fmt.Sprintf("the next document of contract %s will wait for approval: %s", contract.ID, companies.Hold(contract)))
	}
	if len(d.unreachable) > 0 {
		status.Warnings = append(status.Warnings, fmt.Sprintf("no email for %s, such as %s; their documents wait for one, or go out by `rakhunok documents export`",
			work.Count(len(d.unreachable), "contract"), slices.MinFunc(d.unreachable, billing.ContractID.Compare)))
	}
	return err
}

// warnOfOddDays looks at the months that are still to be billed, or were billed last.
func warnOfOddDays(r *work.Run, tx *sql.Tx, status *Status) error {
	const mostNamed = 5
	first := r.Day.Month() - 1
	if len(status.Months) > 0 {
		first = status.Months[0].Month
	}
	all, err := tx.Market(first, r.Day.Month()+1)
	var odd []string
	for _, series := range all {
		odd = append(odd, sources.OddDays(series)...)
	}
	if len(odd) > mostNamed {
		odd = append(odd[:mostNamed], fmt.Sprintf("… and %s of such prices", work.Count(len(odd)-mostNamed, "more day")))
	}
	status.Warnings = append(status.Warnings, odd...)
	return err
}
