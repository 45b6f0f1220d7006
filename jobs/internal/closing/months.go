package closing

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// MonthStatus says how far a month's close has come.
type MonthStatus struct {
	Month     billing.Month `json:"month"`
	Closed    bool          `json:"closed"`
	Contracts int           `json:"contracts"`
	Settled   int           `json:"settled"`
	Held      int           `json:"held"`
	Due       int           `json:"due"` // its day has come, and no run has taken it up
}

// CountMonths counts last month and any earlier one that is not closed. It needs no offers, and so leaves Due at 0.
func CountMonths(r *work.Run, tx *sql.Tx, contracts []billing.Contract) ([]MonthStatus, error) {
	edition, err := tx.Edition()
	if err != nil {
		return nil, err
	}
	months, last := []MonthStatus{}, r.Day.Month()-1
	for month := r.Settings.FirstMonth; month <= last; month++ {
		held, err := tx.Held(string(joblist.Settle), month)
		if err != nil {
			return nil, err
		}
		closed, err := tx.Closed(month, edition)
		if err != nil {
			return nil, err
		}
		if closed && len(held) == 0 && month != last {
			continue
		}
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

// CountMonth counts a month's contracts, and how many are settled and how many held.
func CountMonth(tx *sql.Tx, month billing.Month, contracts []billing.Contract, held map[billing.ContractID]bool) (MonthStatus, error) {
	standings, err := tx.Standings(month)
	m, days := MonthStatus{Month: month}, month.Days()
	for _, contract := range contracts {
		s := standings[contract.ID]
		if s.Final || s.Expected || s.Planned || s.Extra || contract.Supplied().Overlaps(days) {
			m.Contracts++
		}
		if s.Final {
			m.Settled++
		}
		if held[contract.ID] {
			m.Held++
		}
	}
	m.Closed = m.Settled == m.Contracts && m.Held == 0
	return m, err
}
