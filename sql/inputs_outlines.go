package sql

import "rakhunok/billing"

// ReadingOutline is a point's meter data for a month, without its hours.
type ReadingOutline struct {
	EIC          billing.EIC
	Totals       map[billing.Date]billing.Energy
	HasHours     bool
	HasRegisters bool
	// HasSum is set where the month has all its hours. Rows older than format 5 lack it even so.
	HasSum bool
	Sum    billing.Energy
}

// ReadingOutlines is Readings for a quick look at many points.
func (tx InputsTx) ReadingOutlines(month billing.Month, eics []billing.EIC) (map[billing.EIC]ReadingOutline, error) {
	all, err := listFor(tx.conn, func(o *ReadingOutline) row {
		return row{&o.EIC, asJSON{&o.Totals}, &o.HasHours, &o.HasRegisters, &o.HasSum, &o.Sum}
	},
		`SELECT eic, totals, LENGTH(hours) > 1, registers <> '', energy IS NOT NULL, COALESCE(energy, 0)`+newestReadings, eics, month)
	outlines := make(map[billing.EIC]ReadingOutline, len(all))
	for _, o := range all {
		outlines[o.EIC] = o
	}
	return outlines, err
}

// WhollyDeclared returns those of the contracts whose only filing for a month declares each of its hours, and some energy.
func (tx InputsTx) WhollyDeclared(month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT contract FROM filings f WHERE contract IN (?) AND month = ? AND`+stands("f")+`GROUP BY contract
		HAVING COUNT(*) = 1 AND MIN(CASE WHEN on_time AND site = '' AND energy > 0 THEN hours_given ELSE 0 END) = ?`, ids, month, month.Hours())
}
