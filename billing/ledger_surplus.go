package billing

import "slices"

// net books a purchase that is set off, or a payout of its surplus.
func (l *Ledger) net(m Movement) {
	if !m.SetOff.IsZero() {
		l.Energy.apply(m.withAmount(m.SetOff.Neg()), inOrderOfPaying)
	}
	l.Surplus.apply(m.withAmount(m.Amount.Add(m.SetOff).Neg()), byDueDate)
	if beyond := l.Surplus.Credit; !beyond.IsZero() { // more is taken back than the supplier still owed
		l.Surplus.Credit = Money{}
		l.Energy.apply(m.withAmount(beyond), inOrderOfPaying)
	}
}

// spendSurplus sets what the supplier owes against the consumer's debts for energy. It runs at the end of a day, after
// that day's own set-off. A prepayment is left alone: the surplus is to be paid out, not kept for energy to come.
func (l *Ledger) spendSurplus(day Date) {
	if len(l.Surplus.Debts) == 0 {
		return
	}
	var debts []*Debt
	for i := range l.Energy.Debts {
		if debt := &l.Energy.Debts[i]; debt.Kind != MovementKind(Planned) || debt.FinalDue != 0 {
			debts = append(debts, debt)
		}
	}
	slices.SortStableFunc(debts, inOrderOfPaying)
	owed := l.Surplus.Owed()
	purse, setOff := Book{Credit: owed}, Movement{Date: day}
	for _, debt := range debts {
		purse.pay(debt, setOff)
	}
	l.Surplus.apply(setOff.withAmount(purse.Credit.Sub(owed)), byDueDate)
}

// SupplierDebts returns what the supplier has yet to pay for energy fed in, by due date.
func (l Ledger) SupplierDebts() []Debt {
	debts := append(l.Surplus.open(), l.Purchases.open()...)
	slices.SortStableFunc(debts, func(a, b Debt) int { return byDueDate(&a, &b) })
	return debts
}
