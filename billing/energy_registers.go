package billing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
)

// Register is a share of a monthly total as a meter shows it: one zone's, one meter's, or the only one.
type Register struct {
	EIC    EIC    `json:"eic"`
	From   Date   `json:"from,omitzero"` // its total's key in a Reading
	Zone   Zone   `json:"zone,omitempty"`
	Meter  string `json:"meter,omitempty"` // its serial number
	Volume Energy `json:"kwh"`
	// Dial is nil for a zone's total that came without readings.
	*Dial
}

// Dial is two readings of a meter.
type Dial struct {
	Previous   decimal.Decimal `json:"previous"`
	Current    decimal.Decimal `json:"current"`
	Multiplier decimal.Decimal `json:"multiplier"`
	// Digits is set where the meter has rolled over.
	Digits int `json:"digits,omitempty"`
	// ByPoint is set where the multiplier is the point's, and Confirms where the file gave the kWh as well.
	ByPoint  bool `json:"point_multiplier,omitempty"`
	Confirms bool `json:"confirms,omitempty"`
}

// KWh is the difference of the readings times the multiplier.
func (d Dial) KWh() decimal.Decimal {
	counted := d.Current.Sub(d.Previous)
	if d.Digits > 0 {
		counted = counted.Add(decimal.New(1, int32(d.Digits))) //nolint:gosec // a file's digits are bounded
	}
	return counted.Mul(d.Multiplier).Round(3)
}

// Equal reports whether two registers say the same.
func (r Register) Equal(other Register) bool { return r.figures() == other.figures() }

func (r Register) figures() string {
	dial := r.Dial
	r.Dial = nil
	return fmt.Sprint(r, dial)
}

// Message tells the register's figures.
func (r Register) Message() message.Text {
	told := message.New("%s kWh", r.Volume)
	if r.Dial != nil {
		told = message.New("from %s to %s × %s, %s kWh", r.Previous, r.Current, r.Multiplier, r.Volume)
	}
	if r.Zone == "" {
		return told
	}
	return message.New("%s: %s", r.Zone, told)
}

// givesVolume reports whether the register's energy rests on its readings alone.
func (r Register) givesVolume() bool { return r.Dial != nil && !r.Confirms }

// MultiplierOf returns that of a point's readings for a month, or for a part of it from a day. rows must be the point's own, with their channels.
// It is false where the point has several.
func MultiplierOf(rows []Point, month Month, from Date) (decimal.Decimal, bool) {
	active := activeIn(rows, month)
	if own := slices.DeleteFunc(slices.Clone(active), func(p Point) bool { return !p.Days.Contains(from) }); len(own) > 0 {
		active = own
	}
	if len(active) == 0 {
		active = rows[len(rows)-1:]
	}
	first := active[0].Channel.Multiplier
	return first, !slices.ContainsFunc(active, func(p Point) bool { return !p.Channel.Multiplier.Equal(first) })
}

// registersIn returns those that make up the total of days.
func (r Reading) registersIn(days Period) []Register {
	_, inParts := r.Totals[days.From]
	return slices.DeleteFunc(slices.Clone(r.Registers), func(one Register) bool {
		return inParts && !days.Contains(one.From) || !inParts && one.From != 0
	})
}

// checkRegisters holds a total whose zones are incomplete, or whose readings no longer fit their point or last month's.
func (c *calculation) checkRegisters(eic EIC, own []Register) error {
	var before []Register
	if i := slices.IndexFunc(c.Readings, func(r Reading) bool { return r.EIC == eic && r.Month == c.Month-1 }); i >= 0 {
		before = c.Readings[i].Registers // only for holds, so a document does not keep that reading
	}
	return cmp.Or(c.checkZones(eic, own, before), c.checkMultipliers(eic, own), c.checkSequence(eic, own, before))
}

func (c *calculation) checkMultipliers(eic EIC, own []Register) error {
	rows := slices.DeleteFunc(slices.Clone(c.PointRows), func(p Point) bool { return p.EIC != eic })
	for _, r := range own {
		if len(rows) == 0 || !r.givesVolume() || !r.ByPoint {
			continue
		}
		if now, isOne := MultiplierOf(rows, c.Month, r.From); !isOne || !now.Equal(r.Multiplier) {
			return lacksMeterData(eic, message.New("the readings of point %s were multiplied by %s, and the point's multiplier has changed since; import them again, or give the new multiplier its start", eic, r.Multiplier))
		}
	}
	return nil
}

// checkSequence wants each zone to start from a reading that last month ended on, and each meter's parts to follow one another.
func (c *calculation) checkSequence(eic EIC, own, before []Register) error {
	for i, r := range own {
		if !r.givesVolume() {
			continue
		}
		sameZone := func(all []Register) []Register {
			return slices.DeleteFunc(slices.Clone(all), func(other Register) bool { return other.Zone != r.Zone || other.Dial == nil })
		}
		earlier, starting := sameZone(own[:i]), []Register{r}
		if len(earlier) == 0 {
			earlier, starting = sameZone(before), sameZone(c.reading(eic, c.Month).Registers)
		} else {
			earlier = slices.DeleteFunc(earlier, func(other Register) bool { return other.Meter != r.Meter })
		}
		if len(earlier) == 0 || followsAny(starting, earlier) {
			continue
		}
		last := earlier[len(earlier)-1].Current
		err := c.approval(fmt.Sprintf("reading %s %s %s after %s", eic, r.Zone, r.Previous, last), message.New(
			"point %s starts from the reading %s, and its last one was %s; correct one of them, or approve it for a new meter if the old one counted nothing more", eic, r.Previous, last))
		if err != nil {
			return err
		}
	}
	return nil
}

func followsAny(later, earlier []Register) bool {
	return slices.ContainsFunc(later, func(r Register) bool {
		return slices.ContainsFunc(earlier, func(e Register) bool { return e.Current.Equal(r.Previous) })
	})
}
