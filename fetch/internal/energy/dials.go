package energy

import (
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// Meters is what a kind knows of the meters behind a register's totals.
type Meters struct {
	// Rows returns a point's own, with their multipliers.
	Rows func(owner string) []billing.Point
	// Zones returns those that the offers name.
	Zones func() []billing.Zone
}

const mostDigits = 12

// readMeter returns what a row says of its meter. It has no Volume where the row has neither kWh nor readings.
func (r *sheet) readMeter(f figureColumn, owner *owner, month billing.Month, from billing.Date) (register billing.Register, ok bool) {
	hasReadings := r.Raw(r.Col("previous")) != "" || r.Raw(r.Col("current")) != ""
	if r.meters == nil || r.wanted != consumed || f.owner != nil || owner == nil {
		wattHours, ok := r.value(f)
		return billing.Register{Volume: billing.Energy(wattHours)}, ok
	}
	register = billing.Register{EIC: billing.EIC(owner.name), From: from, Zone: r.readZone(), Meter: r.LooseCode(r.Col("meter"))}
	if hasReadings && r.Raw(f.col) == "" {
		if register.Dial = r.readDial(r.meters.Rows(owner.name), month, from); !r.RowOK() {
			return register, false
		}
		if f.col != table.Absent && register.ByPoint && register.Multiplier.Equal(decimal.NewFromInt(1)) { // whoever fills such a column knows the multiplier, and we may not
			r.Warnf("a row has readings and an empty cell of kWh, which stays missing; to bill the readings, give their multiplier, even if it is 1")
			return register, false
		}
		register.Volume = billing.Energy(decimal.Min(register.KWh().Shift(3), decimal.NewFromInt(maxMonthWh+1)).IntPart())
		return register, true
	}
	wattHours, ok := r.value(f)
	if register.Volume = billing.Energy(wattHours); ok && hasReadings {
		register.Dial = r.confirmingDial(register, month)
	}
	return register, ok
}

// confirmingDial keeps readings that stand beside their kWh, for the bill to print, only where they come to that figure. An operator may add losses to it.
func (r *sheet) confirmingDial(given billing.Register, month billing.Month) *billing.Dial {
	var dial billing.Dial
	var hasPrevious, hasCurrent bool
	dial.Multiplier, _ = billing.MultiplierOf(r.meters.Rows(string(given.EIC)), month, given.From)
	r.WithoutFaults(func() {
		dial.Previous, hasPrevious = r.Decimal(r.Col("previous"))
		dial.Current, hasCurrent = r.Decimal(r.Col("current"))
		if c := r.Col("multiplier"); r.Raw(c) != "" {
			dial.Multiplier, _ = r.Decimal(c)
		}
	})
	if !hasPrevious || !hasCurrent || !dial.KWh().Equal(given.Volume.KWh()) {
		r.Warnf("the readings do not come to the kWh beside them; the kWh count, and the bill will not print these readings")
		return nil
	}
	dial.Confirms = true
	return &dial
}

func (r *sheet) readDial(rows []billing.Point, month billing.Month, from billing.Date) *billing.Dial {
	dial := &billing.Dial{Previous: r.readCount("previous"), Current: r.readCount("current")}
	ofPoint, isOne := billing.MultiplierOf(rows, month, from)
	switch c := r.Col("multiplier"); {
	case r.Raw(c) != "":
		var ok bool
		if dial.Multiplier, ok = r.Decimal(c); ok && !dial.Multiplier.IsPositive() {
			r.Failf(c, "a multiplier is above zero; leave it empty for the point's")
		} else if ok && isOne && !ofPoint.Equal(decimal.NewFromInt(1)) && !ofPoint.Equal(dial.Multiplier) {
			r.Doubtf(c, "the point's multiplier is %s", ofPoint)
		}
	case isOne:
		dial.Multiplier, dial.ByPoint = ofPoint, true
	default:
		r.FailRowf("the point's multiplier changes within %s; give a row for each part, with its from", month)
	}
	if r.RowOK() && dial.Current.LessThan(dial.Previous) {
		dial.Digits = r.rolledOver(*dial)
	}
	return dial
}

func (r *sheet) readCount(column string) decimal.Decimal {
	c := r.Col(column)
	if r.Raw(c) == "" {
		r.FailRowf("the row has only one reading; give both the previous and the current one")
		return decimal.Zero
	}
	count, ok := r.Decimal(c)
	if ok && (count.IsNegative() || count.GreaterThanOrEqual(decimal.New(1, mostDigits))) {
		r.Failf(c, "a reading is not negative, and has at most %d digits", mostDigits)
	}
	return count
}

// rolledOver returns the digits of a meter that has passed its highest reading. Without a column for them, it must have been in its last tenth and be in its first.
func (r *sheet) rolledOver(dial billing.Dial) int {
	const fewestDigits = 4
	digits := len(dial.Previous.Truncate(0).String())
	if c := r.Col("digits"); r.Raw(c) != "" {
		stated, ok := r.Scaled(c, 0)
		if ok && (stated < int64(digits) || stated > mostDigits) {
			r.Failf(c, "give the meter's digits before the comma, from %d to %d", digits, mostDigits)
		}
		return int(stated)
	}
	tenth := decimal.New(1, int32(digits-1)) //nolint:gosec // it is at most mostDigits
	if digits < fewestDigits || dial.Previous.LessThan(tenth.Mul(decimal.NewFromInt(9))) || dial.Current.GreaterThanOrEqual(tenth) {
		r.Failf(r.Col("current"), "it is below the previous reading; correct it, give a replaced meter a row of its own, or for a meter that has rolled over give its digits in a column digits")
		return 0
	}
	r.Alertf("the reading goes from %s to %s, which is taken for a meter of %d digits that has rolled over", dial.Previous, dial.Current, digits)
	return digits
}

// readZone returns "" for a cell that names none, since operators also head the market's area so.
func (r *sheet) readZone() billing.Zone {
	text := r.Text(r.Col("zone"))
	if text == "" || table.IsTotal(text) {
		return ""
	}
	if i := slices.IndexFunc(headings.Zones, func(zone headings.Column) bool { return zone.Is(text) }); i >= 0 {
		return billing.Zone(headings.Zones[i].Name)
	}
	own := r.meters.Zones()
	if i := slices.IndexFunc(own, func(zone billing.Zone) bool { return headings.IsOneOf(text, string(zone)) }); i >= 0 {
		return own[i]
	}
	r.Warnf("%q is no zone of the day, so its row counts as the whole total; the zones are %s", text, message.Terms(headings.Names(headings.Zones), ", "))
	return ""
}

// addRegister adds a row to its total. Rows add up where they are of different zones or meters, and a plain total beside them must be their sum.
func (s *Series) addRegister(register billing.Register) error {
	if register.Volume < 0 {
		return errNegative
	}
	if register.Zone == "" && register.Dial == nil {
		return s.addTotal(register.From, int64(register.Volume))
	}
	for _, other := range s.Registers {
		isOtherMeter := other.Meter != register.Meter && other.Meter != "" && register.Meter != ""
		if other.From == register.From && !isOtherMeter && (other.Zone == register.Zone || other.Zone == "" || register.Zone == "") {
			return message.Errorf("%s has two figures for %s; keep one, or tell them apart by zone, by meter or by from", *s.owner, s.Month)
		}
	}
	if register.Volume > maxMonthWh {
		return errTooLarge
	}
	s.Registers = append(s.Registers, register)
	return nil
}

// addUpRegisters gives each part of the month the sum of its registers.
func (s *Series) addUpRegisters() error {
	sums := map[billing.Date]billing.Energy{}
	for _, register := range s.Registers {
		sums[register.From] += register.Volume
	}
	for from, sum := range sums {
		if total, isGiven := s.Totals[from]; isGiven && total != sum {
			return message.Errorf("the zones and meters of %s add up to %s kWh in %s, and its total is %s; correct one of them", *s.owner, sum, s.Month, total)
		}
		delete(s.Totals, from)
		if err := s.addTotal(from, int64(sum)); err != nil {
			return err
		}
	}
	return nil
}
