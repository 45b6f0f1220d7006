package intake

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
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
	standing := map[filingKey]billing.Filing{}
	for _, f := range stored {
		if !f.Withdrawn {
			standing[filingKey{f.Contract, f.Version}] = f.Filing
		}
	}
	withdrawn := map[filingKey]bool{}
	for _, f := range filings {
		if filing, stands := standing[keyOf(f)]; stands {
			withdrawn[keyOf(f)] = true
			u.takenBack++
			u.replaced(message.New("contract %s: version %d of the forecast for %s, of %s kWh, counts no more", f.Contract, f.Version, u.month, filing.Volume()))
		}
	}
	if err := cmp.Or(u.tx.WithdrawFilings(u.month, filings), u.tx.RefreshDeclarations(u.month, ids)); err != nil {
		return err
	}
	repeated := map[billing.ContractID]bool{}
	for _, part := range u.later() {
		for _, f := range part.Filings {
			if withdrawn[keyOf(f)] && !repeated[f.Contract] {
				repeated[f.Contract] = true
				u.warnf("contract %s: import %d gives the same forecast for %s, which now counts from its own arrival", f.Contract, part.Import, u.month)
			}
		}
	}
	maps.DeleteFunc(standing, func(key filingKey, _ billing.Filing) bool { return !repeated[key.contract] })
	return fileAgain(u, standing)
}

func keyOf(f journal.Filing) filingKey { return filingKey{f.Contract, f.Version} }

// fileAgain files anew what later imports gave of some stored filings. A repeat was not stored, and has
// to be now. The others follow it again, since the order of versions decides between files of one moment.
func fileAgain(u *undoing, stored map[filingKey]billing.Filing) error {
	var kept []journal.Filing
	for _, part := range u.later() {
		for _, f := range part.Filings {
			if _, chosen := stored[keyOf(f)]; chosen && f.Repeat == nil {
				kept = append(kept, f)
			}
		}
	}
	if err := u.tx.WithdrawFilings(u.month, kept); err != nil {
		return err
	}
	for _, part := range u.later() {
		var again []sql.ContractFiling
		for _, f := range part.Filings {
			if filing, chosen := stored[keyOf(f)]; chosen {
				anew := *cmp.Or(f.Repeat, &filing)
				anew.Hours = filing.Hours
				again = append(again, sql.ContractFiling{Contract: f.Contract, Filing: anew})
			}
		}
		if len(again) == 0 {
			continue
		}
		revised, err := u.tx.LayFilings(u.month, again, func(...message.Text) {})
		if err != nil {
			return err
		}
		if err := u.tx.AddImportParts(part.Import, journal.Part{Month: u.month, Filings: revised.Journal}); err != nil {
			return err
		}
	}
	return nil
}
