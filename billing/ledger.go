package billing

import (
	"cmp"
	"slices"
)

// Debt is a charge with its own due date, and what has been paid of it.
type Debt struct {
	Ref      string       `json:"ref"`
	Kind     MovementKind `json:"kind"`
	Account  Account      `json:"account"`
	Month    Month        `json:"month,omitzero"`
	Issued   Date         `json:"issued"`
	Due      Date         `json:"due"`
	FinalDue Date         `json:"final_due,omitzero"` // for a planned invoice: when its month's final one is due
	Amount   Money        `json:"amount"`
	Paid     []Part       `json:"paid,omitempty"` // by date
	// Terms, Lapsed and SanctionsFrom are as in the debt's Movement.
	Terms         OfferName `json:"terms,omitempty"`
	Lapsed        bool      `json:"lapsed,omitempty"`
	SanctionsFrom Date      `json:"sanctions_from,omitzero"`
	// Agreement is set on a piece of a debt that has an agreed due date. It has the debt's Ref.
	Agreement AgreementID `json:"agreement,omitzero"`
	// DaysLate is the longest delay that such a piece had before it was agreed.
	DaysLate int `json:"days_late,omitempty"`
	// Details set apart those shares of Paid that some offers count otherwise.
	Details []PartDetail `json:"details,omitempty"`
}

// Deadline returns the last day on which paying is in time. A lapsed prepayment waits for its final invoice.
func (d Debt) Deadline() Date {
	if d.Lapsed {
		return max(d.Due, cmp.Or(d.FinalDue, forever))
	}
	return d.Due
}

// Void reports whether the debt is a prepayment for days outside the contract, and its month is not settled yet.
func (d Debt) Void() bool { return d.Lapsed && d.FinalDue == 0 }

// AwaitsFinal reports whether the debt is a prepayment for days outside the contract, and the month's final
// invoice, which takes those days back, is not yet overdue. Until then nobody is asked to pay it.
func (d Debt) AwaitsFinal(day Date) bool { return d.Lapsed && day <= cmp.Or(d.FinalDue, forever) }

// Part is what was paid of a debt on one day.
type Part struct {
	Date   Date  `json:"date"`
	Amount Money `json:"amount"`
	// Rescheduled is set where no money came: an agreement moved the amount to pieces with due dates of their own.
	Rescheduled bool `json:"rescheduled,omitempty"`
}

// PartDetail is a share of a day's Part that came at a known time, or that was no money at all.
type PartDetail struct {
	Date     Date      `json:"date"`
	Amount   Money     `json:"amount"`
	Time     TimeOfDay `json:"time,omitzero"`
	Credited bool      `json:"credited,omitempty"` // by a document or an entry
}

// Unpaid returns what is left of the debt.
func (d Debt) Unpaid() Money {
	unpaid := d.Amount
	for _, part := range d.Paid {
		unpaid = unpaid.Sub(part.Amount)
	}
	return unpaid
}

// Book is one account: its debts in the order of their issue, and money that waits for the next one.
type Book struct {
	Debts  []Debt `json:"debts,omitempty"`
	Credit Money  `json:"credit,omitzero"`
	// settled counts the first debts, which are paid for good. It keeps a long replay from looking at them again, and is zero outside one.
	settled int
}

// Ledger is a contract's state after all its movements through a date. The zero Ledger is the state
// before any. It can be stored and advanced later, which spares the daily job the contract's history.
type Ledger struct {
	Through Date  `json:"through"`
	Energy  Book  `json:"energy,omitzero"`
	General Book  `json:"general,omitzero"`
	Advance Money `json:"advance,omitzero"`
	// In these two the supplier is the debtor: for energy fed in beyond the set-off, and for what is paid apart.
	Surplus   Book `json:"surplus,omitzero"`
	Purchases Book `json:"purchases,omitzero"`

	Folded        Accrued `json:"folded,omitzero"` // by debts that Fold has removed
	Invoiced      Accrued `json:"invoiced,omitzero"`
	Waived        Accrued `json:"waived,omitzero"`
	InvoicedMonth Month   `json:"invoiced_month,omitzero"` // of the newest sanctions invoice
}

// Advanced returns the ledger after the movements that lie beyond it and not beyond through.
// Movements voided by the day known are left out.
func (l Ledger) Advanced(movements []Movement, through, known Date) Ledger {
	l.Energy, l.General, l.Surplus, l.Purchases = l.Energy.clone(), l.General.clone(), l.Surplus.clone(), l.Purchases.clone()
	day := l.Through
	for _, m := range inLedgerOrder(movements) {
		if m.Date <= l.Through || m.Date > through || m.Voided != 0 && m.Voided <= known {
			continue
		}
		if m.Date != day {
			l.spendSurplus(day)
			day = m.Date
		}
		l.apply(*m)
	}
	l.spendSurplus(day)
	l.Through = through
	l.Energy.settled, l.General.settled, l.Surplus.settled, l.Purchases.settled = 0, 0, 0, 0
	return l
}

