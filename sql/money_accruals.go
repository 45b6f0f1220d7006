package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// AccrualState is where the daily accrual left a contract.
type AccrualState struct {
	Contract billing.ContractID
	Date     billing.Date
	Accrued  billing.Accrued
	Excess   billing.Money
	// Resting means that nothing can accrue or be invoiced until a new fact arrives.
	Resting bool
	// Checkpoint is the zero Ledger when a late fact or a change of rules has voided it.
	Checkpoint billing.Ledger
	// GeneralOwed is the balance of the general account at the checkpoint, which has no book of it.
	GeneralOwed billing.Money
}

// touch is wake for a fact that may change what has been held or invoiced.
func (tx MoneyTx) touch(ids []billing.ContractID, day billing.Date) error {
	return cmp.Or(tx.wake(ids, day), tx.moneyChanged(ofContracts(ids, 0)))
}

// wake has contracts accrued and drafted again for a fact of a day, and voids the checkpoints that should have held it.
func (tx MoneyTx) wake(ids []billing.ContractID, day billing.Date) error {
	if err := cmp.Or(tx.books().undraft(ids), tx.books().voidTaxCheckpoints(ids, day)); err != nil {
		return err
	}
	return execFor(tx.conn, `UPDATE accruals SET resting = FALSE, through = CASE WHEN through < ? THEN through ELSE '' END
		WHERE (resting OR through >= ?) AND contract IN (?)`, ids, day, day)
}

// Accruing returns the contracts that are not resting under the given rules, by number.
func (tx MoneyTx) Accruing(rules string) ([]billing.ContractID, error) {
	ids, err := list(tx.conn, itself[billing.ContractID], `SELECT id FROM contracts LEFT JOIN accruals ON contract = id
		WHERE NOT removed AND (contract IS NULL OR NOT resting OR rules <> ?)`, digestOf(rules))
	slices.SortFunc(ids, billing.ContractID.Compare)
	return ids, err
}

// MaybeOwingFrom returns the contracts that are not resting, and have a document or an entry from before a day.
func (tx MoneyTx) MaybeOwingFrom(day billing.Date) ([]billing.ContractID, error) {
	ids, err := list(tx.conn, itself[billing.ContractID], `SELECT id FROM contracts c LEFT JOIN accruals a ON a.contract = c.id WHERE NOT removed AND resting IS NOT TRUE
		AND (EXISTS (SELECT 1 FROM documents d WHERE d.contract = c.id AND d.issued < ?)
			OR EXISTS (SELECT 1 FROM entries e WHERE e.contract = c.id AND (e.day < ? OR e.due <> '' AND e.due < ?)))`, day, day, day)
	slices.SortFunc(ids, billing.ContractID.Compare)
	return ids, err
}

// AccrualStates returns the stored states of contracts. A checkpoint made under other rules is left out.
func (tx MoneyTx) AccrualStates(ids []billing.ContractID, rules string) (map[billing.ContractID]AccrualState, error) {
	all, err := listFor(tx.conn, func(s *AccrualState) row {
		return row{&s.Contract, &s.Date, asJSON{&s.Accrued}, &s.Excess, &s.Resting, &s.GeneralOwed, asJSON{&s.Checkpoint}}
	}, `WITH chosen AS (SELECT * FROM accruals WHERE contract IN (?))
		SELECT contract, day, accrued, excess, resting, general_owed, CASE WHEN through <> '' AND rules = ? THEN checkpoint END FROM chosen`, ids, digestOf(rules))
	states := make(map[billing.ContractID]AccrualState, len(all))
	for _, state := range all {
		if state.Checkpoint.Through == 0 {
			state.GeneralOwed = billing.Money{}
		}
		states[state.Contract] = state
	}
	return states, err
}

// SaveAccrualStates stores states that were worked out under the given rules.
func (tx MoneyTx) SaveAccrualStates(states []AccrualState, rules string) error {
	rows, digest := make([]row, len(states)), digestOf(rules)
	for i, s := range states {
		rows[i] = row{s.Contract, s.Date, asJSON{s.Accrued}, s.Excess, s.Resting, digest, s.Checkpoint.Through, asJSON{s.Checkpoint}, s.GeneralOwed}
	}
	return tx.upsert("accruals", "contract", "day, accrued, excess, resting, rules, through, checkpoint, general_owed", rows)
}

// MaybeOverInvoiced is MaybeOverInvoicedUnder for rules that no checkpoint was made under.
func (tx MoneyTx) MaybeOverInvoiced() ([]billing.ContractID, error) {
	return tx.MaybeOverInvoicedUnder("")
}

// MaybeOverInvoicedUnder returns the contracts whose invoiced sanctions exceeded their accrual at the last run, or may since:
// a fact or other rules have voided the checkpoint of the invoiced months, or a cancellation may have changed what was invoiced.
func (tx MoneyTx) MaybeOverInvoicedUnder(rules string) ([]billing.ContractID, error) {
	return list(tx.conn, itself[billing.ContractID], `SELECT contract FROM accruals a WHERE excess > 0 OR (NOT resting OR rules <> ?) AND EXISTS (
		SELECT 1 FROM documents d WHERE d.contract = a.contract AND `+unindexedKind+` = 'sanctions' AND (d.month > SUBSTR(a.through, 1, 7) OR a.rules <> ?
			OR a.contract IN (SELECT contract FROM cancellations c CROSS JOIN documents o WHERE o.number = c.number)))`, digestOf(rules), digestOf(rules))
}

// MaybeOwed returns the contracts that have a purchase act, or a request for a refund.
func (tx MoneyTx) MaybeOwed() ([]billing.ContractID, error) {
	return list(tx.conn, itself[billing.ContractID], `SELECT contract FROM documents WHERE kind = 'purchase' UNION SELECT contract FROM entries WHERE kind = ?`, billing.RefundRequest)
}
