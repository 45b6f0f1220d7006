package closing

import (
	"context"
	"runtime"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// stage is planning or settling. Both find what is pending, calculate it without writing, and conclude.
type stage struct {
	job     joblist.Job
	pending func(*work.Run, *sql.Tx, billing.Month, []billing.Contract) ([]pending, error)
	load    func(*Calculator, *sql.Tx, billing.Month, []billing.ContractID) (calculation, error)
	close   func(*work.Run, *sql.Tx, billing.Month, []issuing.Outcome) error
	// lacking quickly finds those of a batch of contracts that lack the job's main input.
	lacking func(*sql.Tx, billing.Month, []billing.ContractID) ([]billing.ContractID, error)
	// isQuiet picks the outcomes that are neither issued nor held. It may be nil.
	isQuiet func(issuing.Outcome) bool
	// seals is set while the outcomes are for issuing.
	seals bool
}

// pending is a contract whose month is still to do, from a day on.
type pending struct {
	contract billing.ContractID
	day      billing.Date
	corrects bool // its month is settled already
}

// headroom is held while many contracts are billed. Billing makes much garbage and keeps little, so without it the collector runs twice as often.
const headroom = 48 << 20

// bill does what is due in months. Holds of months before oldest are no longer the job's to cure.
func (calc *Calculator) bill(ctx context.Context, st stage, months []billing.Month, oldest billing.Month) error {
	var edition sql.Edition
	var contracts []billing.Contract
	open, err := work.Read(ctx, calc.run.Store, func(tx *sql.Tx) (open []billing.Month, err error) {
		if edition, err = tx.Edition(); err != nil {
			return nil, err
		}
		open, err = unclosed(tx, months, edition)
		if err == nil && len(open) > 0 {
			contracts, err = chosenOutlines(tx, calc.run.Contract)
		}
		return open, err
	})
	if err != nil {
		return err
	}
	if len(contracts) > work.BatchSize {
		defer runtime.KeepAlive(make([]byte, headroom))
	}
	waiting := map[sql.ContractMonth]bool{}
	for _, month := range open {
		all, err := work.Read(ctx, calc.run.Store, func(tx *sql.Tx) ([]pending, error) { return st.pending(calc.run, tx, month, contracts) })
		if err != nil {
			return err
		}
		var due []billing.ContractID
		for _, p := range all {
			waiting[sql.ContractMonth{Contract: p.contract, Month: month}] = true
			if calc.run.Covers(p.contract) && (p.day <= calc.run.Day || calc.run.Month != 0) {
				due = append(due, p.contract)
			}
		}
		err = calc.run.InTransactions(ctx, due, work.CommittedAtOnce, func(tx *sql.Tx, ids []billing.ContractID) (work.BatchResult, error) {
			return calc.billSome(tx, st, month, ids)
		})
		if err == nil && st.job == joblist.Settle && calc.run.Contract == "" && len(due) == len(all) {
			err = calc.run.Store.Write(ctx, func(tx *sql.Tx) error { return closeIfSettled(calc.run, tx, month, contracts, edition) })
		}
		if err != nil {
			return err
		}
	}
	return calc.run.ReleaseStale(ctx, func(h sql.Hold) bool {
		return h.Month >= oldest && (!slices.Contains(months, h.Month) || waiting[sql.ContractMonth{Contract: h.Contract, Month: h.Month}])
	})
}

func (calc *Calculator) billSome(tx *sql.Tx, st stage, month billing.Month, ids []billing.ContractID) (all work.BatchResult, err error) {
	if ids, err = calc.run.MayIssue(tx, month, ids); err != nil {
		return all, err
	}
	st.seals = true
	err = calc.eachCalculated(tx, st, month, ids, func(outcomes []issuing.Outcome) error {
		if st.isQuiet != nil {
			outcomes = slices.DeleteFunc(outcomes, st.isQuiet)
		}
		noteStaleTariffs(calc.run, outcomes)
		if err := issuing.HoldForReview(calc.run, tx, month, outcomes); err != nil {
			return err
		}
		if err := st.close(calc.run, tx, month, outcomes); err != nil {
			return err
		}
		did, err := issuing.IssueOrHold(calc.run, tx, month, outcomes)
		all.Add(did)
		return err
	})
	return all, err
}

// eachPending calculates those of contracts whose month is still to do, whether or not its day has come.
func (calc *Calculator) eachPending(tx *sql.Tx, st stage, month billing.Month, contracts []billing.Contract, use func([]issuing.Outcome) error) error {
	all, err := st.pending(calc.run, tx, month, contracts)
	if err != nil {
		return err
	}
	return calc.eachCalculated(tx, st, month, lists.Distinct(all, func(p pending) billing.ContractID { return p.contract }), use)
}

// eachCalculated gives use the outcomes of each batch in turn.
func (calc *Calculator) eachCalculated(tx *sql.Tx, st stage, month billing.Month, ids []billing.ContractID, use func([]issuing.Outcome) error) error {
	return pool.Overlapped(slices.Chunk(ids, work.BatchSize), func(batch []billing.ContractID) (pool.Batch, error) {
		loaded, err := st.load(calc, tx, month, batch)
		if st.seals {
			loaded.sealFor = calc.run
		}
		return loaded.batch(use), err
	})
}

func notHeld(outcomes []issuing.Outcome) (ids []billing.ContractID) {
	for _, o := range outcomes {
		if o.Err == nil {
			ids = append(ids, o.Contract)
		}
	}
	return ids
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

// chosenOutlines is work.ChosenContracts without the consumers' details, which choosing what is due does not need.
func chosenOutlines(tx *sql.Tx, id billing.ContractID) ([]billing.Contract, error) {
	if id == "" {
		return tx.ContractOutlines()
	}
	return work.ChosenContracts(tx, id)
}