func (l *Ledger) apply(m Movement) {
	switch {
	case m.Kind == MovementKind(Waiver):
		l.Waived = l.Waived.plus(m.Sanctions)
	case m.Kind == Agreed:
		l.book(m.Account).reschedule(*m.Agreement)
	case m.Account == AdvanceAccount:
		l.Advance = l.Advance.Sub(m.Amount)
	case m.Account == PurchaseAccount:
		l.Purchases.apply(m.withAmount(m.Amount.Neg()), byDueDate)
	case m.Kind == MovementKind(Purchase) || m.Kind == MovementKind(Payout):
		l.net(m)
	case m.Account == GeneralAccount:
		l.Invoiced = l.Invoiced.plus(m.Sanctions)
		if m.Kind == MovementKind(Sanctions) {
			l.InvoicedMonth = max(l.InvoicedMonth, m.Month)
		}
		l.General.apply(m, l.General.orderOfIssue())
	default:
		if m.Kind == MovementKind(Final) {
			l.Energy.noteFinal(m)
		}
		if !m.Lapsed {
			l.Energy.reclaim(m.Amount)
		}
		l.Energy.apply(m, inOrderOfPaying)
	}
}

// noteFinal tells a month's planned invoices when its final one is due.
func (b *Book) noteFinal(final Movement) {
	for i := range b.Debts {
		if debt := &b.Debts[i]; debt.Month == final.Month && debt.Kind == MovementKind(Planned) {
			debt.FinalDue = final.Due
		}
	}
}

func byDueDate(a, b *Debt) int { return cmp.Compare(a.Due, b.Due) }

// inOrderOfPaying is for money that names no invoice.
func inOrderOfPaying(a, b *Debt) int { return cmp.Compare(a.Deadline(), b.Deadline()) }

// orderOfIssue gives way to due dates while an agreement runs, or its last instalment would be paid before a newer invoice.
func (b Book) orderOfIssue() func(a, b *Debt) int {
	if slices.ContainsFunc(b.Debts, func(d Debt) bool { return d.Agreement != 0 && !d.Unpaid().IsZero() }) {
		return byDueDate
	}
	return func(a, b *Debt) int { return cmp.Compare(a.Issued, b.Issued) }
}

func (l *Ledger) book(account Account) *Book {
	if account == GeneralAccount {
		return &l.General
	}
	return &l.Energy
}

func (b Book) clone() Book {
	b.Debts = slices.Clone(b.Debts)
	for i := range b.Debts {
		b.Debts[i].Paid, b.Debts[i].Details = slices.Clone(b.Debts[i].Paid), slices.Clone(b.Debts[i].Details)
	}
	return b
}

// apply books a debt or a credit, and then lets any money pay the open debts in order.
func (b *Book) apply(m Movement, order func(a, b *Debt) int) {
	if m.Amount.Sign() > 0 {
		b.Debts = append(b.Debts, Debt{
			Ref: m.Ref, Kind: m.Kind, Account: m.Account, Month: m.Month, Issued: m.Date, Due: cmp.Or(m.Due, m.Date), Amount: m.Amount,
			Terms: m.Terms, Lapsed: m.Lapsed, SanctionsFrom: m.SanctionsFrom,
		})
	} else {
		b.Credit = b.Credit.Sub(m.Amount)
	}
	if b.Credit.IsZero() {
		return
	}
	var open, own []*Debt
	for i := b.settled; i < len(b.Debts); i++ {
		switch debt := &b.Debts[i]; {
		case !debt.Unpaid().IsZero():
			open = append(open, debt)
			if m.corrects(debt) {
				own = append(own, debt)
			}
		case i == b.settled && !debt.Void(): // what was paid of a void one can be taken back
			b.settled++
		}
	}
	// A negative charge first cancels its own month's invoices, latest due first.
	slices.SortStableFunc(own, byDueDate)
	slices.Reverse(own)
	slices.SortStableFunc(open, order)
	for _, number := range m.Pays {
		own = append(own, namedBy(number, open)...)
	}
	for _, debt := range append(own, open...) {
		b.pay(debt, m)
	}
}

// corrects reports whether both are documents of one month. A fine and sanctions share an account, and nothing else.
func (m Movement) corrects(debt *Debt) bool {
	const fine = MovementKind(Fine)
	return m.Kind.IsDocument() && debt.Kind.IsDocument() && debt.Month == m.Month && (m.Kind == fine) == (debt.Kind == fine)
}

