package sql

import (
	"cmp"

	"rakhunok/billing"
)

// Belongings counts what stands under a contract.
type Belongings struct {
	Contract                     billing.ContractID
	Documents, Payments, Entries int
	AssignedPayments             int // of Payments, by the operator
	Points, Forecasts, Rates     int
	Addenda                      int
}

// Belongings returns those of each of the contracts. An entry that was reversed as of its own day never counted.
func (tx InputsTx) Belongings(ids []billing.ContractID) ([]Belongings, error) {
	return listFor(tx.conn, func(b *Belongings) row {
		return row{&b.Contract, &b.Documents, &b.Payments, &b.AssignedPayments, &b.Entries, &b.Points, &b.Forecasts, &b.Rates, &b.Addenda}
	}, `WITH chosen AS (SELECT id AS chosen_id FROM contracts WHERE id IN (?)) SELECT chosen_id,
		(SELECT COUNT(*) FROM documents WHERE contract = chosen_id),
		(SELECT COUNT(*) FROM allocations WHERE contract = chosen_id),
		(SELECT COUNT(*) FROM allocations JOIN payments ON id = payment WHERE contract = chosen_id AND state = ?),
		(SELECT COUNT(*) FROM entries e WHERE contract = chosen_id AND reverses IS NULL
			AND NOT EXISTS (SELECT 1 FROM entries r WHERE r.reverses = e.id AND r.day = e.day)),
		(SELECT COUNT(DISTINCT eic) FROM points WHERE contract = chosen_id),
		(SELECT COUNT(*) FROM filings f WHERE contract = chosen_id AND`+stands("f")+`),
		(SELECT COUNT(*) FROM rates WHERE contract = chosen_id AND id NOT IN (SELECT id FROM withdrawn_rates)),
		(SELECT COUNT(*) FROM addenda WHERE contract = chosen_id AND state || '' <> 'withdrawn')
		FROM chosen`, ids, billing.Assigned)
}

// RemoveContracts hides contracts that have no documents, and ends their points, forecasts, rates, holds, links and queued notices.
func (tx InputsTx) RemoveContracts(ids []billing.ContractID) error {
	for _, statement := range []string{
		`DELETE FROM points WHERE contract IN (?)`,
		`INSERT INTO withdrawn_filings (contract, month, version) SELECT contract, month, version FROM filings WHERE contract IN (?) ON CONFLICT DO NOTHING`,
		`INSERT INTO withdrawn_rates (id) SELECT id FROM rates WHERE contract IN (?) ON CONFLICT DO NOTHING`,
		`DELETE FROM addenda WHERE contract IN (?)`,
		`DELETE FROM holds WHERE contract IN (?)`,
		`DELETE FROM approvals WHERE contract IN (?)`,
		`DELETE FROM accruals WHERE contract IN (?)`,
		`UPDATE links SET revoked = TRUE WHERE contract IN (?)`,
		`UPDATE notices SET state = 'dropped', problem = '' WHERE (state = 'queued' OR problem <> '') AND contract IN (?)`,
		`UPDATE contracts SET removed = TRUE WHERE id IN (?)`,
	} {
		if err := execFor(tx.conn, statement, ids); err != nil {
			return err
		}
	}
	return tx.documents().newEdition()
}

// RenameContract gives a contract that has no documents or money another number, with its points, forecasts and rates.
func (tx InputsTx) RenameContract(contract billing.Contract, to billing.ContractID) error {
	from := contract.ID
	contract.ID = to
	if err := tx.SaveContracts([]billing.Contract{contract}); err != nil {
		return err
	}
	// A removed contract may have had the new number, so versions go on after its own.
	lastVersion, versionErr := scalar[int](tx.conn, `SELECT COALESCE(MAX(version), 0) FROM filings WHERE contract = ?`, to)
	nextRate, rateErr := tx.nextID("rates")
	if err := cmp.Or(versionErr, rateErr); err != nil {
		return err
	}
	if err := cmp.Or(tx.exec(`UPDATE points SET contract = ? WHERE contract = ?`, to, from), tx.exec(`UPDATE addenda SET contract = ? WHERE contract = ?`, to, from)); err != nil {
		return err
	}
	if err := tx.exec(`INSERT INTO filings (`+filingColumns+`, energy, hours_given)
		SELECT CAST(? AS TEXT), month, version + ?, received_at, on_time, open_from, even, hours, site, energy, hours_given FROM filings f WHERE contract = ? AND`+stands("f"), to, lastVersion, from); err != nil {
		return err
	}
	if err := tx.exec(`INSERT INTO rates (id, `+rateColumns+`)
		SELECT ROW_NUMBER() OVER (ORDER BY id) + ?, name, CAST(? AS TEXT), first_day, last_day, value, origin
		FROM rates WHERE contract = ? AND id NOT IN (SELECT id FROM withdrawn_rates)`, nextRate-1, to, from); err != nil {
		return err
	}
	return tx.RemoveContracts([]billing.ContractID{from})
}
