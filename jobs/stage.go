package jobs

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// stage is planning or settling. Both find what is pending, calculate it without writing, and conclude.
type stage struct {
	job       Job
	pending   func(*run, *sql.Tx, billing.Month, []billing.Contract) ([]pending, error)
	calculate func(*run, *sql.Tx, billing.Month, []billing.ContractID) ([]outcome, error)
	close     func(*sql.Tx, billing.Month, []outcome) error // may be nil
}

// pending is a contract whose month is still to do, from a day on.
type pending struct {
	contract billing.ContractID
	day      billing.Date
}

// bill does what is due in months. Holds of months before oldest are no longer the job's to cure.
func (r *run) bill(ctx context.Context, st stage, months []billing.Month, oldest billing.Month) error {
	contracts, err := read(ctx, r.store, func(tx *sql.Tx) ([]billing.Contract, error) { return chosenOutlines(tx, r.Contract) })
	if err != nil {
		return err
	}
	waiting := map[sql.ContractMonth]bool{}
	for _, month := range months {
		all, err := read(ctx, r.store, func(tx *sql.Tx) ([]pending, error) { return st.pending(r, tx, month, contracts) })
		if err != nil {
			return err
		}
		var due []billing.ContractID
		for _, p := range all {
			waiting[sql.ContractMonth{Contract: p.contract, Month: month}] = true
			if p.day <= r.day || r.Month != 0 {
				due = append(due, p.contract)
			}
		}
		err = r.inBatches(ctx, due, func(tx *sql.Tx, ids []billing.ContractID) (done, error) {
			outcomes, err := st.calculate(r, tx, month, ids)
			if err == nil && st.close != nil {
				err = st.close(tx, month, outcomes)
			}
			if err != nil {
				return done{}, err
			}
			return r.conclude(tx, month, outcomes)
		})
		if err != nil {
			return err
		}
	}
	return r.releaseStale(ctx, func(h sql.Hold) bool {
		return h.Month >= oldest && (!slices.Contains(months, h.Month) || waiting[sql.ContractMonth{Contract: h.Contract, Month: h.Month}])
	})
}

// chosenOutlines is chosenContracts without the consumers' details, which choosing what is due does not need.
func chosenOutlines(tx *sql.Tx, id billing.ContractID) ([]billing.Contract, error) {
	if id == "" {
		return tx.ContractOutlines()
	}
	return chosenContracts(tx, id)
}
