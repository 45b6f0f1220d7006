package billing

import (
	"cmp"
	"slices"
)

// QuoteMonthsBack is how far a Quote goes back for a month with all its prices.
const QuoteMonthsBack = 2

// Quote is what an offer's final price comes to before the month is metered.
type Quote struct {
	Price      Price       `json:"price"`
	Components []Component `json:"components"`
	// Month is the one whose market it rests on, over an even load. It is zero for a price that reads no market.
	Month   Month  `json:"market_month,omitzero"`
	Tariffs []Rate `json:"-"`
}

// Quote prices a month's volume under some terms and a day's tariffs. It takes the market of in.Month, or else of the last month that can be priced.
func (in Inputs) Quote(terms Terms, day Date, volume Energy) (Quote, error) {
	c := &calculation{Inputs: in}
	quote, _, err := c.quote(terms, day, volume, in.Month)
	return quote, err
}

func (c *calculation) quote(terms Terms, day Date, volume Energy, newest Month) (quote Quote, working Working, err error) {
	for month := newest; month >= newest-QuoteMonthsBack; month-- {
		trial := &calculation{Inputs: c.Inputs, days: month.Days(), terms: terms, tariffsOn: day}
		trial.Month, trial.forecast = month, evenly(volume, month.Hours())
		line, working, failure := trial.newPricing(volume, trial.evenUsages(c.Month, volume)...).line(c.Offer.final.price)
		if failure != nil {
			err = cmp.Or(err, failure)
			continue
		}
		quote = Quote{Price: *line.Price, Components: line.Components}
		for _, series := range trial.kept.Market {
			quote.Month = month
			c.keepSeries(series.Name, series.Month)
		}
		for _, rate := range trial.kept.Rates {
			if c.keepRate(rate); c.Offer.isMonthly(rate.Name) {
				quote.Month = month
			} else {
				quote.Tariffs = append(quote.Tariffs, rate)
			}
		}
		c.kept.Previous = cmp.Or(trial.kept.Previous, c.kept.Previous)
		return quote, working, nil
	}
	return Quote{}, Working{}, err
}

func evenly(volume Energy, count int) Hours { return spread(volume, slices.Repeat(Hours{1}, count)) }

// evenUsages shares a volume equally among the points that the contract has in a month.
func (c *calculation) evenUsages(month Month, volume Energy) []usage {
	points := slices.DeleteFunc(activeIn(c.Points, month), func(p Point) bool { return p.Contract != c.Contract.ID })
	if len(points) == 0 {
		points = []Point{{Group: GroupA}}
	}
	usages := make([]usage, len(points))
	for i, share := range evenly(volume, len(points)) {
		points[i].Days = c.days
		usages[i] = usage{point: points[i], group: points[i].Group, energy: Energy(share), hours: evenly(Energy(share), c.Month.Hours())}
	}
	return usages
}

// PriceReads reports whether the final price can read a name.
func (o *Offer) PriceReads(name string) bool { return o.final.price.use(name) }

func (o *Offer) isMonthly(name RateName) bool {
	return name.kind().monthly || o.own.rates[name.Family()].monthly
}
