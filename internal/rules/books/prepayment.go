package books

import (
	"slices"

	"rakhunok/billing"
)

// Prepayment is a planned invoice, with what tells how much of it was unpaid on any day.
type Prepayment struct {
	Ref     string          `json:"ref"`
	Company billing.TaxCode `json:"company"`
	Month   billing.Month   `json:"month"`
	Issued  billing.Date    `json:"issued"`
	Amount  billing.Money   `json:"amount"`
	Paid    []billing.Part  `json:"paid,omitempty"`
	Sold    billing.Date    `json:"sold,omitzero"` // the date of its month's act, which takes its place
}

// Prepayments returns the planned invoices that stand, as they were paid through a day.
func Prepayments(movements []billing.Movement, company billing.TaxCode, through billing.Date) []Prepayment {
	return prepaymentsFrom(billing.Ledger{}, movements, company, through)
}

func prepaymentsFrom(start billing.Ledger, movements []billing.Movement, company billing.TaxCode, through billing.Date) []Prepayment {
	standing := asBooked(movements)
	sold, paid := map[billing.Month]billing.Date{}, map[string][]billing.Part{}
	var planned Postings
	for _, m := range standing {
		switch billing.Kind(m.Kind) {
		case billing.Final:
			sold[m.Month] = m.Sale.Date
		case billing.Planned:
			if m.Date <= through && !m.Lapsed {
				planned = append(planned, FromRow(billing.StatementRow{Movement: m}, company))
			}
		}
	}
	if len(planned) == 0 {
		return nil
	}
	for _, debt := range start.Advanced(standing, through, through).Energy.Debts {
		paid[debt.Ref] = append(paid[debt.Ref], slices.DeleteFunc(debt.Paid, func(p billing.Part) bool { return p.Rescheduled })...)
	}
	all := make([]Prepayment, len(planned))
	for i, p := range planned {
		all[i] = Prepayment{Ref: p.Ref, Company: p.Company, Month: p.Month, Issued: p.Date, Amount: p.Amount, Paid: paid[p.Ref], Sold: sold[p.Month]}
	}
	slices.SortFunc(all, func(a, b Prepayment) int { return billing.CompareRefs(a.Ref, b.Ref) })
	return all
}

// asBooked drops cancelled documents and agreements, and makes a reversal a movement of its own day, so that it changes nothing before that day.
func asBooked(movements []billing.Movement) []billing.Movement {
	booked := make([]billing.Movement, 0, len(movements))
	for _, m := range movements {
		switch {
		case m.Voided == 0:
			booked = append(booked, m)
		case !m.Kind.IsDocument() && !m.Kind.MovesNothing() && m.Voided > m.Date:
			reversal := billing.Movement{Date: m.Voided, Kind: billing.MovementKind(billing.Reversal), Ref: m.Ref, Account: m.Account, Amount: m.Amount.Neg()}
			m.Voided = 0
			booked = append(booked, m, reversal)
		}
	}
	return booked
}

func (p Prepayment) unpaidOn(day billing.Date) billing.Money {
	if day < p.Issued || p.Sold != 0 && p.Sold <= day {
		return billing.Money{}
	}
	unpaid := p.Amount
	for _, part := range p.Paid {
		if part.Date <= day {
			unpaid = unpaid.Sub(part.Amount)
		}
	}
	return unpaid
}
