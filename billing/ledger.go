package billing

import (
	"maps"
	"slices"
)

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
	// Prepaid is what the planned invoices of each unsettled month charge. On the footing of acts they are no debts.
	Prepaid map[Month]Money `json:"prepaid,omitempty"`

	// tallied are the movements behind Advance, Invoiced and Waived, where the contract has had several companies.
	tallied []Movement
}

// Advanced returns the ledger after the movements that lie beyond it and not beyond through.
// Movements voided by the day known are left out, and a replacement that is issued by then takes their place.
func (l Ledger) Advanced(movements []Movement, through, known Date) Ledger {
	for _, book := range l.books() {
		*book = book.clone()
	}
	l.tallied, l.Prepaid = slices.Clip(l.tallied), maps.Clone(l.Prepaid)
	day := l.Through
	for _, m := range inLedgerOrder(withInheritance(movements, max(through, known))) {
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
	for _, book := range l.books() {
		book.settled = 0
	}
	return l
}

func (l *Ledger) books() [4]*Book { return [...]*Book{&l.Energy, &l.General, &l.Surplus, &l.Purchases} }

func (l *Ledger) book(account Account) *Book {
	if account == GeneralAccount {
		return &l.General
	}
	return &l.Energy
}

func (l *Ledger) apply(m Movement) {
	l.tally(m)
	switch {
	case m.Kind == MovementKind(Waiver) || m.Account == AdvanceAccount:
	case m.Kind == MovementKind(WriteOff) || m.Kind == MovementKind(Suit):
		l.mark(m)
	case m.Kind == Agreed:
		l.book(m.Account).reschedule(*m.Agreement)
	case m.Account == PurchaseAccount:
		l.Purchases.apply(m.withAmount(m.Amount.Neg()), byDueDate)
	case m.Kind == MovementKind(Purchase) || m.Kind == MovementKind(Payout):
		l.net(m)
	case m.Account == GeneralAccount:
		l.General.apply(m, l.General.orderOfIssue())
	default:
		l.noteMonth(m)
		if !m.Lapsed {
			l.Energy.reclaim(m)
		}
		l.Energy.apply(m, byDeadline)
	}
}

// tally keeps the sums that are in no book.
func (l *Ledger) tally(m Movement) {
	switch {
	case m.Kind == MovementKind(Waiver):
		l.Waived = l.Waived.Plus(m.Sanctions)
	case m.Account == AdvanceAccount:
		l.Advance = l.Advance.Sub(m.Amount)
	case m.Account == GeneralAccount && !m.isEarly && !m.Kind.MovesNothing():
		l.Invoiced = l.Invoiced.Plus(m.Sanctions)
		if m.Kind == MovementKind(Sanctions) {
			l.InvoicedMonth = max(l.InvoicedMonth, m.Month)
		}
	default:
		return
	}
	if m.Company != "" {
		l.tallied = append(l.tallied, m)
	}
}

// noteMonth counts a month's planned invoices, and tells them when its final one is due.
func (l *Ledger) noteMonth(m Movement) {
	switch {
	case m.IsPrepayment():
		if l.Prepaid == nil {
			l.Prepaid = map[Month]Money{}
		}
		l.Prepaid[m.Month] = l.Prepaid[m.Month].Add(m.Amount)
	case m.Kind == MovementKind(Final):
		delete(l.Prepaid, m.Month)
		for i := range l.Energy.Debts {
			if debt := &l.Energy.Debts[i]; debt.Month == m.Month && isPrepayment(debt.Kind, debt.Month) {
				debt.FinalDue = m.Due
			}
		}
	}
}

// Unsold adds up Prepaid.
func (l Ledger) Unsold() (sum Money) {
	for _, charged := range l.Prepaid {
		sum = sum.Add(charged)
	}
	return sum
}

// Open returns the debts of both accounts that are not paid in full. Items says what of them is asked for, and by when.
func (l Ledger) Open() []Debt { return append(l.Energy.open(), l.General.open()...) }

// Trimmed is Fold for a reader that has no use for sanctions.
func (l Ledger) Trimmed() Ledger {
	return l.Fold(Accrual{Debts: make([]DebtAccrual, len(l.Energy.Debts))})
}

// Fold drops the debts that are paid and whose sanctions can no longer grow, keeping their sum.
// accrual must be this ledger's.
func (l Ledger) Fold(accrual Accrual) Ledger {
	var kept []Debt
	for i, debt := range l.Energy.Debts {
		if own := accrual.Debts[i]; debt.Unpaid().IsZero() && !own.awaitsFigures && !debt.Void() {
			l.Folded = l.Folded.Plus(own.Accrued)
		} else {
			kept = append(kept, debt)
		}
	}
	l.Energy.Debts = kept
	l.General.Debts, l.Surplus.Debts, l.Purchases.Debts = l.General.open(), l.Surplus.open(), l.Purchases.open()
	for _, book := range l.books() {
		book.Clearings = nil
	}
	return l
}
