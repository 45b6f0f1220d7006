package billing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// PaymentID numbers payments in the order of their import: P1, P2.
type PaymentID int

func (id PaymentID) String() string { return "P" + strconv.Itoa(int(id)) }

// MarshalText writes the ID with its letter.
func (id PaymentID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads an ID with or without its letter.
func (id *PaymentID) UnmarshalText(text []byte) error { return parseID(id, "P", text) }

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
	Amount    Money     `json:"amount"`
	Payer     TaxCode   `json:"edrpou"`
	PayerName string    `json:"payer,omitempty"`
	Purpose   string    `json:"purpose"`
	Reference string    `json:"reference"` // the payer's own document number
	BankID    string    `json:"bank_id,omitempty"`
	IBAN      IBAN      `json:"iban"` // ours

	Placement
}

// Placement is where a payment went.
type Placement struct {
	State       PaymentState `json:"state"`
	Why         string       `json:"why"`
	Allocations []Allocation `json:"allocations"`
}

// Allocation is a payment's part for one contract.
type Allocation struct {
	Contract ContractID `json:"contract"`
	Account  Account    `json:"account"`
	Amount   Money      `json:"amount"`
	Invoices []Number   `json:"invoices,omitempty"`
}

// Equal reports whether two placements are the same in every part.
func (p Placement) Equal(other Placement) bool {
	return p.State == other.State && p.Why == other.Why && slices.EqualFunc(p.Allocations, other.Allocations, func(a, b Allocation) bool {
		return a.Contract == b.Contract && a.Account == b.Account && a.Amount.Cmp(b.Amount) == 0 && slices.Equal(a.Invoices, b.Invoices)
	})
}

// Movement returns an allocation's place in the ledger.
func (p Payment) Movement(a Allocation) Movement {
	return Movement{Contract: a.Contract, Date: p.Date, Kind: Paid, Ref: p.ID.String(), Account: a.Account, Amount: a.Amount.Neg(), Text: p.Purpose, Pays: a.Invoices}
}

// Content is what makes two rows of statements the same payment, however their banks spell it.
func (p Payment) Content() string {
	purpose := strings.NewReplacer(`"`, "", "'", "", "’", "", "ʼ", "", "«", "", "»", "").Replace(Fold(p.Purpose))
	return fmt.Sprintf("%s|%s|%s|%s|%s|%s", p.IBAN, p.Date, p.Amount, unpad(string(p.Payer)), unpad(p.Reference), purpose)
}

// NewPayments returns the rows of one statement that are not among the stored payments. Equal rows
// are told apart by the bank's ID where both have one, and otherwise by counting them.
func NewPayments(statement, stored []Payment) []Payment {
	unclaimed := map[string][]Payment{}
	for _, p := range stored {
		unclaimed[p.Content()] = append(unclaimed[p.Content()], p)
	}
	claim := func(p Payment, fits func(Payment) bool) bool {
		key := p.Content()
		i := slices.IndexFunc(unclaimed[key], fits)
		if i >= 0 {
			unclaimed[key] = slices.Delete(unclaimed[key], i, i+1)
		}
		return i >= 0
	}
	seen := map[string]bool{}
	fresh := slices.DeleteFunc(slices.Clone(statement), func(p Payment) bool {
		if p.BankID == "" {
			return false
		}
		repeated := seen[p.BankID+p.Content()]
		seen[p.BankID+p.Content()] = true
		return repeated || claim(p, func(old Payment) bool { return old.BankID == p.BankID })
	})
	return slices.DeleteFunc(fresh, func(p Payment) bool {
		return claim(p, func(old Payment) bool { return old.BankID == "" || p.BankID == "" })
	})
}
