package sql

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
)

// DeclaredVolumes returns what each contract declared for a month, or else for its last month before that.
// Of several filings it takes the one that gives the most hours, and of those the last to arrive.
func (tx *Tx) DeclaredVolumes(month billing.Month, ids []billing.ContractID) (map[billing.ContractID]billing.Declared, error) {
	// Hours are read only from rows that were stored without their sum.
	const selectSums = `SELECT contract, received_at, version, energy, COALESCE(hours_given, 0), CASE WHEN energy IS NULL THEN hours END`
	rows, err := listFor(tx, intoFilingSum, selectSums+` FROM filings f WHERE contract IN (?) AND month = ? AND`+stands("f"), ids, month)
	if err != nil {
		return nil, err
	}
	volumes := fullestFilings(rows)
	// Looking for the last month costs twice as much, and most contracts have filed for this one.
	others := slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		_, filed := volumes[id]
		return filed
	})
	rows, err = listFor(tx, intoFilingSum, `WITH chosen AS (SELECT id FROM contracts WHERE id IN (?)) `+selectSums+` FROM chosen CROSS JOIN filings f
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
