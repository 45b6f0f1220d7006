package billing

import (
	"math/big"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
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

// TellDoubt returns why a volume on some days of a month is unlikely, or nothing. It compares with the
// settlements in history, else with the declaration, else with the ceiling. A month without any
// consumption has a rule of its own.
func (g Guard) TellDoubt(volume Energy, days Period, history []Summary, declared Declared) message.Text {
	if g.Factor.IsZero() || volume == 0 || days.Empty() {
		return message.Text{}
	}
	expected, what := g.expected(days, history, declared)
	if expected.volume == 0 {
		if g.Ceiling == 0 || volume <= g.Ceiling {
			return message.Text{}
		}
		return message.New("%s kWh is above the %s kWh that a contract without history may have (guard.ceiling_kwh)", volume, g.Ceiling)
	}
	given, likely := expected.beside(volume)
	if given.LessThanOrEqual(likely.Mul(g.Factor)) && likely.LessThanOrEqual(given.Mul(g.Factor)) {
		return message.Text{}
	}
	return message.New("%s kWh is %s times the contract's %s %s kWh", volume, given.DivRound(likely, 3), what, g.Expected(days, history, declared))
}

// Expected returns the volume that TellDoubt compares with, or zero where it has only the ceiling.
func (g Guard) Expected(days Period, history []Summary, declared Declared) Energy {
	expected, _ := g.expected(days, history, declared)
	if expected.volume == 0 {
		return 0
	}
	return expected.volume.times(big.NewRat(int64(expected.part), int64(expected.whole)))
}

// TellOrderDoubt is TellDoubt for an extra volume, which may well be small.
func (g Guard) TellOrderDoubt(volume Energy, days Period, history []Summary, declared Declared) message.Text {
	expected, _ := g.expected(days, history, declared)
	if given, likely := expected.beside(volume); given.LessThan(likely) {
		return message.Text{}
	}
	return g.TellDoubt(volume, days, history, declared)
}

func (g Guard) expected(days Period, history []Summary, declared Declared) (volume prorated, what message.Text) {
	if usual := g.usual(days, history); usual.volume != 0 {
		return usual, message.New("usual")
	}
	return prorated{declared.Volume, hoursBetween(days.From, days.To+1), declared.Hours}, message.New("declared")
}

// prorated is the share of a volume that falls on part of its whole days or hours.
type prorated struct {
	volume      Energy
	part, whole int
}

// beside returns both volumes multiplied by p.whole, so that they can be compared without a slow division.
func (p prorated) beside(other Energy) (theirs, own decimal.Decimal) {
	return decimal.NewFromInt(int64(other)).Mul(decimal.NewFromInt(int64(p.whole))), decimal.NewFromInt(int64(p.volume)).Mul(decimal.NewFromInt(int64(p.part)))
}

// usual returns what history gives for so many days. Going by days judges a first or last month fairly.
func (g Guard) usual(days Period, history []Summary) prorated {
	month := days.From.Month()
	usual := prorated{part: days.Days()}
	counted := make([]Month, 0, 12)
	for _, past := range slices.Backward(history) { // a month's newest settlement counts
		if past.Settles() && past.Month < month && past.Month >= month-Month(g.Months) && !slices.Contains(counted, past.Month) {
			counted = append(counted, past.Month)
			usual.volume += past.Volume
			usual.whole += past.Days.Days()
		}
	}
	return usual
}

func (c *calculation) guardVolume(doc Document) error {
	doubt := c.Guard.TellDoubt(doc.Volume, doc.Days, c.History, c.Declared)
	if doubt.IsZero() {
		return nil
	}
	return c.approval(VolumeFigure(doc.Volume), message.New("%s, and would total %s UAH; check the meter file's unit (kWh or MWh)", doubt, doc.Total))
}

func (c *calculation) guardDeclaration(volume Energy) error {
	guard := c.Guard
	if !guard.Factor.IsZero() {
		guard.Factor = decimal.Max(guard.Factor, decimal.NewFromInt(plannedSlip))
	}
	declared, usual := guard.usual(c.days, c.History).beside(volume)
	doubt := guard.TellDoubt(volume, c.days, c.History, Declared{})
	if doubt.IsZero() || declared.LessThan(usual) { // the final invoice makes up for too little
		return nil
	}
	return c.approval("declared "+volume.String(), message.New("the declared %s; check the forecast's unit (kWh or MWh)", doubt))
}
