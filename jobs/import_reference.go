package jobs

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
	"rakhunok/sql"
)

func (imp *importer) contracts(ctx context.Context) error {
	offers, err := imp.offers()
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
		if err := tx.SaveContracts(changed); err != nil {
			return sql.Saved{}, err
		}
		return saved, errors.Join(imp.rematchWaiting(tx), imp.queueChanges(tx, changed, imp.today()))
	})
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

func (imp *importer) points(ctx context.Context) error {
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
		for _, eic := range eicsOf(known) {
			if changed[eic] != nil {
				saved.New, saved.Changed = saved.New-1, saved.Changed+1
			}
		}
		return saved, tx.SavePoints(changed)
	})
}

func (imp *importer) rates(ctx context.Context) error {
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		index, err := contractIndex(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		rows, err := rates.Read(imp.file, index)
		if err != nil {
			return sql.Saved{}, err
		}
		saved, err := tx.SaveRates(rows)
		if err != nil {
			return sql.Saved{}, err
		}
		stored, err := tx.RateRows()
		if err != nil {
			return sql.Saved{}, err
		}
		imp.warnOfOpenEnds(rows, stored)
		return saved, imp.queueChanges(tx, slices.Collect(maps.Values(index)), imp.today())
	})
}

// warnOfOpenEnds tells where a row without an end covers less than its author may think.
func (imp *importer) warnOfOpenEnds(rows, stored []billing.Rate) {
	all := billing.NewRates(stored)
	for _, row := range rows {
		if row.Days.To != 0 || row.Contract != "" {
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

func (imp *importer) prices(ctx context.Context) error { return imp.market(ctx, prices.Read) }

func (imp *importer) imbalance(ctx context.Context) error { return imp.market(ctx, imbalance.Read) }

func (imp *importer) market(ctx context.Context, readSeries func(fetch.File) ([]billing.MarketSeries, error)) error {
	series, err := readSeries(imp.file)
	if err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		if err := settleDisputes(tx, series); err != nil {
			return sql.Saved{}, err
		}
		return tx.SaveMarket(series)
	})
}
