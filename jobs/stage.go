package jobs

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// stage is planning or settling. Both find what is pending, calculate it without writing, and conclude.
type stage struct {
	job     Job
	pending func(*run, *sql.Tx, billing.Month, []billing.Contract) ([]pending, error)
	load    func(*run, *sql.Tx, billing.Month, []billing.ContractID) (calculation, error)
	close   func(*sql.Tx, billing.Month, []outcome) error // may be nil
}

// pending is a contract whose month is still to do, from a day on.
type pending struct {
	contract billing.ContractID
	day      billing.Date
}

// bill does what is due in months. Holds of months before oldest are no longer the job's to cure.
func (r *run) bill(ctx context.Context, st stage, months []billing.Month, oldest billing.Month) error {
	var edition sql.Edition
	var contracts []billing.Contract
	open, err := read(ctx, r.store, func(tx *sql.Tx) (open []billing.Month, err error) {
		if edition, err = tx.Edition(); err != nil {
			return nil, err
		}
		if open, err = unclosed(tx, months, edition); err == nil && len(open) > 0 {
			contracts, err = chosenOutlines(tx, r.Contract)
		}
		return open, err
	})
	if err != nil {
		return err
	}
	waiting := map[sql.ContractMonth]bool{}
	for _, month := range open {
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
		err = r.inTransactions(ctx, due, billedAtOnce, func(tx *sql.Tx, ids []billing.ContractID) (done, error) {
			return r.billSome(tx, st, month, ids)
		})
		if err == nil && st.job == Settle && r.Contract == "" && len(due) == len(all) {
			err = r.store.Write(ctx, func(tx *sql.Tx) error { return r.closeIfSettled(tx, month, contracts, edition) })
		}
		if err != nil {
			return err
		}
	}
	return r.releaseStale(ctx, func(h sql.Hold) bool {
		return h.Month >= oldest && (!slices.Contains(months, h.Month) || waiting[sql.ContractMonth{Contract: h.Contract, Month: h.Month}])
	})
}

func (r *run) billSome(tx *sql.Tx, st stage, month billing.Month, ids []billing.ContractID) (all done, err error) {
	err = r.eachCalculated(tx, st, month, ids, func(outcomes []outcome) error {
		if st.close != nil {
			if err := st.close(tx, month, outcomes); err != nil {
				return err
			}
		}
		did, err := r.conclude(tx, month, outcomes)
		all.add(did)
		return err
	})
	return all, err
}

// eachCalculated gives use the outcomes of each batch in turn. Loading takes one core, so the others
// calculate a batch while the next is loaded.
func (r *run) eachCalculated(tx *sql.Tx, st stage, month billing.Month, ids []billing.ContractID, use func([]outcome) error) error {
	var loaded calculation
	for batch := range slices.Chunk(ids, batchSize) {
		finish := loaded.start()
		next, err := st.load(r, tx, month, batch)
		if outcomes := finish(); err == nil && len(outcomes) > 0 {
			err = use(outcomes)
		}
		if loaded = next; err != nil {
			return err
		}
	}
	return use(loaded.outcomes())
}

// unclosed leaves out the months that are known to need nothing, which keeps a run's work from growing with history.
func unclosed(tx *sql.Tx, months []billing.Month, edition sql.Edition) (open []billing.Month, err error) {
	for _, month := range months {
		closed, err := tx.Closed(month, edition)
		if err != nil {
			return nil, err
		}
		if !closed {
			open = append(open, month)
		}
	}
	return open, nil
}

// chosenOutlines is chosenContracts without the consumers' details, which choosing what is due does not need.
func chosenOutlines(tx *sql.Tx, id billing.ContractID) ([]billing.Contract, error) {
	if id == "" {
		return tx.ContractOutlines()
	}
	return chosenContracts(tx, id)
}
