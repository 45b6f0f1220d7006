package sources

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/oree"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// revisionDays is how far back published prices are looked at again. It spans a month until it is settled.
const revisionDays = 45

// pricesRun is the state of one prices run.
type pricesRun struct {
	run              *work.Run
	client           *oree.Client
	evidence         rawAnswers
	newDays, revised int
}

// FetchPrices fetches the months that lack days, and the last weeks again.
func FetchPrices(ctx context.Context, r *work.Run) error {
	job := pricesRun{run: r}
	job.client = oree.NewClient(job.evidence.service(r.Settings.MarketOperator))
	markets, monthsBack := []oree.Market{oree.DayAhead()}, 1
	for _, offer := range r.Offers {
		monthsBack = max(monthsBack, offer.MonthsBack())
		if offer.Uses(string(billing.IDM)) {
			markets = append(markets[:1], oree.Intraday())
		}
	}
	first, last := r.Settings.FirstMonth-billing.Month(monthsBack), (r.Day + 1).Month()
	if r.Month != 0 {
		first, last = r.Month, r.Month
	}
	var failures []error
	for month := first; month <= last && ctx.Err() == nil; month++ {
		for _, market := range markets {
			failures = append(failures, job.scrape(ctx, market, month))
		}
	}
	if job.newDays > 0 {
		r.Didf("prices of %s", message.Count(job.newDays, "new day"))
	}
	if job.revised > 0 {
		r.Didf("%s revised", message.Count(job.revised, "day"))
	}
	return r.RecordContact(ctx, work.MarketOperator, work.FirstAndCount(append(failures, ctx.Err())))
}

func (job *pricesRun) scrape(ctx context.Context, market oree.Market, month billing.Month) error {
	stored, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) (oree.Published, error) { return storedMonth(tx, market, month) })
	if err != nil {
		return err
	}
	whole := stored.Prices.Gaps(month.Days()) == "" && stored.Volumes.Gaps(month.Days()) == ""
	if whole && job.run.Month == 0 && month.Last() < job.run.Day-revisionDays {
		return nil
	}
	table, tableErr := job.client.Table(ctx, market, month)
	file, fileErr := job.client.File(ctx, market, month)
	for _, fault := range slices.Concat(table.Faults, file.Faults) {
		job.run.Notef("left out: %s", fault)
	}
	switch {
	case tableErr != nil && fileErr == nil:
		job.run.Notef("%s %s: only the quarterly CSV answered (%s)", market.Price, month, tableErr)
	case tableErr == nil && fileErr != nil:
		job.run.Notef("%s %s: only the month table answered, so there are no traded volumes (%s)", market.Price, month, fileErr)
	}
	changed, err := work.Write(ctx, job.run.Store, func(tx *sql.Tx) (bool, error) {
		changed, err := job.save(tx, market, month, table, file)
		return changed, errors.Join(err, saveAnswers(job.run, tx, &job.evidence))
	})
	// Without the one that failed, "nothing published" cannot be told from "nothing received".
	if err == nil && (tableErr != nil || fileErr != nil) && table.Prices == nil && file.Prices == nil && (month.First() <= job.run.Day || tableErr != nil && fileErr != nil) {
		return message.Errorf("no %s prices for %s: %w", market.Price, month, errors.Join(tableErr, fileErr))
	}
	if err != nil || market.Price != billing.DAM {
		return err
	}
	return job.checkAverages(ctx, month, changed)
}

func storedMonth(tx *sql.Tx, market oree.Market, month billing.Month) (stored oree.Published, err error) {
	all, err := tx.Market(month, month)
	for _, series := range all {
		switch series.Name {
		case market.Price:
			stored.Prices = series.Hours
		case market.Volume:
			stored.Volumes = series.Hours
		}
	}
	return stored, err
}

// save takes each day that the two publications agree on, or that only one has and that is not in dispute.
// A day that the operator has ruled on keeps its prices, whatever is published.
func (job *pricesRun) save(tx *sql.Tx, market oree.Market, month billing.Month, table, file oree.Published) (changed bool, err error) {
	stored, err := storedMonth(tx, market, month)
	if err != nil {
		return false, err
	}
	disputes, err := tx.Disputes()
	if err != nil {
		return false, err
	}
	prices, volumes := billing.NewHours(month), billing.NewHours(month)
	var lone, lacking int
	for day := month.First(); day <= month.Last(); day++ {
		inTable, tableHas := table.Prices.Day(day)
		inFile, fileHas := file.Prices.Day(day)
		old, known := stored.Prices.Day(day)
		dispute := sql.Dispute{Series: market.Price, Date: day}
		disputed := slices.ContainsFunc(disputes, func(d sql.Dispute) bool { return d.Series == dispute.Series && d.Date == day })
		ruling, err := tx.Mark(settledMark(dispute))
		if err != nil {
			return false, err
		}
		traded, _ := file.Volumes.Day(day)
		doubt := doubtOfDay(inTable, inFile)
		dispute.Reason, dispute.Said = doubt.English, message.Keep(doubt)
		switch {
		case known && ruling != "":
			if _, hasVolumes := stored.Volumes.Day(day); !hasVolumes {
				copy(volumes[day.FirstHour():], traded)
			}
			job.noteIfOutvoted(dispute, old, inTable, inFile)
			continue
		case dispute.Reason != "":
			job.run.Troublef("%s %s is not used: %s; once you know what is right, import that day with `rakhunok import prices FILE`", dispute.Series, day, doubt)
			if err := tx.SaveDispute(dispute); err != nil {
				return false, err
			}
			continue
		case tableHas && fileHas && disputed:
			if err := tx.EndDispute(dispute); err != nil {
				return false, err
			}
		case disputed || !tableHas && !fileHas:
			if !known && day <= job.run.Day {
				lacking++
			}
			continue
		case !fileHas:
			inFile = inTable
		}
		copy(prices[day.FirstHour():], inFile)
		copy(volumes[day.FirstHour():], traded)
		if !known {
			job.newDays++
		} else if !slices.Equal(old, inFile) {
			job.revised++
		}
		if !known && tableHas != fileHas {
			lone++
		}
	}
	if lone > 0 {
		job.run.Notef("%s %s: %s taken from one publication alone", market.Price, month, message.Count(lone, "day"))
	}
	if lacking > 0 {
		job.run.Notef("%s %s: no prices yet for %s", market.Price, month, message.Count(lacking, "day"))
	}
	saved, err := tx.SaveMarket([]billing.MarketSeries{{Name: market.Price, Month: month, Hours: prices}, {Name: market.Volume, Month: month, Hours: volumes}})
	changed = saved.New+saved.Changed > 0
	if err != nil || !changed {
		return false, err
	}
	return true, job.run.Audit(tx, message.New("fetch prices"), "", message.New("%s %s: %d series extended, %d revised", market.Price, month, saved.New, saved.Changed), "")
}
