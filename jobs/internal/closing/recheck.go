package closing

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

// Recheck works out again the contracts of some holds of one job and month, and writes nothing.
// It returns what would hold each contract now, without those that nothing would.
// Only planning and settling can be worked out so: for any other holds, checked is false.
func (calc *Calculator) Recheck(tx *sql.Tx, holds []sql.Hold) (now map[billing.ContractID]sql.Hold, checked bool, err error) {
	if len(holds) == 0 {
		return nil, false, nil
	}
	job, month := joblist.Job(holds[0].Job), holds[0].Month
	st := settling()
	if job == joblist.Invoice && month >= calc.run.Day.Month() {
		st = planning()
	}
	if st.job != job {
		return nil, false, nil
	}
	contracts, err := tx.Contracts(lists.Distinct(holds, func(h sql.Hold) billing.ContractID { return h.Contract })...)
	if err != nil {
		return nil, false, err
	}
	now = map[billing.ContractID]sql.Hold{}
	err = calc.eachPending(tx, st, month, contracts, func(outcomes []issuing.Outcome) error {
		for _, o := range outcomes {
			if o.Err != nil {
				now[o.Contract] = o.Hold(job, month, calc.run.Day)
			}
		}
		return nil
	})
	return now, true, err
}
