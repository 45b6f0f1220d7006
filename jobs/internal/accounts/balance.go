package accounts

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Position is a contract's whole history replayed through a day.
type Position struct {
	Contract  billing.Contract
	Movements []billing.Movement
	Ledger    billing.Ledger
	accrual   billing.Accrual
	offers    billing.Offers
	rates     billing.SanctionRates
}

// Balance is what the contract owes at the end of the day.
func (p Position) Balance() billing.Balance { return p.Ledger.Balance(p.Contract.ID, p.accrual) }

// Claim sets out all its sanctions through the day.
func (p Position) Claim() billing.Claim {
	return billing.NewClaim(p.accrual, p.Ledger.Through, p.Ledger)
}

// ClaimThrough is Claim for the sanctions through an earlier day, on all that is known by the position's own.
func (p Position) ClaimThrough(day billing.Date) (billing.Claim, error) {
	accrual, err := billing.Ledger{}.Advanced(p.Movements, day, p.Ledger.Through).Accrue(p.Contract, p.offers, p.rates)
	return billing.NewClaim(accrual, day, p.Ledger), err
}

// EachPosition replays from the facts alone, so it does not depend on the daily job having run.
func EachPosition(env *work.Env, tx *sql.Tx, contracts []billing.Contract, day billing.Date, visit func(Position)) error {
	offers, err := env.LoadOffers()
	if err != nil {
		return err
	}
	rates, err := SanctionRates(tx)
	if err != nil {
		return err
	}
	for batch := range slices.Chunk(contracts, work.BatchSize) {
		movements, err := tx.Movements(work.IDsOf(batch), 0)
		if err != nil {
			return err
		}
		var terms []billing.OfferName
		for _, own := range movements {
			terms = AppendTerms(terms, own)
		}
		if offers, err = tx.WithKeptOffers(offers, terms); err != nil {
			return err
		}
		for _, contract := range batch {
			p := Position{Contract: contract, Movements: movements[contract.ID], offers: offers, rates: rates}
			p.Ledger = billing.Ledger{}.Advanced(p.Movements, day, day)
			if p.accrual, err = p.Ledger.Accrue(contract, offers, rates); err != nil {
				return lacksOffer(contract.ID, err)
			}
			visit(p)
		}
	}
	return nil
}

func lacksOffer(id billing.ContractID, cause error) error {
	return fmt.Errorf("the sanctions of contract %s follow its offer: %w", id, cause)
}

// AppendTerms adds the kept offers that movements name.
func AppendTerms(terms []billing.OfferName, movements []billing.Movement) []billing.OfferName {
	for _, m := range movements {
		if !slices.Contains(terms, m.Terms) {
			terms = append(terms, m.Terms)
		}
	}
	return terms
}

// PositionOf replays one contract, named as people type it, through a day.
func PositionOf(env *work.Env, tx *sql.Tx, id billing.ContractID, day billing.Date) (Position, error) {
	contract, err := work.FindContract(tx, id)
	if err != nil {
		return Position{}, err
	}
	var found Position
	err = EachPosition(env, tx, []billing.Contract{contract}, day, func(p Position) { found = p })
	return found, err
}

// Balances returns what one contract, or each, owes at the end of a day. A zero day is today.
func Balances(ctx context.Context, env *work.Env, id billing.ContractID, day billing.Date) ([]billing.Balance, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Balance, error) {
		contracts, err := work.ChosenContracts(tx, id)
		if err != nil {
			return nil, err
		}
		balances := []billing.Balance{}
		err = EachBalance(env, tx, contracts, cmp.Or(day, env.Today()), func(b billing.Balance) { balances = append(balances, b) })
		return balances, err
	})
}

// Statements returns a contract's movements over days: its energy account, and each other that has had any.
func Statements(ctx context.Context, env *work.Env, id billing.ContractID, days billing.Period) ([]billing.Statement, error) {
	days.To = cmp.Or(days.To, env.Today())
	if days.Empty() {
		return nil, work.WrongCallf("the period ends on %s, before it starts", days.To)
	}
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Statement, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return nil, err
		}
		movements, err := tx.Movements([]billing.ContractID{contract.ID}, 0)
		if err != nil {
			return nil, err
		}
		owners, err := companies.Of(tx, contract)
		return billing.Statements(owners.Described(movements[contract.ID], owners.On(days.To).Code), days), err
	})
}

// Claim sets out all of a contract's sanctions through a day, and its balance then. A zero day is today.
func Claim(ctx context.Context, env *work.Env, id billing.ContractID, day billing.Date) (billing.Claim, billing.Balance, error) {
	p, err := work.Read(ctx, env.Store, func(tx *sql.Tx) (Position, error) { return PositionOf(env, tx, id, cmp.Or(day, env.Today())) })
	return p.Claim(), p.Balance(), err
}

// SanctionRates returns the NBU rate and the price indices.
func SanctionRates(tx *sql.Tx) (billing.SanctionRates, error) {
	rates, err := tx.Rates()
	return rates.SanctionRates(), err
}
