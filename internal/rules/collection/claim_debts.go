package collection

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// lateDebt is one that could be claimed.
type lateDebt struct {
	ClaimedDebt
	own     billing.Debt    // as the ledger has it, with its marks
	covered billing.Accrued // by suits
}

func (d lateDebt) isOwed() bool { return !d.Claimed.IsZero() || !d.Accrued.Minus(d.Met).IsZero() }

// lateDebts returns those that are overdue or have borne sanctions, the oldest first.
// Sanctions are paid and waived as sums, so each sum meets the oldest of its kind, and first those that a suit covers.
func lateDebts(share billing.Share, steps Steps) (all []lateDebt) {
	ledger := share.Ledger
	add := func(own billing.Debt, accrual billing.DebtAccrual) {
		debt := lateDebt{ClaimedDebt: ClaimedDebt{DebtAccrual: accrual}, own: own}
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
		if own.Kind != billing.MovementKind(billing.Sanctions) && !steps.haveCharged(own.Ref) { // sanctions count by their accrual, whether invoiced or not
			add(own, billing.DebtAccrual{Debt: own, Stretches: []billing.Stretch{}})
		}
	}
	slices.SortStableFunc(all, func(a, b lateDebt) int { return cmp.Compare(a.Due, b.Due) })
	for _, suit := range steps.Standing(Suit) {
		noteSuit(all, suit)
	}
	paid, loose := paidOfInvoices(ledger), ledger.General.Credit
	for _, kind := range billing.AllSanctions() {
		meet(all, kind, ledger.Waived.Of(kind))
		loose = loose.Add(meet(all, kind, paid.Of(kind)))
	}
	for _, kind := range billing.AllSanctions() {
		loose = meet(all, kind, loose)
	}
	for i, debt := range all {
		all[i].Met = debt.Met.Plus(debt.covered.Beyond(debt.Met))
	}
	return all
}

// haveCharged reports whether a debt is a fee that a court has awarded already.
func (all Steps) haveCharged(ref string) bool {
	return slices.ContainsFunc(all.Standing(Judgment), func(s Step) bool {
		return slices.ContainsFunc(s.Entries, func(id billing.EntryID) bool { return id.String() == ref })
	})
}

// noteSuit takes a suit's debts out of what can be claimed, and notes the sanctions that it covers.
func noteSuit(all []lateDebt, suit Step) {
	left := map[string]billing.Accrued{} // instalments share a number
	for _, cover := range suit.Covers {
		left[cover.Ref] = left[cover.Ref].Plus(cover.Accrued)
	}
	unpaid := suit.Unpaid()
	for i := range all {
		debt := &all[i]
		if slices.ContainsFunc(unpaid, debt.own.AnswersTo) {
			debt.Claimed, debt.InCase = billing.Money{}, suit.Case
		}
		place := slices.IndexFunc(suit.Covers, func(c Cover) bool { return debt.own.AnswersTo(c.Ref) })
		if place < 0 {
			continue
		}
		ref := suit.Covers[place].Ref
		rest := left[ref].Beyond(debt.Accrued)
		part := left[ref].Minus(rest)
		left[ref], debt.covered = rest, debt.covered.Plus(part.Beyond(debt.covered))
	}
}

func prepaidOf(ledger billing.Ledger) billing.Money {
	sum := ledger.Energy.Credit
	for _, debt := range ledger.Energy.Debts {
		if debt.IsOfUnsettledMonth() && !debt.Void() {
			sum = sum.Add(debt.Amount.Sub(debt.Unpaid()))
		}
	}
	return sum
}

// meet sets a sum against what is left of one kind of sanction, and returns the rest.
func meet(all []lateDebt, kind billing.Sanction, sum billing.Money) billing.Money {
	fill := func(debt *lateDebt, upTo billing.Accrued) {
		part := lesser(sum, upTo.Of(kind).Sub(debt.Met.Of(kind)))
		debt.Met, sum = added(debt.Met, kind, part), sum.Sub(part)
	}
	for i := range all {
		fill(&all[i], all[i].covered)
	}
	for i := range all {
		fill(&all[i], all[i].Accrued)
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
	// A credit of one kind may have cleared an invoice's other lines, which nobody paid.
	var cleared billing.Money
	for _, kind := range billing.AllSanctions() {
		if paid.Of(kind).Sign() < 0 {
			cleared, paid = cleared.Sub(paid.Of(kind)), paid.With(kind, billing.Money{})
		}
	}
	for _, kind := range slices.Backward(billing.AllSanctions()) {
		part := lesser(cleared, paid.Of(kind))
		paid, cleared = added(paid, kind, part.Neg()), cleared.Sub(part)
	}
	return paid
}

// lesser is never below zero.
func lesser(a, b billing.Money) billing.Money {
	return billing.Kopecks(max(0, min(a.Kopecks(), b.Kopecks())))
}
