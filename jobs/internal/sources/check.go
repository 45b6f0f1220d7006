package sources

import (
	"context"
	"fmt"

	"rakhunok/billing"
	"rakhunok/fetch/nbu"
	"rakhunok/fetch/oree"
	"rakhunok/jobs/internal/work"
)

// PublishedAverage names the check of the one source that billing works without.
const PublishedAverage = "published average"

// Check asks each outside source for last month.
func Check(ctx context.Context, env *work.Env, try work.Try) {
	var e rawAnswers
	month := env.Today().Month() - 1
	site, bank := oree.NewClient(e.service(env.Settings.MarketOperator)), nbu.NewClient(e.service(env.Settings.NBU))
	describe := func(published oree.Published, err error) (string, error) {
		if gaps := published.Prices.Gaps(month.Days()); gaps != "" {
			return fmt.Sprintf("it answers; %s lacks %s", month, gaps), err
		}
		return fmt.Sprintf("it has all of %s", month), err
	}
	try("month table", func() (string, error) { return describe(site.Table(ctx, oree.DayAhead(), month)) })
	try("quarterly CSV", func() (string, error) { return describe(site.File(ctx, oree.DayAhead(), month)) })
	try(PublishedAverage, func() (string, error) {
		price, err := site.Average(ctx, month.Days())
		return fmt.Sprintf("%s for %s", price, month), err
	})
	try("NBU rate", func() (string, error) {
		days, err := bank.DiscountRate(ctx, billing.Period{From: env.Today() - rateRevisionDays, To: env.Today()})
		if len(days) == 0 {
			return "it answers, with no rate for the last two weeks", err
		}
		return fmt.Sprintf("%s%% on %s", days[len(days)-1].Value, days[len(days)-1].Days.To), err
	})
	try("price index", func() (string, error) {
		index, err := bank.PriceIndex(ctx, month-1)
		if index == nil {
			return fmt.Sprintf("it answers, with no index for %s", month-1), err
		}
		return fmt.Sprintf("%s for %s", index.Value, month-1), err
	})
}
