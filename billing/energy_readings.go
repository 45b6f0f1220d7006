package billing

import (
	"math/big"
	"slices"

	"rakhunok/internal/text/message"
)

// Reading is one version of a point's meter data for a month.
type Reading struct {
	EIC     EIC   `json:"eic"`
	Month   Month `json:"month"`
	Version int   `json:"version"`
	Hours   Hours `json:"-"` // nil without hourly data
	// Totals holds the month's total under the zero Date, and any parts of it under their first days.
	// A part lasts until the next, as when a meter is replaced or the point changes hands or class.
	Totals map[Date]Energy `json:"-"`
	// Registers make up those of the totals that came as readings or by zone. They are in order of their parts.
	Registers []Register `json:"-"`
}

// Fault is the operator's record that a point's meter failed in a month.
type Fault struct {
	EIC    EIC    `json:"eic"`
	Month  Month  `json:"month"`
	Reason string `json:"reason"`
}

// usage is the energy of one point over its own days of the month.
type usage struct {
	point     Point
	group     Group // as billed
	energy    Energy
	hours     Hours       // over point.Days; nil when only the total is known
	spread    bool        // hours follow the forecast, not a meter
	parts     []totalPart // where the total came in several
	registers []Register  // behind that total
}

func (u usage) isMetered() bool { return u.hours != nil && !u.spread }

// Metered returns the energy that the reading shows for the days that its point was ours.
// holders must be every contract's time at the point.
func (r Reading) Metered(holders []Point) Energy {
	var volume Energy
	for _, own := range r.MeteredByContract(holders) {
		volume += own
	}
	return volume
}

// MeteredByContract is Metered for each of the holders' contracts.
func (r Reading) MeteredByContract(holders []Point) map[ContractID]Energy {
	volumes := map[ContractID]Energy{}
	active := activeIn(holders, r.Month)
	for _, point := range active {
		hours := r.Hours.during(point.Days)
		total, hasTotal := r.total(point.Days, len(active) > 1)
		if hasTotal && (point.Group == GroupB || hours.missing() > 0) {
			volumes[point.Contract] += total
		} else {
			volumes[point.Contract] += hours.energy()
		}
	}
	return volumes
}

// HourlySum returns the energy of the month's hours, and whether the reading has them all.
func (r Reading) HourlySum() (Energy, bool) {
	return r.Hours.energy(), r.Hours != nil && r.Hours.missing() == 0
}

// MeteredByHourlySum reports whether Metered, for a reading that has all its hours, is just their sum.
func MeteredByHourlySum(holders []Point, m Month) bool {
	active := activeIn(holders, m)
	return len(active) == 1 && active[0].Group == GroupA && active[0].Days == m.Days()
}

// HourlyTotal adds up the hours of a contract's points over their own days. An hour that no point has is
// Missing, and the result is nil when that is all of them. readings must be of one month.
func HourlyTotal(points []Point, readings []Reading) Hours {
	var total Hours
	for _, reading := range readings {
		for _, point := range activeIn(points, reading.Month) {
			if point.EIC != reading.EIC || reading.Hours == nil {
				continue
			}
			if total == nil {
				total = NewHours(reading.Month)
			}
			own := total.during(point.Days)
			for i, value := range reading.Hours.during(point.Days) {
				if value != Missing {
					own[i] = max(own[i], 0) + value
				}
			}
		}
	}
	return total
}

// activeIn returns the points that have days in m, cut to those days.
func activeIn(points []Point, m Month) []Point {
	var active []Point
	for _, point := range points {
		point.Days = point.Days.Intersect(m.Days())
		if !point.Days.Empty() {
			active = append(active, point)
		}
	}
	return active
}

// usages applies the offer's missing-data rules to each of the contract's points.
func (c *calculation) usages() ([]usage, error) {
	active := activeIn(c.Points, c.Month)
	holders := map[EIC][]Point{}
	for _, point := range active {
		holders[point.EIC] = append(holders[point.EIC], point)
	}
	var usages []usage
	var holds []error
	for _, point := range active {
		if point.Contract != c.Contract.ID {
			continue
		}
		c.noteIf(point.Days != c.days, Note{Kind: PointPartOfMonth, EIC: point.EIC, Days: point.Days})
		u, err := c.usageOf(point, holders[point.EIC])
		if err != nil {
			holds = append(holds, err)
		}
		if !u.isMetered() && !c.weighsByDays {
			u.parts = c.reading(point.EIC, c.Month).parts(point.Days)
		}
		if u.registers = c.reading(point.EIC, c.Month).registersIn(point.Days); len(u.registers) > 0 && !u.isMetered() && err == nil {
			c.registers = append(c.registers, u.registers...)
			if err := c.checkRegisters(point.EIC, u.registers); err != nil {
				holds = append(holds, err)
			}
		}
		usages = append(usages, u)
	}
	return usages, joinHolds(holds)
}

