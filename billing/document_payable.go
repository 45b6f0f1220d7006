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
}

// KnownAtIssue returns the movements up to and including a document, as they stood on its day.
func KnownAtIssue(doc Summary, movements []Movement) []Movement {
	known := slices.DeleteFunc(slices.Clone(movements), func(m Movement) bool {
		return m.Date > doc.Issued || m.Date == doc.Issued && (!m.Kind.IsDocument() || m.Ref > doc.Number.String())
	})
	for i, m := range known {
		if m.Voided > doc.Issued || m.Ref == doc.Number.String() {
			known[i].Voided = 0
		}
	}
	return known
}

// NewPayable works out a document's Payable from its contract's movements.
func NewPayable(doc Summary, movements []Movement) Payable {
	own := doc.Movement(Accrued{})
	earlier := slices.DeleteFunc(KnownAtIssue(doc, movements), func(m Movement) bool { return m.Ref == own.Ref })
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
	ledger.apply(own)
	p := Payable{Prepaid: doc.Total.Sub(remaining), Overpaid: remaining.Neg().atLeastZero(), Credit: book.Credit}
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
