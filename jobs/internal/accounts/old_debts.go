package accounts

import (
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// OldDebt is unpaid, fell due under the Commercial Code, and has no stated limit to its penalty.
type OldDebt struct {
	Contract billing.ContractID `json:"contract"`
	Ref      string             `json:"ref"`
	Due      billing.Date       `json:"due"`
	Unpaid   billing.Money      `json:"unpaid"`
}

func (d OldDebt) String() string {
	return fmt.Sprintf("contract %s: %s UAH of %s fell due on %s, when a penalty stopped after six months unless the contract said otherwise; it now accrues without a limit",
		d.Contract, d.Unpaid, d.Ref, d.Due)
}

// Cure names the setting. Only the signed contract can say which value is right.
func (OldDebt) Cure() string {
	return "give the contract or its offer a penalty_limit_months: 6, the months that the contract names, or none if it says until paid"
}

// FindOldDebts stops at the batch of contracts that brings it to enough debts.
func FindOldDebts(r *work.Run, tx *sql.Tx, enough int) (all []OldDebt, err error) {
	ids, err := tx.MaybeOwingFrom(billing.CommercialCodeRepealed)
	for batch := range slices.Chunk(ids, work.BatchSize) {
		if err != nil || len(all) >= enough {
			break
		}
		var contracts []billing.Contract
		if contracts, err = tx.Contracts(batch...); err == nil {
			err = Each(r.Env, tx, contracts, r.Day, OpenItems, func(p Position) { all = append(all, p.oldDebts()...) })
		}
	}
	return all, err
}

func (p Position) oldDebts() (all []OldDebt) {
	for _, debt := range p.Ledger.LackingPenaltyLimit(p.Contract, p.basis.offers) {
		all = append(all, OldDebt{p.Contract.ID, debt.Ref, debt.Due, debt.Unpaid()})
	}
	return all
}
