package accounts

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// AccrualRules is all that a stored accrual depends on beside the database.
func AccrualRules(env *work.Env) string {
	offers, _ := env.LoadOffers() // broken offers match no stored rules, and so void every checkpoint
	var rules strings.Builder
	rules.WriteString("with the general account's balance\n") // a checkpoint from before format 14 lacks it
	for _, name := range slices.Sorted(maps.Keys(offers)) {
		fmt.Fprintln(&rules, name, offers[name].Text())
	}
	return rules.String() + env.Settings.Sanctions.Minimum.String()
}

// States are the daily job's, by contract.
type States = map[billing.ContractID]sql.AccrualState

// Movements are by contract.
type Movements = map[billing.ContractID][]billing.Movement

// Checkpoints returns the daily job's states, and the movements after each one's checkpoint. A checkpoint that was
// made after day, or reaches beyond latest, is left out, and that contract gets its whole history.
func Checkpoints(tx *sql.Tx, ids []billing.ContractID, rules string, day, latest billing.Date) (States, Movements, error) {
	all, err := tx.AccrualStates(ids, rules)
	if err != nil {
		return nil, nil, err
	}
	for id, state := range all {
		if state.Date > day || state.Checkpoint.Through > latest {
			state.Checkpoint, state.GeneralOwed = billing.Ledger{}, billing.Money{}
			all[id] = state
		}
	}
	since := Movements{}
	for after, group := range lists.GroupBy(ids, func(id billing.ContractID) billing.Date { return all[id].Checkpoint.Through }) {
		some, err := tx.Movements(group, after)
		if err != nil {
			return nil, nil, err
		}
		maps.Copy(since, some)
	}
	return all, since, nil
}

// EachBalance gives the same balances as EachPosition, from the daily job's checkpoints where those stand.
func EachBalance(env *work.Env, tx *sql.Tx, contracts []billing.Contract, day billing.Date, visit func(billing.Balance)) error {
	offers, offersErr := env.LoadOffers()
	rates, ratesErr := SanctionRates(tx)
	if err := cmp.Or(offersErr, ratesErr); err != nil {
		return err
	}
	for batch := range slices.Chunk(contracts, work.BatchSize) {
		before, since, err := Checkpoints(tx, work.IDsOf(batch), AccrualRules(env), day, day)
		if err != nil {
			return err
		}
		if offers, err = tx.WithKeptOffers(offers, KeptTerms(before, since)); err != nil {
			return err
		}
		balances := make([]billing.Balance, len(batch))
		faults := pool.Each(len(batch), func(i int) error {
			contract := batch[i]
			ledger := before[contract.ID].Checkpoint.Advanced(since[contract.ID], day, day)
			accrual, err := ledger.Accrue(contract, offers, rates)
			balances[i] = ledger.Balance(contract.ID, accrual)
			balances[i].SanctionsDue = balances[i].SanctionsDue.Add(before[contract.ID].GeneralOwed)
			return err
		})
		for i, balance := range balances {
			if faults[i] != nil {
				return lacksOffer(balance.Contract, faults[i])
			}
			visit(balance)
		}
	}
	return nil
}

// KeptTerms returns the kept offers that the checkpoints' debts and the movements name.
func KeptTerms(before States, since Movements) (terms []billing.OfferName) {
	for _, own := range since {
		terms = AppendTerms(terms, own)
	}
	for _, state := range before {
		for _, debt := range state.Checkpoint.Energy.Debts {
			if !slices.Contains(terms, debt.Terms) {
				terms = append(terms, debt.Terms)
			}
		}
	}
	return terms
}

// LedgersOn returns the contracts' ledgers at the end of a day. A ledger may lack debts that are paid.
func LedgersOn(env *work.Env, tx *sql.Tx, ids []billing.ContractID, day billing.Date) (map[billing.ContractID]billing.Ledger, error) {
	before, since, err := Checkpoints(tx, ids, AccrualRules(env), day, day)
	if err != nil {
		return nil, err
	}
	// A checkpoint has no list of unpaid sanctions invoices, so that account alone is replayed for those who have any.
	general, err := tx.GeneralMovements(slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool { return before[id].GeneralOwed.Sign() <= 0 }))
	ledgers := make(map[billing.ContractID]billing.Ledger, len(ids))
	for _, id := range ids {
		start := before[id].Checkpoint
		if owed := before[id].GeneralOwed; owed.Sign() > 0 {
			start.General = billing.Ledger{}.Advanced(general[id], start.Through, day).General
		} else {
			start.General.Credit = owed.Neg()
		}
		ledgers[id] = start.Advanced(since[id], day, day)
	}
	return ledgers, err
}
