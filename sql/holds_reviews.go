package sql

import "rakhunok/billing"

// A review is a settled contract-month whose inputs were changed. Settling looks again at these
// alone, which keeps its work from growing with history.

func (tx HoldsTx) review(r reach) error {
	kind := `kind`
	if r.whose != "" {
		kind = unindexedKind
	}
	return tx.execWithin(r, `INSERT INTO reviews (month, contract) SELECT DISTINCT month, contract FROM documents WHERE `+kind+` = 'final'`, `contract`, ` ON CONFLICT DO NOTHING`)
}

// ContractMonth is one month of one contract.
type ContractMonth struct {
	Contract billing.ContractID
	Month    billing.Month
}

// CountReviews counts the settled contract-months whose inputs have changed.
func (tx HoldsTx) CountReviews() (int, error) {
	return scalar[int](tx.conn, `SELECT COUNT(*) FROM reviews`)
}

// ReviewedByUpgrade returns those of the contracts whose month an upgrade asked to look at again.
func (tx HoldsTx) ReviewedByUpgrade(month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT contract FROM reviews WHERE contract IN (?) AND month = ? AND by_upgrade`, ids, month)
}

// EndReviews records that the contracts' month agrees with its inputs.
func (tx HoldsTx) EndReviews(month billing.Month, ids []billing.ContractID) error {
	return execFor(tx.conn, `DELETE FROM reviews WHERE month = ? AND contract IN (?)`, ids, month)
}

// Reviews returns the settled contract-months whose inputs have changed, by month.
func (tx HoldsTx) Reviews() ([]ContractMonth, error) {
	return list(tx.conn, func(r *ContractMonth) row { return row{&r.Contract, &r.Month} }, `SELECT contract, month FROM reviews ORDER BY month`)
}