// namedBy returns the open debts that an invoice's number means. Once the invoice is under an agreement, that is all of the agreement.
func namedBy(number Number, open []*Debt) []*Debt {
	ref := number.String()
	return slices.DeleteFunc(slices.Clone(open), func(d *Debt) bool {
		sharesAgreement := func(other *Debt) bool { return other.Ref == ref && other.Agreement == d.Agreement }
		return d.Ref != ref && (d.Agreement == 0 || !slices.ContainsFunc(open, sharesAgreement))
	})
}

// reclaim makes credit of what was paid towards void prepayments, as far as a new debt needs it.
func (b *Book) reclaim(debt Money) {
	for i := b.settled; i < len(b.Debts); i++ {
		for void := &b.Debts[i]; void.Void() && len(void.Paid) > 0 && b.Credit.Cmp(debt) < 0; {
			last := &void.Paid[len(void.Paid)-1]
			amount := last.Amount.atMost(debt.Sub(b.Credit))
			b.Credit, last.Amount = b.Credit.Add(amount), last.Amount.Sub(amount)
			if last.Amount.IsZero() {
				void.Paid = void.Paid[:len(void.Paid)-1]
			}
		}
	}
}

func (b *Book) pay(debt *Debt, by Movement) {
	day, amount := by.Date, debt.Unpaid().atMost(b.Credit)
	if amount.IsZero() {
		return
	}
	b.Credit = b.Credit.Sub(amount)
	if credited := by.Kind != Paid && day > debt.Due; credited || by.Time != 0 {
		debt.Details = append(debt.Details, PartDetail{Date: day, Amount: amount, Time: by.Time, Credited: credited})
	}
	if last := len(debt.Paid) - 1; last >= 0 && debt.Paid[last].Date == day && !debt.Paid[last].Rescheduled {
		debt.Paid[last].Amount = debt.Paid[last].Amount.Add(amount)
	} else {
		debt.Paid = append(debt.Paid, Part{Date: day, Amount: amount})
	}
}

// Owed returns the unpaid debts less the credit.
func (b Book) Owed() Money {
	owed := b.Credit.Neg()
	for _, debt := range b.Debts {
		owed = owed.Add(debt.Unpaid())
	}
	return owed
}

// Open returns the debts of both accounts that are not paid in full.
func (l Ledger) Open() []Debt { return append(l.Energy.open(), l.General.open()...) }

// OverdueEnergy returns the energy debts that are unpaid after their due date.
func (l Ledger) OverdueEnergy() []Debt {
	return slices.DeleteFunc(l.Open(), func(d Debt) bool { return d.Account != EnergyAccount || d.Due >= l.Through || d.AwaitsFinal(l.Through) })
}

// AskedBy returns the open debts of a document and, when it settles a month, of that month's earlier invoices, by deadline.
func (l Ledger) AskedBy(doc Summary) []Debt {
	ref := doc.Number.String()
	asked := slices.DeleteFunc(l.Open(), func(debt Debt) bool {
		earlier := doc.Settles() && debt.Kind.IsDocument() && debt.Account == EnergyAccount && debt.Month == doc.Month &&
			(debt.Ref < ref || Movement{Kind: debt.Kind, Ref: debt.Ref, Month: debt.Month, Date: debt.Issued}.comesWith(doc))
		return debt.Ref != ref && !earlier
	})
	slices.SortStableFunc(asked, func(a, b Debt) int { return inOrderOfPaying(&a, &b) })
	return asked
}

// Unpaid adds up AskedBy.
func (l Ledger) Unpaid(doc Summary) Money {
	var unpaid Money
	for _, debt := range l.AskedBy(doc) {
		unpaid = unpaid.Add(debt.Unpaid())
	}
	return unpaid
}

// Fold drops the debts that are paid and whose sanctions can no longer grow, keeping their sum.
// accrual must be this ledger's.
func (l Ledger) Fold(accrual Accrual) Ledger {
	var kept []Debt
	for i, debt := range l.Energy.Debts {
		if own := accrual.Debts[i]; debt.Unpaid().IsZero() && !own.awaitsFigures && !debt.Void() {
			l.Folded = l.Folded.plus(own.Accrued)
		} else {
			kept = append(kept, debt)
		}
	}
	l.Energy.Debts = kept
	l.General.Debts, l.Surplus.Debts, l.Purchases.Debts = l.General.open(), l.Surplus.open(), l.Purchases.open()
	return l
}

func (b Book) open() []Debt {
	return slices.DeleteFunc(slices.Clone(b.Debts), func(d Debt) bool { return d.Unpaid().IsZero() })
}
