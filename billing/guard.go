package billing

import (
	"fmt"
	"math/big"

	"github.com/shopspring/decimal"
)

// Guard holds a month whose volume is far from the contract's own history.
type Guard struct {
	Factor decimal.Decimal // how many times more or less is too far; zero turns the guard off
	Months int             // how far back the history goes
}

// guardVolume compares energy per day, so that a contract's first or last month is judged fairly.
// A month without any consumption has a rule of its own.
func (c *calculation) guardVolume(doc Document) error {
	settled := map[Month]Summary{}
	for _, past := range c.History {
		if past.Settles() && past.Month < c.Month && past.Month >= c.Month-Month(c.Guard.Months) {
			settled[past.Month] = past
		}
	}
	var volume Energy
	var days int64
	for _, past := range settled {
		volume, days = volume+past.Volume, days+int64(past.Days.Days())
	}
	if c.Guard.Factor.IsZero() || volume == 0 || doc.Volume == 0 {
		return nil
	}
	usual := new(big.Rat).Mul(volume.mwh(), big.NewRat(int64(doc.Days.Days()), days))
	ratio := new(big.Rat).Quo(doc.Volume.mwh(), usual)
	if factor := c.Guard.Factor.Rat(); ratio.Cmp(factor) <= 0 && new(big.Rat).Inv(ratio).Cmp(factor) <= 0 {
		return nil
	}
	return c.approval("volume "+doc.Volume.String(), fmt.Sprintf(
		"%s kWh is %s times the contract's usual %s kWh, and would total %s UAH; check the meter file's unit (kWh or MWh)",
		doc.Volume, decimal.NewFromBigRat(ratio, 3), megawattHour.times(usual), doc.Total))
}
