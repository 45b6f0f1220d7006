package intake

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/rates"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

func importRates(ctx context.Context, imp *importer) error {
	offers, err := imp.env.LoadOffers()
	if err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		index, err := contractIndex(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		stored, err := tx.RateRows()
		if err != nil {
			return sql.Saved{}, err
		}
		written, err := rates.ReadAgainst(imp.file, index, stored, offers.RateRules())
		if err != nil {
			return sql.Saved{}, err
		}
		rows := revision.RatesOfFile(written, stored)
		fresh := revision.FreshRates(rows, stored)
		for _, change := range revision.RateChanges(fresh, stored) {
			if change.Was != "" {
				imp.replaced(change.Message())
			}
		}
		saved, added, err := tx.ReviseRates(rows)
		if err != nil {
			return sql.Saved{}, err
		}
		imp.record.add(journal.Part{Rates: written, RateRows: added})
		revised := slices.Concat(stored, fresh)
		imp.warnOfOpenEnds(rows, revised)
		for _, note := range revision.UnresumedRates(written, billing.NewRates(revised)) {
			imp.file.Warnf("%s", note)
		}
		return saved, cmp.Or(imp.warnOfUnknownPlaces(tx, written), delivery.QueueChanges(imp.env, tx, slices.Collect(maps.Values(index)), imp.env.Today()))
	})
}

// warnOfUnknownPlaces catches a misspelt operator or class, for which an older or a general row would stand in unseen.
func (imp *importer) warnOfUnknownPlaces(tx *sql.Tx, rows []billing.Rate) error {
	names := slices.DeleteFunc(lists.Distinct(rows, func(r billing.Rate) billing.RateName { return r.Name }), func(name billing.RateName) bool {
		return name == name.Family()
	})
	if len(names) == 0 {
		return nil
	}
	points, err := tx.AllPoints()
	for _, name := range names {
		if !slices.ContainsFunc(points, name.Reaches) {
			imp.file.Warnf("no point has the operator and voltage class of %s, so that row prices nothing yet", name)
		}
	}
	return err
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
