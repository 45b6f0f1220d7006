package intake

import (
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/journal"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

type filingKey struct {
	contract billing.ContractID
	version  int
}

func undoForecasts(u *undoing) error {
	var own []journal.Filing
	for _, part := range u.own() {
		own = append(own, part.Filings...)
	}
	count := len(own)
	own = slices.DeleteFunc(own, func(f journal.Filing) bool { return f.Repeat != nil })
	u.kept += count - len(own)
	for some := range slices.Chunk(own, work.BatchSize) {
		if err := withdrawFilings(u, some); err != nil {
			return err
		}
	}
	return nil
}

func withdrawFilings(u *undoing, filings []journal.Filing) error {
	ids := lists.Distinct(filings, func(f journal.Filing) billing.ContractID { return f.Contract })
	if err := u.needContracts(ids); err != nil {
		return err
	}
	stored, err := u.tx.FilingVersions(u.month, ids)
	if err != nil {
		return err
	}
	hours := map[filingKey]billing.Hours{}
	for _, f := range filings {
		hours[filingKey{f.Contract, f.Version}] = nil
	}
	for _, f := range stored {
		key := filingKey{f.Contract, f.Version}
		if _, isOwn := hours[key]; isOwn && !f.Withdrawn {
			hours[key] = f.Hours
			u.takenBack++
			u.replaced(fmt.Sprintf("contract %s: version %d of the forecast for %s, of %s kWh, counts no more", f.Contract, f.Version, u.month, f.Volume()))
		}
	}
	if err := u.tx.WithdrawFilings(u.month, filings); err != nil {
		return err
	}
	return fileRepeats(u, hours)
}

// fileRepeats files, as of their own arrival, the forecasts of other imports that only repeated a withdrawn one.
func fileRepeats(u *undoing, withdrawn map[filingKey]billing.Hours) error {
	for _, part := range u.later() {
		var again []sql.ContractFiling
		for _, f := range part.Filings {
			if hours := withdrawn[filingKey{f.Contract, f.Version}]; f.Repeat != nil && hours != nil {
				filing := sql.ContractFiling{Contract: f.Contract, Filing: *f.Repeat}
				filing.Hours = hours
				again = append(again, filing)
			}
		}
		if len(again) == 0 {
			continue
		}
		revised, err := u.tx.ReviseFilings(u.month, again, func(string) {})
		if err != nil {
			return err
		}
		for _, f := range revised.Kept {
			u.warnf("contract %s: import %d gives the same forecast for %s, which now counts from its own arrival", f.Contract, part.Import, u.month)
		}
		if err := u.tx.AddImportParts(part.Import, journal.Part{Month: u.month, Filings: revised.Journal}); err != nil {
			return err
		}
	}
	return nil
}
