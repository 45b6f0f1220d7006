package jobs

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// position is a contract's whole history replayed through a day.
type position struct {
	contract  billing.Contract
	movements []billing.Movement
	ledger    billing.Ledger
	accrual   billing.Accrual
}

func (p position) balance() billing.Balance { return p.ledger.Balance(p.contract.ID, p.accrual) }

func (p position) claim() billing.Claim {
	return billing.NewClaim(p.accrual, p.ledger.Through, p.ledger)
}

// eachPosition replays from the facts alone, so it does not depend on the daily job having run.
func (s *Service) eachPosition(tx *sql.Tx, contracts []billing.Contract, day billing.Date, visit func(position)) error {
	offers, err := s.offers()
	if err != nil {
		return err
	}
	rates, err := sanctionRates(tx)
	if err != nil {
		return err
	}
	for batch := range slices.Chunk(contracts, batchSize) {
		movements, err := tx.Movements(idsOf(batch), 0)
		if err != nil {
			return err
		}
		var terms []billing.OfferName
		for _, own := range movements {
			terms = appendTerms(terms, own)
		}
		if offers, err = tx.WithKeptOffers(offers, terms); err != nil {
			return err
		}
		for _, contract := range batch {
			p := position{contract: contract, movements: movements[contract.ID]}
			p.ledger = billing.Ledger{}.Advanced(p.movements, day, day)
			if p.accrual, err = p.ledger.Accrue(contract, offers, rates); err != nil {
				return fmt.Errorf("the sanctions of contract %s follow its offer: %w", contract.ID, err)
			}
			visit(p)
		}
	}
	return nil
}

// appendTerms adds the kept offers that movements name.
func appendTerms(terms []billing.OfferName, movements []billing.Movement) []billing.OfferName {
	for _, m := range movements {
		if !slices.Contains(terms, m.Terms) {
			terms = append(terms, m.Terms)
		}
	}
	return terms
}

func (s *Service) positionOf(tx *sql.Tx, id billing.ContractID, day billing.Date) (position, error) {
	contract, err := findContract(tx, id)
	if err != nil {
		return position{}, err
	}
	var found position
	err = s.eachPosition(tx, []billing.Contract{contract}, day, func(p position) { found = p })
	return found, err
}

// Balances returns what one contract, or each, owes at the end of a day. A zero day is today.
func (s *Service) Balances(ctx context.Context, id billing.ContractID, day billing.Date) ([]billing.Balance, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]billing.Balance, error) {
		contracts, err := chosenContracts(tx, id)
		if err != nil {
			return nil, err
		}
		balances := []billing.Balance{}
		err = s.eachPosition(tx, contracts, cmp.Or(day, s.today()), func(p position) { balances = append(balances, p.balance()) })
		return balances, err
	})
}

// Statements returns a contract's movements over days: its energy account, and each other that has had any.
func (s *Service) Statements(ctx context.Context, id billing.ContractID, days billing.Period) ([]billing.Statement, error) {
	if days.To = cmp.Or(days.To, s.today()); days.Empty() {
		return nil, wrongCallf("the period ends on %s, before it starts", days.To)
	}
	return read(ctx, s.store, func(tx *sql.Tx) ([]billing.Statement, error) {
		contract, err := findContract(tx, id)
		if err != nil {
			return nil, err
		}
		movements, err := tx.Movements([]billing.ContractID{contract.ID}, 0)
		if err != nil {
			return nil, err
		}
		companies, err := companiesOf(tx, contract)
		return billing.Statements(companies.labelled(movements[contract.ID], companies.on(days.To).Code), days), err
	})
}

// Claim sets out all of a contract's sanctions through a day, and its balance then. A zero day is today.
func (s *Service) Claim(ctx context.Context, id billing.ContractID, day billing.Date) (billing.Claim, billing.Balance, error) {
	p, err := read(ctx, s.store, func(tx *sql.Tx) (position, error) { return s.positionOf(tx, id, cmp.Or(day, s.today())) })
	return p.claim(), p.balance(), err
}
