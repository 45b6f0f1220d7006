package overview

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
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
			if c.HasLimits() {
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
	warnOfNewYear(r.Day, rows, status)
	if doubt := unconfirmedTariff(r.Env, billing.NewRates(rows)); !doubt.IsZero() {
		tariff := billing.Remedy{Action: billing.EnterRate, Rate: billing.Transmission}
		status.warnings = append(status.warnings, Concern{Text: doubt, About: tariff})
	}
	for _, contract := range d.changedCompany {
		status.warn(message.New("the next document of contract %s will wait for approval: %s", contract.ID, companies.Hold(contract)))
	}
	if len(d.unreachable) > 0 {
		status.warn(message.New("no email for %s, such as %s; their documents wait for one, or go out by `rakhunok documents export`",
			message.Count(len(d.unreachable), "contract"), slices.MinFunc(d.unreachable, billing.ContractID.Compare)))
	}
	return err
}

// warnOfNewYear asks for each tariff that has no row in this year, and from 1 December for the yearly ones of the next.
// A contract's own row counts only without an end: after one with an end, the common tariff applies.
func warnOfNewYear(day billing.Date, rows []billing.Rate, status *Status) {
	newest := map[string]billing.Rate{}
	for _, row := range rows {
		name := nameOfTariff(row).English
		counts := row.Name.IsTariff() && (row.Origin != billing.Withdrawn || row.Contract != "")
		if last := newest[name].Days; counts && max(row.Days.From, row.Days.To) >= max(last.From, last.To) {
			newest[name] = row
		}
	}
	for _, name := range slices.Sorted(maps.Keys(newest)) {
		row, year := newest[name], day.Year()
		isYearly, known := closing.IsSetYearly(row.Name), max(row.Days.From, row.Days.To).Year()
		if isYearly && known == year && day.Month().OfYear() == 12 {
			year++
		}
		if known >= year || row.Contract != "" && (!isYearly || row.Days.To != 0 || row.Origin == billing.Withdrawn) {
			continue
		}
		warning := message.New("%s has no row in %d; import that year's, even if it is the same", nameOfTariff(row), year)
		newYear, _ := billing.NewDate(year, time.January, 1)
		c := Concern{Text: warning, Contract: row.Contract, About: billing.Remedy{Action: billing.EnterRate, Rate: row.Name, From: newYear, IsOwn: row.Contract != ""}}
		if isYearly {
			c.alert = alert{cause: fmt.Sprint("tariff ", name, " ", year), title: fmt.Sprintf("the tariffs of %d are needed", year), text: withCure(warning.English, "rakhunok import rates FILE")}
		}
		status.warnings = append(status.warnings, c)
	}
}

func nameOfTariff(row billing.Rate) message.Text {
	if row.Contract == "" {
		return row.Name.Message()
	}
	return message.New("%s of contract %s", row.Name, row.Contract)
}

// warnOfClock tells of a jump that stands, and of the documents that an earlier one has left.
func warnOfClock(r *work.Run, tx *sql.Tx, status *Status) error {
	jump, jumpErr := work.StoredJump(tx, r.At)
	if jump.Stands() {
		status.stopped = jump.WithCure()
		status.Stopped = status.stopped.English
		status.warn(status.stopped)
	}
	future, futureErr := tx.DatedAfter(r.Day)
	if len(future) > 0 {
		warning := message.New("documents dated in the future: %d, such as %s of %s; check the clock, then `rakhunok documents cancel --future --reason TEXT`",
			len(future), future[0].Number, future[0].Issued)
		letter := alert{cause: "future " + future[0].Number.String(), title: "documents are dated in the future", text: warning.English}
		status.warnings = append(status.warnings, Concern{Text: warning, alert: letter})
	}
	return cmp.Or(jumpErr, futureErr)
}

// warnOfOddDays looks at the months that are still to be billed, or were billed last.
func warnOfOddDays(r *work.Run, tx *sql.Tx, status *Status) error {
	const mostNamed = 5
	first := r.Day.Month() - 1
	if len(status.Months) > 0 {
		first = status.Months[0].Month
	}
	all, err := tx.Market(first, r.Day.Month()+1)
	var odd []message.Text
	for _, series := range all {
		odd = append(odd, sources.OddDays(series)...)
	}
	if len(odd) > mostNamed {
		odd = append(odd[:mostNamed], message.New("… and %s of such prices", message.Count(len(odd)-mostNamed, "more day")))
	}
	status.warn(odd...)
	return err
}
