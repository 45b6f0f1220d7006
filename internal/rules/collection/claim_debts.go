package collection

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// lateDebt is one that could be claimed.
type lateDebt struct {
	ClaimedDebt
	own billing.Debt // as the ledger has it, with its marks
}

func (d lateDebt) isOwed() bool { return !d.Claimed.IsZero() || !d.Accrued.Minus(d.Met).IsZero() }

// lateDebts returns those that are overdue or have borne sanctions, the oldest first.
// Sanctions are paid and waived as sums, so each sum meets the oldest of its kind.
func lateDebts(share billing.Share) (all []lateDebt) {
	ledger := share.Ledger
	add := func(own billing.Debt, accrual billing.DebtAccrual) {
		debt := lateDebt{ClaimedDebt{DebtAccrual: accrual}, own}
		if !own.Void() && own.Deadline() < ledger.Through {
			debt.Claimed = own.Unpaid()
		}
		if !debt.Claimed.IsZero() || len(accrual.Stretches) > 0 {
			all = append(all, debt)
		}
	}
	for i, own := range ledger.Energy.Debts {
		add(own, share.Accrual.Debts[i])
	}
	for _, own := range ledger.General.Debts {
		if own.Kind != billing.MovementKind(billing.Sanctions) { // those count by their accrual, whether invoiced or not
			add(own, billing.DebtAccrual{Debt: own, Stretches: []billing.Stretch{}})
		}
	}
	slices.SortStableFunc(all, func(a, b lateDebt) int { return cmp.Compare(a.Due, b.Due) })
	paid, loose := paidOfInvoices(ledger), ledger.General.Credit
	for _, kind := range billing.AllSanctions() {
		meet(all, kind, ledger.Waived.Of(kind))
		loose = loose.Add(meet(all, kind, paid.Of(kind)))
	}
	for _, kind := range billing.AllSanctions() {
		loose = meet(all, kind, loose)
	}
	return all
}

// meet sets a sum against what is left of one kind of sanction, and returns the rest.
func meet(all []lateDebt, kind billing.Sanction, sum billing.Money) billing.Money {
	for i := range all {
		debt := &all[i]
		part := lesser(sum, debt.Accrued.Of(kind).Sub(debt.Met.Of(kind)))
		debt.Met, sum = added(debt.Met, kind, part), sum.Sub(part)
	}
	return sum
}

// paidOfInvoices returns what is paid of each kind that was invoiced. A part of an invoice pays its lines in their order.
func paidOfInvoices(ledger billing.Ledger) billing.Accrued {
	unpaid, billed := map[string]billing.Money{}, map[string]billing.Accrued{}
	for _, debt := range ledger.General.Debts {
		unpaid[debt.Ref], billed[debt.Ref] = unpaid[debt.Ref].Add(debt.Unpaid()), debt.Sanctions
	}
	paid := ledger.Invoiced
	for ref, left := range unpaid {
		for _, kind := range slices.Backward(billing.AllSanctions()) {
			part := lesser(left, billed[ref].Of(kind))
			paid, left = added(paid, kind, part.Neg()), left.Sub(part)
		}
	}
	return paid
}

// lesser is never below zero.
func lesser(a, b billing.Money) billing.Money {
	return billing.Kopecks(max(0, min(a.Kopecks(), b.Kopecks())))
}
