package billing

import "slices"

// ByActs returns the movements on the footing of acts, for the same allocator. There a planned invoice is no debt, and a month
// costs its whole total on its act's day. Money that names a planned invoice means its month's act. A cancelled act never was.
func ByActs(movements []Movement) []Movement {
	acts := map[Month]Number{}
	months := map[Number]Month{}
	for _, m := range movements {
		var number Number
		if m.Kind.IsDocument() && m.Account == EnergyAccount && number.UnmarshalText([]byte(m.Ref)) == nil {
			months[number] = m.Month
			if m.Kind == MovementKind(Final) && m.Voided == 0 {
				acts[m.Month] = number
			}
		}
	}
	var all []Movement
	for _, m := range movements {
		switch isInvoice := m.Kind.IsDocument() && m.Account != GeneralAccount; {
		case m.Kind == Agreed || isInvoice && (m.Sale.Date == 0 || m.Voided != 0):
			continue
		case isInvoice:
			m.Date, m.Due, m.Replaced = m.Sale.Date, m.Sale.Date, nil
			if m.Kind == MovementKind(Final) {
				m.Amount = m.Sale.Total
			}
		}
		m.Pays = slices.Clone(m.Pays)
		for _, number := range m.Pays {
			if act, sold := acts[months[number]]; sold && !slices.Contains(m.Pays, act) {
				m.Pays = append(m.Pays, act)
			}
		}
		all = append(all, m)
	}
	return all
}
