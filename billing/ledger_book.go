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
	if m.Amount.Sign() < 0 {
		for _, debt := range m.aimedAt(open) {
			b.pay(debt, &b.Funds[len(b.Funds)-1], m)
		}
	} else { // money that a charge has taken back from a void prepayment goes to that charge's month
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
		Terms: m.Terms, Lapsed: m.Lapsed, SanctionsFrom: m.SanctionsFrom, Ties: m.ties(),
	})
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

// aimedAt returns the open debts that a credit pays first, whichever company's they are. A negative charge cancels its own
// month's invoices, and a credit of sanctions then the other sanctions invoices. A payment pays those that it names.
func (m Movement) aimedAt(open []*Debt) []*Debt {
	aimed := m.ownMonth(open)
	for _, debt := range open {
		if !m.Sanctions.IsZero() && !m.Pooled && debt.Kind == MovementKind(Sanctions) && m.owner().mayPay(debt.Owner) {
			aimed = append(aimed, debt)
		}
	}
	for _, number := range m.Pays {
		aimed = append(aimed, namedBy(number, open)...)
	}
	// Far instalments must not take what is meant for another invoice. A payment from before format 16 keeps its effect.
	if len(m.Pays) > 1 && !m.Pooled && slices.ContainsFunc(aimed, func(d *Debt) bool { return d.Agreement != 0 }) {
		slices.SortStableFunc(aimed, byDueDate)
	}
	return aimed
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

// corrects reports whether both are documents of one month. A fine and sanctions share an account and nothing else, and each company has its own sanctions.
func (m Movement) corrects(debt *Debt) bool {
	const fine = MovementKind(Fine)
	return debt.Month == m.Month && m.Kind.IsDocument() && debt.Kind.IsDocument() && (m.Kind == fine) == (debt.Kind == fine) &&
		(debt.Kind != MovementKind(Sanctions) || m.owner().mayPay(debt.Owner))
}

// namedBy returns the open debts that an invoice's number means. Once the invoice is under an agreement, that is all of the agreement.
func namedBy(number Number, open []*Debt) []*Debt {
	ref := number.String()
	return slices.DeleteFunc(slices.Clone(open), func(d *Debt) bool {
		sharesAgreement := func(other *Debt) bool { return other.answersTo(ref) && other.Agreement == d.Agreement }
		return !d.answersTo(ref) && (d.Agreement == 0 || !slices.ContainsFunc(open, sharesAgreement))
	})
}

// payInTurn gives each debt the oldest money that may pay it.
func (b *Book) payInTurn(debts []*Debt, by Movement) {
	for _, debt := range debts {
		for i := range b.Funds {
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
	b.Clearings = append(b.Clearings, Clearing{From: fund.Ref, To: debt.Ref, Date: by.Date, Amount: spent.Amount, By: fund.Kind})
}

// reclaim makes credit of what was paid towards void prepayments, as far as a new debt needs it.
func (b *Book) reclaim(debt Movement) {
	for i := b.settled; i < len(b.Debts); i++ {
		for void := &b.Debts[i]; void.Void() && len(void.Paid) > 0 && void.mayPay(debt.owner()); {
			lacking := debt.Amount.Sub(b.creditFor(debt.owner()))
			if lacking.Sign() <= 0 {
				return
			}
			fund := void.takeBack(lacking)
			b.addFund(fund)
			b.Clearings = append(b.Clearings, Clearing{From: fund.Ref, To: void.Ref, Date: debt.Date, Amount: fund.Amount.Neg(), By: fund.Kind})
		}
	}
}

func (b Book) creditFor(owner Owner) (credit Money) {
	for _, fund := range b.Funds {
		if fund.mayPay(owner) {
			credit = credit.Add(fund.Amount)
		}
	}
	return credit
}

// takeBack returns the newest money that has paid the debt, up to a sum.
func (d *Debt) takeBack(most Money) Fund {
	part := &d.Paid[len(d.Paid)-1]
	fund := Fund{Amount: part.Amount.atMost(most)}
	if last := len(d.Funds) - 1; last >= 0 {
		spent := &d.Funds[last]
		fund = Fund{spent.Ref, spent.Kind, spent.Amount.atMost(fund.Amount), spent.Owner}
		if spent.Amount = spent.Amount.Sub(fund.Amount); spent.Amount.IsZero() {
			d.Funds = d.Funds[:last]
		}
	}
	if part.Amount = part.Amount.Sub(fund.Amount); part.Amount.IsZero() {
		d.Paid = d.Paid[:len(d.Paid)-1]
	}
	return fund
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
