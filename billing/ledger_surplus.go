package billing

import "slices"

// net books a purchase that is set off, or a payout of its surplus.
func (l *Ledger) net(m Movement) {
	if !m.SetOff.IsZero() {
		l.Energy.apply(m.withAmount(m.SetOff.Neg()), byDeadline)
	}
	l.Surplus.apply(m.withAmount(m.Amount.Add(m.SetOff).Neg()), byDueDate)
	if beyond := l.Surplus.Credit; !beyond.IsZero() { // more is taken back than the supplier still owed
		l.Surplus.Credit, l.Surplus.Funds = Money{}, nil
		l.Energy.apply(m.withAmount(beyond), byDeadline)
	}
}

// spendSurplus sets what the supplier owes against the consumer's debts for energy. It runs at the end of a day, after
// that day's own set-off. A prepayment is left alone: the surplus is to be paid out, not kept for energy to come.
func (l *Ledger) spendSurplus(day Date) {
	if len(l.Surplus.Debts) == 0 {
		return
	}
	owed := l.Surplus.unsettled()
	debts := slices.DeleteFunc(l.Energy.unsettled(), func(d *Debt) bool { return d.IsOfUnsettledMonth() })
	slices.SortStableFunc(owed, byDueDate)
	slices.SortStableFunc(debts, byDeadline)
	for _, debt := range debts {
		for _, act := range owed {
			if amount := act.Unpaid().atMost(debt.Unpaid()); !amount.IsZero() && act.mayPay(debt.Owner) {
				l.Energy.setOff(debt, *act, amount, day)
				l.Surplus.setOff(act, *debt, amount, day)
			}
		}
	}
}

// setOff pays a debt with one that goes the other way.
func (b *Book) setOff(debt *Debt, other Debt, amount Money, day Date) {
	b.Credit = b.Credit.Add(amount)
	b.pay(debt, &Fund{other.Ref, other.Kind, amount, other.Owner}, Movement{Date: day})
	b.Clearings[len(b.Clearings)-1].OfSurplus = true
}

// SupplierDebts returns what the supplier has yet to pay for energy fed in, by due date.
func (l Ledger) SupplierDebts() []Debt {
	debts := append(l.Surplus.open(), l.Purchases.open()...)
	slices.SortStableFunc(debts, func(a, b Debt) int { return byDueDate(&a, &b) })
	return debts
}
