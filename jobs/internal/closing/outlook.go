package closing

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/joblist"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Outlook is what a job would make of a month on its day, if nothing more arrived.
type Outlook struct {
	Job       joblist.Job   `json:"job"`
	Date      billing.Date  `json:"date"`
	Month     billing.Month `json:"month"`
	Contracts int           `json:"contracts"`
	Holds     []work.Hold   `json:"holds"`
}

// Closes is how far each past month is closed, and what the jobs would make of all that is pending and not held yet.
type Closes struct {
	Months []MonthStatus // last month, and any earlier one that is not closed
	Ahead  []Outlook
}

func heldByJob(holds []sql.Hold) map[joblist.Job]map[sql.ContractMonth]bool {
	held := map[joblist.Job]map[sql.ContractMonth]bool{}
	for _, h := range holds {
		job := joblist.Job(h.Job)
		if held[job] == nil {
			held[job] = map[sql.ContractMonth]bool{}
		}
		held[job][sql.ContractMonth{Contract: h.Contract, Month: h.Month}] = true
	}
	return held
}

// CountMonths counts last month and any earlier one that is not closed. It needs no offers, and so leaves Due at 0.
func CountMonths(r *work.Run, tx *sql.Tx, holds []sql.Hold, contracts []billing.Contract) ([]MonthStatus, error) {
	months, held, last := []MonthStatus{}, heldByJob(holds)[joblist.Settle], r.Day.Month()-1
	for month := r.Settings.FirstMonth; month <= last; month++ {
		m, err := CountMonth(tx, month, contracts, held)
		if err != nil {
			return nil, err
		}
		if !m.Closed || month == last {
			months = append(months, m)
		}
	}
	return months, nil
}

// LookAhead works out all that is pending as its job would, and writes nothing.
func (calc *Calculator) LookAhead(tx *sql.Tx, holds []sql.Hold, contracts []billing.Contract) (Closes, error) {
	held := heldByJob(holds)
	var found Closes
	current := calc.run.Day.Month()
	look := func(st stage, month billing.Month) (open, upcoming int, err error) {
		all, err := st.pending(calc.run, tx, month, contracts)
		if err != nil {
			return 0, 0, err
		}
		free := slices.DeleteFunc(all, func(p pending) bool { return held[st.job][sql.ContractMonth{Contract: p.contract, Month: month}] })
		byDay := lists.GroupBy(free, func(p pending) billing.Date { return max(p.day, calc.run.Day) })
		for _, day := range slices.Sorted(maps.Keys(byDay)) {
			outlook, err := calc.preview(tx, st, month, day, byDay[day])
			if err != nil {
				return 0, 0, err
			}
			if outlook.Contracts > 0 {
				found.Ahead = append(found.Ahead, outlook)
			}
		}
		return len(byDay[calc.run.Day]), len(free) - len(byDay[calc.run.Day]), nil
	}
	var err error
	if found.Months, err = CountMonths(calc.run, tx, holds, contracts); err != nil {
		return found, err
	}
	due, stillToCome := map[billing.Month]int{}, 0
	for month := calc.run.Settings.FirstMonth; month < current; month++ {
		if due[month], stillToCome, err = look(settling(), month); err != nil {
			return found, err
		}
	}
	for i, m := range found.Months {
		found.Months[i].Due = due[m.Month]
	}
	for month := max(current, calc.run.Settings.FirstMonth); month <= current+1; month++ {
		if _, _, err := look(planning(), month); err != nil {
			return found, err
		}
	}
	if stillToCome == 0 && current >= calc.run.Settings.FirstMonth {
		_, _, err = look(settling(), current)
	}
	slices.SortStableFunc(found.Ahead, func(a, b Outlook) int { return int(a.Date - b.Date) })
	return found, err
}

// CountMonth counts a month's contracts, and how many are settled and how many held.
func CountMonth(tx *sql.Tx, month billing.Month, contracts []billing.Contract, held map[sql.ContractMonth]bool) (MonthStatus, error) {
	standings, err := tx.Standings(month)
	m, days := MonthStatus{Month: month}, month.Days()
	for _, contract := range contracts {
		s := standings[contract.ID]
		if s.Final || s.Planned || s.Extra || contract.Supplied().Overlaps(days) {
			m.Contracts++
		}
		if s.Final {
			m.Settled++
		}
		if held[sql.ContractMonth{Contract: contract.ID, Month: month}] {
			m.Held++
		}
	}
	m.Closed = m.Settled == m.Contracts && m.Held == 0
	return m, err
}

// preview calculates as the job would on a day, and writes nothing.
func (calc *Calculator) preview(tx *sql.Tx, st stage, month billing.Month, day billing.Date, all []pending) (Outlook, error) {
	later := *calc.run
	later.Day, later.At = day, day.At(work.MorningHour, 0)
	then := NewCalculator(&later)
	then.supplierVolumes = calc.supplierVolumes
	outlook := Outlook{Job: st.job, Date: day, Month: month}
	var holds []sql.Hold
	err := then.eachCalculated(tx, st, month, lists.Distinct(all, func(p pending) billing.ContractID { return p.contract }), func(outcomes []issuing.Outcome) error {
		for _, o := range outcomes {
			if o.Err != nil {
				holds = append(holds, o.Hold(st.job, month, day))
			}
			if o.Err != nil || len(o.Docs) > 0 {
				outlook.Contracts++
			}
		}
		return nil
	})
	outlook.Holds = work.WithCures(holds)
	return outlook, err
}

// MonthStatus says how far a month's close has come.
type MonthStatus struct {
	Month     billing.Month `json:"month"`
	Closed    bool          `json:"closed"`
	Contracts int           `json:"contracts"`
	Settled   int           `json:"settled"`
	Held      int           `json:"held"`
	Due       int           `json:"due"` // its day has come, and no run has taken it up
}