func (c *calculation) usageOf(point Point, holders []Point) (usage, error) {
	rules, shared := c.Offer.meterData, len(holders) > 1
	reading := c.reading(point.EIC, c.Month)
	if c.firstPartOnly {
		reading = reading.withFirstPartOnly(point.Days)
	} else if len(reading.Totals) > 1 || len(reading.Totals) == 1 && shared {
		c.kept.SumsParts = true
		if err := c.checkTotals(reading, holders); err != nil {
			return usage{}, err
		}
	}
	hours := reading.Hours.during(point.Days)
	total, hasTotal := reading.total(point.Days, shared)
	noHours := hours.missing() == len(hours)
	switch {
	case hours.missing() == 0:
		return c.meteredUsage(point, reading, shared)
	case hasTotal && point.Group == GroupB && c.Offer.zones != nil && byZone(reading.registersIn(point.Days)) != nil:
		return usage{point: point, group: GroupB, energy: total}, nil
	case hasTotal && rules.spreadByForecast && (point.Group == GroupB || noHours):
		return c.spreadUsage(point, total)
	case hasTotal && (point.Group == GroupB || rules.incompleteHours == billAsGroupB):
		c.noteIf(point.Group == GroupA, Note{Kind: BilledAsGroupB, EIC: point.EIC, Hours: hours.missing()})
		return usage{point: point, group: GroupB, energy: total}, nil
	case point.Group == GroupA && rules.incompleteHours == previousMonthMean && c.faulty(point.EIC):
		return c.estimatedUsage(point, reading, shared)
	}
	return usage{}, c.meterHold(point, reading, shared)
}

// meterHold offers only what would let the point be billed under the offer.
func (c *calculation) meterHold(point Point, reading Reading, shared bool) error {
	rules, gaps := c.Offer.meterData, reading.Hours.during(point.Days)
	isBilledByTotal := (point.Group == GroupB || rules.incompleteHours == billAsGroupB) && c.pricesTotalOf(point)
	isSpread := rules.spreadByForecast && (point.Group == GroupB || gaps.missing() == len(gaps))
	total := totalRemedy(point, reading, shared)
	if point.Group == GroupB && (isBilledByTotal || isSpread || c.Offer.zones != nil) {
		return lacksMeterData(point.EIC, lacksTotal(point, Period{From: total.From, To: total.To}, shared), total)
	}
	reason := message.New("point %s lacks %s", point.EIC, reading.Hours.TellGaps(point.Days))
	var others []Remedy
	if point.Group == GroupA && rules.incompleteHours == previousMonthMean && c.hasMeansFor(point, reading) {
		reason, others = message.New("%s (or record a meter fault)", reason), []Remedy{{Action: RecordFault, Point: point.EIC}}
	}
	if isBilledByTotal {
		reason = message.New("%s (a monthly total would also do)", reason)
	}
	if isBilledByTotal || isSpread {
		others = append(others, total)
	}
	return lacksMeterData(point.EIC, reason, others...)
}

// lacksMeterData is a hold that a meter file cures, and so do the others.
func lacksMeterData(eic EIC, reason message.Text, others ...Remedy) error {
	return NewHold(NeedsMeterData, reason, append([]Remedy{{Action: ImportMeters, Point: eic.Point()}}, others...)...)
}

func totalRemedy(point Point, reading Reading, shared bool) Remedy {
	total := Remedy{Action: EnterTotal, Point: point.EIC}
	if shared || reading.firstPart() != 0 {
		part := reading.firstPartOf(point.Days)
		total.From, total.To = part.From, part.To
	}
	return total
}

// pricesTotalOf tries the offer's formulas on a total. One that lacks something else is judged by whether it asks if it has hours.
func (c *calculation) pricesTotalOf(point Point) bool {
	const volume = Energy(1_000_000)
	formulas := slices.DeleteFunc(slices.Concat(c.Offer.final.price, c.Offer.final.charges.formulas()), func(one component) bool { return !one.formula.Uses(nameActual) })
	trial := c.newPricing(volume, usage{point: point, group: GroupB, energy: volume})
	_, _, _, err := trial.evaluate(formulas)
	return !trial.lacksHours && (err == nil || formulas.use(nameHourly))
}

