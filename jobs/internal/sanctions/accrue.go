package sanctions

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/accounts"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// penaltiesRun is the state of one penalties run.
type penaltiesRun struct {
	run     *work.Run
	month   billing.Month // whose invoice is due
	rules   string
	stopped map[billing.ContractID]billing.Date // for want of the NBU rate
	// terms are the offers with those kept for the debts so far, and waiting is as of the batch in hand.
	terms   billing.Offers
	waiting matching.WaitingMoney
}

// account is one contract in a batch.
type account struct {
	contract  billing.Contract
	before    sql.AccrualState
	movements []billing.Movement // after before.Checkpoint
	after     sql.AccrualState
	atClose   billing.Accrual // through the end of the month that is due
	now       billing.Ledger
	stopped   billing.Date
	toInvoice bool
}

// Accrue accrues sanctions through the day and issues the monthly invoices that are due.
// It reads only contracts with open debts or new facts, and each of those from its checkpoint.
func Accrue(ctx context.Context, r *work.Run) error {
	job := penaltiesRun{run: r, terms: r.Offers, month: r.Settings.Sanctions.MonthDue(r.Day), rules: accounts.AccrualRules(r.Env), stopped: map[billing.ContractID]billing.Date{}}
	if r.Month != 0 {
		job.month = r.Month
		if r.Month >= r.Day.Month() {
			return work.WrongCallf("%s is not over; its sanctions can be invoiced from %s", r.Month, r.Month.Last()+1)
		}
	}
	ids, err := work.Write(ctx, r.Store, func(tx *sql.Tx) ([]billing.ContractID, error) {
		if err := errors.Join(matching.RematchWaiting(r.Env, tx), tx.KeepEntryOffers(r.Offers), accounts.RecordPastReceipts(r.Env, tx)); err != nil {
			return nil, err
		}
		return tx.Accruing(job.rules)
	})
	if err != nil {
		return err
	}
	if err := r.InTransactions(ctx, slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !r.Covers(id) }), work.BatchSize, job.batch); err != nil {
		return err
	}
	if len(job.stopped) > 0 {
		r.Notef("the NBU rate is not known after %s, so the penalty of %s stops there; it catches up once the rate is fetched (`rakhunok run rates`) or imported",
			slices.Min(slices.Collect(maps.Values(job.stopped))), work.Count(len(job.stopped), "contract"))
	}
	return r.ReleaseStale(ctx, func(h sql.Hold) bool { return h.Month >= job.month })
}

func (job *penaltiesRun) batch(tx *sql.Tx, ids []billing.ContractID) (work.BatchResult, error) {
	ids, err := job.run.MayIssue(tx, job.month, ids)
	if err != nil {
		return work.BatchResult{}, err
	}
	batch, err := job.load(tx, ids)
	if err != nil {
		return work.BatchResult{}, err
	}
	all, err := job.run.Cache.Rates(tx)
	if err != nil {
		return work.BatchResult{}, err
	}
	rates := all.SanctionRates()
	if job.waiting, err = matching.LoadWaitingMoney(tx, job.run.Day); err != nil {
		return work.BatchResult{}, err
	}
	errs := pool.Each(len(batch), func(i int) error { return job.accrue(&batch[i], rates) })
	outcomes := make([]issuing.Outcome, len(batch))
	var states []sql.AccrualState
	var growths []work.Growth
	var billed []account
	for i, acc := range batch {
		outcomes[i] = (issuing.Outcome{Contract: acc.contract.ID, Err: errs[i]})
		if acc.after.Date == 0 {
			continue
		}
		if acc.stopped != 0 {
			job.stopped[acc.contract.ID] = acc.stopped
		}
		if acc.toInvoice {
			billed = append(billed, acc)
		}
		if acc.after.Date < acc.before.Date && acc.before.Date <= job.run.Today() {
			continue // a rerun of an earlier day must not wind the record back
		}
		states = append(states, acc.after)
		if growth := acc.after.Accrued.Minus(acc.before.Accrued); !growth.IsZero() {
			growths = append(growths, work.Growth{Contract: acc.contract.ID, Growth: growth, Total: acc.after.Accrued})
		}
	}
	if err := tx.SaveAccrualStates(states, job.rules); err != nil {
		return work.BatchResult{}, err
	}
	invoices, err := job.invoices(tx, billed, rates)
	if err != nil {
		return work.BatchResult{}, err
	}
	for i := range outcomes {
		outcomes[i].Docs = invoices[outcomes[i].Contract]
	}
	if err := issuing.HoldForReview(job.run, tx, job.month, outcomes); err != nil {
		return work.BatchResult{}, err
	}
	did, err := issuing.IssueOrHold(job.run, tx, job.month, outcomes)
	did.Accruals = growths
	return did, err
}

