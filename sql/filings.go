package sql

import (
	"slices"

	"rakhunok/billing"
)

const filingColumns = `contract, month, version, received_at, on_time, open_from, even, hours`

// ContractFiling is a filing with its contract.
type ContractFiling struct {
	Contract billing.ContractID
	billing.Filing
}

func intoFiling(f *ContractFiling) row {
	return row{&f.Contract, &f.Month, &f.Version, &f.ReceivedAt, &f.OnTime, &f.OpenFrom, &f.Even, &f.Hours}
}

// Filings returns what the contracts' forecasts for a month rest on: the filings from each
// contract's last declaration through that month, as far as they were received by a day.
func (tx *Tx) Filings(month billing.Month, ids []billing.ContractID, receivedBy billing.Date) (map[billing.ContractID][]billing.Filing, error) {
	before := (receivedBy + 1).At(0, 0)
	rows, err := listFor(tx, intoFiling, `WITH chosen AS (SELECT id FROM contracts WHERE id IN (?))
		SELECT `+filingColumns+` FROM chosen CROSS JOIN filings WHERE contract = id AND month <= ? AND received_at < ?
		AND month >= COALESCE((SELECT d.month FROM filings d WHERE d.contract = id AND d.month <= ? AND d.received_at < ? AND d.on_time
			ORDER BY d.month DESC LIMIT 1), '')
		ORDER BY contract, month, version`, ids, month, before, month, before)
	filings := map[billing.ContractID][]billing.Filing{}
	for _, f := range rows {
		filings[f.Contract] = append(filings[f.Contract], f.Filing)
	}
	return filings, err
}

// SaveFilings keeps those filings of one month that add something, and returns them.
// No two may be of one contract. Months settled on the old forecast are looked at again.
func (tx *Tx) SaveFilings(month billing.Month, filings []ContractFiling) (kept []ContractFiling, saved Saved, err error) {
	ids := make([]billing.ContractID, len(filings))
	for i, f := range filings {
		ids[i] = f.Contract
	}
	all, err := listFor(tx, intoFiling, `SELECT `+filingColumns+` FROM filings WHERE contract IN (?) AND month = ?`, ids, month)
	if err != nil {
		return nil, Saved{}, err
	}
	stored := map[billing.ContractID][]billing.Filing{}
	for _, f := range all {
		stored[f.Contract] = append(stored[f.Contract], f.Filing)
	}
	kept = slices.DeleteFunc(slices.Clone(filings), func(f ContractFiling) bool { return f.Repeats(stored[f.Contract]) })
	saved.Same = len(filings) - len(kept)
	rows, ids := make([]row, len(kept)), ids[:len(kept)]
	for i, f := range kept {
		if len(stored[f.Contract]) == 0 {
			saved.New++
		} else {
			saved.Changed++
		}
		rows[i], ids[i] = row{f.Contract, month, len(stored[f.Contract]) + 1, f.ReceivedAt, f.OnTime, f.OpenFrom, f.Even, f.Hours}, f.Contract
	}
	if err := tx.insert("filings", filingColumns, rows); err != nil {
		return nil, Saved{}, err
	}
	return kept, saved, tx.reviewContracts(ids, month)
}
