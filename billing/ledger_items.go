package billing

import (
	"cmp"
	"slices"
)

// Demand says whether a debt is asked for.
type Demand string

// A debt is asked for at once when it is late, and else by its deadline.
const (
	DemandedNow   Demand = "now"
	DemandedLater Demand = "later"
	// DemandedWithNext is for a small sum, until there is an invoice for it to go with.
	DemandedWithNext Demand = "with-next"
	// NotDemanded is for a prepayment for days outside the contract, and for sanctions that are known to be undue.
	NotDemanded Demand = "none"
)

// Item is an open debt, or an instalment of one, as people see it on a day.
type Item struct {
	Ref       string       `json:"ref"`
	OldNumber string       `json:"old_number,omitempty"`
	Kind      MovementKind `json:"kind"`
	Account   Account      `json:"account"`
	Month     Month        `json:"month,omitzero"`
	Issued    Date         `json:"issued"`
	Company   TaxCode      `json:"company,omitempty"` // where the contract has had several
	Agreement AgreementID  `json:"agreement,omitzero"`
	Unpaid    Money        `json:"unpaid"`
	Undue     Money        `json:"undue,omitzero"` // the part of Unpaid that is not asked for
	Deadline  Date         `json:"deadline"`
	DaysLate  int          `json:"days_late"`
	Demand    Demand       `json:"demand"`
	// Small is set on a sum that brings no letter of its own.
	Small bool `json:"small,omitempty"`
	// With is a later document that asks for the item too. A small item takes that one's Demand and PayBy.
	With  string `json:"with,omitempty"`
	PayBy Date   `json:"pay_by"`
	// WrittenOff and Case are as in its debt. The debtor is never shown the first.
	WrittenOff Money  `json:"written_off,omitzero"`
	Case       string `json:"case,omitempty"`

	debt *Debt
}

// Owed returns what is to be paid of the item, now or later.
func (i Item) Owed() Money { return i.Unpaid.Sub(i.Undue) }

// AnswersTo is as for a Debt.
func (i Item) AnswersTo(ref string) bool { return i.debt.AnswersTo(ref) }

// IsAsked reports whether there is a day by which the item is to be paid.
func (i Item) IsAsked() bool { return i.Demand == DemandedNow || i.Demand == DemandedLater }

// Lapsed reports whether the item is a prepayment for days outside the contract that no final invoice has taken back yet.
func (i Item) Lapsed() bool { return i.Demand == NotDemanded && i.Account == EnergyAccount }

// Movement returns as much of the item's fact as names it.
func (i Item) Movement() Movement {
	m := Movement{Kind: i.Kind, Ref: i.Ref, Month: i.Month, Date: i.Issued}
	if i.OldNumber != "" {
		m.Text = "№ " + i.OldNumber
	}
	return m
}

// Number returns the number that the consumer knows the item by, or "" for an entry that has none.
func (i Item) Number() string {
	if i.Kind.IsDocument() {
		return i.Ref
	}
	return i.OldNumber
}

func (d *Debt) itemOn(day Date) Item {
	item := Item{
		Ref: d.Ref, OldNumber: d.OldNumber, Kind: d.Kind, Account: d.Account, Month: d.Month, Issued: d.Issued, Company: d.Company, Agreement: d.Agreement,
		Unpaid: d.Unpaid(), Deadline: d.Deadline(), Demand: DemandedLater, With: d.AskedWith.String(), debt: d,
		WrittenOff: d.writtenOff(), Case: d.Case,
	}
	switch {
	case d.Void():
		item.Undue, item.Deadline, item.Demand = item.Unpaid, d.Due, NotDemanded
	case day > item.Deadline:
		item.DaysLate, item.Demand = int(day-item.Deadline), DemandedNow
	}
	item.PayBy = item.Deadline
	return item
}

// DemandRules are what decides, beside the ledger, which debts are asked for.
type DemandRules struct {
	// Least is the smallest sum that is asked for by itself.
	Least Money
	// Excess is what the company's sanctions are invoiced beyond their accrual.
	Excess Accrued
}

// Items are in the order in which they are to be paid.
type Items []Item

// Items returns the open debts at the end of the ledger's day. It is the one answer to what is owed and by when.
// Where a contract has had several companies, ask each one's own ledger.
func (l Ledger) Items(rules DemandRules) Items {
	var items Items
	for _, debts := range [][]Debt{l.Energy.Debts, l.General.Debts} {
		for i := range debts {
			if item := debts[i].itemOn(l.Through); !item.Unpaid.IsZero() {
				items = append(items, item)
			}
		}
	}
	items.holdBack(rules.Excess)
	items.sort()
	items.carrySmall(rules.Least)
	items.sort()
	return items
}

func (items Items) sort() {
	slices.SortStableFunc(items, func(a, b Item) int { return cmp.Compare(a.PayBy, b.PayBy) })
}

// holdBack sets an excess against the newest invoices that bill its kinds.
func (items Items) holdBack(excess Accrued) {
	held := map[string]Accrued{} // an agreement may have cut an invoice into pieces
	for i := len(items) - 1; i >= 0 && !excess.IsZero(); i-- {
		item := &items[i]
		for _, kind := range AllSanctions() {
			undue := excess.atMost(item.debt.Sanctions.Beyond(held[item.Ref])).Of(kind).atMost(item.Owed())
			item.Undue, excess, held[item.Ref] = item.Undue.Add(undue), excess.Minus(only(kind, undue)), held[item.Ref].Plus(only(kind, undue))
		}
		if item.Owed().IsZero() {
			item.Demand, item.DaysLate = NotDemanded, 0
		}
	}
}

