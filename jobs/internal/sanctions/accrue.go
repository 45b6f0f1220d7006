package sanctions

import (
	"context"
	"errors"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// penaltiesRun is the state of one penalties run.
type penaltiesRun struct {
	run     *work.Run
	month   billing.Month // whose invoice is due
	rules   string
	stopped map[billing.ContractID]billing.Date // for want of the NBU rate
	// terms are the offers with those kept for the debts so far, and waiting is as of the transaction in hand.
	terms   billing.Offers
	waiting matching.WaitingMoney
}

// account is one contract in a batch.
type account struct {
	contract billing.Contract
	before   receivables.History
	after    sql.AccrualState
	atClose  billing.Accrual // through the end of the month that is due
	stopped  billing.Date
	// toInvoice are the companies whose invoice is due, as they stand on the run's day.
	toInvoice []billing.Share
}

// Accrue accrues sanctions through the day and issues the monthly invoices that are due.
// It reads only contracts with open debts or new facts, and each of those from its checkpoint.
func Accrue(ctx context.Context, r *work.Run) error {
	job := penaltiesRun{run: r, terms: r.Offers, month: r.Settings.Sanctions.MonthDue(r.Day), rules: receivables.AccrualRules(r.Env), stopped: map[billing.ContractID]billing.Date{}}
	if r.Month != 0 {
		job.month = r.Month
		if r.Month >= r.Day.Month() {
			return work.WrongCallf("%s is not over; its sanctions can be invoiced from %s", r.Month, r.Month.Last()+1)
		}
	}
	ids, err := work.Write(ctx, r.Store, func(tx *sql.Tx) ([]billing.ContractID, error) {
		if err := errors.Join(matching.RematchWaiting(r.Env, tx), tx.KeepEntryOffers(r.Offers), receivables.RecordPastReceipts(r.Env, tx)); err != nil {
			return nil, err
		}
		return tx.Accruing(job.rules)
	})
	if err != nil {
		return err
	}
	if err := r.InTransactions(ctx, slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !r.Covers(id) }), work.CommittedAtOnce, job.accrueSome); err != nil {
		return err
	}
	if len(job.stopped) > 0 {
		r.Notef("the NBU rate is not known after %s, so the penalty of %s stops there; it catches up once the rate is fetched (`rakhunok run rates`) or imported",
			slices.Min(slices.Collect(maps.Values(job.stopped))), message.Count(len(job.stopped), "contract"))
	}
	return r.ReleaseStale(ctx, func(h sql.Hold) bool { return h.Month >= job.month })
}

func (job *penaltiesRun) accrueSome(tx *sql.Tx, ids []billing.ContractID) (did work.BatchResult, err error) {
	if ids, err = job.run.MayIssue(tx, job.month, ids); err != nil {
		return did, err
	}
	all, err := job.run.Cache.Rates(tx)
	if err != nil {
		return did, err
	}
	rates := all.SanctionRates()
	if job.waiting, err = matching.LoadWaitingMoney(tx, job.run.Day); err != nil {
		return did, err
	}
	var accrued accruedSoFar
	err = pool.Overlapped(slices.Chunk(ids, work.BatchSize), func(ids []billing.ContractID) (pool.Batch, error) {
		batch, err := job.load(tx, ids)
		terms := job.terms // the next load changes them
		return pool.Batch{
			Count: len(batch),
			Do:    func(i int) error { return job.accrue(&batch[i], terms, rates) },
			Use:   func(errs []error) error { return job.store(tx, batch, errs, &accrued) },
		}, err
	})
	if err != nil {
		return did, err
	}
	// Issuing may move a payment off any contract and wake it, so no state may be stored after that.
	return job.issue(tx, accrued, rates)
}

// accruedSoFar is what a transaction's batches have come to.
type accruedSoFar struct {
	outcomes []issuing.Outcome
	billed   []account
	growths  []work.Growth
}

func (job *penaltiesRun) store(tx *sql.Tx, batch []account, errs []error, accrued *accruedSoFar) error {
	var states []sql.AccrualState
	for i, acc := range batch {
		accrued.outcomes = append(accrued.outcomes, issuing.Outcome{Contract: acc.contract.ID, Err: errs[i]})
		if acc.after.Date == 0 {
			continue
		}
		if acc.stopped != 0 {
			job.stopped[acc.contract.ID] = acc.stopped
		}
		if len(acc.toInvoice) > 0 {
			accrued.billed = append(accrued.billed, acc)
		}
		if acc.after.Date < acc.before.Date && acc.before.Date <= job.run.Today() {
			continue // a rerun of an earlier day must not wind the record back
		}
		states = append(states, acc.after)
		if growth := acc.after.Accrued.Minus(acc.before.Accrued); !growth.IsZero() {
			accrued.growths = append(accrued.growths, work.Growth{Contract: acc.contract.ID, Growth: growth, Total: acc.after.Accrued})
		}
	}
	return tx.SaveAccrualStates(states, job.rules)
}

func (job *penaltiesRun) issue(tx *sql.Tx, accrued accruedSoFar, rates billing.SanctionRates) (work.BatchResult, error) {
	did := work.BatchResult{Accruals: accrued.growths}
	billed := lists.GroupBy(accrued.billed, account.id)
	for outcomes := range slices.Chunk(accrued.outcomes, work.BatchSize) {
		var batch []account
		for _, o := range outcomes {
			batch = append(batch, billed[o.Contract]...)
		}
		invoices, err := job.invoices(tx, batch, rates)
		if err != nil {
			return did, err
		}
		for i := range outcomes {
			outcomes[i].Docs = invoices[outcomes[i].Contract]
		}
		if err := issuing.HoldForReview(job.run, tx, job.month, outcomes); err != nil {
			return did, err
		}
		more, err := issuing.IssueOrHold(job.run, tx, job.month, outcomes)
		if did.Add(more); err != nil {
			return did, err
		}
	}
	return did, nil
}

