package intake

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/imbalance"
	"rakhunok/fetch/prices"
	"rakhunok/fetch/series"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/jobs/internal/sources"
	"rakhunok/sql"
)

func importPrices(ctx context.Context, imp *importer) error {
	return importMarket(ctx, imp, prices.Read)
}

func importImbalance(ctx context.Context, imp *importer) error {
	return importMarket(ctx, imp, imbalance.Read)
}

func importSeries(ctx context.Context, imp *importer) error {
	offers, err := imp.env.LoadOffers()
	if err != nil {
		return err
	}
	return importMarket(ctx, imp, func(file fetch.File) ([]billing.MarketSeries, error) { return series.Read(file, offers.OwnSeries()) })
}

func importMarket(ctx context.Context, imp *importer, readSeries func(fetch.File) ([]billing.MarketSeries, error)) error {
	all, err := readSeries(imp.file)
	if err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (saved sql.Saved, err error) {
		for _, one := range all {
			rulings, err := sources.SettleDisputes(tx, one)
			if err := errors.Join(err, imp.describeMarket(tx, one)); err != nil {
				return sql.Saved{}, err
			}
			some, layer, err := tx.ReviseMarket(one)
			if err != nil {
				return sql.Saved{}, err
			}
			saved.Add(some)
			imp.record.add(journal.Part{Month: one.Month, Layers: []journal.Layer{layer}, Rulings: rulings})
		}
		return saved, nil
	})
}

// describeMarket tells what a series will replace, and which of its days look wrong.
func (imp *importer) describeMarket(tx *sql.Tx, given billing.MarketSeries) error {
	stored, err := tx.Market(given.Month, given.Month)
	if i := slices.IndexFunc(stored, func(old billing.MarketSeries) bool { return old.Name == given.Name }); i >= 0 {
		imp.replaced(revision.MarketChanges(stored[i], given)...)
	}
	for _, odd := range sources.OddDays(given) {
		imp.warn(odd)
	}
	return err
}
