package billing

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/internal/text/message"
)

// pricing gives one line's formulas their figures, and records each that they read.
type pricing struct {
	*calculation
	lacksHours bool // a formula has asked for those of a point with only a total
	usages     []usage
	// billed are the usages, cut to the line's own days where it isSpan. parameters are those of these days.
	billed     []usage
	isSpan     bool
	parameters map[string]decimal.Decimal
	// zoned is a point whose hours were laid out from its zones' totals, unevenly where there is a skew.
	zoned          EIC
	skew           int64
	volume         Energy
	supplierVolume Energy
	energyCost     Money // for a charge
	scalars        map[string]*big.Rat
	series         map[string]formula.Series
	inputs         []Step
}

func (c *calculation) newPricing(volume Energy, usages ...usage) *pricing {
	return &pricing{
		calculation: c, usages: usages, billed: usages, parameters: c.terms.Parameters, volume: volume,
		// The total may have been frozen before this contract's data came; no share exceeds the whole.
		supplierVolume: max(c.SupplierVolume, volume),
		scalars:        map[string]*big.Rat{}, series: map[string]formula.Series{},
	}
}

// line prices the line, leaving its volume and amount to Line.of.
func (p *pricing) line(price components) (Line, Working, error) {
	exact, parts, working, err := p.evaluate(price)
	if err != nil {
		return Line{}, Working{}, err
	}
	line := Line{Price: new(roundPrice(exact))}
	rest, largest := line.Price.value, 0
	for i, part := range parts {
		printed := Component{Label: price[i].label, Price: roundPrice(part)}
		line.Components = append(line.Components, printed)
		rest = rest.Sub(printed.Price.value)
		if printed.Price.value.Abs().GreaterThan(line.Components[largest].Price.value.Abs()) {
			largest = i
		}
	}
	taker := &line.Components[largest].Price
	taker.value = taker.value.Add(rest)
	line.Hourly, line.Points = anyHourly(p.usages), p.pointUses(p.billed)
	return line, working, nil
}

func anyHourly(usages []usage) bool {
	return slices.ContainsFunc(usages, func(u usage) bool { return u.hours != nil })
}

func (p *pricing) pointUses(usages []usage) []PointUse {
	var uses []PointUse
	for _, u := range usages {
		use := PointUse{EIC: u.point.EIC, Name: u.point.Name, DSO: u.point.DSO, Address: u.point.Address}
		if !p.planned {
			use.Volume = new(u.energy)
		}
		if slices.ContainsFunc(p.kept.Points, func(row Point) bool {
			return row.EIC == use.EIC && (row.VoltageClass != u.point.VoltageClass || row.Group != u.point.Group)
		}) {
			use.VoltageClass, use.Group = u.point.VoltageClass, u.point.Group
		}
		uses = append(uses, use)
	}
	return uses
}

// plannedPricing has the contract's points, without energy of their own.
func (c *calculation) plannedPricing(volume Energy) *pricing {
	points, _ := c.ownPoints()
	return c.newPricing(volume, declaredPart{points: points}.usages()...)
}

// of returns the line for a volume: kWh × the rounded price / 1000, rounded.
func (l Line) of(volume Energy) Line {
	l.Volume = &volume
	l.Amount = roundMoney(new(big.Rat).Mul(volume.mwh(), l.Price.value.Rat()))
	return l
}

func (p *pricing) evaluate(price components) (sum *big.Rat, parts []*big.Rat, working Working, err error) {
	evaluation := formula.NewEvaluation(p)
	sum = new(big.Rat)
	var holds []error
	for _, c := range price {
		value, filled, err := evaluation.Value(c.formula)
		if errors.Is(err, formula.ErrDivisionByZero) {
			err = holdf(NeedsOffer, "in offer %s, %s; guard it with if()", p.Offer.name, err)
		}
		if err != nil {
			holds = append(holds, err)
			continue
		}
		sum.Add(sum, value)
		parts = append(parts, value)
		working.Components = append(working.Components, newStep(formula.Step{Formula: c.formula.String(), Filled: filled, Value: value}))
	}
	for _, step := range evaluation.Steps {
		working.Steps = append(working.Steps, newStep(step))
	}
	working.Inputs, working.Exact = p.inputs, formula.Show(sum)
	if len(holds) > 0 {
		return sum, parts, working, joinHolds(holds)
	}
	return sum, parts, working, p.checkZonesServe(price, sum)
}

