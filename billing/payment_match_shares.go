package billing

import (
	"maps"
	"slices"

	"rakhunok/internal/text/message"
)

// mentionOf returns what the purpose says of one of the invoices that it names.
func (e *evidence) mentionOf(doc Summary) (found invoiceMention) {
	for _, m := range e.mentions {
		if m.Number == doc.Number || found.Serial == 0 && m.Number == (Number{Serial: doc.Number.Serial}) {
			found = m
		}
	}
	return found
}

// aimsIn returns the invoices that the purpose names under a contract, with the sums that it states.
// An act is of a whole month, and a cancelled invoice may have a replacement that is too old to inherit its number.
func (e *evidence) aimsIn(id ContractID, invoices []Summary) (aims []Aim) {
	for _, old := range e.old {
		if old.Contract == id && old.Account == e.account {
			aims = append(aims, Aim{Ref: old.OldNumber, Amount: old.stated})
		}
	}
	for _, doc := range invoices {
		if doc.Contract != id || doc.PayableOn() != e.account {
			continue
		}
		mention := e.mentionOf(doc)
		aim := Aim{Ref: doc.Number.String(), Amount: mention.sum}
		if mention.isAct && doc.Settles() || doc.Cancelled != 0 && doc.Cancelled <= e.payment.Date {
			aim.Month = doc.Month
		}
		aims = append(aims, aim)
	}
	return aims
}

func statedIn(aims []Aim) (sum Money, isWhole bool) {
	isWhole = len(aims) > 0
	for _, aim := range aims {
		sum, isWhole = sum.Add(aim.Amount), isWhole && !aim.Amount.IsZero()
	}
	return sum, isWhole
}

// allocate returns a contract's part of the payment with its aims.
func (e *evidence) allocate(id ContractID, amount Money, invoices []Summary) Allocation {
	a, aims := Allocate(id, e.account, amount, invoices), e.aimsIn(id, invoices)
	aims = withSumsWithin(aims, amount)
	var months []Aim
	for _, m := range e.monthsOf(id) {
		if !slices.ContainsFunc(months, func(aim Aim) bool { return aim.Month == m.month }) {
			months = append(months, Aim{Month: m.month, Amount: m.sum})
		}
	}
	if len(aims) > 0 || len(months) == 1 { // then a sum after a month is an invoice's, or the total
		amount = Money{}
	}
	return a.With(append(aims, withSumsWithin(months, amount)...))
}

// withSumsWithin drops sums that leave nothing for some aim. Those are a total, and no parts of it.
func withSumsWithin(aims []Aim, amount Money) []Aim {
	stated, isWhole := statedIn(aims)
	if beyond := stated.Cmp(amount); beyond > 0 || beyond == 0 && (!isWhole || len(aims) == 1) {
		for i := range aims {
			aims[i].Amount = Money{}
		}
	}
	return aims
}

// monthsOf returns the months that stand by a contract's number: those after it, or where the purpose starts with one, those before it.
func (e *evidence) monthsOf(id ContractID) []monthMention {
	own, isPlaced := e.places[id]
	if !isPlaced || len(e.places) < 2 {
		return e.months
	}
	places := slices.Sorted(maps.Values(e.places))
	// slot counts the numbers that a place comes after.
	slot := func(m monthMention) int {
		count, _ := slices.BinarySearch(places, m.at)
		return count
	}
	next, step := slices.Index(places, own)+1, 1
	if slices.ContainsFunc(e.months, func(m monthMention) bool { return slot(m) == 0 }) {
		next, step = next-1, -1
	}
	for ; 0 <= next && next <= len(places); next += step {
		if beside := slices.DeleteFunc(slices.Clone(e.months), func(m monthMention) bool { return slot(m) != next }); len(beside) > 0 {
			return beside
		}
	}
	return nil
}

// With returns the allocation with aims, unless they say only what its Invoices do.
func (a Allocation) With(aims []Aim) Allocation {
	if slices.CompareFunc(aims, Movement{Pays: a.Invoices}.aims(), Aim.Compare) != 0 {
		a.Aims = aims
	}
	return a
}