// load reads each contract's movements from its checkpoint on, or from the start when it has none to use.
func (job *penaltiesRun) load(tx *sql.Tx, ids []billing.ContractID) ([]account, error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, err
	}
	states, movements, err := accounts.Checkpoints(tx, ids, job.rules, job.run.Day, job.month.Last())
	if err != nil {
		return nil, err
	}
	batch := make([]account, len(contracts))
	for i, contract := range contracts {
		batch[i] = account{contract: contract, before: states[contract.ID], movements: movements[contract.ID]}
	}
	job.terms, err = tx.WithKeptOffers(job.terms, accounts.KeptTerms(states, movements))
	return batch, err
}

// accrue moves the checkpoint to the end of the month that is due, and accrues from there through the day.
func (job *penaltiesRun) accrue(acc *account, rates billing.SanctionRates) error {
	closed := acc.before.Checkpoint.Advanced(acc.movements, job.month.Last(), job.run.Day)
	atClose, err := closed.Accrue(acc.contract, job.terms, rates)
	if err != nil {
		return err
	}
	closed = closed.Fold(atClose)
	generalOwed := acc.before.GeneralOwed.Add(closed.General.Owed())
	closed.General = billing.Book{} // nothing accrues there, and its unpaid invoices would pile up in the checkpoint
	now := closed.Advanced(acc.movements, job.run.Day, job.run.Day)
	accrual, err := now.Accrue(acc.contract, job.terms, rates)
	if err != nil {
		return err
	}
	balance, policy := now.Balance(acc.contract.ID, accrual), job.run.Settings.Sanctions
	acc.atClose, acc.now, acc.stopped = atClose, now, accrual.PenaltyThrough
	acc.after = sql.AccrualState{Contract: acc.contract.ID, Date: job.run.Day, Accrued: balance.Accrued, Excess: balance.Excess.Sum(), Checkpoint: closed, GeneralOwed: generalOwed}
	voidedLater := slices.ContainsFunc(acc.movements, func(m billing.Movement) bool { return m.Voided > job.run.Day })
	if voidedLater {
		acc.after.Checkpoint = billing.Ledger{}
	}
	acc.after.Resting = !voidedLater && len(now.Fold(accrual).Energy.Debts) == 0 && !policy.Reaches(billing.NewClaim(accrual, job.run.Day, now)) &&
		!slices.ContainsFunc(acc.movements, func(m billing.Movement) bool { return m.Date > job.run.Day })

	invoicedLater := slices.ContainsFunc(acc.movements, func(m billing.Movement) bool {
		return m.Kind == billing.MovementKind(billing.Sanctions) && m.Date > job.run.Day
	})
	switch {
	case now.InvoicedMonth >= job.month || invoicedLater:
	case atClose.PenaltyThrough != 0:
		return &billing.Hold{Cause: billing.NeedsRate, Reason: fmt.Sprintf(
			"the NBU rate (nbu_rate) is not known after %s, and the sanctions invoice counts through %s", atClose.PenaltyThrough, job.month.Last())}
	case policy.Reaches(billing.NewClaim(atClose, job.month.Last(), now)):
		hold := job.holdOn(acc.contract)
		acc.toInvoice = hold == nil
		return hold
	}
	return nil
}

// holdOn returns what keeps a sanctions invoice that is due from a contract, or nil.
func (job *penaltiesRun) holdOn(contract billing.Contract) error {
	if reason := job.waiting.ReasonFor(contract); reason != "" {
		return &billing.Hold{Cause: billing.NeedsAssignment, Reason: "a sanctions invoice is due, but " + reason}
	}
	return companies.Hold(contract)
}

func issuerFor(r *work.Run, contract billing.Contract, month billing.Month) billing.Issuer {
	offer := r.Offers[contract.TermsIn(month).Offer]
	return billing.Issuer{
		Supplier: r.Settings.Supplier, Contract: contract, IssuedAt: r.At, Calendar: r.Settings.Calendar, Billing: r.Settings.Sanctions,
		FromReceipt: offer != nil && offer.SanctionsRunFromReceipt(),
	}
}
