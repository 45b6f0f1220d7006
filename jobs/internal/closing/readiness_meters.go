package closing

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/sql"
)

// sufficiency is what an outline of its meter data tells of a point.
type sufficiency int

const (
	dataUnclear sufficiency = iota
	dataWhole
	dataShort
)

// checkMeters finds the points that plainly lack meter data, and the contracts that need a closer look.
func (s *survey) checkMeters() error {
	var eics []billing.EIC
	for _, c := range s.open {
		for _, point := range c.points {
			eics = append(eics, point.EIC)
		}
	}
	readings, readingsErr := s.tx.ReadingOutlines(s.month, eics)
	faults, err := s.tx.Faults(s.month, eics)
	isFaulty := map[billing.EIC]bool{}
	for _, fault := range faults {
		isFaulty[fault.EIC] = true
	}
	for _, c := range s.open {
		for _, point := range c.points {
			switch m := s.sufficiencyOf(c, point, readings[point.EIC]); {
			case m == dataUnclear || isFaulty[point.EIC]:
				c.isDoubtful = true
			case m == dataShort:
				c.Unmetered = append(c.Unmetered, point)
			}
		}
		if len(c.Unmetered) == 0 && (c.HeldFinal == billing.NeedsMeterData || c.offer != nil && c.offer.Buys()) {
			c.isDoubtful = true
		}
	}
	return cmp.Or(readingsErr, err)
}

// sufficiencyOf answers only where every offer's rules agree.
func (s *survey) sufficiencyOf(c *surveyed, point billing.Point, r sql.ReadingOutline) sufficiency {
	whole, hasWhole := r.Totals[0]
	hasOneTotal := hasWhole && len(r.Totals) == 1 && s.holders[point.EIC] == 1
	switch {
	case r.HasRegisters:
	case len(r.Totals) == 0 && r.HasSum, hasOneTotal && r.HasSum && r.Sum == whole:
		return dataWhole
	case len(r.Totals) == 0 && (!r.HasHours || point.Days == s.month.Days()):
		return dataShort
	case hasOneTotal && !r.HasHours && point.Group == billing.GroupB && !pricesOnlyHours(c.offer):
		return dataWhole
	}
	return dataUnclear
}

func pricesOnlyHours(offer *billing.Offer) bool {
	return offer != nil && offer.Uses("actual") && !offer.Uses("hourly")
}
