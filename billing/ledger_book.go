package billing

import (
	"cmp"
	"slices"
)

// Book is one account: its debts in the order of their issue, and money that waits for the next one.
type Book struct {
	Debts  []Debt `json:"debts,omitempty"`
	Credit Money  `json:"credit,omitzero"`
	// Funds are what Credit is made of, the oldest first.
	Funds []Fund `json:"funds,omitempty"`
	// Clearings are those made since the ledger was last stored.
	Clearings []Clearing `json:"-"`
	// settled counts the first debts, which are paid for good. It keeps a long replay from looking at them again, and is zero outside one.
	settled int
}

// Fund is money from one payment, entry or document.
type Fund struct {
	Ref    string       `json:"ref"`
	Kind   MovementKind `json:"kind"`
	Amount Money        `json:"amount"`
	Owner
}

// Clearing says what paid what. A negative one takes it back.
type Clearing struct {
	From, To string // as in a Movement's Ref
	Date     Date
	Amount   Money
	By       MovementKind // of From
	For      string       // the refund that takes it back
	// Cancels is set where a reduction takes back what its own month had asked for, so that no money is behind it.
	Cancels bool
	// OfSurplus is set where From is a purchase act, and pays with what the supplier owes beyond that act's own set-off.
	OfSurplus bool
}

// clone also gives credit that was stored without its funds one that has no name.
func (b Book) clone() Book {
	b.Debts, b.Funds, b.Clearings = slices.Clone(b.Debts), slices.Clone(b.Funds), slices.Clip(b.Clearings)
	for i := range b.Debts {
		debt := &b.Debts[i]
		debt.Paid, debt.Details, debt.Funds = slices.Clone(debt.Paid), slices.Clone(debt.Details), slices.Clone(debt.Funds)
	}
	if len(b.Funds) == 0 && !b.Credit.IsZero() {
		b.Funds = []Fund{{Amount: b.Credit}}
	}
	return b
}

// payingOrder ranks the debts for money that names none.
type payingOrder func(a, b *Debt) int

func byDueDate(a, b *Debt) int { return cmp.Compare(a.Due, b.Due) }

func byDeadline(a, b *Debt) int {
	return cmp.Compare(cmp.Or(a.Place, a.Deadline()), cmp.Or(b.Place, b.Deadline()))
}

// orderOfIssue gives way to due dates while an agreement runs, or its last instalment would be paid before a newer invoice.
func (b Book) orderOfIssue() payingOrder {
	if slices.ContainsFunc(b.Debts, func(d Debt) bool { return d.Agreement != 0 && !d.Unpaid().IsZero() }) {
		return byDueDate
	}
	return func(a, b *Debt) int { return cmp.Compare(cmp.Or(a.Place, a.Issued), cmp.Or(b.Place, b.Issued)) }
}

// apply is the allocator. It books a debt or a credit, lets a credit pay what it is aimed at, and then lets any money pay the open debts in order.
func (b *Book) apply(m Movement, order payingOrder) {
	if m.Reopens {
		b.reopenFor(m)
	}
	switch m.Amount.Sign() {
	case 1:
		b.addDebt(m)
	case -1:
		b.addFund(Fund{Ref: m.Ref, Kind: m.Kind, Amount: m.Amount.Neg(), Owner: m.owner()})
	}
	if len(b.Funds) == 0 {
		return
	}
	open := b.unsettled()
	slices.SortStableFunc(open, order)
	switch {
	case m.Amount.Sign() < 0:
		b.followAims(m, open)
	case m.Reopens:
		open = append([]*Debt{&b.Debts[len(b.Debts)-1]}, open...)
	default: // money that a charge has taken back from a void prepayment goes to that charge's month
		open = append(m.ownMonth(open), open...)
	}
	b.payInTurn(open, m)
}

func (b *Book) addDebt(m Movement) {
	if len(m.Replaced) > 0 { // it comes in steps
		if i := slices.IndexFunc(b.Debts, func(d Debt) bool { return d.Ref == m.Ref && d.Agreement == 0 }); i >= 0 {
			b.Debts[i].Amount, b.settled = b.Debts[i].Amount.Add(m.Amount), min(b.settled, i)
			return
		}
	}
	issued := cmp.Or(m.ownDate, m.Date)
	b.Debts = append(b.Debts, Debt{
		Ref: m.Ref, Kind: m.Kind, Account: m.Account, Month: m.Month, Issued: issued, Due: cmp.Or(m.Due, issued), Amount: m.Amount,
		Terms: m.Terms, Lapsed: m.Lapsed, SanctionsFrom: m.SanctionsFrom, OldNumber: m.OldNumber, Ties: m.ties(),
	})
	b.Debts[len(b.Debts)-1].Case = m.Case
}

func (b *Book) addFund(fund Fund) {
	b.Funds, b.Credit = append(b.Funds, fund), b.Credit.Add(fund.Amount)
}

// unsettled returns the debts that are not paid in full.
func (b *Book) unsettled() (open []*Debt) {
	for i := b.settled; i < len(b.Debts); i++ {
		switch debt := &b.Debts[i]; {
		case !debt.Unpaid().IsZero():
			open = append(open, debt)
		case i == b.settled && !debt.Void(): // what was paid of a void one can be taken back
			b.settled++
		}
	}
	return open
}

// payInTurn gives each debt the oldest money that may pay it. What is paid back is the newest.
func (b *Book) payInTurn(debts []*Debt, by Movement) {
	paysOut := by.Kind.Rules().rank == payingOutRank
	for _, debt := range debts {
		for i := range b.Funds {
			if paysOut {
				i = len(b.Funds) - 1 - i
			}
			if b.Funds[i].mayPay(debt.Owner) {
				b.pay(debt, &b.Funds[i], by)
			}
		}
	}
	b.Funds = slices.DeleteFunc(b.Funds, func(f Fund) bool { return f.Amount.IsZero() })
}

// pay is the one place where money pays a debt. by is the movement that brings it about.
func (b *Book) pay(debt *Debt, fund *Fund, by Movement) {
	if fund.Amount.IsZero() {
		return
	}
	spent := *fund
	if spent.Amount = debt.Unpaid().atMost(fund.Amount); spent.Amount.IsZero() {
		return
	}
	fund.Amount, b.Credit = fund.Amount.Sub(spent.Amount), b.Credit.Sub(spent.Amount)
	debt.notePart(spent.Amount, by)
	if fund.Ref == by.Ref && !by.Sanctions.IsZero() {
		debt.credit(Accrued{}.Minus(by.Sanctions), spent.Amount)
	}
	if debt.Lapsed {
		debt.Funds = append(debt.Funds, spent)
	}
	cancels := fund.Ref == by.Ref && by.Kind != MovementKind(Purchase) && by.corrects(debt)
	b.Clearings = append(b.Clearings, Clearing{From: fund.Ref, To: debt.Ref, Date: by.Date, Amount: spent.Amount, By: fund.Kind, Cancels: cancels})
}

// Owed returns the unpaid debts less the credit.
func (b Book) Owed() Money {
	owed := b.Credit.Neg()
	for _, debt := range b.Debts {
		owed = owed.Add(debt.Unpaid())
	}
	return owed
}

func (b Book) open() (open []Debt) {
	for _, debt := range b.Debts {
		if !debt.Unpaid().IsZero() {
			open = append(open, debt)
		}
	}
	return open
}
