package billing

import (
	"cmp"
	"slices"
	"strings"
)

// MovementKind is a document's Kind, an EntryKind, a payment or an agreement.
type MovementKind string

// The kinds of a payment's movement and of an agreement's.
const (
	Paid   MovementKind = "payment"
	Agreed MovementKind = "agreement"
)

// Movement is a dated fact of one contract's ledger.
type Movement struct {
	Contract ContractID   `json:"contract"`
	Date     Date         `json:"date"`
	Kind     MovementKind `json:"kind"`
	Ref      string       `json:"ref"` // a document's number, or a payment's or an entry's ID
	Account  Account      `json:"account"`
	Amount   Money        `json:"amount"` // positive raises what the consumer owes
	Due      Date         `json:"due,omitzero"`
	Month    Month        `json:"month,omitzero"`
	Text     string       `json:"text,omitempty"`

	Pays      []Number `json:"-"` // the invoices that a payment names
	Aims      []Aim    `json:"-"` // as in an Allocation
	Sanctions Accrued  `json:"-"` // what a document bills or credits, or an entry waives
	Payer     TaxCode  `json:"-"`
	// PaidFor is the company that had the contract when Payer paid, where Payer has taken it over since.
	PaidFor TaxCode `json:"-"`
	// Terms names the kept offer whose sanctions a debt bears. It is empty where the contract's own offer applies.
	Terms OfferName `json:"-"`
	// Lapsed marks a planned invoice with days that the contract no longer has.
	Lapsed bool `json:"-"`
	// Voided is the day of a cancellation or a reversal. From then on it is as if the fact never was.
	Voided Date `json:"-"`
	// Sale has a date for a document with an act.
	Sale Sale `json:"-"`
	// SanctionsFrom and OldNumber are as in an Entry.
	SanctionsFrom Date   `json:"-"`
	OldNumber     string `json:"-"`
	// Agreement is set on a movement of kind Agreed, which has no amount.
	Agreement *Agreement `json:"-"`
	// Company is set where the contract has had several.
	Company TaxCode `json:"-"`
	// Time is as in a Payment, and SetOff as in a Summary.
	Time   TimeOfDay `json:"-"`
	SetOff Money     `json:"-"`
	// Reopens is set on a confirmed refund. It may make debts unpaid that a stored ledger has forgotten, so it needs a replay.
	Reopens bool `json:"-"`
	// Case is as in an Entry.
	Case string `json:"-"`
	// Pooled is as in an Owner.
	Pooled bool `json:"-"`
	// Replaces is as in a Document. Replaced are the cancelled documents whose place it inherits, the oldest first.
	Replaces Number     `json:"-"`
	Replaced []Movement `json:"-"`

	// These are set on the steps of a replacement. All but the last are early.
	ownDate  Date
	placedAs string
	isEarly  bool
}

// IsPrepayment reports whether the movement is a planned invoice, ours or an old system's.
func (m Movement) IsPrepayment() bool { return isPrepayment(m.Kind, m.Month) }

func isPrepayment(kind MovementKind, month Month) bool {
	return kind == MovementKind(Planned) || kind == MovementKind(OpeningDebt) && month != 0
}

func (m Movement) withAmount(amount Money) Movement {
	m.Amount = amount
	return m
}

// Movement returns a document's place in the ledger, given what it bills of each sanction.
// The correction of a fine or of a purchase takes the kind of what it corrects.
func (s Summary) Movement(sanctions Accrued) Movement {
	switch s.Side() {
	case FineSide:
		s.Kind = Fine
	case PurchaseSide:
		s.ActDate, s.Kind = s.ActDay(), Purchase
	}
	if s.Netted {
		s.Account = EnergyAccount
	}
	m := Movement{
		Contract: s.Contract, Date: s.Issued, Kind: MovementKind(s.Kind), Ref: s.Number.String(),
		Account: s.Account, Amount: s.Charge, Due: s.Due, Month: s.Month, Voided: s.Cancelled, Sanctions: sanctions, SetOff: s.SetOff,
		Sale: Sale{Date: s.ActDay(), DateKept: s.ActDate != 0, Through: s.Days.To, Volume: s.Volume, VAT: s.VAT, Total: s.Total},
	}
	if s.Kind == Service { // its act is no sale of energy, so the books go by its invoice
		m.Sale = Sale{VAT: s.VAT}
	}
	return m
}

// PayableOn returns the account of the money that pays a document. An act that lowers a set-off is paid like energy.
func (s Summary) PayableOn() Account {
	if s.Netted && s.Charge.Sign() > 0 {
		return EnergyAccount
	}
	return s.Account
}

// Sanctioned returns what the document bills of each sanction.
func (d Document) Sanctioned() Accrued {
	var sum Accrued
	for _, line := range d.Lines {
		sum = sum.Plus(only(line.Sanction, line.Amount))
	}
	return sum
}

// inLedgerOrder depends on the facts alone. Payments of one day go by their content,
// since their IDs follow the order of imports; those that name an invoice come first.
func inLedgerOrder(movements []Movement) []*Movement {
	ordered := make([]*Movement, len(movements)) // a movement is too large to be moved about
	for i := range movements {
		ordered[i] = &movements[i]
	}
	slices.SortStableFunc(ordered, func(a, b *Movement) int {
		if a.Date != b.Date {
			return cmp.Compare(a.Date, b.Date)
		}
		if order := cmp.Compare(a.Kind.Rules().rank, b.Kind.Rules().rank); order != 0 {
			return order
		}
		if a.Kind == Paid {
			byNamed := cmp.Or(cmp.Compare(len(b.Pays), len(a.Pays)), slices.CompareFunc(a.Pays, b.Pays, Number.Compare))
			byAims := cmp.Or(cmp.Compare(len(b.Aims), len(a.Aims)), slices.CompareFunc(a.Aims, b.Aims, Aim.Compare))
			return cmp.Or(byNamed, byAims, cmp.Compare(a.Time, b.Time), a.Amount.Cmp(b.Amount))
		}
		return CompareRefs(cmp.Or(a.placedAs, a.Ref), cmp.Or(b.placedAs, b.Ref))
	})
	return ordered
}

// Compare orders numbers as they were drawn.
func (n Number) Compare(other Number) int {
	return cmp.Or(cmp.Compare(n.Year, other.Year), cmp.Compare(n.Serial, other.Serial))
}

// CompareRefs orders documents' numbers, and IDs, as they were drawn: 2026-999999 is before 2026-1000000, and E9 before E10.
func CompareRefs(a, b string) int {
	const digits = "0123456789"
	return cmp.Or(cmp.Compare(strings.TrimRight(a, digits), strings.TrimRight(b, digits)), cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}
