package jobs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Growth is a contract's accrual: how it moved since the last run, and where it stands.
// It is negative when a late payment or a revised rate has put the accrual right.
type Growth struct {
	Contract billing.ContractID `json:"contract"`
	Growth   billing.Accrued    `json:"growth"`
	Total    billing.Accrued    `json:"total"`
}

// accruer is the state of one penalties run.
type accruer struct {
	*run
	month   billing.Month // whose invoice is due
	rules   string
	stopped map[billing.ContractID]billing.Date // for want of the NBU rate
	// terms are the offers with those kept for the debts so far, and waiting is as of the batch in hand.
	terms   billing.Offers
	waiting waitingMoney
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

// penalties accrues sanctions through the day and issues the monthly invoices that are due.
// It reads only contracts with open debts or new facts, and each of those from its checkpoint.
func (r *run) penalties(ctx context.Context) error {
	a := accruer{run: r, terms: r.offers, month: r.settings.Sanctions.MonthDue(r.day), rules: r.accrualRules(), stopped: map[billing.ContractID]billing.Date{}}
	if r.Month != 0 {
		if a.month = r.Month; r.Month >= r.day.Month() {
			return wrongCallf("%s is not over; its sanctions can be invoiced from %s", r.Month, r.Month.Last()+1)
		}
	}
	ids, err := write(ctx, r.store, func(tx *sql.Tx) ([]billing.ContractID, error) {
		if err := errors.Join(r.rematchWaiting(tx), tx.KeepEntryOffers(r.offers)); err != nil {
			return nil, err
		}
		return tx.Accruing(a.rules)
	})
	if err != nil {
		return err
	}
	if err := r.inTransactions(ctx, slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !r.covers(id) }), batchSize, a.batch); err != nil {
		return err
	}
	if len(a.stopped) > 0 {
		r.notef("the NBU rate is not known after %s, so the penalty of %s stops there; it catches up once the rate is fetched (`rakhunok run rates`) or imported",
			slices.Min(slices.Collect(maps.Values(a.stopped))), Count(len(a.stopped), "contract"))
	}
	return r.releaseStale(ctx, func(h sql.Hold) bool { return h.Month >= a.month })
}

// accrualRules is all that a stored accrual depends on beside the database.
func (s *Service) accrualRules() string {
	offers, _ := s.offers() // the caller has loaded them
	var rules strings.Builder
	rules.WriteString("debts name their kept terms\n") // a checkpoint of format 5 lacks them
	for _, name := range slices.Sorted(maps.Keys(offers)) {
		fmt.Fprintln(&rules, name, offers[name].Text())
	}
	return rules.String() + s.settings.Sanctions.Minimum.String()
}

func (a *accruer) batch(tx *sql.Tx, ids []billing.ContractID) (done, error) {
	accounts, err := a.load(tx, ids)
	if err != nil {
		return done{}, err
	}
	all, err := a.memo.currentRates(tx)
	if err != nil {
		return done{}, err
	}
	rates := all.SanctionRates()
	if a.waiting, err = loadWaitingMoney(tx, a.day); err != nil {
		return done{}, err
	}
	errs := inParallel(len(accounts), func(i int) error { return a.accrue(&accounts[i], rates) })
	outcomes := make([]outcome, len(accounts))
	var states []sql.AccrualState
	var growths []Growth
	var billed []account
	for i, acc := range accounts {
		if outcomes[i] = (outcome{contract: acc.contract.ID, err: errs[i]}); acc.after.Date == 0 {
			continue
		}
		if acc.stopped != 0 {
			a.stopped[acc.contract.ID] = acc.stopped
		}
		if acc.toInvoice {
			billed = append(billed, acc)
		}
		if acc.after.Date < acc.before.Date {
			continue // a rerun of an earlier day must not wind the record back
		}
		states = append(states, acc.after)
		if growth := acc.after.Accrued.Minus(acc.before.Accrued); !growth.IsZero() {
			growths = append(growths, Growth{Contract: acc.contract.ID, Growth: growth, Total: acc.after.Accrued})
		}
	}
	if err := tx.SaveAccrualStates(states, a.rules); err != nil {
		return done{}, err
	}
	invoices, err := a.invoices(tx, billed, rates)
	if err != nil {
		return done{}, err
	}
	for i := range outcomes {
		outcomes[i].docs = invoices[outcomes[i].contract]
	}
	did, err := a.conclude(tx, a.month, outcomes)
	did.accruals = growths
	return did, err
}

