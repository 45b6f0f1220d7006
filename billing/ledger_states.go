package billing

import (
	"cmp"
	"slices"
)

// State is how far a document is paid.
type State string

// The states of a document.
const (
	StateUnpaid      State = "unpaid"
	StatePartPaid    State = "part-paid"
	StatePaid        State = "paid"
	StateOverdue     State = "overdue"
	StateDeferred    State = "deferred"
	StateNotDemanded State = "not-demanded"
	StateCancelled   State = "cancelled"
	StateReplaced    State = "replaced"
	// StateNothingToPay is that of a reduction, and of a document that charges nothing.
	StateNothingToPay State = "nothing-to-pay"
	// A purchase is owed by the supplier, until it is set off or paid out.
	StateOwedBySupplier State = "owed-by-supplier"
	StateSettled        State = "settled"
)

// Cover is what one fact has paid of another, with their clearings added up.
type Cover struct {
	Ref    string       `json:"ref"`
	Kind   MovementKind `json:"kind"`
	Date   Date         `json:"date"` // of that fact
	Amount Money        `json:"amount"`
}

// Standing is a document's state on a day.
type Standing struct {
	State State `json:"state"`
	// Unpaid is of the document's own charge, and PayBy the day for the first of it.
	Unpaid       Money   `json:"unpaid"`
	PayBy        Date    `json:"pay_by,omitzero"`
	SupplierOwes Money   `json:"supplier_owes,omitzero"`
	PaidBy       []Cover `json:"paid_by,omitempty"`
	ReplacedBy   string  `json:"replaced_by,omitempty"`
}

// Covers tell what paid what in one contract.
type Covers struct {
	// Standings are those of the documents, and Paid is what each payment, credit or set-off has paid. Both are by Ref.
	Standings map[string]Standing
	Paid      map[string][]Cover
}

// Covers reads the clearings of a ledger that was replayed from its start over movements. items must be its own.
func (l Ledger) Covers(movements []Movement, items Items) Covers {
	facts := make(map[string]*Movement, len(movements))
	for i := range movements {
		facts[movements[i].Ref] = &movements[i]
	}
	covers := Covers{Standings: map[string]Standing{}, Paid: map[string][]Cover{}}
	paidBy := map[string][]Cover{}
	for _, c := range slices.Concat(l.Energy.Clearings, l.General.Clearings) {
		paidBy[c.To], covers.Paid[c.From] = withCover(paidBy[c.To], facts[c.From], c.Amount), withCover(covers.Paid[c.From], facts[c.To], c.Amount)
	}
	for _, c := range slices.Concat(l.Surplus.Clearings, l.Purchases.Clearings) {
		if !c.By.IsDocument() || c.By == MovementKind(Purchase) { // a set-off is among what the act has paid
			paidBy[c.To] = withCover(paidBy[c.To], facts[c.From], c.Amount)
		}
	}
	owed := l.SupplierDebts()
	for _, m := range movements {
		if m.Kind.IsDocument() {
			covers.Standings[m.Ref] = m.standing(l.Through, items.Named(m.Ref), paidBy[m.Ref], owed)
		}
	}
	for _, m := range movements {
		if replaced := m.Replaces.String(); replaced != "" {
			covers.Standings[replaced] = Standing{State: StateReplaced, ReplacedBy: m.Ref}
		}
	}
	return covers
}

func withCover(covers []Cover, fact *Movement, amount Money) []Cover {
	if fact == nil { // it is another company's
		return covers
	}
	i := slices.IndexFunc(covers, func(c Cover) bool { return c.Ref == fact.Ref })
	if i < 0 {
		return append(covers, Cover{fact.Ref, fact.Kind, fact.Date, amount})
	}
	covers[i].Amount = covers[i].Amount.Add(amount)
	return slices.DeleteFunc(covers, func(c Cover) bool { return c.Amount.IsZero() })
}

func (m Movement) standing(day Date, open Items, paidBy []Cover, owedBySupplier []Debt) Standing {
	s := Standing{PaidBy: paidBy}
	for _, item := range open {
		s.Unpaid = s.Unpaid.Add(item.Unpaid)
	}
	for _, item := range open.Asked() {
		s.PayBy = cmp.Or(s.PayBy, item.PayBy)
	}
	for _, debt := range owedBySupplier {
		if debt.Ref == m.Ref {
			s.SupplierOwes, s.PayBy = debt.Unpaid(), debt.Due
		}
	}
	switch {
	case m.Voided != 0:
		return Standing{State: StateCancelled}
	case len(open.Overdue()) > 0:
		s.State = StateOverdue
	case len(open) > 0 && len(open.Demanded()) == 0:
		s.State = StateNotDemanded
	case slices.ContainsFunc(open, func(i Item) bool { return i.Agreement != 0 }):
		s.State = StateDeferred
	case len(open) > 0 && s.Unpaid.Cmp(m.Amount) < 0:
		s.State = StatePartPaid
	case len(open) > 0:
		s.State = StateUnpaid
	case !s.SupplierOwes.IsZero():
		s.State = StateOwedBySupplier
	case m.Kind == MovementKind(Purchase):
		s.State = StateSettled
	case m.Amount.Sign() > 0 && m.Date > day:
		s.State, s.Unpaid = StateUnpaid, m.Amount
	case m.Amount.Sign() > 0:
		s.State = StatePaid
	default:
		s.State = StateNothingToPay
	}
	return s
}
