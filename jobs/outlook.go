package jobs

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Outlook is what a job would make of a month on its day, if nothing more arrived.
type Outlook struct {
	Job       Job           `json:"job"`
	Date      billing.Date  `json:"date"`
	Month     billing.Month `json:"month"`
	Contracts int           `json:"contracts"`
	Holds     []Hold        `json:"holds"`
}

// progress is how far each past month is closed, and what the jobs would make of all that is pending and not held yet.
type progress struct {
	months []MonthStatus // last month, and any earlier one that is not closed
	ahead  []Outlook
}

// lookAhead writes nothing.
func (r *run) lookAhead(tx *sql.Tx, holds []sql.Hold, contracts []billing.Contract) (progress, error) {
	held := map[Job]map[sql.ContractMonth]bool{Invoice: {}, Settle: {}, Penalties: {}}
	for _, h := range holds {
		held[Job(h.Job)][sql.ContractMonth{Contract: h.Contract, Month: h.Month}] = true
	}
	var found progress
	current := r.day.Month()
	look := func(st stage, month billing.Month) (open, upcoming int, err error) {
		all, err := st.pending(r, tx, month, contracts)
		if err != nil {
			return 0, 0, err
		}
		free := slices.DeleteFunc(all, func(p pending) bool { return held[st.job][sql.ContractMonth{Contract: p.contract, Month: month}] })
		byDay := groupBy(free, func(p pending) billing.Date { return max(p.day, r.day) })
		for _, day := range slices.Sorted(maps.Keys(byDay)) {
			outlook, err := r.preview(tx, st, month, day, byDay[day])
			if err != nil {
				return 0, 0, err
			}
			if outlook.Contracts > 0 {
				found.ahead = append(found.ahead, outlook)
			}
		}
		return len(byDay[r.day]), len(free) - len(byDay[r.day]), nil
	}
	stillToCome := 0
	for month := r.settings.FirstMonth; month < current; month++ {
		m, err := monthStatus(tx, month, contracts, held[Settle])
		if err != nil {
			return found, err
		}
		if m.Due, stillToCome, err = look(settling(), month); err != nil {
			return found, err
		}
		m.Closed = m.Settled == m.Contracts && m.Held == 0
		if !m.Closed || month == current-1 {
			found.months = append(found.months, m)
		}
	}
	for month := max(current, r.settings.FirstMonth); month <= current+1; month++ {
		if _, _, err := look(planning(), month); err != nil {
			return found, err
		}
	}
	var err error
	if stillToCome == 0 && current >= r.settings.FirstMonth {
		_, _, err = look(settling(), current)
	}
	slices.SortStableFunc(found.ahead, func(a, b Outlook) int { return int(a.Date - b.Date) })
	return found, err
}

func monthStatus(tx *sql.Tx, month billing.Month, contracts []billing.Contract, held map[sql.ContractMonth]bool) (MonthStatus, error) {
	standings, err := tx.Standings(month)
	m, days := MonthStatus{Month: month}, month.Days()
	for _, contract := range contracts {
		s := standings[contract.ID]
		if s.Final || s.Planned || contract.Supplied().Overlaps(days) {
			m.Contracts++
		}
		if s.Final {
			m.Settled++
		}
		if held[sql.ContractMonth{Contract: contract.ID, Month: month}] {
			m.Held++
		}
	}
	return m, err
}

// preview calculates as the job would on a day, and writes nothing.
func (r *run) preview(tx *sql.Tx, st stage, month billing.Month, day billing.Date, all []pending) (Outlook, error) {
	then := *r
	then.day, then.at = day, day.At(morningHour, 0)
	outlook := Outlook{Job: st.job, Date: day, Month: month}
	var holds []sql.Hold
	err := then.eachCalculated(tx, st, month, distinct(all, func(p pending) billing.ContractID { return p.contract }), func(outcomes []outcome) error {
		for _, o := range outcomes {
			if o.err != nil {
				holds = append(holds, o.hold(st.job, month, day))
			}
			if o.err != nil || len(o.docs) > 0 {
				outlook.Contracts++
			}
		}
		return nil
	})
	outlook.Holds = withCures(holds)
	return outlook, err
}