func newStep(s formula.Step) Step {
	step := Step{Name: s.Name, Formula: s.Formula, Filled: s.Filled}
	if s.Value != nil {
		step.Value = formula.Show(s.Value)
	}
	if step.Filled == step.Value || step.Filled == step.Formula {
		step.Filled = ""
	}
	return step
}

func (p *pricing) addInput(name, value, source string) {
	if !slices.ContainsFunc(p.inputs, func(s Step) bool { return s.Name == name }) {
		p.inputs = append(p.inputs, Step{Name: name, Value: value, Source: source})
	}
}

// Entered reports whether a parameter, a rate or a series has a value for the month.
func (p *pricing) Entered(name string) bool {
	var entered bool
	switch fallback, isParameter := p.Offer.parameters[name]; {
	case isParameter:
		_, own := p.parameters[name]
		entered = own || fallback != nil
	case slices.Contains(p.Offer.own.series, SeriesName(name)):
		entered = p.seriesEntered(SeriesName(name))
	case name == namePreviousPrice && !p.Offer.own.has(name):
		entered, p.kept.Previous = p.Previous != nil, p.Previous
	default:
		entered = p.rateEntered(name)
	}
	if !entered {
		p.addInput(name, "", "not entered")
	}
	return entered
}

// seriesEntered counts a series that has only some hours as entered: its gaps then hold the month.
func (p *pricing) seriesEntered(name SeriesName) bool {
	hours := p.Market.find(name, p.Month).Hours
	entered := hours != nil && hours.during(p.days).missing() < p.Hours()
	if entered {
		p.keepSeries(name, p.Month)
	}
	return entered
}

// Scalar returns the month's figure for a name.
func (p *pricing) Scalar(name string) (*big.Rat, error) {
	if value, ok := p.scalars[name]; ok {
		return value, nil
	}
	value, source, err := p.scalar(name)
	if err != nil {
		return nil, err
	}
	p.scalars[name] = value
	p.addInput(name, formula.Show(value), source)
	return value, nil
}

func (p *pricing) scalar(name string) (*big.Rat, string, error) {
	fallback, isParameter := p.Offer.parameters[name]
	switch own, isSet := p.parameters[name]; {
	case isParameter && isSet:
		return own.Rat(), "the contract's parameter", nil
	case isParameter && fallback == nil: // behind a test by given() that CheckParameters cannot follow
		return nil, "", holdFor(NeedsOffer, &UnsetError{p.Offer.name, message.Term(name)})
	case isParameter:
		return fallback.Rat(), "the offer's default", nil
	case p.Offer.own.has(name):
		return p.rate(name)
	}
	return p.builtIn(name)
}

func (p *pricing) builtIn(name string) (*big.Rat, string, error) {
	switch name {
	case nameDeclared:
		declared, err := p.declaredVolume()
		return declared.mwh(), "MWh declared for " + p.days.String(), err
	case nameEnergyCost:
		return p.energyCost.value.Rat(), "UAH for the energy, without VAT", nil
	case nameExportVolume:
		return totalEnergy(p.fedIn()).mwh(), "MWh fed in", nil
	case namePreviousPrice:
		return p.previousPrice()
	case nameDays:
		return big.NewRat(int64(p.days.Days()), 1), "the contract's own days of the month", nil
	case nameMonthDays:
		return big.NewRat(int64(p.Month.Days().Days()), 1), "the days of " + p.Month.String(), nil
	case nameVolume:
		if p.planned {
			return p.volume.mwh(), "MWh declared for " + p.days.String(), nil
		}
		if p.isSpan {
			return p.volume.mwh(), "MWh of this line's points in the whole month", nil
		}
		return p.volume.mwh(), "MWh of this line", nil
	case nameSupplierVolume:
		p.kept.SupplierVolume = p.SupplierVolume
		return p.supplierVolume.mwh(), "MWh metered for all the supplier's contracts, as frozen for the month", nil
	case nameMonth:
		return big.NewRat(int64(p.Month.OfYear()), 1), "the month's number", nil
	case nameZoned:
		if slices.ContainsFunc(p.usages, func(u usage) bool { return u.energy > 0 && u.zoneTotals() == nil }) {
			return new(big.Rat), "no: not billed by zones' totals", nil
		}
		return big.NewRat(1, 1), "yes: billed by zones' totals", nil
	case nameHourly:
		if slices.ContainsFunc(p.usages, func(u usage) bool { return u.group == GroupB && !u.spread }) {
			return new(big.Rat), "no: billed by the monthly total", nil
		}
		return big.NewRat(1, 1), "yes: billed by the hour", nil
	}
	return p.rate(name)
}

