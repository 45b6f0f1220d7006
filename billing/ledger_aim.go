package billing

import (
	"cmp"
	"slices"
)

// Aim is what a payer or a clerk meant money for: a debt, a month's debts, or the one and then the other.
type Aim struct {
	Ref    string `json:"ref,omitempty"` // a document's number, an entry's ID, or an old system's number
	Month  Month  `json:"month,omitzero"`
	Amount Money  `json:"amount,omitzero"` // zero is whatever is unpaid
}

// Compare orders aims by their content.
func (a Aim) Compare(b Aim) int {
	return cmp.Or(CompareRefs(a.Ref, b.Ref), cmp.Compare(a.Month, b.Month), a.Amount.Cmp(b.Amount))
}

func (m Movement) aims() []Aim {
	if len(m.Aims) > 0 {
		return m.Aims
	}
	aims := make([]Aim, len(m.Pays))
	for i, number := range m.Pays {
		aims[i].Ref = number.String()
	}
	return aims
}

// followAims spends a credit's own fund: on the stated sums, then on the named debts, and then on the named months.
func (b *Book) followAims(m Movement, open []*Debt) {
	fund, aims := &b.Funds[len(b.Funds)-1], m.aims()
	var named, ofMonths []*Debt
	for _, aim := range aims {
		if aim.Amount.IsZero() {
			named, ofMonths = append(named, namedBy(aim.Ref, open)...), append(ofMonths, m.debtsOf(aim.Month, open)...)
			continue
		}
		part := *fund
		part.Amount = aim.Amount.atMost(fund.Amount)
		fund.Amount = fund.Amount.Sub(part.Amount)
		for _, debt := range append(namedBy(aim.Ref, open), m.debtsOf(aim.Month, open)...) {
			b.pay(debt, &part, m)
		}
		fund.Amount = fund.Amount.Add(part.Amount)
	}
	// Far instalments must not take what is meant for another invoice. A payment from before format 16 keeps its effect.
	if len(aims) > 1 && !m.Pooled && slices.ContainsFunc(named, func(d *Debt) bool { return d.Agreement != 0 }) {
		slices.SortStableFunc(named, byDueDate)
	}
	for _, debt := range slices.Concat(m.credited(open), named, ofMonths) {
		b.pay(debt, fund, m)
	}
}

// credited returns what a negative charge cancels: its own month's invoices, and for a credit of sanctions then the other sanctions invoices.
func (m Movement) credited(open []*Debt) []*Debt {
	debts := m.ownMonth(open)
	for _, debt := range open {
		if !m.Sanctions.IsZero() && !m.Pooled && debt.Kind == MovementKind(Sanctions) && m.owner().mayPay(debt.Owner) {
			debts = append(debts, debt)
		}
	}
	return debts
}

// ownMonth returns the debts that a document corrects, the latest due first.
func (m Movement) ownMonth(open []*Debt) (own []*Debt) {
	for _, debt := range open {
		if m.corrects(debt) {
			own = append(own, debt)
		}
	}
	slices.SortStableFunc(own, func(a, b *Debt) int { return cmp.Compare(cmp.Or(a.Place, a.Due), cmp.Or(b.Place, b.Due)) })
	slices.Reverse(own)
	return own
}

// corrects reports whether a document is of a debt's month. A fine and sanctions share an account and nothing else, and each company has its own sanctions.
func (m Movement) corrects(debt *Debt) bool {
	const fine = MovementKind(Fine)
	return m.Kind.IsDocument() && debt.Month == m.Month && m.Kind != MovementKind(Service) && debt.Kind != MovementKind(Service) && (m.Kind == fine) == (debt.Kind == fine) &&
		(debt.Kind != MovementKind(Sanctions) || m.owner().mayPay(debt.Owner))
}

func (m Movement) debtsOf(month Month, open []*Debt) []*Debt {
	if month == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(open), func(d *Debt) bool { return d.Month != month || !m.owner().mayPay(d.Owner) })
}

// namedBy returns the open debts that a reference means, whichever company's they are. Once one is under an agreement, that is all of the agreement.
func namedBy(ref string, open []*Debt) []*Debt {
	if ref == "" {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(open), func(d *Debt) bool {
		sharesAgreement := func(other *Debt) bool { return other.AnswersTo(ref) && other.Agreement == d.Agreement }
		return !d.AnswersTo(ref) && (d.Agreement == 0 || !slices.ContainsFunc(open, sharesAgreement))
	})
}
