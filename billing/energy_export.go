package billing

import (
	"slices"
	"strings"

	"rakhunok/internal/text/message"
)

const exportSuffix = " (export)"

// Export returns the key of the point's energy fed in. That channel is kept and revised as a Reading of its own.
func (e EIC) Export() EIC { return e + exportSuffix }

// Point returns the point that a Reading's key belongs to, whichever its channel.
func (e EIC) Point() EIC { return EIC(strings.TrimSuffix(string(e), exportSuffix)) }

// exportSlip is how many times its consumption, and its own last month, the energy fed in must be to wait.
const exportSlip = 20

// readExports finds what the points fed in. One without such data feeds nothing, unless it did last month, or no point has any.
func (c *calculation) readExports(usages []usage) error {
	if c.Offer.purchase == nil || len(usages) == 0 {
		return nil
	}
	var holds []error
	for _, u := range usages {
		reading := c.reading(u.point.EIC.Export(), c.Month)
		if reading.EIC == "" && c.fedInLastMonth(u.point.EIC) == 0 {
			continue
		}
		export, err := c.exportOf(u.point, reading)
		if err != nil {
			holds = append(holds, err)
		}
		c.exports = append(c.exports, export)
	}
	if len(c.exports) == 0 {
		return holdf(NeedsMeterData, "offer %s buys energy fed in, and no point has export_kwh for %s; give zeros if there was none", c.Offer.name, c.Month)
	}
	return joinHolds(holds)
}

func (c *calculation) exportOf(point Point, reading Reading) (usage, error) {
	holders := slices.DeleteFunc(activeIn(c.Points, c.Month), func(p Point) bool { return p.EIC != point.EIC })
	hours := reading.Hours.during(point.Days)
	total, hasTotal := reading.total(point.Days, len(holders) > 1)
	switch {
	case hours.missing() == len(hours) && hasTotal:
		return usage{point: point, energy: total}, nil
	case hours.missing() > 0:
		return usage{}, lacksMeterData(point.EIC, message.New("point %s lacks export_kwh for %s", point.EIC, reading.Hours.TellGaps(point.Days)))
	}
	channel := point
	channel.EIC, channel.Group = point.EIC.Export(), GroupA
	export, err := c.meteredUsage(channel, reading, len(holders) > 1)
	export.point = point
	return export, err
}

// fedInLastMonth is only for holds, so a document does not keep that reading.
func (c *calculation) fedInLastMonth(eic EIC) Energy {
	i := slices.IndexFunc(c.Readings, func(r Reading) bool { return r.EIC == eic.Export() && r.Month == c.Month-1 })
	if i < 0 {
		return 0
	}
	return max(c.Readings[i].Hours.energy(), c.Readings[i].Totals[0])
}

// fedIn returns the exports of the line's own points.
func (p *pricing) fedIn() []usage {
	return slices.DeleteFunc(slices.Clone(p.exports), func(export usage) bool {
		return !slices.ContainsFunc(p.usages, func(u usage) bool { return u.point.EIC == export.point.EIC && u.point.Days == export.point.Days })
	})
}

// guardExport holds a volume that looks like a wrong unit. The sun alone changes it several times over between months.
func (c *calculation) guardExport(consumed Energy) error {
	volume := totalEnergy(c.exports)
	if volume == 0 || c.Guard.Factor.IsZero() {
		return nil
	}
	var before Energy
	for _, export := range c.exports {
		before += c.fedInLastMonth(export.point.EIC)
	}
	if volume <= exportSlip*max(before, consumed) {
		return nil
	}
	return c.approval("export "+volume.String(), message.New(
		"%s kWh fed in is over %d times both the %s kWh consumed and the %s kWh fed in the month before; check the file's unit (kWh or MWh)",
		volume, exportSlip, consumed, before))
}