// carrySmall gives each small item to the first invoice that was issued since it became small, or to its own next instalment.
func (items Items) carrySmall(least Money) {
	for i, item := range items {
		items[i].Small = item.IsAsked() && item.Owed().Cmp(least) < 0
	}
	for i := range items {
		small := &items[i]
		if !small.Small {
			continue
		}
		since := small.Issued
		if paid := small.debt.Paid; len(paid) > 0 {
			since = max(since, paid[len(paid)-1].Date)
		}
		small.Demand, small.With = DemandedWithNext, ""
		var carrier Item
		for _, other := range items.On(small.Account).Asked() {
			follows := other.Ref == small.Ref || other.Kind.IsDocument() && other.Issued >= since
			if follows && !other.Small && (carrier.Ref == "" || other.Issued < carrier.Issued) {
				carrier = other
				small.With, small.Demand, small.PayBy = other.Ref, other.Demand, other.PayBy
			}
		}
	}
}

// Where returns the items that are as wanted.
func (items Items) Where(wanted func(Item) bool) Items {
	var kept Items
	for _, item := range items {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// On returns one account's items.
func (items Items) On(account Account) Items {
	return items.Where(func(i Item) bool { return i.Account == account })
}

// Named returns the items of one debt, by its Ref or its old number.
func (items Items) Named(ref string) Items {
	return items.Where(func(i Item) bool { return i.Ref == ref || i.OldNumber != "" && i.OldNumber == ref })
}

// Demanded returns the items that are to be paid, if only with the next invoice.
func (items Items) Demanded() Items {
	return items.Where(func(i Item) bool { return i.Demand != NotDemanded })
}

// Asked returns the items that have a day to be paid by.
func (items Items) Asked() Items { return items.Where(Item.IsAsked) }

// Overdue returns the items that are asked for at once.
func (items Items) Overdue() Items {
	return items.Where(func(i Item) bool { return i.Demand == DemandedNow })
}

// Next returns what is to be paid first: all that is due by a day, or else all of the nearest date.
func (items Items) Next(day Date) Items {
	asked := items.Asked()
	return asked.Where(func(i Item) bool { return i.PayBy <= max(day, asked[0].PayBy) })
}

// Sum adds up what is owed of the items.
func (items Items) Sum() (sum Money) {
	for _, item := range items {
		sum = sum.Add(item.Owed())
	}
	return sum
}

// AskedBy returns what a document asks for: its own debt, those that it restates, and those that go with them.
func (items Items) AskedBy(doc Summary) Items {
	restated, reopened := items.Where(doc.restates), items.ReopenedBy(doc.Number)
	return items.Asked().Where(func(i Item) bool {
		return doc.restates(i) || len(reopened.Named(i.Ref)) > 0 || i.With != "" && len(restated.Named(i.With)) > 0
	})
}

// ReopenedBy returns all that is asked for of the debts that a Reopening by a document has made unpaid again.
func (items Items) ReopenedBy(number Number) Items {
	pieces := items.Where(func(i Item) bool { return i.debt.AskedWith == number })
	return items.Asked().Where(func(i Item) bool { return number != Number{} && len(pieces.Named(i.Ref)) > 0 })
}

// restates reports whether a debt is the document's own, or one whose rest it states anew: a settlement's or a set-off's
// earlier invoices of the month, those of a fine for its correction, and every sanctions invoice for a credit of sanctions.
func (s Summary) restates(item Item) bool {
	own := s.Number.String()
	isEarlier := item.Kind.IsDocument() && CompareRefs(item.Ref, own) < 0 || item.Kind == MovementKind(OpeningDebt) && item.Month != 0 || item.Movement().comesWith(s)
	switch side := s.Side(); {
	case item.Ref == own:
		return true
	case !isEarlier || s.Kind == Planned || s.Kind == Sanctions || s.Kind == Service:
		return false
	case side == SanctionsSide:
		return item.Kind == MovementKind(Sanctions)
	case side == FineSide:
		return item.Kind == MovementKind(Fine) && item.Month == s.Month
	case side == PurchaseSide && !s.Netted:
		return false
	}
	return item.Account == EnergyAccount && item.Month == s.Month
}

// Debts returns the ledger's own records of the items.
func (items Items) Debts() (debts []Debt) {
	for _, item := range items {
		debts = append(debts, *item.debt)
	}
	return debts
}

// OverdueEnergy returns the energy debts that are unpaid after their due date.
func (l Ledger) OverdueEnergy() []Debt {
	return l.Items(DemandRules{}).On(EnergyAccount).Overdue().Debts()
}

// AskedBy returns the open debts of a document and, when it settles a month, of that month's earlier invoices, by deadline.
func (l Ledger) AskedBy(doc Summary) []Debt { return l.Items(DemandRules{}).AskedBy(doc).Debts() }

// Unpaid adds up AskedBy.
func (l Ledger) Unpaid(doc Summary) Money { return l.Items(DemandRules{}).AskedBy(doc).Sum() }

// Postponed returns the ledger as it will be once some documents, by Ref, are due later. Agreed dates stand.
func (l Ledger) Postponed(dues map[string]Date) Ledger {
	for _, book := range []*Book{&l.Energy, &l.General} {
		book.Debts = slices.Clone(book.Debts)
		for i, debt := range book.Debts {
			if debt.Agreement == 0 {
				book.Debts[i].Due = max(debt.Due, dues[debt.Ref])
			}
		}
	}
	return l
}
