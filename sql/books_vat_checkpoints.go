package sql

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
)

// TaxCheckpoints returns those of the contracts' that were made under the given rules, and reach no further than a day.
func (tx BooksTx) TaxCheckpoints(ids []billing.ContractID, rules string, day billing.Date) (map[billing.ContractID]vat.Checkpoint, error) {
	type stored struct {
		contract billing.ContractID
		vat.Checkpoint
	}
	all, err := listFor(tx.conn, func(s *stored) row { return row{&s.contract, asJSON{&s.Checkpoint}} },
		`SELECT contract, body FROM tax_checkpoints WHERE contract IN (?) AND rules = ? AND through <= ?`, ids, digestOf(rules), day)
	checkpoints := make(map[billing.ContractID]vat.Checkpoint, len(all))
	for _, s := range all {
		checkpoints[s.contract] = s.Checkpoint
	}
	return checkpoints, err
}

// SaveTaxCheckpoints stores checkpoints in place of the contracts' earlier ones.
func (tx BooksTx) SaveTaxCheckpoints(checkpoints map[billing.ContractID]vat.Checkpoint, rules string) error {
	var rows []row
	for id, c := range checkpoints {
		rows = append(rows, row{id, c.Through(), digestOf(rules), asJSON{c}})
	}
	return tx.upsert("tax_checkpoints", "contract", "through, rules, body", rows)
}

func (tx BooksTx) voidTaxCheckpoints(ids []billing.ContractID, day billing.Date) error {
	return execFor(tx.conn, `DELETE FROM tax_checkpoints WHERE through >= ? AND contract IN (?)`, ids, day)
}

// TaxUpgrades returns how far an earlier release had drafted those of the contracts that today's rules have not.
func (tx BooksTx) TaxUpgrades(ids []billing.ContractID) (map[billing.ContractID]vat.Upgrade, error) {
	type stored struct {
		contract billing.ContractID
		vat.Upgrade
	}
	all, err := listFor(tx.conn, func(s *stored) row { return row{&s.contract, &s.Through, &s.Complete} }, `SELECT contract, through, complete FROM tax_upgrades WHERE contract IN (?)`, ids)
	upgrades := make(map[billing.ContractID]vat.Upgrade, len(all))
	for _, s := range all {
		upgrades[s.contract] = s.Upgrade
	}
	return upgrades, err
}

// EndTaxUpgrades records that today's rules have drafted the contracts.
func (tx BooksTx) EndTaxUpgrades(ids []billing.ContractID) error {
	return execFor(tx.conn, `DELETE FROM tax_upgrades WHERE contract IN (?)`, ids)
}

// RestartTaxSeries removes all drafts, unless something is exported or they start at first.
func (tx BooksTx) RestartTaxSeries(first int) error {
	lowest, lowestErr := scalar[int](tx.conn, `SELECT COALESCE(MIN(number), 0) FROM tax_documents`)
	exported, exportedErr := scalar[int](tx.conn, `SELECT number FROM tax_documents WHERE exported <> '' ORDER BY number LIMIT 1`)
	if err := cmp.Or(lowestErr, exportedErr); err != nil || exported != 0 || lowest == 0 || lowest == first {
		return err
	}
	return cmp.Or(tx.exec(`DELETE FROM tax_documents`), tx.exec(`DELETE FROM tax_drafted`), tx.exec(`DELETE FROM tax_checkpoints`))
}