// load reads each contract's movements from its checkpoint on, or from the start when it has none to use.
func (a *accruer) load(tx *sql.Tx, ids []billing.ContractID) ([]account, error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, err
	}
	states, err := tx.AccrualStates(ids, a.rules)
	if err != nil {
		return nil, err
	}
	for id, state := range states {
		if state.Date > a.day || state.Checkpoint.Through > a.month.Last() {
			state.Checkpoint = billing.Ledger{}
			states[id] = state
		}
	}
	movements := map[billing.ContractID][]billing.Movement{}
	for after, group := range groupBy(ids, func(id billing.ContractID) billing.Date { return states[id].Checkpoint.Through }) {
		some, err := tx.Movements(group, after)
		if err != nil {
			return nil, err
		}
		maps.Copy(movements, some)
	}
	accounts := make([]account, len(contracts))
	var terms []billing.OfferName
	for i, contract := range contracts {
		accounts[i] = account{contract: contract, before: states[contract.ID], movements: movements[contract.ID]}
		terms = appendTerms(terms, movements[contract.ID])
		for _, debt := range states[contract.ID].Checkpoint.Energy.Debts {
			terms = append(terms, debt.Terms)
		}
	}
	a.terms, err = tx.WithKeptOffers(a.terms, terms)
	return accounts, err
}

// accrue moves the checkpoint to the end of the month that is due, and accrues from there through the day.
func (a *accruer) accrue(acc *account, rates billing.SanctionRates) error {
	closed := acc.before.Checkpoint.Advanced(acc.movements, a.month.Last(), a.day)
	atClose, err := closed.Accrue(acc.contract, a.terms, rates)
	if err != nil {
		return err
	}
	closed = closed.Fold(atClose)
	closed.General = billing.Book{} // nothing accrues there, and its unpaid invoices would pile up in the checkpoint
	now := closed.Advanced(acc.movements, a.day, a.day)
	accrual, err := now.Accrue(acc.contract, a.terms, rates)
	if err != nil {
		return err
	}
	balance, policy := now.Balance(acc.contract.ID, accrual), a.settings.Sanctions
	acc.atClose, acc.now, acc.stopped = atClose, now, accrual.PenaltyThrough
	acc.after = sql.AccrualState{Contract: acc.contract.ID, Date: a.day, Accrued: balance.Accrued, Excess: balance.Excess.Sum(), Checkpoint: closed}
	voidedLater := slices.ContainsFunc(acc.movements, func(m billing.Movement) bool { return m.Voided > a.day })
	if voidedLater {
		acc.after.Checkpoint = billing.Ledger{}
	}
	acc.after.Resting = !voidedLater && len(now.Fold(accrual).Energy.Debts) == 0 && !policy.Reaches(billing.NewClaim(accrual, a.day, now)) &&
		!slices.ContainsFunc(acc.movements, func(m billing.Movement) bool { return m.Date > a.day })

	invoicedLater := slices.ContainsFunc(acc.movements, func(m billing.Movement) bool {
		return m.Kind == billing.MovementKind(billing.Sanctions) && m.Date > a.day
	})
	switch {
	case now.InvoicedMonth >= a.month || invoicedLater:
	case atClose.PenaltyThrough != 0:
		return &billing.Hold{Cause: billing.NeedsRate, Reason: fmt.Sprintf(
			"the NBU rate (nbu_rate) is not known after %s, and the sanctions invoice counts through %s", atClose.PenaltyThrough, a.month.Last())}
	case policy.Reaches(billing.NewClaim(atClose, a.month.Last(), now)):
		hold := a.holdOn(acc.contract)
		acc.toInvoice = hold == nil
		return hold
	}
	return nil
}

// holdOn returns what keeps a sanctions invoice that is due from a contract, or nil.
func (a *accruer) holdOn(contract billing.Contract) error {
	if reason := a.waiting.reasonFor(contract); reason != "" {
		return &billing.Hold{Cause: billing.NeedsAssignment, Reason: "a sanctions invoice is due, but " + reason}
	}
	return companyHold(contract)
}

func (r *run) issuer(contract billing.Contract) billing.Issuer {
	return billing.Issuer{Supplier: r.settings.Supplier, Contract: contract, IssuedAt: r.at, Calendar: r.settings.Calendar, Billing: r.settings.Sanctions}
}

func sanctionRates(tx *sql.Tx) (billing.SanctionRates, error) {
	rates, err := tx.Rates()
	return rates.SanctionRates(), err
}
