package receivables

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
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

func (d OldDebt) String() string { return d.Message().English }

// Message tells the matter.
func (d OldDebt) Message() message.Text {
	return message.New("contract %s: %s UAH of %s fell due on %s, when a penalty stopped after six months unless the contract said otherwise; it now accrues without a limit",
		d.Contract, d.Unpaid, d.Ref, d.Due)
}

// Cure is the English of TellCure.
func (d OldDebt) Cure() string { return d.TellCure().English }

// TellCure names the setting. Only the signed contract can say which value is right.
func (OldDebt) TellCure() message.Text {
	return message.New("give the contract or its offer a penalty_limit_months: 6, the months that the contract names, or none if it says until paid")
}

// FindOldDebts stops at the first batch of contracts that has any, unless all are wanted.
func FindOldDebts(r *work.Run, tx *sql.Tx, offers billing.Offers, wantsAll bool) (all []OldDebt, err error) {
	ids, err := tx.MaybeOwingFrom(billing.CommercialCodeRepealed)
	for batch := range slices.Chunk(ids, work.BatchSize) {
		if err != nil || len(all) > 0 && !wantsAll {
			break
		}
		var some []OldDebt
		some, err = oldDebtsOf(r, tx, offers, batch)
		all = append(all, some...)
	}
	return all, err
}

// oldDebtsOf goes round Each, since it needs neither the general account nor any accrual.
func oldDebtsOf(r *work.Run, tx *sql.Tx, offers billing.Offers, ids []billing.ContractID) (all []OldDebt, err error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, err
	}
	histories, err := Histories(tx, contracts, Resuming{Rules: AccrualRules(r.Env), Day: r.Day, Latest: r.Day})
	if err != nil {
		return nil, err
	}
	offers, err = tx.WithKeptOffers(offers, KeptTerms(histories))
	for i, h := range histories {
		for _, debt := range h.Checkpoint.Advanced(h.Movements, r.Day, r.Day).LackingPenaltyLimit(contracts[i], offers) {
			all = append(all, OldDebt{h.Contract, debt.Ref, debt.Due, debt.Unpaid()})
		}
	}
	return all, err
}
