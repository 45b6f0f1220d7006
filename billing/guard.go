package billing

import (
	"fmt"
	"math/big"

	"github.com/shopspring/decimal"
)

// plannedSlip is how many times its usual volume a declaration must be to wait. Consumers plan
// freely, so only a wrong unit holds a planned invoice.
const plannedSlip = 100

// Guard holds a month whose volume is far from what is known of the contract.
type Guard struct {
	Factor decimal.Decimal // how many times more or less is too far; zero turns the guard off
	Months int             // how far back the history goes
	// Ceiling is the most that a month may have without a history or a declaration. Zero is no ceiling.
	Ceiling Energy
}

// Declared is a forecast's energy and the number of hours that it is for.
type Declared struct {
	Volume Energy
	Hours  int
}

// VolumeFigure is what an approval of an unusual volume names.
func VolumeFigure(volume Energy) string { return "volume " + volume.String() }

// Doubt returns why a volume on some days of a month is unlikely, or "". It compares with the
// settlements in history, else with the declaration, else with the ceiling. A month without any
// consumption has a rule of its own.
func (g Guard) Doubt(volume Energy, days Period, history []Summary, declared Declared) string {
	if g.Factor.IsZero() || volume == 0 || days.Empty() {
		return ""
	}
	usual, what := g.usual(days, history), "usual"
	if usual == nil && declared.Volume > 0 {
		usual, what = big.NewRat(int64(declared.Volume), int64(declared.Hours)), "declared"
		usual.Mul(usual, big.NewRat(int64(hoursBetween(days.From, days.To+1)), 1))
	}
	if usual == nil {
		if g.Ceiling == 0 || volume <= g.Ceiling {
			return ""
		}
		return fmt.Sprintf("%s kWh is above the %s kWh that a contract without history may have (guard.ceiling_kwh)", volume, g.Ceiling)
	}
	ratio := new(big.Rat).Quo(big.NewRat(int64(volume), 1), usual)
	if factor := g.Factor.Rat(); ratio.Cmp(factor) <= 0 && new(big.Rat).Inv(ratio).Cmp(factor) <= 0 {
		return ""
	}
	return fmt.Sprintf("%s kWh is %s times the contract's %s %s kWh", volume, decimal.NewFromBigRat(ratio, 3), what, Energy(1).times(usual))
}

// usual returns the watt-hours that history gives for so many days, or nil. Going by days judges a first or last month fairly.
func (g Guard) usual(days Period, history []Summary) *big.Rat {
	month := days.From.Month()
	settled := map[Month]Summary{}
	for _, past := range history {
		if past.Settles() && past.Month < month && past.Month >= month-Month(g.Months) {
			settled[past.Month] = past
		}
	}
	var volume, pastDays int64
	for _, past := range settled {
		volume += int64(past.Volume)
		pastDays += int64(past.Days.Days())
	}
	if volume == 0 {
		return nil
	}
	usual := big.NewRat(volume, pastDays)
	return usual.Mul(usual, big.NewRat(int64(days.Days()), 1))
}

func (c *calculation) guardVolume(doc Document) error {
	doubt := c.Guard.Doubt(doc.Volume, doc.Days, c.History, c.Declared)
	if doubt == "" {
		return nil
	}
	return c.approval(VolumeFigure(doc.Volume), fmt.Sprintf("%s, and would total %s UAH; check the meter file's unit (kWh or MWh)", doubt, doc.Total))
}

func (c *calculation) guardDeclaration(volume Energy) error {
	guard := c.Guard
	if !guard.Factor.IsZero() {
		guard.Factor = decimal.Max(guard.Factor, decimal.NewFromInt(plannedSlip))
	}
	usual := guard.usual(c.days, c.History)
	doubt := guard.Doubt(volume, c.days, c.History, Declared{})
	if smaller := usual != nil && usual.Cmp(big.NewRat(int64(volume), 1)) > 0; doubt == "" || smaller { // the final invoice makes up for too little
		return nil
	}
	return c.approval("declared "+volume.String(), fmt.Sprintf("the declared %s; check the forecast's unit (kWh or MWh)", doubt))
}
