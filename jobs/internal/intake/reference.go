package intake

import (
	"context"
	"errors"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/contracts"
	"rakhunok/fetch/imbalance"
	"rakhunok/fetch/points"
	"rakhunok/fetch/prices"
	"rakhunok/fetch/rates"
	"rakhunok/internal/revision"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/sources"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

func importContracts(ctx context.Context, imp *importer) error {
	offers, err := imp.env.LoadOffers()
	if err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		known, err := tx.AllContracts()
		if err != nil {
			return sql.Saved{}, err
		}
		changed, same, err := contracts.Read(imp.file, known, offers)
		if err != nil {
			return sql.Saved{}, err
		}
		all := billing.IndexContracts(slices.Concat(known, changed))
		saved := sql.Saved{New: len(all) - len(known), Same: same}
		saved.Changed = len(changed) - saved.New
		if saved.Changed > 0 {
			if err := imp.checkHolders(tx, all); err != nil {
				return sql.Saved{}, err
			}
		}
		return saved, imp.saveContracts(tx, billing.IndexContracts(known), changed)
	})
}

// saveContracts stores contracts, and does all that follows from their change.
func (imp *importer) saveContracts(tx *sql.Tx, before billing.ContractIndex, changed []billing.Contract) error {
	var readdressed []billing.ContractID
	for _, contract := range changed {
		old, existed := before[billing.Fold(string(contract.ID))]
		if existed {
			imp.replaced(revision.ContractChanges(old, contract)...)
		}
		if existed && len(contract.Consumer.Emails) > 0 && !slices.Equal(old.Consumer.Emails, contract.Consumer.Emails) {
			readdressed = append(readdressed, contract.ID)
		}
	}
	if err := companies.NoteChanges(tx, before, changed, imp.warn); err != nil {
		return err
	}
	if err := tx.SaveContracts(changed); err != nil {
		return err
	}
	queued, err := tx.QueueUnaddressed(readdressed, imp.env.Now())
	if err != nil {
		return err
	}
	if queued > 0 {
		imp.file.Warnf("the next `rakhunok run notify` sends %s that had no address", work.Count(queued, "document"))
	}
	moved, err := matching.RematchForContracts(imp.env, tx, before, changed)
	if err != nil {
		return err
	}
	imp.replacedPlaces(moved)
	return delivery.QueueChanges(imp.env, tx, changed, imp.env.Today())
}

// checkHolders refuses new dates that would put a point under two contracts at once.
func (imp *importer) checkHolders(tx *sql.Tx, index billing.ContractIndex) error {
	all, err := tx.AllPoints()
	if err != nil {
		return err
	}
	var refusal fetch.Refusal
	first := 0
	for i, point := range all {
		if point.EIC != all[first].EIC {
			first = i
		}
		if err := billing.CheckLastHolder(all[first:i+1], index); err != nil && !refusal.More {
			refusal.Add(imp.file.Refusef("with these dates, %s", err).Error())
		}
	}
	return refusal.Err()
}

func importPoints(ctx context.Context, imp *importer) error {
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		index, err := contractIndex(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		known, err := tx.AllPoints()
		if err != nil {
			return sql.Saved{}, err
		}
		changed, same, err := points.Read(imp.file, known, index)
		if err != nil {
			return sql.Saved{}, err
		}
		saved := sql.Saved{New: len(changed), Same: same}
		stored := lists.GroupBy(known, func(p billing.Point) billing.EIC { return p.EIC })
		for _, eic := range work.EICsOf(known) {
			if revised, isChanged := changed[eic]; isChanged {
				saved.New, saved.Changed = saved.New-1, saved.Changed+1
				imp.replaced(revision.PointChanges(stored[eic], revised)...)
			}
		}
		return saved, tx.SavePoints(changed)
	})
}

func importRates(ctx context.Context, imp *importer) error {
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		index, err := contractIndex(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		stored, err := tx.RateRows()
		if err != nil {
			return sql.Saved{}, err
		}
		written, err := rates.ReadAgainst(imp.file, index, stored)
		if err != nil {
			return sql.Saved{}, err
		}
		rows := revision.RatesOfFile(written, stored)
		fresh := revision.FreshRates(rows, stored)
		for _, change := range revision.RateChanges(fresh, stored) {
			if change.Was != "" {
				imp.replaced(change.String())
			}
		}
		saved, err := tx.SaveRates(rows)
		if err != nil {
			return sql.Saved{}, err
		}
		revised := slices.Concat(stored, fresh)
		imp.warnOfOpenEnds(rows, revised)
		for _, note := range revision.UnresumedRates(written, billing.NewRates(revised)) {
			imp.file.Warnf("%s", note)
		}
		return saved, delivery.QueueChanges(imp.env, tx, slices.Collect(maps.Values(index)), imp.env.Today())
	})
}

// warnOfOpenEnds tells where a row without an end covers less than its author may think.
func (imp *importer) warnOfOpenEnds(rows, stored []billing.Rate) {
	all := billing.NewRates(stored)
	for _, row := range rows {
		if row.Days.To != 0 || row.Contract != "" || row.Origin == billing.Withdrawn {
			continue
		}
		if known := all.SanctionRates; row.Name == billing.NBURate && known().NBUKnownThrough() < row.Days.From {
			imp.file.Warnf("nbu_rate is known only through %s; cover every later day, and give the last row a `to`", known().NBUKnownThrough())
		}
		for _, next := range stored {
			if next.Name != row.Name || next.Origin == billing.Imported || next.Days.From <= row.Days.From {
				continue
			}
			before, _ := all.On(row.Name, "", next.Days.From-1)
			if after, _ := all.On(row.Name, "", next.Days.From); before.Slot() == row.Slot() && after.Slot() == next.Slot() {
				imp.file.Warnf("%s from %s gives way to the %s %s on %s; give the row a `to` to keep it longer", row.Name, row.Days.From, next.Origin, next.Value, next.Days.From)
			}
		}
	}
}

func importPrices(ctx context.Context, imp *importer) error {
	return importMarket(ctx, imp, prices.Read)
}

func importImbalance(ctx context.Context, imp *importer) error {
	return importMarket(ctx, imp, imbalance.Read)
}

func importMarket(ctx context.Context, imp *importer, readSeries func(fetch.File) ([]billing.MarketSeries, error)) error {
	series, err := readSeries(imp.file)
	if err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		if err := errors.Join(sources.SettleDisputes(tx, series), imp.describeMarket(tx, series)); err != nil {
			return sql.Saved{}, err
		}
		return tx.SaveMarket(series)
	})
}

// describeMarket tells what series will replace, and which of their days look wrong.
func (imp *importer) describeMarket(tx *sql.Tx, all []billing.MarketSeries) error {
	for _, series := range all {
		stored, err := tx.Market(series.Month, series.Month)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(stored, func(old billing.MarketSeries) bool { return old.Name == series.Name }); i >= 0 {
			imp.replaced(revision.MarketChanges(stored[i], series)...)
		}
		for _, odd := range sources.OddDays(series) {
			imp.warn(odd)
		}
	}
	return nil
}
