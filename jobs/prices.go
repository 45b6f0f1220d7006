package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/oree"
	"rakhunok/sql"
)

// revisionDays is how far back published prices are looked at again. It spans a month until it is settled.
const revisionDays = 45

// scraper is the state of one prices run.
type scraper struct {
	*run
	client           *oree.Client
	evidence         evidence
	newDays, revised int
}

// prices fetches the months that lack days, and the last weeks again.
func (r *run) prices(ctx context.Context) error {
	s := scraper{run: r}
	s.client = oree.NewClient(s.evidence.service(r.settings.MarketOperator))
	markets, monthsBack := []oree.Market{oree.DayAhead()}, 1
	for _, offer := range r.offers {
		if monthsBack = max(monthsBack, offer.MonthsBack()); offer.Uses(string(billing.IDM)) {
			markets = append(markets[:1], oree.Intraday())
		}
	}
	first, last := r.settings.FirstMonth-billing.Month(monthsBack), (r.day + 1).Month()
	if r.Month != 0 {
		first, last = r.Month, r.Month
	}
	var failures []error
	for month := first; month <= last && ctx.Err() == nil; month++ {
		for _, market := range markets {
			failures = append(failures, s.scrape(ctx, market, month))
		}
	}
	if s.newDays > 0 {
		r.didf("prices of %s", Count(s.newDays, "new day"))
	}
	if s.revised > 0 {
		r.didf("%s revised", Count(s.revised, "day"))
	}
	return r.recordContact(ctx, marketOperator, firstAndCount(append(failures, ctx.Err())))
}

// firstAndCount keeps an outage from printing the same failure for every month.
func firstAndCount(errs []error) error {
	errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil })
	if len(errs) > 1 {
		return fmt.Errorf("%w; and %s like it", errs[0], Count(len(errs)-1, "more failure"))
	}
	return errors.Join(errs...)
}

func (s *scraper) scrape(ctx context.Context, market oree.Market, month billing.Month) error {
	stored, err := read(ctx, s.store, func(tx *sql.Tx) (oree.Published, error) { return storedMonth(tx, market, month) })
	if err != nil {
		return err
	}
	whole := stored.Prices.Gaps(month.Days()) == "" && stored.Volumes.Gaps(month.Days()) == ""
	if whole && s.Month == 0 && month.Last() < s.day-revisionDays {
		return nil
	}
	table, noTable := s.client.Table(ctx, market, month)
	file, noFile := s.client.File(ctx, market, month)
	for _, fault := range slices.Concat(table.Faults, file.Faults) {
		s.notef("left out: %s", fault)
	}
	switch {
	case noTable != nil && noFile == nil:
		s.notef("%s %s: only the quarterly CSV answered (%s)", market.Price, month, noTable)
	case noTable == nil && noFile != nil:
		s.notef("%s %s: only the month table answered, so there are no traded volumes (%s)", market.Price, month, noFile)
	}
	changed, err := write(ctx, s.store, func(tx *sql.Tx) (bool, error) {
		changed, err := s.save(tx, market, month, table, file)
		return changed, errors.Join(err, s.keepEvidence(tx, &s.evidence))
	})
	// Without the one that failed, "nothing published" cannot be told from "nothing received".
	if err == nil && (noTable != nil || noFile != nil) && table.Prices == nil && file.Prices == nil && (month.First() <= s.day || noTable != nil && noFile != nil) {
		return fmt.Errorf("no %s prices for %s: %w", market.Price, month, errors.Join(noTable, noFile))
	}
	if err != nil || market.Price != billing.DAM {
		return err
	}
	return s.checkAverages(ctx, month, changed)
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
func (s *scraper) save(tx *sql.Tx, market oree.Market, month billing.Month, table, file oree.Published) (changed bool, err error) {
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
		switch dispute.Reason = doubtOfDay(inTable, inFile); {
		case known && ruling != "":
			if _, hasVolumes := stored.Volumes.Day(day); !hasVolumes {
				copy(volumes[day.FirstHour():], traded)
			}
			s.noteIfOutvoted(dispute, old, inTable, inFile)
			continue
		case dispute.Reason != "":
			s.troublef("%s %s is not used: %s; once you know what is right, import that day with `rakhunok import prices FILE`", dispute.Series, day, dispute.Reason)
			if err := tx.SaveDispute(dispute); err != nil {
				return false, err
			}
			continue
		case tableHas && fileHas && disputed:
			if err := tx.EndDispute(dispute); err != nil {
				return false, err
			}
		case disputed || !tableHas && !fileHas:
			if !known && day <= s.day {
				lacking++
			}
			continue
		case !fileHas:
			inFile = inTable
		}
		copy(prices[day.FirstHour():], inFile)
		copy(volumes[day.FirstHour():], traded)
		if !known {
			s.newDays++
		} else if !slices.Equal(old, inFile) {
			s.revised++
		}
		if !known && tableHas != fileHas {
			lone++
		}
	}
	if lone > 0 {
		s.notef("%s %s: %s taken from one publication alone", market.Price, month, Count(lone, "day"))
	}
	if lacking > 0 {
		s.notef("%s %s: no prices yet for %s", market.Price, month, Count(lacking, "day"))
	}
	saved, err := tx.SaveMarket([]billing.MarketSeries{{Name: market.Price, Month: month, Hours: prices}, {Name: market.Volume, Month: month, Hours: volumes}})
	if changed = saved.New+saved.Changed > 0; err != nil || !changed {
		return false, err
	}
	return true, s.audit(tx, "fetch prices", "", fmt.Sprintf("%s %s: %d series extended, %d revised", market.Price, month, saved.New, saved.Changed), "")
}

// noteIfOutvoted tells the operator when both publications have come to agree against the ruling on a day.
func (s *scraper) noteIfOutvoted(ruled sql.Dispute, ruling, inTable, inFile billing.Hours) {
	if !slices.Contains(inTable, billing.Missing) && slices.Equal(inTable, inFile) && !slices.Equal(ruling, inFile) {
		s.notef("%s %s: both publications now differ from the prices that you imported, which stay; import the day again to change them", ruled.Series, ruled.Date)
	}
}

// doubtOfDay returns why a day's prices cannot be taken as published, or "". Either publication may lack them.
func doubtOfDay(inTable, inFile billing.Hours) string {
	tableHas, fileHas := !slices.Contains(inTable, billing.Missing), !slices.Contains(inFile, billing.Missing)
	for hour := range inTable {
		if tableHas && fileHas && inTable[hour] != inFile[hour] {
			return fmt.Sprintf("hour %d is %s in the month table and %s in the quarterly CSV", hour+1, billing.Kopecks(inTable[hour]), billing.Kopecks(inFile[hour]))
		}
	}
	if allZero(inTable) || allZero(inFile) {
		return "every price is zero"
	}
	return ""
}

func settledMark(d sql.Dispute) string { return fmt.Sprintf("dispute settled %s %s", d.Series, d.Date) }

// settleDisputes lets the operator's own import of a disputed day have the last word.
func settleDisputes(tx *sql.Tx, imported []billing.MarketSeries) error {
	disputes, err := tx.Disputes()
	for _, d := range disputes {
		for _, series := range imported {
			if series.Name != d.Series || series.Month != d.Date.Month() {
				continue
			}
			if _, given := series.Hours.Day(d.Date); given {
				err = errors.Join(err, tx.EndDispute(d), tx.SetMark(settledMark(d), "by import"))
			}
		}
	}
	return err
}
