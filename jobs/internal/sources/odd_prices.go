package sources

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// perKWhKopecks is above any price per kWh, and far below the dearest hour of any real day.
const perKWhKopecks = 20_00

func allZero(prices billing.Hours) bool {
	return !slices.ContainsFunc(prices, func(price int64) bool { return price != 0 })
}

// OddDays names the days of a series whose prices no market has had.
func OddDays(series billing.MarketSeries) []message.Text {
	var odd []message.Text
	for day := series.Month.First(); day <= series.Month.Last() && !series.Name.IsVolume() && !series.Name.IsOwn(); day++ {
		switch prices, whole := series.Hours.Day(day); {
		case !whole:
		case allZero(prices):
			odd = append(odd, message.New("%s %s: every price is zero; if that is not so, import the day again", series.Name, day))
		case series.Name == billing.DAM && slices.Max(prices) < perKWhKopecks:
			odd = append(odd, message.New("%s %s: every price is under 20 UAH/MWh; if they are per kWh, import the day again in UAH/MWh", series.Name, day))
		}
	}
	return odd
}
