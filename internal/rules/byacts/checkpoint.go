package byacts

import (
	"maps"
	"slices"

	"rakhunok/billing"
)

// Trimmed returns the footing without what is paid. It can be stored, and advanced by movements that it Takes.
func (f Footing) Trimmed() Footing {
	f.Ledger = f.Ledger.Trimmed()
	f.Ledger.General, f.Ledger.Purchases = billing.Book{}, billing.Book{}
	f.Parts = slices.DeleteFunc(slices.Clone(f.Parts), func(p part) bool { return p.paid })
	f.Debts = slices.DeleteFunc(slices.Clone(f.Debts), func(d debt) bool {
		return d.Left == 0 && !slices.ContainsFunc(f.Ledger.Energy.Debts, func(open billing.Debt) bool { return targetOf(&open) == d.Target })
	})
	f.Reductions = maps.Clone(f.Reductions)
	maps.DeleteFunc(f.Reductions, func(ref string, _ billing.Month) bool {
		return !slices.ContainsFunc(f.Ledger.Energy.Funds, func(fund billing.Fund) bool { return fund.Ref == ref })
	})
	return f
}

// Takes reports whether later movements leave alone all that a trimmed footing has forgotten.
func (f Footing) Takes(later []billing.Movement) bool {
	day := f.Ledger.Through
	if slices.ContainsFunc(f.Ledger.Energy.Debts, billing.Debt.Void) { // what was paid of it may be taken back
		return false
	}
	for i := range later {
		m := &later[i]
		switch isAct := m.Sale.Date != 0; {
		case m.Date <= day && m.Voided > day:
			return false
		case m.Date <= day || m.Account != billing.EnergyAccount:
		case len(m.Replaced) > 0 && m.Replaced[0].Date <= day, m.Kind.Rules().VAT == billing.Returning:
			return false
		case isAct && (m.Month <= f.Delivered || m.Sale.Through <= day || m.Kind == purchase && m.Amount.Sign() > 0):
			return false
		}
	}
	return true
}

// Owes reports whether something is left of a target's debt.
func (f Footing) Owes(target Target) bool {
	owed := f.debtOf(target)
	return owed != nil && owed.Left > 0
}
