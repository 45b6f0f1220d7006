package billing

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"rakhunok/billing/yamlnode"
	"rakhunok/internal/text/message"
)

// Zone is the hours of the day that a meter counts together, such as night.
type Zone string

// dayZones gives each hour of the clock its zone. It is nil for an offer without zones.
type dayZones []Zone

const hoursInDay = 24

func readZones(n yamlnode.Node) dayZones {
	if !n.Present() {
		return nil
	}
	zones := make(dayZones, hoursInDay)
	for _, zone := range n.Pairs() {
		if !ownName.MatchString(zone.Key) {
			zone.Failf("%q cannot be a name; use small Latin letters, digits and _", zone.Key)
		}
		for _, item := range zone.OneOrList() {
			zones.claim(item, Zone(zone.Key))
		}
	}
	if free := slices.Index(zones, ""); free >= 0 {
		n.Failf("no zone has the hour from %02d:00", free)
	}
	return zones
}

func (zones dayZones) claim(n yamlnode.Node, zone Zone) {
	var from, to int
	if _, err := fmt.Sscanf(n.Text()+"|", "%d:00-%d:00|", &from, &to); err != nil || from < 0 || from >= hoursInDay || to < 0 || to > hoursInDay || from == to {
		n.Failf("%q is not whole hours; write them like \"23:00-07:00\"", n.Text())
		return
	}
	for i := range (to-from+hoursInDay-1)%hoursInDay + 1 {
		hour := (from + i) % hoursInDay
		if zones[hour] != "" {
			n.Failf("the hour from %02d:00 is in the zone %s already", hour, zones[hour])
			return
		}
		zones[hour] = zone
	}
}

// Zones lists those that the offers name.
func (all Offers) Zones() (zones []Zone) {
	for _, offer := range all {
		zones = append(zones, offer.zones...)
	}
	return distinct(zones)
}

func distinct(zones []Zone) []Zone { return slices.Compact(slices.Sorted(slices.Values(zones))) }

// byZone returns nil unless all of the registers have a zone.
func byZone(registers []Register) map[Zone]Energy {
	var totals map[Zone]Energy
	for _, r := range registers {
		if r.Zone == "" {
			return nil
		}
		if totals == nil {
			totals = map[Zone]Energy{}
		}
		totals[r.Zone] += r.Volume
	}
	return totals
}

// zoneTotals returns nil unless zones make up the usage's whole total.
func (u usage) zoneTotals() map[Zone]Energy {
	var sum Energy
	for _, r := range u.registers {
		sum += r.Volume
	}
	if u.hours != nil || sum != u.energy {
		return nil
	}
	return byZone(u.registers)
}

// checkZones holds a total that may lack a zone: one of the offer's, of last month's or of another part's.
func (c *calculation) checkZones(eic EIC, own, before []Register) error {
	zonesOf := func(registers []Register) []Zone { return slices.Sorted(maps.Keys(byZone(registers))) }
	for _, r := range own {
		given := zonesOf(slices.DeleteFunc(slices.Clone(own), func(other Register) bool { return other.From != r.From }))
		// Released files may label a whole total with one zone.
		if len(given) == 1 && (r.givesVolume() || c.Offer.zones != nil) {
			return lacksMeterData(eic, message.New("point %s has only the zone %s; give its other zones, with 0 where there was no energy", eic, given[0]))
		}
		for _, whole := range [][]Zone{distinct(c.Offer.zones), zonesOf(before), zonesOf(own)} {
			lacking := slices.DeleteFunc(slices.Clone(whole), func(zone Zone) bool { return slices.Contains(given, zone) })
			if len(given) > 0 && len(lacking) > 0 && len(given)+len(lacking) == len(whole) {
				return lacksMeterData(eic, message.New("point %s lacks the zone %s; give it, with 0 if there was no energy", eic, lacking[0]))
			}
		}
	}
	return nil
}

// hoursByZone lays each zone's total over that zone's hours. The way it does so must not matter, which checkZonesServe tries.
func (p *pricing) hoursByZone(u usage) (Hours, error) {
	totals := u.zoneTotals()
	if totals == nil || p.Offer.zones == nil {
		p.lacksHours = true
		return nil, lacksMeterData(u.point.EIC, message.New("offer %s prices by the hour, and point %s has only a monthly total", p.Offer.name, u.point.EIC))
	}
	clock := p.within(p.clock(nameHour), u.point.Days)
	hours := make(Hours, len(clock))
	for _, zone := range slices.Sorted(maps.Keys(totals)) {
		weights := make(Hours, len(clock))
		for i, hour := range clock {
			if p.Offer.zones[hour] == zone {
				weights[i] = 1 + p.skew*int64(i*i%101)
			}
		}
		if weights.energy() == 0 {
			return nil, lacksMeterData(u.point.EIC, message.New("point %s has the zone %s, and offer %s has none of that name", u.point.EIC, zone, p.Offer.name))
		}
		for i, share := range spread(totals[zone], weights) {
			hours[i] += share
		}
	}
	p.zoned = u.point.EIC
	return hours, nil
}

// checkZonesServe works formulas out again over an uneven load. One that tells a zone's hours apart then comes to another sum.
func (p *pricing) checkZonesServe(formulas components, sum *big.Rat) error {
	if p.zoned == "" || p.skew != 0 {
		return nil
	}
	uneven := p.afresh()
	uneven.skew, uneven.energyCost, uneven.billed, uneven.parameters = 1, p.energyCost, p.billed, p.parameters
	other, _, _, err := uneven.evaluate(formulas)
	if err == nil && other.Cmp(sum) != 0 {
		return lacksMeterData(p.zoned, message.New("offer %s prices the hours of one zone differently, and point %s has only totals by zone", p.Offer.name, p.zoned))
	}
	return err
}
