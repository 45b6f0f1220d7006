package billing

import (
	"cmp"
	"math/big"
	"sync"

	"rakhunok/internal/text/message"
)

// SeriesName names an hourly series of the market.
type SeriesName string

// The market's series: day-ahead, intraday, and Ukrenergo's three imbalance prices.
const (
	DAM           SeriesName = "dam"
	DAMVolume     SeriesName = "dam_volume"
	IDM           SeriesName = "idm"
	IDMVolume     SeriesName = "idm_volume"
	Imbalance     SeriesName = "imbalance"
	SurplusPrice  SeriesName = "surplus_price"
	ShortagePrice SeriesName = "shortage_price"
)

// IsVolume reports whether the series holds traded volumes rather than prices.
func (n SeriesName) IsVolume() bool { return n == DAMVolume || n == IDMVolume }

// MarketSeries is one version of a month of a series.
type MarketSeries struct {
	Name    SeriesName `json:"name"`
	Month   Month      `json:"month"`
	Version int        `json:"version"`
	Hours   Hours      `json:"-"`
}

// Compare orders series by month and name.
func (s MarketSeries) Compare(other MarketSeries) int {
	return cmp.Or(cmp.Compare(s.Month, other.Month), cmp.Compare(s.Name, other.Name))
}

// Market holds the series that a run needs.
type Market struct {
	series   []MarketSeries
	mutex    sync.Mutex
	averages map[Period]Average
}

// Average is a weighted average of day-ahead prices with the sums behind it.
type Average struct {
	Price Price

	costUAH, volumeMWh *big.Rat
}

// NewMarket returns a market of the given series.
func NewMarket(series []MarketSeries) *Market {
	return &Market{series: series, averages: map[Period]Average{}}
}

func (m *Market) find(name SeriesName, month Month) MarketSeries {
	for _, series := range m.series {
		if series.Name == name && series.Month == month {
			return series
		}
	}
	return MarketSeries{Name: name, Month: month}
}

// complete returns the hours of some days of one month, or a hold that names the gaps.
func (m *Market) complete(name SeriesName, days Period) (Hours, error) {
	all := m.find(name, days.From.Month()).Hours
	if hours := all.during(days); hours.missing() == 0 {
		return hours, nil
	}
	switch name {
	case DAM:
		return nil, holdf(NeedsPrices, "no day-ahead price for %s", all.TellGaps(days))
	case IDM:
		return nil, holdf(NeedsPrices, "no intraday price for %s", all.TellGaps(days))
	case DAMVolume:
		return nil, lacksAverage(days, message.New("no traded volume for %s, and no dam_average rate for %s", all.TellGaps(days), days))
	}
	if name.IsOwn() {
		return nil, holdf(NeedsSeries, "the series %s lacks %s", name, all.TellGaps(days))
	}
	return nil, holdf(NeedsImbalance, "no imbalance price for %s", all.TellGaps(days))
}

func lacksAverage(days Period, reason message.Text) error {
	return NewHold(NeedsPrices, reason, append(NeedsPrices.Remedies(), Remedy{Action: EnterRate, Rate: DAMAverage, From: days.From, To: days.To})...)
}

// Average returns Σ(price × traded volume) / Σ traded volume over whole days.
func (m *Market) Average(days Period) (Average, error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if average, ok := m.averages[days]; ok {
		return average, nil
	}
	var cost, volume, term big.Int
	for month := days.From.Month(); month <= days.To.Month(); month++ {
		prices, err := m.complete(DAM, days.Intersect(month.Days()))
		if err != nil {
			return Average{}, err
		}
		volumes, err := m.complete(DAMVolume, days.Intersect(month.Days()))
		if err != nil {
			return Average{}, err
		}
		for i, kwh := range volumes {
			volume.Add(&volume, term.SetInt64(kwh))
			cost.Add(&cost, term.Mul(&term, big.NewInt(prices[i])))
		}
	}
	if volume.Sign() == 0 {
		return Average{}, lacksAverage(days, message.New("the traded volumes of %s are all zero, and there is no dam_average rate for it", days))
	}
	average := Average{
		costUAH:   new(big.Rat).SetFrac(&cost, big.NewInt(100*1000)),
		volumeMWh: new(big.Rat).SetFrac(&volume, big.NewInt(1000)),
	}
	average.Price = roundPrice(new(big.Rat).Quo(average.costUAH, average.volumeMWh))
	m.averages[days] = average
	return average, nil
}