// shared returns the placement that gives each contract its part, if the parts are exactly the payment.
func (e *evidence) shared(contracts []ContractID, invoices []Summary, why message.Text, partOf func(ContractID) Money) (Placement, bool) {
	placement, rest := Placement{State: Matched}.Because(why), e.payment.Amount
	for _, id := range contracts {
		part := partOf(id)
		if rest = rest.Sub(part); part.Sign() < 0 {
			return placement, false
		}
		if part.Sign() > 0 {
			placement.Allocations = append(placement.Allocations, e.allocate(id, part, invoices))
		}
	}
	return placement, rest.IsZero()
}

func (e *evidence) splitByInvoices(contracts []ContractID, invoices []Summary) (Placement, bool) {
	if slices.ContainsFunc(contracts[:len(contracts)-1], func(id ContractID) bool { return !e.statedFor(id).IsZero() }) {
		return Placement{}, false
	}
	placement, fits := e.shared(contracts, invoices, message.New("it is the sum of the invoices that it names"), func(id ContractID) Money {
		return charged(invoices, func(d Summary) bool { return d.Contract == id && d.PayableOn() == e.account })
	})
	return placement, fits && len(placement.Allocations) == len(contracts)
}

// statedFor returns the sum that the purpose gives for a contract, or for each of its invoices, or zero.
func (e *evidence) statedFor(id ContractID) Money {
	if sum, isWhole := statedIn(e.aimsIn(id, e.invoices)); isWhole {
		return sum
	}
	return e.sums[id]
}

// split shares a payment by the sums that it states, or else where it is just what the contracts owe.
func (e *evidence) split(contracts []ContractID) Placement {
	rest, open := e.payment.Amount, 0
	for _, id := range contracts {
		if rest = rest.Sub(e.statedFor(id)); e.statedFor(id).IsZero() {
			open++
		}
	}
	// One sum after the list may be its total.
	if isTotal := open == len(contracts)-1 && rest.IsZero(); open < len(contracts) && !isTotal {
		return e.splitAsStated(contracts, rest, open)
	}
	for _, chosen := range []func(ContractID, Item) bool{
		func(id ContractID, i Item) bool {
			return slices.ContainsFunc(e.aimsIn(id, e.invoices), func(aim Aim) bool { return i.debt.AnswersTo(aim.Ref) || aim.Month != 0 && aim.Month == i.Month })
		},
		func(id ContractID, i Item) bool {
			return slices.ContainsFunc(e.monthsOf(id), func(m monthMention) bool { return m.month == i.Month })
		},
		func(ContractID, Item) bool { return true },
		func(_ ContractID, i Item) bool { return i.Deadline <= e.payment.Date },
	} {
		placement, fits := e.shared(contracts, e.invoices, message.New("it is what the contracts that it names owe"), func(id ContractID) Money {
			return e.ledgerOf(id).Items(DemandRules{}).On(e.account).Demanded().Where(func(i Item) bool { return chosen(id, i) }).Sum()
		})
		isLeftOut := func(id ContractID) bool {
			return len(e.ledgerOf(id).Open()) > 0 && !slices.ContainsFunc(placement.Allocations, func(a Allocation) bool { return a.Contract == id })
		}
		if fits && !slices.ContainsFunc(contracts, isLeftOut) {
			return placement
		}
	}
	return waiting("the purpose points to contracts %s, and the amount is not the sum of the invoices that it names, nor what they owe", listContracts(contracts))
}

// splitAsStated gives the rest to the one contract without a sum. Another company's part must fit a debt.
func (e *evidence) splitAsStated(contracts []ContractID, rest Money, open int) Placement {
	placement, fits := e.shared(contracts, e.invoices, message.New("it states each contract's sum"), func(id ContractID) Money {
		if sum := e.statedFor(id); !sum.IsZero() {
			return sum
		}
		return rest
	})
	if !fits || open > 1 || len(placement.Allocations) < len(contracts) {
		return waiting("the purpose gives sums for contracts %s, and they do not add up to the amount", listContracts(contracts))
	}
	for _, a := range placement.Allocations {
		if !e.isTrustedOn(a.Contract) && !e.fits(a.Amount, a.Contract, e.account) {
			return waiting("the purpose names contract %s, which is another company's, and the sum fits none of its debts", a.Contract)
		}
	}
	return placement
}
