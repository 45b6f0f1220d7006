package closing

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
)

// checkPlans finds the contracts that lack a forecast, and those that wait for planned invoices.
func (s *survey) checkPlans() error {
	isOver := s.month < s.run.Day.Month()
	if !isOver {
		if err := s.findUnplanned(); err != nil {
			return err
		}
	}
	needing := slices.DeleteFunc(slices.Clone(s.open), func(c *surveyed) bool {
		if c.offer == nil || len(c.points) == 0 && !c.AwaitsPlan {
			return true
		}
		if isOver {
			return !c.offer.SettlesOnForecast() || !c.offer.AsksForForecastOf(c.points, s.month) && c.HeldFinal != billing.NeedsForecast
		}
		return !c.AwaitsPlan && (c.Planned || !c.offer.AsksForForecastOf(c.points, s.month))
	})
	for batch := range slices.Chunk(needing, work.BatchSize) {
		if err := s.checkForecasts(batch); err != nil {
			return err
		}
	}
	for _, c := range needing {
		if isOver && c.LacksForecast && len(c.Unmetered) == 0 { // the offer may read it for some points only
			c.isDoubtful = true
		}
	}
	return nil
}

// findUnplanned asks planning itself about those that have had planned invoices or have no point, since most of them get none.
func (s *survey) findUnplanned() error {
	contracts, byID := make([]billing.Contract, len(s.open)), make(map[billing.ContractID]*surveyed, len(s.open))
	for i, c := range s.open {
		contracts[i], byID[c.Contract] = c.contract, c
	}
	all, err := unplanned(s.run, s.tx, s.month, contracts)
	if err != nil {
		return err
	}
	for _, p := range all {
		byID[p.contract].AwaitsPlan = true
	}
	unclear := s.idsWhere(func(c *surveyed) bool { return c.AwaitsPlan && (c.Planned || c.Cancelled || len(c.points) == 0) })
	return s.eachCalculated(s.tx, planning(), s.month, unclear, func(outcomes []issuing.Outcome) error {
		for _, o := range outcomes {
			byID[o.Contract].AwaitsPlan = o.Err != nil || len(o.Docs) > 0
		}
		return nil
	})
}

// checkForecasts reads hours only where a contract has not simply declared the whole month.
func (s *survey) checkForecasts(batch []*surveyed) error {
	ids := make([]billing.ContractID, len(batch))
	for i, c := range batch {
		ids[i] = c.Contract
	}
	whole, err := s.tx.WhollyDeclared(s.month, ids)
	if err != nil {
		return err
	}
	isWhole := make(map[billing.ContractID]bool, len(whole))
	for _, id := range whole {
		isWhole[id] = true
	}
	filings, err := s.tx.Filings(s.month, slices.DeleteFunc(ids, func(id billing.ContractID) bool { return isWhole[id] }), s.run.Day)
	for _, c := range batch {
		if !isWhole[c.Contract] {
			declared, _, _ := c.offer.Forecast(filings[c.Contract], s.month)
			own := hoursDuring(declared, c.contract.Supplied().Intersect(s.month.Days()))
			c.LacksForecast = slices.Contains(own, billing.Missing)
			c.AwaitsPlan = c.AwaitsPlan && slices.ContainsFunc(own, func(wattHours int64) bool { return wattHours != 0 })
		}
	}
	return err
}

func hoursDuring(month billing.Hours, days billing.Period) billing.Hours {
	if days.Empty() {
		return nil
	}
	return month[days.From.FirstHour() : days.To.FirstHour()+days.To.Hours()]
}
