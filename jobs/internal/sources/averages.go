package sources

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// checkAverages holds our weighted averages against the published ones when their prices have changed,
// and keeps the published one where traded volumes are missing. That source is unconfirmed, so its silence is no failure.
func (job *pricesRun) checkAverages(ctx context.Context, month billing.Month, changed bool) error {
	series, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) ([]billing.MarketSeries, error) { return tx.Market(month, month) })
	if err != nil {
		return err
	}
	var prices billing.Hours
	if i := slices.IndexFunc(series, func(s billing.MarketSeries) bool { return s.Name == billing.DAM }); i >= 0 {
		prices = series[i].Hours
	}
	var periods []billing.Period
	for _, offer := range job.run.Offers {
		periods = append(periods, offer.Averages(month)...)
	}
	slices.SortFunc(periods, func(a, b billing.Period) int { return int(a.To-b.To)*100 + int(a.From-b.From) })
	var fallbacks []billing.Rate
	for _, days := range slices.Compact(periods) {
		ours, incomplete := billing.NewMarket(series).Average(days)
		if prices.Gaps(days) != "" || incomplete == nil && !changed {
			continue
		}
		switch published, silent := job.client.Average(ctx, days); {
		case silent != nil && incomplete != nil:
			job.run.Notef("no weighted average for %s: there are no traded volumes, and no published figure (%s)", days, silent)
		case silent != nil:
		case incomplete != nil:
			job.run.Notef("there are no traded volumes for %s, so the published weighted average of %s stands in", days, published)
			fallbacks = append(fallbacks, billing.Rate{Name: billing.DAMAverage, Days: days, Value: published.Decimal(), Origin: billing.Fetched})
		case !published.Decimal().Equal(ours.Price.Decimal()):
			job.run.Troublef("the weighted average of %s is %s from prices and volumes, but %s on the home page; ours is used unless you import a dam_average rate", days, ours.Price, published)
		}
	}
	return job.run.Store.Write(ctx, func(tx *sql.Tx) error {
		return errors.Join(saveFetched(job.run, tx, fallbacks), saveAnswers(job.run, tx, &job.evidence))
	})
}
