package closing

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Readiness is how near a contract's month is to being billed.
type Readiness struct {
	Contract billing.ContractID
	sql.Standing
	// HeldPlan and HeldFinal are the causes of its stored holds, if any.
	HeldPlan, HeldFinal billing.Cause
	LacksForecast       bool
	// AwaitsPlan is set while planned invoices are still to be issued.
	AwaitsPlan bool
	// Unmetered are the points that lack meter data, each cut to its days of the month.
	Unmetered []billing.Point
}

// IsOpen reports whether settling has yet to finish the month.
func (r Readiness) IsOpen() bool { return !r.Final || r.HeldFinal != "" }

// surveyed is a contract that is open, with what a look at it needs.
type surveyed struct {
	*Readiness
	contract billing.Contract
	offer    *billing.Offer // nil where its file is gone
	points   []billing.Point
	// isDoubtful is set where only settling can tell what it lacks.
	isDoubtful bool
}

// survey is a look at all of a month's contracts. Sums and indexes answer for the plain ones, and the calculator for the rest.
type survey struct {
	*Calculator
	tx      *sql.Tx
	month   billing.Month
	all     []Readiness
	open    []*surveyed
	holders map[billing.EIC]int // how many rows each point has in the month
}

// Survey returns the readiness of each of a month's contracts, by number. It writes nothing.
func (calc *Calculator) Survey(tx *sql.Tx, month billing.Month) ([]Readiness, error) {
	s, err := calc.newSurvey(tx, month)
	if err != nil {
		return nil, err
	}
	return s.all, cmp.Or(s.checkMeters(), s.checkPlans(), s.settleDoubts())
}

// CountUnmetered counts the contracts that Survey finds without meter data, in less time.
func (calc *Calculator) CountUnmetered(tx *sql.Tx, month billing.Month) (count int, err error) {
	s, err := calc.newSurvey(tx, month)
	if err != nil {
		return 0, err
	}
	err = cmp.Or(s.checkMeters(), s.settleDoubts())
	return len(s.idsWhere(func(c *surveyed) bool { return len(c.Unmetered) > 0 })), err
}

func (calc *Calculator) newSurvey(tx *sql.Tx, month billing.Month) (*survey, error) {
	contracts, contractsErr := tx.ContractOutlines()
	standings, standingsErr := tx.Standings(month)
	holds, holdsErr := tx.HoldsOn([]string{string(joblist.Invoice), string(joblist.Settle)}, "", month)
	if err := cmp.Or(contractsErr, standingsErr, holdsErr); err != nil {
		return nil, err
	}
	held := lists.GroupBy(holds, func(h sql.Hold) billing.ContractID { return h.Contract })
	s := &survey{Calculator: calc, tx: tx, month: month, all: make([]Readiness, 0, len(contracts))} // it never grows, so pointers into it stand
	for _, contract := range contracts {
		r := Readiness{Contract: contract.ID, Standing: standings[contract.ID]}
		for _, hold := range held[contract.ID] {
			if hold.Job == string(joblist.Settle) {
				r.HeldFinal = hold.Cause
			} else if month >= calc.run.Day.Month() { // a month that is over gets no planned invoices
				r.HeldPlan = hold.Cause
			}
		}
		isBilled := month >= calc.run.Settings.FirstMonth && contract.Supplied().Overlaps(month.Days())
		if !isBilled && !r.Final && !r.Expected && !r.Planned && !r.Extra && r.HeldFinal == "" {
			continue
		}
		if s.all = append(s.all, r); r.IsOpen() {
			s.open = append(s.open, &surveyed{Readiness: &s.all[len(s.all)-1], contract: contract, offer: calc.run.Offers[contract.TermsIn(month).Offer]})
		}
	}
	return s, s.loadPoints()
}

func (s *survey) loadPoints() error {
	if len(s.open) == 0 {
		return nil
	}
	points, err := s.tx.SuppliedPointsIn(s.month)
	s.holders = make(map[billing.EIC]int, len(points))
	for i, point := range points {
		points[i] = point.Within(s.month.Days())
		s.holders[point.EIC]++
	}
	own := lists.GroupBy(points, func(p billing.Point) billing.ContractID { return p.Contract })
	for _, c := range s.open {
		c.points = own[c.Contract]
	}
	return err
}

func (s *survey) idsWhere(is func(*surveyed) bool) (ids []billing.ContractID) {
	for _, c := range s.open {
		if is(c) {
			ids = append(ids, c.Contract)
		}
	}
	return ids
}

// settleDoubts puts what settling finds in place of what the quick look has guessed.
func (s *survey) settleDoubts() error {
	holds, err := s.Obstacles(s.tx, joblist.Settle, s.month, s.idsWhere(func(c *surveyed) bool { return c.isDoubtful }))
	for _, c := range s.open {
		if !c.isDoubtful {
			continue
		}
		hold := holds[c.Contract]
		c.Unmetered = unmeteredBy(hold, c.points)
		if s.month < s.run.Day.Month() && len(c.Unmetered) == 0 { // settling asks for the forecast only once it has meter data
			c.LacksForecast = hold.Cause == billing.NeedsForecast
		}
	}
	return err
}

// unmeteredBy returns the points whose meter data a hold asks for. One that names none asks for all.
func unmeteredBy(hold work.Hold, points []billing.Point) []billing.Point {
	named := work.PointsOf(work.Only(billing.ImportMeters, hold.Remedies.Items()))
	if len(named) == 0 && hold.Cause == billing.NeedsMeterData {
		return points
	}
	return slices.DeleteFunc(slices.Clone(points), func(p billing.Point) bool { return !slices.Contains(named, p.EIC) })
}

// Obstacles returns what would hold each of some contracts in planning or settling a month, if nothing more arrived.
func (calc *Calculator) Obstacles(tx *sql.Tx, job joblist.Job, month billing.Month, ids []billing.ContractID) (map[billing.ContractID]work.Hold, error) {
	st := planning()
	if job == joblist.Settle {
		st = settling()
		if calc.run.Day <= month.Last() {
			calc = calc.on(month.Last() + 1)
		}
	}
	holds := map[billing.ContractID]work.Hold{}
	return holds, calc.eachCalculated(tx, st, month, ids, func(outcomes []issuing.Outcome) error {
		for _, o := range outcomes {
			if o.Err != nil {
				holds[o.Contract] = work.WithCures([]sql.Hold{o.Hold(job, month, calc.run.Day)})[0]
			}
		}
		return nil
	})
}
