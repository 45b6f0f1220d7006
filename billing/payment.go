package billing

import (
	"slices"
	"strconv"

	"rakhunok/internal/text/lettered"
	"rakhunok/internal/text/message"
)

// PaymentID numbers payments in the order of their import: P1, P2.
type PaymentID int

func (id PaymentID) String() string { return "P" + strconv.Itoa(int(id)) }

// MarshalText writes the ID with its letter.
func (id PaymentID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads an ID with or without its letter.
func (id *PaymentID) UnmarshalText(text []byte) error { return lettered.Parse(id, "P", text, Fold) }

// PaymentState says how a payment came to its contract, or why it has none.
type PaymentState string

// The states of a payment. The operator sets the last two, and matching leaves those alone.
const (
	Matched  PaymentState = "matched"
	Waiting  PaymentState = "waiting"
	Assigned PaymentState = "assigned"
	NotOurs  PaymentState = "not-ours"
)

// Payment is money that reached one of the supplier's bank accounts.
type Payment struct {
	ID        PaymentID `json:"id"`
	Date      Date      `json:"date"`
	Time      TimeOfDay `json:"time,omitzero"` // where the statement gives it
	Amount    Money     `json:"amount"`
	Payer     TaxCode   `json:"edrpou"`
	PayerName string    `json:"payer,omitempty"`
	Purpose   string    `json:"purpose"`
	Reference string    `json:"reference"` // the payer's own document number
	BankID    string    `json:"bank_id,omitempty"`
	IBAN      IBAN      `json:"iban"` // ours
	// Repeats is the payment of another export that this one may be too.
	Repeats PaymentID `json:"repeats,omitzero"`
	// Pooled is as in an Owner. Such a payment was read by earlier rules, and matching leaves it where they put it.
	Pooled bool `json:"-"`

	Placement
}

// Placement is where a payment went.
type Placement struct {
	State       PaymentState `json:"state"`
	Why         string       `json:"why"`
	Allocations []Allocation `json:"allocations"`
	// Weighed is set where matching looked at what was owed on the payment's day.
	Weighed bool `json:"-"`
	// Said is Why as data.
	Said message.Kept `json:"-"`
}

// Because returns the placement with its reason.
func (p Placement) Because(why message.Text) Placement {
	p.Why, p.Said = why.English, message.Keep(why)
	return p
}

// Reason returns why the payment is where it is.
func (p Placement) Reason() message.Text { return p.Said.Of(p.Why) }

// Allocation is a payment's part for one contract.
type Allocation struct {
	Contract ContractID `json:"contract"`
	Account  Account    `json:"account"`
	Amount   Money      `json:"amount"`
	Invoices []Number   `json:"invoices,omitempty"`
	// Aims are set where more is meant than Invoices say, and then take their place.
	Aims []Aim `json:"aims,omitempty"`
}

// Equal reports whether two placements are the same in every part.
func (p Placement) Equal(other Placement) bool {
	return p.State == other.State && p.Why == other.Why && p.Weighed == other.Weighed && slices.EqualFunc(p.Allocations, other.Allocations, func(a, b Allocation) bool {
		return a.Contract == b.Contract && a.Account == b.Account && a.Amount.Cmp(b.Amount) == 0 && slices.Equal(a.Invoices, b.Invoices) &&
			slices.CompareFunc(a.Aims, b.Aims, Aim.Compare) == 0
	})
}

// Movement returns an allocation's place in the ledger.
func (p Payment) Movement(a Allocation) Movement {
	return Movement{
		Contract: a.Contract, Date: p.Date, Kind: Paid, Ref: p.ID.String(), Account: a.Account, Amount: a.Amount.Neg(),
		Text: p.Purpose, Pays: a.Invoices, Aims: a.Aims, Payer: p.Payer, Time: p.Time,
	}
}