// Average returns a weighted day-ahead average. A figure entered for the same days wins,
// and the published one stands in when hours or volumes are missing.
func (p *pricing) Average(w formula.Window) (*big.Rat, error) {
	return p.average(windowIn(p.Month-Month(w.MonthsBack), w))
}

// DayAheadAverage is the figure that a formula would take for some days.
func (in Inputs) DayAheadAverage(days Period) (Price, error) {
	exact, err := (&calculation{Inputs: in}).newPricing(0).average(days)
	if err != nil {
		return Price{}, err
	}
	return roundPrice(exact), nil
}

func (p *pricing) average(days Period) (*big.Rat, error) {
	month := days.From.Month()
	name := fmt.Sprintf("%s(%s)", DAMAverage, days)
	if entered, ok := p.Rates.Average(Imported, p.Contract.ID, days); ok {
		p.keepRate(entered)
		p.addInput(name, entered.Value.String(), "UAH/MWh, entered by the operator")
		return entered.Value.Rat(), nil
	}
	average, err := p.Market.Average(days)
	if published, ok := p.Rates.Average(Fetched, "", days); err != nil && ok {
		p.keepRate(published)
		p.addInput(name, published.Value.String(), "UAH/MWh, as the Market Operator published it")
		return published.Value.Rat(), nil
	}
	if err != nil {
		return nil, err
	}
	p.keepSeries(DAM, month)
	p.keepSeries(DAMVolume, month)
	p.addInput(name, average.Price.String(), fmt.Sprintf("UAH/MWh: %s UAH / %s MWh traded, rounded",
		formula.Show(average.costUAH), formula.Show(average.volumeMWh)))
	return average.Price.value.Rat(), nil
}

func windowIn(month Month, w formula.Window) Period {
	return Period{From: month.Day(w.FirstDay), To: month.Day(w.LastDay)}
}

// Hours counts the hours of the contract's own days.
func (p *pricing) Hours() int {
	from, to := p.days.hours()
	return to - from
}

// Series returns an hourly quantity over the contract's own days.
func (p *pricing) Series(name string) (formula.Series, error) {
	if series, ok := p.series[name]; ok {
		return series, nil
	}
	series := formula.Series{Unit: Energy(1).mwh()}
	var err error
	switch {
	case p.Offer.own.has(name):
		series.Counts, err = p.Market.complete(SeriesName(name), p.days)
		series = ownSeries(series.Counts)
		p.keepSeries(SeriesName(name), p.Month)
	case name == nameActual:
		series.Counts, err = p.addUp(p.usages)
	case name == nameExport:
		series.Counts, err = p.addUp(p.fedIn())
	case name == nameForecast:
		series.Counts, err = p.forecastHours()
	case name == nameHour || name == nameWeekday:
		series = formula.Series{Counts: p.clock(name), Unit: big.NewRat(1, 1)}
	default:
		series.Unit = big.NewRat(1, 100)
		series.Counts, err = p.Market.complete(SeriesName(name), p.days)
		p.keepSeries(SeriesName(name), p.Month)
	}
	if err == nil {
		p.series[name] = series
	}
	return series, err
}

func (p *pricing) addUp(usages []usage) (Hours, error) {
	if len(usages) == 1 && len(usages[0].hours) == p.Hours() {
		return usages[0].hours, nil
	}
	total := make(Hours, p.Hours())
	for _, u := range usages {
		if u.hours == nil && u.energy > 0 {
			var err error
			if u.hours, err = p.hoursByZone(u); err != nil {
				return nil, err
			}
		}
		own := p.within(total, u.point.Days)
		for i, value := range u.hours {
			own[i] += value
		}
	}
	return total, nil
}

// clock gives each hour its start on the clock, 0 to 23, or its weekday, Monday being 1.
func (p *pricing) clock(name string) Hours {
	values := make(Hours, p.Hours())
	first := p.days.From.FirstHour()
	for i := range values {
		start := p.Month.hourStart(first + i)
		values[i] = int64(start.Hour())
		if name == nameWeekday {
			values[i] = int64(start.Weekday()+6)%7 + 1
		}
	}
	return values
}