// load reads each contract's movements from its checkpoint on, or from the start when it has none to use.
func (job *penaltiesRun) load(tx *sql.Tx, ids []billing.ContractID) ([]account, error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, err
	}
	histories, err := receivables.Histories(tx, contracts, receivables.Resuming{Rules: job.rules, Day: job.run.Day, Latest: job.month.Last()})
	if err != nil {
		return nil, err
	}
	batch := make([]account, len(contracts))
	for i, contract := range contracts {
		batch[i] = account{contract: contract, before: histories[i]}
	}
	job.terms, err = tx.WithKeptOffers(job.terms, receivables.KeptTerms(histories))
	return batch, err
}

// accrue moves the checkpoint to the end of the month that is due, and accrues from there through the day.
func (job *penaltiesRun) accrue(acc *account, terms billing.Offers, rates billing.SanctionRates) error {
	day, movements, codes := job.run.Day, acc.before.Movements, acc.before.Owners.Codes()
	closed := acc.before.Checkpoint.Advanced(movements, job.month.Last(), day)
	atClose, err := closed.Accrue(acc.contract, terms, rates)
	if err != nil {
		return err
	}
	acc.after = sql.AccrualState{Contract: acc.contract.ID}
	learnsLater := slices.ContainsFunc(movements, func(m billing.Movement) bool { return m.Voided > day || len(m.Replaced) > 0 && m.Date > day })
	reopens := slices.ContainsFunc(movements, func(m billing.Movement) bool { return m.Reopens && m.Date > job.month.Last() })
	if len(codes) == 0 && !reopens {
		closed = closed.Fold(atClose)
		acc.after.GeneralOwed, closed.General = acc.before.GeneralOwed.Add(closed.General.Owed()), billing.Book{}
		if !learnsLater {
			acc.after.Checkpoint = closed
		}
	}
	now := closed.Advanced(movements, day, day)
	accrual, err := now.Accrue(acc.contract, terms, rates)
	if err != nil {
		return err
	}
	shares, err := now.Shares(accrual, codes, func(through billing.Date) (billing.Accrual, error) {
		return billing.Ledger{}.Advanced(movements, through, day).Accrue(acc.contract, terms, rates)
	})
	if err != nil {
		return err
	}
	balance := now.BalanceOf(acc.contract.ID, accrual, shares)
	acc.atClose, acc.stopped = atClose, accrual.PenaltyThrough
	acc.after.Date, acc.after.Accrued, acc.after.Excess = day, balance.Accrued, balance.Excess.Sum()
	isWorthInvoicing := func(s billing.Share) bool {
		return job.run.Settings.Sanctions.Reaches(billing.NewClaim(s.Accrual, day, s.Ledger))
	}
	acc.after.Resting = !learnsLater && len(now.Fold(accrual).Energy.Debts) == 0 && !slices.ContainsFunc(shares, isWorthInvoicing) &&
		!slices.ContainsFunc(movements, func(m billing.Movement) bool { return m.Date > day })
	return job.chooseInvoices(acc, shares)
}

// chooseInvoices finds the companies whose invoice is due, or what holds the contract.
func (job *penaltiesRun) chooseInvoices(acc *account, shares []billing.Share) error {
	if slices.ContainsFunc(acc.before.Movements, func(m billing.Movement) bool {
		return m.Kind == billing.MovementKind(billing.Sanctions) && m.Date > job.run.Day
	}) {
		return nil
	}
	var due []billing.Share
	for _, share := range shares {
		switch {
		case share.Ledger.InvoicedMonth >= job.month, !job.run.Settings.Sanctions.IsMonthly(acc.contract), share.Ledger.HasSetAside():
		case acc.atClose.PenaltyThrough != 0:
			return job.lacksRate(acc.atClose)
		case job.reaches(acc.atClose, share):
			if hold := job.holdOn(acc.contract, share.Company); hold != nil {
				return hold
			}
			due = append(due, share)
		}
	}
	acc.toInvoice = due
	return nil
}

func (job *penaltiesRun) reaches(atClose billing.Accrual, share billing.Share) bool {
	return job.run.Settings.Sanctions.Reaches(billing.NewClaim(atClose.Of(share.Company), job.month.Last(), share.Ledger))
}

// lacksRate returns the hold for a penalty that stops short of the month's end, or nil.
func (job *penaltiesRun) lacksRate(atClose billing.Accrual) error {
	known := atClose.PenaltyThrough
	if known == 0 {
		return nil
	}
	reason := message.New("the NBU rate (nbu_rate) is not known after %s, and the sanctions invoice counts through %s", known, job.month.Last())
	return billing.NewHold(billing.NeedsRate, reason,
		billing.Remedy{Action: billing.FetchRates}, billing.Remedy{Action: billing.EnterRate, Rate: billing.NBURate, From: known + 1, To: job.month.Last()})
}

// holdOn returns what keeps a sanctions invoice that is due from one of a contract's companies, or nil.
func (job *penaltiesRun) holdOn(contract billing.Contract, company billing.TaxCode) error {
	if reason := job.waiting.ReasonFor(contract); !reason.IsZero() {
		return billing.NewHold(billing.NeedsAssignment, message.New("a sanctions invoice is due, but %s", reason))
	}
	if company != contract.Consumer.Code {
		return nil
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
