package billing

import (
	"cmp"
	"slices"
)

// Payable is where a document leaves its consumer on the day of issue.
type Payable struct {
	Prepaid    Money // of the month's earlier invoices
	CreditUsed Money
	// ToPay is what is unpaid of the document and, when it settles a month, of that month's earlier invoices.
	ToPay    Money
	Late     Money // the part of ToPay that is already past its own due date
	Overpaid Money // returned as credit, or set against other debts
	// OtherOverdue and Credit are the rest of the account.
	OtherOverdue Money
	Credit       Money
	// SetOff is by the purchase act that comes with the document. It is below zero where that lowers an earlier one.
	SetOff Money
	// SupplierOwes is the part of SetOff that the supplier is to pay out instead, by SupplierDue.
	SupplierOwes Money
	SupplierDue  Date
}

// KnownAtIssue returns the movements up to and including a document, as they stood on its day.
// A settlement knows the purchase act that is issued with it.
func KnownAtIssue(doc Summary, movements []Movement) []Movement {
	ref := doc.Number.String()
	known := slices.DeleteFunc(slices.Clone(movements), func(m Movement) bool {
		return m.Date > doc.Issued || m.Date == doc.Issued && (!m.Kind.IsDocument() || CompareRefs(m.Ref, ref) > 0 && !m.comesWith(doc))
	})
	for i, m := range known {
		if m.Voided > doc.Issued || m.Ref == ref {
			known[i].Voided = 0
		}
	}
	return known
}

// comesWith reports whether the movement is the purchase that was worked out with a settlement. Only a fine can be numbered between them.
func (m Movement) comesWith(doc Summary) bool {
	const mostAfter = 2
	last := Number{doc.Number.Year, doc.Number.Serial + mostAfter}
	return m.Kind == MovementKind(Purchase) && doc.Side() == SaleSide && doc.Kind != Planned && m.Month == doc.Month && m.Date == doc.Issued &&
		CompareRefs(m.Ref, doc.Number.String()) > 0 && CompareRefs(m.Ref, last.String()) <= 0
}

// Bill is what a document asks for, with the steps that lead there from its charge:
// Charge + Earlier − SetOff + SupplierOwes − CreditUsed + Added − Unasked = ToPay.
type Bill struct {
	Payable
	Items   Items
	Earlier Money // what was unpaid of the earlier invoices that it restates
	Added   Money // of other debts that go with it
	Unasked Money // of its own and those that it restates
	// LateSince is the earliest deadline of the company's overdue debts for energy, or zero.
	LateSince Date
}

// NewPayable works out a document's Payable from its contract's movements, before that day's entries and payments.
func NewPayable(doc Summary, movements []Movement) Payable {
	return NewBill(doc, Ledger{}, KnownAtIssue(doc, movements), DemandRules{}).Payable
}

// NewBill works out a document's Bill at the end of its day, as its letter does, from a ledger of an earlier day and the movements since.
func NewBill(doc Summary, start Ledger, movements []Movement, rules DemandRules) Bill {
	own, known := asIssued(doc, movements)
	whole := start.Advanced(known, doc.Issued, doc.Issued)
	ledger := whole.Of(own.Company)
	all := ledger.Items(rules)
	items := all.On(doc.Account)
	b := Bill{Items: items.AskedBy(doc)}
	for _, item := range all.On(EnergyAccount).Overdue() {
		b.LateSince = min(cmp.Or(b.LateSince, forever), item.Deadline)
	}
	b.ToPay, b.Late, b.Credit = b.Items.Sum(), b.Items.Overdue().Sum(), ledger.book(doc.Account).Credit
	b.OtherOverdue, b.Added = items.Overdue().Sum().Sub(b.Late), b.ToPay.Sub(b.Items.Where(doc.restates).Sum())

	issued := []string{own.Ref}
	for _, m := range known {
		if m.comesWith(doc) && m.Account == EnergyAccount && (m.Voided == 0 || m.Voided > doc.Issued) {
			issued, b.SetOff, b.SupplierDue = append(issued, m.Ref), m.Amount.Neg(), m.Due
			b.SupplierOwes = Book{Debts: slices.DeleteFunc(ledger.SupplierDebts(), func(d Debt) bool { return d.Ref != m.Ref })}.Owed()
		}
	}
	var unpaid Money
	if doc.Side() == SanctionsSide { // a month's invoices may be of two companies, but each has its own sanctions
		whole = ledger
	}
	unpaid, b.Earlier = whole.book(doc.Account).restatedBy(doc, issued)
	b.Prepaid, b.Unasked = doc.Total.Sub(doc.Charge).Sub(b.Earlier).atLeastZero(), unpaid.Add(b.Added).Sub(b.ToPay)
	remaining := doc.Charge.Add(b.Earlier).Sub(b.SetOff).Add(b.SupplierOwes)
	if unpaid.IsZero() && remaining.Sign() < 0 {
		b.Overpaid = remaining.Neg()
	} else {
		b.CreditUsed = remaining.Sub(unpaid)
	}
	return b
}

// asIssued returns a document's movement, and all movements with it standing as it did when it was issued.
func asIssued(doc Summary, movements []Movement) (own Movement, all []Movement) {
	own = doc.Movement(Accrued{})
	all = make([]Movement, 0, len(movements)+1)
	for _, m := range movements {
		// Where it was cancelled on its own day, that day's later documents may have taken its place.
		mayReplace := doc.Cancelled == m.Date && m.Kind.IsDocument() && CompareRefs(m.Ref, own.Ref) > 0 && !m.comesWith(doc)
		if m.Ref == own.Ref {
			own = m
		} else if !mayReplace {
			all = append(all, m)
		}
	}
	own.Due, own.Voided = doc.Due, 0
	return own, append(all, own)
}

// restatedBy returns what is unpaid of the debts that a document restates, and what was unpaid of the earlier ones before the documents that were issued together.
func (b Book) restatedBy(doc Summary, issued []string) (unpaid, before Money) {
	var earlier []string
	for i := range b.Debts {
		item := b.Debts[i].itemOn(doc.Issued)
		if !doc.restates(item) {
			continue
		}
		unpaid = unpaid.Add(item.Unpaid)
		if !slices.Contains(issued, item.Ref) {
			earlier, before = append(earlier, item.Ref), before.Add(item.Unpaid)
		}
	}
	for _, c := range b.Clearings {
		if slices.Contains(issued, c.From) && slices.Contains(earlier, c.To) {
			before = before.Add(c.Amount)
		}
	}
	return unpaid, before
}
