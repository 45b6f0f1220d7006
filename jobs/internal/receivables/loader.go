package receivables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Depth is how much of a ledger its reader needs.
type Depth int

// The depths may be added up.
const (
	// OpenItems starts from the daily job's checkpoint where that stands. Only the position's items and credit are whole.
	OpenItems Depth = 0
	// Sanctioned adds the sanctions, and so the balance. It needs each debt's offer.
	Sanctioned Depth = 1
	// Cleared replays from the facts alone, with every movement, paid debt and clearing.
	Cleared      Depth = 2
	WholeHistory       = Sanctioned + Cleared
)

// Each is the one loader of ledgers. It gives visit each contract's position at the end of a day.
func Each(env *work.Env, tx *sql.Tx, contracts []billing.Contract, day billing.Date, depth Depth, visit func(Position)) error {
	offers, offersErr := env.LoadOffers()
	rates, err := tx.SanctionRates()
	if err != nil || offersErr != nil && depth&Sanctioned != 0 { // a broken offer stops no letter
		return cmp.Or(err, offersErr)
	}
	basis := basis{offers: offers, rates: rates, least: env.Settings.Sanctions.Least}
	for batch := range slices.Chunk(contracts, work.BatchSize) {
		from := Resuming{Rules: AccrualRules(env), Day: day, Latest: day}
		if depth&Cleared != 0 {
			from = Resuming{}
		}
		histories, err := Histories(tx, batch, from)
		if err == nil {
			err = AddGeneral(tx, histories, day)
		}
		if err == nil {
			basis.offers, err = tx.WithKeptOffers(basis.offers, KeptTerms(histories))
		}
		if err != nil {
			return err
		}
		positions := make([]Position, len(batch))
		faults := pool.Each(len(batch), func(i int) (err error) {
			positions[i], err = basis.position(histories[i], day, depth)
			return err
		})
		for i, p := range positions {
			if faults[i] != nil {
				return message.Errorf("the sanctions of contract %s follow its offer: %w", batch[i].ID, faults[i])
			}
			visit(p)
		}
	}
	return nil
}

// Load is Each for contracts that are known by their IDs, into a map.
func Load(env *work.Env, tx *sql.Tx, ids []billing.ContractID, day billing.Date, depth Depth) (map[billing.ContractID]Position, error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, err
	}
	positions := make(map[billing.ContractID]Position, len(contracts))
	return positions, Each(env, tx, contracts, day, depth, func(p Position) { positions[p.Contract.ID] = p })
}

// PositionOf replays one contract, named as people type it, through a day.
func PositionOf(env *work.Env, tx *sql.Tx, id billing.ContractID, day billing.Date) (found Position, err error) {
	contract, err := work.FindContract(tx, id)
	if err != nil {
		return found, err
	}
	err = Each(env, tx, []billing.Contract{contract}, day, WholeHistory, func(p Position) { found = p })
	return found, err
}

// AccrualRules is all that a stored accrual depends on beside the database.
func AccrualRules(env *work.Env) string {
	offers, _ := env.LoadOffers() // broken offers match no stored rules, and so void every checkpoint
	var rules strings.Builder
	rules.WriteString("general-balance penalty-cap\n") // older releases' checkpoints lack these
	for _, name := range slices.Sorted(maps.Keys(offers)) {
		fmt.Fprintln(&rules, name, offers[name].Text())
	}
	return fmt.Sprint(rules.String(), env.Settings.Sanctions.Minimum, " ", env.Settings.Sanctions.Least)
}

// History is a contract's facts: the daily job's checkpoint, which may be the zero Ledger, and the movements after it.
type History struct {
	sql.AccrualState
	Owners    companies.History
	Movements []billing.Movement
}

// Resuming says which checkpoints will do: those made under Rules by Day, that reach no further than Latest. Its zero value takes none.
type Resuming struct {
	Rules       string
	Day, Latest billing.Date
}

// Histories returns one for each of a batch of contracts. One that has changed hands always comes whole, since a checkpoint knows no companies.
func Histories(tx *sql.Tx, contracts []billing.Contract, from Resuming) (all []History, err error) {
	var states map[billing.ContractID]sql.AccrualState
	if from.Day != 0 {
		if states, err = tx.AccrualStates(work.IDsOf(contracts), from.Rules); err != nil {
			return nil, err
		}
	}
	all = make([]History, len(contracts))
	byStart := map[billing.Date][]*History{}
	for i, contract := range contracts {
		h := &all[i]
		h.AccrualState = states[contract.ID]
		if h.Contract = contract.ID; h.Date > from.Day || h.Checkpoint.Through > from.Latest || len(contract.Former) > 0 {
			h.Checkpoint, h.GeneralOwed = billing.Ledger{}, billing.Money{}
		}
		if h.Owners, err = companies.Of(tx, contract); err != nil {
			return nil, err
		}
		byStart[h.Checkpoint.Through] = append(byStart[h.Checkpoint.Through], h)
	}
	for after, group := range byStart {
		movements, err := tx.Movements(lists.Distinct(group, func(h *History) billing.ContractID { return h.Contract }), after)
		if err != nil {
			return nil, err
		}
		for _, h := range group {
			h.Movements = h.Owners.Labelled(movements[h.Contract])
		}
	}
	return all, nil
}

// AddGeneral gives checkpoints their book of the general account, as it is known on a day. They keep only its
// balance, since unpaid sanctions invoices would pile up there and the daily job has no use for them.
func AddGeneral(tx *sql.Tx, histories []History, known billing.Date) error {
	var owing []billing.ContractID
	for _, h := range histories {
		if h.GeneralOwed.Sign() > 0 {
			owing = append(owing, h.Contract)
		}
	}
	general, err := tx.GeneralMovements(owing)
	for i := range histories {
		if h := &histories[i]; h.GeneralOwed.Sign() > 0 {
			h.Checkpoint.General = billing.Ledger{}.Advanced(general[h.Contract], h.Checkpoint.Through, known).General
		} else {
			h.Checkpoint.General.Credit = h.GeneralOwed.Neg()
		}
	}
	return err
}

// KeptTerms returns the kept offers that the histories' debts name.
func KeptTerms(histories []History) []billing.OfferName {
	terms := map[billing.OfferName]bool{}
	for _, h := range histories {
		for i := range h.Movements {
			terms[h.Movements[i].Terms] = true
		}
		for _, debt := range h.Checkpoint.Energy.Debts {
			terms[debt.Terms] = true
		}
	}
	return slices.Collect(maps.Keys(terms))
}