// hasMeansFor reports whether the month before has every hour number that the point lacks.
func (c *calculation) hasMeansFor(point Point, reading Reading) bool {
	_, counts := c.lastMonthByHour(point.EIC)
	from, _ := point.Days.hours()
	for i, value := range reading.Hours.during(point.Days) {
		if value != Missing {
			continue
		}
		if _, number := c.Month.Hour(from + i); counts[number] == 0 {
			return false
		}
	}
	return true
}

// meteredUsage bills complete hours, which must agree with the monthly total where there is one.
func (c *calculation) meteredUsage(point Point, reading Reading, shared bool) (usage, error) {
	hours := reading.Hours.during(point.Days)
	u := usage{point: point, group: point.Group, energy: hours.energy(), hours: hours}
	total, hasTotal := reading.total(point.Days, shared)
	agrees := func(sum Energy) bool { return max(sum-total, total-sum) <= c.Offer.meterData.tolerance }
	switch {
	case !hasTotal:
	case agrees(u.energy):
		if point.Group == GroupB && !c.Offer.meterData.spreadByForecast && total != u.energy {
			u.energy, u.hours = total, nil
		}
	case !agrees(reading.Hours.energy()): // the total may cover days before or after ours
		reason := message.New("point %s: its hours add up to %s kWh but its monthly total is %s kWh; correct one of them", point.EIC, u.energy, total)
		if point.EIC != point.EIC.Point() { // only a file gives energy fed in
			return usage{}, lacksMeterData(point.EIC, reason)
		}
		return usage{}, lacksMeterData(point.EIC, reason, totalRemedy(point, reading, shared))
	}
	return u, nil
}

func (c *calculation) spreadUsage(point Point, total Energy) (usage, error) {
	forecast, err := c.forecastHours()
	if err != nil {
		return usage{}, err
	}
	weights := c.within(forecast, point.Days)
	u := usage{point: point, group: point.Group, energy: total, hours: make(Hours, len(weights)), spread: true}
	if total == 0 {
		return u, nil
	}
	if weights.energy() == 0 {
		return usage{}, lacksMeterData(point.EIC, message.New("point %s has only a monthly total, and the forecast to spread it by is zero; supply its hours", point.EIC))
	}
	u.hours = spread(total, weights)
	c.noteIf(true, Note{Kind: SpreadByForecast, EIC: point.EIC})
	return u, nil
}

// lastMonthByHour adds up the previous month's hours by their number in the day.
func (c *calculation) lastMonthByHour(eic EIC) (sums, counts [26]int64) {
	for i, value := range c.reading(eic, c.Month-1).Hours {
		if value != Missing {
			_, number := (c.Month - 1).Hour(i)
			sums[number] += value
			counts[number]++
		}
	}
	// Two months in a row never have a 25th hour, so it takes the 24th's mean.
	sums[25], counts[25] = sums[24], counts[24]
	return sums, counts
}

// estimatedUsage fills each missing hour with the previous month's mean for its hour number.
func (c *calculation) estimatedUsage(point Point, reading Reading, shared bool) (usage, error) {
	sums, counts := c.lastMonthByHour(point.EIC)
	missing := reading.Hours.during(point.Days).missing()
	reading.Hours = NewHours(c.Month).Overlay(reading.Hours)
	from, to := point.Days.hours()
	for i := from; i < to; i++ {
		if reading.Hours[i] != Missing {
			continue
		}
		_, number := c.Month.Hour(i)
		if counts[number] == 0 {
			return usage{}, lacksMeterData(point.EIC, message.New("point %s has a meter fault, but %s has no hour %d to take a mean of", point.EIC, c.Month-1, number))
		}
		reading.Hours[i] = int64(Energy(sums[number]).times(big.NewRat(1, counts[number])))
	}
	c.noteIf(true, Note{Kind: HoursEstimated, EIC: point.EIC, Hours: missing, Month: c.Month - 1})
	return c.meteredUsage(point, reading, shared)
}

func (c *calculation) reading(eic EIC, m Month) Reading {
	matches := func(r Reading) bool { return r.EIC == eic && r.Month == m }
	i := slices.IndexFunc(c.Readings, matches)
	if i < 0 {
		return Reading{}
	}
	if !slices.ContainsFunc(c.kept.Readings, matches) {
		c.kept.Readings = append(c.kept.Readings, c.Readings[i])
	}
	return c.Readings[i]
}

func (c *calculation) faulty(eic EIC) bool {
	i := slices.IndexFunc(c.Faults, func(f Fault) bool { return f.EIC == eic && f.Month == c.Month })
	if i >= 0 {
		c.kept.Faults = append(c.kept.Faults, c.Faults[i])
	}
	return i >= 0
}
