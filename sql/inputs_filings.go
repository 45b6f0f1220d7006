package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
)

const filingColumns = `contract, month, version, received_at, on_time, open_from, even, hours, site`

// stands is the condition that the filing with that alias is not withdrawn.
func stands(alias string) string {
	return ` NOT EXISTS (SELECT 1 FROM withdrawn_filings w WHERE w.contract = ` + alias + `.contract AND w.month = ` + alias + `.month AND w.version = ` + alias + `.version) `
}

// ContractFiling is a filing with its contract.
type ContractFiling struct {
	Contract billing.ContractID
	billing.Filing
}

func intoFiling(f *ContractFiling) row {
	return row{&f.Contract, &f.Month, &f.Version, &f.ReceivedAt, &f.OnTime, &f.OpenFrom, &f.Even, &f.Hours, asJSON{&f.Site}}
}

// Filings returns what the contracts' forecasts for a month rest on: the filings from each
// contract's last declaration as a whole through that month, as far as they were received by a day.
func (tx InputsTx) Filings(month billing.Month, ids []billing.ContractID, receivedBy billing.Date) (map[billing.ContractID][]billing.Filing, error) {
	before := (receivedBy + 1).At(0, 0)
	rows, err := listFor(tx.conn, intoFiling, `WITH chosen AS (SELECT id FROM contracts WHERE id IN (?))
		SELECT `+filingColumns+` FROM chosen CROSS JOIN filings f WHERE contract = id AND month <= ? AND received_at < ? AND`+stands("f")+`
		AND month >= COALESCE((SELECT d.month FROM filings d WHERE d.contract = id AND d.month <= ? AND d.received_at < ? AND d.on_time AND d.site = '' AND`+stands("d")+`
			ORDER BY d.month DESC LIMIT 1), '')
		ORDER BY contract, month, version`, ids, month, before, month, before)
	filings := map[billing.ContractID][]billing.Filing{}
	for _, f := range rows {
		filings[f.Contract] = append(filings[f.Contract], f.Filing)
	}
	return filings, err
}

// SaveFilings keeps those filings of one month that add something, and returns them.
// No two may speak of one point. Months settled on the old forecast are looked at again.
func (tx InputsTx) SaveFilings(month billing.Month, filings []ContractFiling) (kept []ContractFiling, saved Saved, err error) {
	revised, err := tx.LayFilings(month, filings, func(...message.Text) {})
	return revised.Kept, revised.Saved, err
}

// RevisedFilings is what became of a file's forecasts.
type RevisedFilings struct {
	Saved
	Kept    []ContractFiling
	Journal []journal.Filing
}

// LayFilings is SaveFilings, and tells replaced of the figures that give way.
func (tx InputsTx) LayFilings(month billing.Month, filings []ContractFiling, replaced func(...message.Text)) (RevisedFilings, error) {
	ids := make([]billing.ContractID, len(filings))
	for i, f := range filings {
		ids[i] = f.Contract
	}
	all, err := tx.FilingVersions(month, ids)
	if err != nil {
		return RevisedFilings{}, err
	}
	stored, newest := map[billing.ContractID][]billing.Filing{}, map[billing.ContractID]int{}
	for _, f := range all {
		newest[f.Contract] = max(newest[f.Contract], f.Version)
		if !f.Withdrawn {
			stored[f.Contract] = append(stored[f.Contract], f.Filing)
		}
	}
	var revised RevisedFilings
	var rows []row
	ids = ids[:0]
	for _, f := range filings {
		earlier := slices.DeleteFunc(slices.Clone(stored[f.Contract]), func(other billing.Filing) bool { return !other.Overlaps(f.Filing) })
		if f.Repeats(earlier) {
			revised.Same++
			f.Hours = nil
			revised.Journal = append(revised.Journal, journal.Filing{Contract: f.Contract, Version: lastBefore(f.Filing, earlier), Repeat: &f.Filing})
			continue
		}
		if len(earlier) == 0 {
			revised.New++
		} else {
			revised.Changed++
		}
		replaced(revision.ForecastChanges(f.Contract, earlier, f.Filing)...)
		newest[f.Contract]++
		declared, version := f.Declared(), newest[f.Contract]
		rows = append(rows, row{f.Contract, month, version, f.ReceivedAt, f.OnTime, f.OpenFrom, f.Even, f.Hours, jsonIf(f.Site != nil, f.Site), declared.Volume, declared.Hours})
		ids = append(ids, f.Contract)
		revised.Kept = append(revised.Kept, f)
		revised.Journal = append(revised.Journal, journal.Filing{Contract: f.Contract, Version: version})
	}
	if err := tx.insertBulky("filings", filingColumns+`, energy, hours_given`, rows); err != nil {
		return RevisedFilings{}, err
	}
	return revised, tx.pricingChanged(ofContracts(ids, month))
}

// lastBefore returns the version that had arrived last when a filing did.
func lastBefore(f billing.Filing, kept []billing.Filing) int {
	var last billing.Filing
	for _, other := range kept {
		if !other.ReceivedAt.After(f.ReceivedAt) && cmp.Or(other.ReceivedAt.Compare(last.ReceivedAt), other.Version-last.Version) > 0 {
			last = other
		}
	}
	return last.Version
}

// FilingVersion is a filing that may have been withdrawn.
type FilingVersion struct {
	ContractFiling
	Withdrawn bool
}

// FilingVersions returns all the contracts' filings for a month, by contract and version.
func (tx InputsTx) FilingVersions(month billing.Month, ids []billing.ContractID) ([]FilingVersion, error) {
	return listFor(tx.conn, func(f *FilingVersion) row { return append(intoFiling(&f.ContractFiling), &f.Withdrawn) },
		`SELECT `+filingColumns+`, NOT (`+stands("f")+`) FROM filings f WHERE contract IN (?) AND month = ? ORDER BY contract, version`, ids, month)
}

// WithdrawFilings makes filings of a month count no more. Months settled on them are looked at again.
func (tx InputsTx) WithdrawFilings(month billing.Month, filings []journal.Filing) error {
	rows, ids := make([]row, len(filings)), make([]billing.ContractID, len(filings))
	for i, f := range filings {
		rows[i], ids[i] = row{f.Contract, month, f.Version}, f.Contract
	}
	if err := tx.execEach(`INSERT INTO withdrawn_filings (contract, month, version) VALUES (?, ?, ?) ON CONFLICT DO NOTHING`, rows); err != nil {
		return err
	}
	return tx.pricingChanged(ofContracts(ids, month))
}

// ReviseFilings is LayFilings in English.
func (tx InputsTx) ReviseFilings(month billing.Month, filings []ContractFiling, replaced func(string)) (RevisedFilings, error) {
	return tx.LayFilings(month, filings, inEnglish(replaced))
}
