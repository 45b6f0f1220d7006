package receivables

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Balances returns what one contract, or each, owes at the end of a day. A zero day is today.
func Balances(ctx context.Context, env *work.Env, id billing.ContractID, day billing.Date) ([]billing.Balance, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Balance, error) {
		contracts, err := work.ChosenContracts(tx, id)
		if err != nil {
			return nil, err
		}
		balances := []billing.Balance{}
		err = Each(env, tx, contracts, cmp.Or(day, env.Today()), Sanctioned, func(p Position) { balances = append(balances, p.Balance()) })
		return balances, err
	})
}

// Owed is what one company owes under one contract.
type Owed struct {
	Contract billing.ContractID `json:"contract"`
	Company  billing.TaxCode    `json:"company"`
	Name     string             `json:"name"`
	Items    billing.Items      `json:"items"`
	Credit   billing.Money      `json:"credit"` // on the energy account
	// Unbilled are the sanctions that have accrued and are not invoiced.
	Unbilled      billing.Money `json:"sanctions_not_invoiced"`
	GeneralCredit billing.Money `json:"general_credit"`
}

// Owed returns one for each of the position's companies that has anything to show.
func (p Position) Owed() (all []Owed) {
	for _, own := range p.Companies() {
		o := Owed{own.Contract.ID, own.Contract.Consumer.Code, own.Contract.Consumer.Name, append(billing.Items{}, own.Items()...), own.Ledger.Energy.Credit, own.Unbilled(), own.Ledger.General.Credit}
		if len(o.Items) > 0 || !o.Credit.IsZero() || !o.Unbilled.IsZero() || !o.GeneralCredit.IsZero() {
			all = append(all, o)
		}
	}
	return all
}

// ListOwed is Position.Owed for one contract, or for each. A zero day is today.
func ListOwed(ctx context.Context, env *work.Env, id billing.ContractID, day billing.Date) ([]Owed, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Owed, error) {
		contracts, err := work.ChosenContracts(tx, id)
		if err != nil {
			return nil, err
		}
		all := []Owed{}
		err = Each(env, tx, contracts, cmp.Or(day, env.Today()), Sanctioned, func(p Position) { all = append(all, p.Owed()...) })
		return all, err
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
