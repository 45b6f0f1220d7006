package sql

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/revision"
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
	return tx.ReviseFilings(month, filings, func(string) {})
}

// ReviseFilings is SaveFilings, and tells replaced of the figures that give way.
func (tx *Tx) ReviseFilings(month billing.Month, filings []ContractFiling, replaced func(string)) (kept []ContractFiling, saved Saved, err error) {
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
		for _, change := range revision.ForecastChanges(f.Contract, stored[f.Contract], f.Filing) {
			replaced(change)
		}
		declared := f.Declared()
		ids[i] = f.Contract
		rows[i] = row{f.Contract, month, len(stored[f.Contract]) + 1, f.ReceivedAt, f.OnTime, f.OpenFrom, f.Even, f.Hours, declared.Volume, declared.Hours}
	}
	if err := tx.insert("filings", filingColumns+`, energy, hours_given`, rows); err != nil {
		return nil, Saved{}, err
	}
	return kept, saved, tx.reviewContracts(ids, month)
}

// DeclaredVolumes returns what each contract declared for a month, or else for its last month before that.
// Of several filings it takes the one that gives the most hours, and of those the last to arrive.
func (tx *Tx) DeclaredVolumes(month billing.Month, ids []billing.ContractID) (map[billing.ContractID]billing.Declared, error) {
	// Hours are read only from rows that were stored without their sum.
	const selectSums = `SELECT contract, received_at, version, energy, COALESCE(hours_given, 0), CASE WHEN energy IS NULL THEN hours END`
	rows, err := listFor(tx, intoFilingSum, selectSums+` FROM filings WHERE contract IN (?) AND month = ?`, ids, month)
	if err != nil {
		return nil, err
	}
	volumes := fullestFilings(rows)
	// Looking for the last month costs twice as much, and most contracts have filed for this one.
	others := slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		_, filed := volumes[id]
		return filed
	})
	rows, err = listFor(tx, intoFilingSum, `WITH chosen AS (SELECT id FROM contracts WHERE id IN (?)) `+selectSums+` FROM chosen CROSS JOIN filings
		WHERE contract = id AND month = (SELECT MAX(d.month) FROM filings d WHERE d.contract = id AND d.month < ?)`, others, month)
	maps.Copy(volumes, fullestFilings(rows))
	return volumes, err
}

type filingSum struct {
	contract   billing.ContractID
	receivedAt string // in UTC, so it sorts as text
	version    int
	declared   billing.Declared
	hours      billing.Hours
}

func intoFilingSum(s *filingSum) row {
	return row{&s.contract, &s.receivedAt, &s.version, &s.declared.Volume, &s.declared.Hours, &s.hours}
}

func fullestFilings(rows []filingSum) map[billing.ContractID]billing.Declared {
	slices.SortFunc(rows, func(a, b filingSum) int {
		return cmp.Or(cmp.Compare(a.receivedAt, b.receivedAt), cmp.Compare(a.version, b.version))
	})
	volumes := make(map[billing.ContractID]billing.Declared, len(rows))
	for _, s := range rows {
		if s.hours != nil {
			s.declared = billing.Filing{Hours: s.hours}.Declared()
		}
		if s.declared.Hours >= volumes[s.contract].Hours {
			volumes[s.contract] = s.declared
		}
	}
	return volumes
}
