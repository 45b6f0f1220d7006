package sql

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
)

// DeclaredVolumes returns what each contract declared for a month, or else for its last month before that.
// Of several filings it takes the one that gives the most hours, and of those the last to arrive. Sites are added up.
func (tx InputsTx) DeclaredVolumes(month billing.Month, ids []billing.ContractID) (map[billing.ContractID]billing.Declared, error) {
	// Hours are read only from rows that were stored without their sum.
	const selectSums = `SELECT contract, received_at, version, energy, COALESCE(hours_given, 0), CASE WHEN energy IS NULL THEN hours END, site`
	rows, err := listFor(tx.conn, intoFilingSum, selectSums+` FROM filings f WHERE contract IN (?) AND month = ? AND`+stands("f"), ids, month)
	if err != nil {
		return nil, err
	}
	volumes := fullestFilings(rows)
	// Looking for the last month costs twice as much, and most contracts have filed for this one.
	others := slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		_, filed := volumes[id]
		return filed
	})
	rows, err = listFor(tx.conn, intoFilingSum, `WITH chosen AS (SELECT id FROM contracts WHERE id IN (?)) `+selectSums+` FROM chosen CROSS JOIN filings f
		WHERE contract = id AND`+stands("f")+`AND month = (SELECT MAX(d.month) FROM filings d WHERE d.contract = id AND d.month < ? AND`+stands("d")+`)`, others, month)
	maps.Copy(volumes, fullestFilings(rows))
	return volumes, err
}

type filingSum struct {
	contract   billing.ContractID
	receivedAt string // in UTC, so it sorts as text
	version    int
	declared   billing.Declared
	hours      billing.Hours
	site       *billing.Site
}

func intoFilingSum(s *filingSum) row {
	return row{&s.contract, &s.receivedAt, &s.version, &s.declared.Volume, &s.declared.Hours, &s.hours, asJSON{&s.site}}
}

func fullestFilings(rows []filingSum) map[billing.ContractID]billing.Declared {
	slices.SortFunc(rows, func(a, b filingSum) int {
		return cmp.Or(cmp.Compare(a.receivedAt, b.receivedAt), cmp.Compare(a.version, b.version))
	})
	volumes := make(map[billing.ContractID]billing.Declared, len(rows))
	sites := map[billing.ContractID][]filingSum{}
	for _, s := range rows {
		if s.site != nil {
			sites[s.contract] = withSite(sites[s.contract], s)
			s.declared = sumOfSites(sites[s.contract])
		}
		if s.hours != nil {
			s.declared = billing.Filing{Hours: s.hours}.Declared()
		}
		if s.declared.Hours >= volumes[s.contract].Hours {
			volumes[s.contract] = s.declared
		}
	}
	return volumes
}

// withSite puts a filing in place of those that speak of the same points, unless one of them gives more hours.
func withSite(all []filingSum, next filingSum) []filingSum {
	overlaps := func(s filingSum) bool { return billing.Filing{Site: s.site}.Overlaps(billing.Filing{Site: next.site}) }
	if slices.ContainsFunc(all, func(s filingSum) bool { return overlaps(s) && s.declared.Hours > next.declared.Hours }) {
		return all
	}
	return append(slices.DeleteFunc(all, overlaps), next)
}

// sumOfSites has no volume where some points rightly have no forecast, since the rest say nothing of the contract's whole.
func sumOfSites(all []filingSum) (sum billing.Declared) {
	for _, s := range all {
		sum = billing.Declared{Volume: sum.Volume + s.declared.Volume, Hours: max(sum.Hours, s.declared.Hours)}
	}
	for _, eic := range all[len(all)-1].site.Optional {
		if !slices.ContainsFunc(all, func(s filingSum) bool { return slices.Contains(s.site.Points, eic) }) {
			sum.Volume = 0
		}
	}
	return sum
}
