package uk

import (
	"fmt"

	"rakhunok/billing"
)

// Sum is money under the one number and deadline that it has on the invoice, in the email and in the SMS.
type Sum struct {
	Ref    string
	Amount billing.Money
	Due    billing.Date
	Late   bool
}

// SumsOf returns what is unpaid of debts, as it stands on a day.
func SumsOf(debts []billing.Debt, day billing.Date) []Sum {
	sums := make([]Sum, len(debts))
	for i, debt := range debts {
		due := debt.Deadline()
		if debt.Void() { // it has no deadline yet, and its document names its own
			due = debt.Due
		}
		sums[i] = Sum{Ref: debt.Ref, Amount: debt.Unpaid(), Due: due, Late: due < day}
	}
	return sums
}

// When says by when to pay, as in «сплатіть …».
func (s Sum) When() string {
	if s.Late {
		return "негайно: строк минув " + Date(s.Due)
	}
	return "до " + Date(s.Due) + " включно"
}

func (s Sum) String() string {
	return fmt.Sprintf("%s грн за рахунком № %s сплатіть %s.", Money(s.Amount), s.Ref, s.When())
}

// OnlyOwn reports whether a document asks for one sum, which is its own.
func OnlyOwn(doc billing.Summary, sums []Sum) bool {
	return len(sums) == 1 && sums[0].Ref == doc.Number.String()
}

// Due writes a debt's due date, and says when it is an agreed one.
func Due(due billing.Date, agreement billing.AgreementID) string {
	if agreement != 0 {
		return "погоджений строк оплати " + Date(due)
	}
	return "строк оплати " + Date(due)
}
