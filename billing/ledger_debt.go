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
	// Terms, Lapsed, SanctionsFrom and OldNumber are as in the debt's Movement.
	Terms         OfferName `json:"terms,omitempty"`
	Lapsed        bool      `json:"lapsed,omitempty"`
	SanctionsFrom Date      `json:"sanctions_from,omitzero"`
	OldNumber     string    `json:"old_number,omitempty"`
	// Agreement is set on a piece of a debt that has an agreed due date. It has the debt's Ref.
	Agreement AgreementID `json:"agreement,omitzero"`
	// DaysLate is the longest delay that such a piece had before it was agreed.
	DaysLate int `json:"days_late,omitempty"`
	// Details set apart those shares of Paid that some offers count otherwise.
	Details []PartDetail `json:"details,omitempty"`
	Ties
}

// Ties are what the allocator keeps of a debt beside its figures. A document leaves them out.
type Ties struct {
	Owner
	// Replaced are the cancelled documents whose payments and agreements the debt has inherited.
	Replaced []string `json:"replaced,omitempty"`
	// Place is where the first of those stood in the order of paying.
	Place Date `json:"place,omitzero"`
	// AskedWith is as in the piece's Agreement.
	AskedWith Number `json:"asked_with,omitzero"`
	// Sanctions is what an invoice bills of each kind, less what has been credited.
	Sanctions Accrued `json:"sanctions,omitzero"`
	// Funds have paid a lapsed prepayment, and may be taken back.
	Funds []Fund `json:"funds,omitempty"`
	// WrittenOff is the most of it that the supplier no longer counts on, and Case the court's case about it.
	WrittenOff Money  `json:"written_off,omitzero"`
	Case       string `json:"case,omitempty"`
}

// AnswersTo reports whether a payer or an agreement that names ref means this debt.
func (d Debt) AnswersTo(ref string) bool {
	return d.Ref == ref || d.OldNumber != "" && d.OldNumber == ref || slices.Contains(d.Replaced, ref)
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

// notePart records that amount was paid on a movement's day.
func (d *Debt) notePart(amount Money, by Movement) {
	if credited := by.Kind != Paid && by.Date > d.Due; credited || by.Time != 0 {
		d.Details = append(d.Details, PartDetail{Date: by.Date, Amount: amount, Time: by.Time, Credited: credited})
	}
	if last := len(d.Paid) - 1; last >= 0 && d.Paid[last].Date == by.Date && !d.Paid[last].Rescheduled {
		d.Paid[last].Amount = d.Paid[last].Amount.Add(amount)
	} else {
		d.Paid = append(d.Paid, Part{Date: by.Date, Amount: amount})
	}
}

// credit lowers what an invoice bills of the kinds that a credit of sanctions is for, by the sum that it has paid.
func (d *Debt) credit(kinds Accrued, sum Money) {
	for _, kind := range AllSanctions() {
		taken := d.Sanctions.Of(kind).atMost(kinds.Of(kind)).atMost(sum).atLeastZero()
		d.Sanctions, sum = d.Sanctions.Minus(only(kind, taken)), sum.Sub(taken)
	}
}
