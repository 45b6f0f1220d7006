package billing

import "slices"

// Payable is where a document leaves its consumer on the day of issue, before that day's payments.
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
		return m.Date > doc.Issued || m.Date == doc.Issued && (!m.Kind.IsDocument() || m.Ref > ref && !m.comesWith(doc))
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
		m.Ref > doc.Number.String() && m.Ref <= last.String()
}

// NewPayable works out a document's Payable from its contract's movements.
func NewPayable(doc Summary, movements []Movement) Payable {
	own := doc.Movement(Accrued{})
	known := KnownAtIssue(doc, movements)
	earlier := slices.DeleteFunc(slices.Clone(known), func(m Movement) bool { return m.Ref == own.Ref || m.comesWith(doc) })
	ledger := Ledger{}.Advanced(earlier, doc.Issued, doc.Issued)
	book := ledger.book(doc.Account)
	settles := doc.Account == EnergyAccount && doc.Kind != Planned
	covers := func(d Debt) bool { return d.Ref == own.Ref || settles && d.Kind.IsDocument() && d.Month == doc.Month }

	remaining := doc.Charge
	for _, debt := range book.Debts {
		if covers(debt) {
			remaining = remaining.Add(debt.Unpaid())
		}
	}
	p := Payable{Prepaid: doc.Total.Sub(remaining)}
	owedBefore := ledger.Surplus.Owed()
	ledger.apply(own)
	for _, m := range known {
		if m.comesWith(doc) && m.Account == EnergyAccount && m.Voided == 0 {
			ledger.apply(m)
			p.SetOff, p.SupplierDue = m.Amount.Neg(), m.Due
		}
	}
	ledger.spendSurplus(doc.Issued)
	p.SupplierOwes = ledger.Surplus.Owed().Sub(owedBefore).atLeastZero()
	remaining = remaining.Sub(p.SetOff).Add(p.SupplierOwes)
	p.Overpaid, p.Credit = remaining.Neg().atLeastZero(), book.Credit
	for _, debt := range book.Debts {
		switch late := debt.Due < doc.Issued && !debt.AwaitsFinal(doc.Issued); {
		case covers(debt) && late:
			p.ToPay, p.Late = p.ToPay.Add(debt.Unpaid()), p.Late.Add(debt.Unpaid())
		case covers(debt):
			p.ToPay = p.ToPay.Add(debt.Unpaid())
		case late:
			p.OtherOverdue = p.OtherOverdue.Add(debt.Unpaid())
		}
	}
	p.CreditUsed = remaining.atLeastZero().Sub(p.ToPay)
	return p
}
