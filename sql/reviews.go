package sql

import "rakhunok/billing"

// A review is a settled contract-month whose inputs were changed. Settling looks again at these
// alone, which keeps its work from growing with history.

const (
	addReviews   = `INSERT INTO reviews (month, contract) SELECT DISTINCT month, contract FROM documents WHERE month BETWEEN ? AND ? `
	addReviewsOf = addReviews + `AND ` + unindexedKind + ` = 'final' AND contract`
)

// orLater makes a zero month the open end of a range.
func orLater(last billing.Month) string {
	if last == 0 {
		return "9999-12"
	}
	return last.String()
}

func (tx *Tx) reviewMonths(first, last billing.Month) error {
	return tx.exec(addReviews+`AND kind = 'final' ON CONFLICT DO NOTHING`, first, orLater(last))
}

func (tx *Tx) reviewContracts(ids []billing.ContractID, first billing.Month) error {
	return execFor(tx, addReviewsOf+` IN (?) ON CONFLICT DO NOTHING`, ids, first, orLater(0))
}

func (tx *Tx) reviewPoints(eics []billing.EIC, first, last billing.Month) error {
	settled, err := scalar[int](tx, `SELECT 1 FROM documents WHERE kind = 'final' AND month BETWEEN ? AND ? LIMIT 1`, first, orLater(last))
	if err != nil || settled == 0 {
		return err
	}
	points := make([]billing.EIC, len(eics))
	for i, eic := range eics {
		points[i] = eic.Point()
	}
	return execFor(tx, addReviewsOf+` IN (SELECT contract FROM points WHERE eic IN (?)) ON CONFLICT DO NOTHING`, points, first, orLater(last))
}

// ContractMonth is one month of one contract.
type ContractMonth struct {
	Contract billing.ContractID
	Month    billing.Month
}

// CountReviews counts the settled contract-months whose inputs have changed.
func (tx *Tx) CountReviews() (int, error) { return scalar[int](tx, `SELECT COUNT(*) FROM reviews`) }

// ReviewedByUpgrade returns those of the contracts whose month an upgrade asked to look at again.
func (tx *Tx) ReviewedByUpgrade(month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	return listFor(tx, itself[billing.ContractID], `SELECT contract FROM reviews WHERE contract IN (?) AND month = ? AND by_upgrade`, ids, month)
}

// EndReviews records that the contracts' month agrees with its inputs.
func (tx *Tx) EndReviews(month billing.Month, ids []billing.ContractID) error {
	return execFor(tx, `DELETE FROM reviews WHERE month = ? AND contract IN (?)`, ids, month)
}

// Reviews returns the settled contract-months whose inputs have changed, by month.
func (tx *Tx) Reviews() ([]ContractMonth, error) {
	return list(tx, func(r *ContractMonth) row { return row{&r.Contract, &r.Month} }, `SELECT contract, month FROM reviews ORDER BY month`)
}
