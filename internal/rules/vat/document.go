package vat

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Document is a tax invoice, or with Corrects a correction of one.
type Document struct {
	Number   int                `json:"number"` // zero until it is stored
	Contract billing.ContractID `json:"contract"`
	Date     billing.Date       `json:"date"`
	Deadline billing.Date       `json:"deadline"`
	Buyer    Buyer              `json:"buyer"`
	Source   Source             `json:"source"`
	Lines    []Line             `json:"lines"`
	Corrects Reference          `json:"corrects,omitzero"`
	// Revises is set on a correction that makes up for facts which changed after an export.
	Revises bool `json:"revises,omitempty"`
	// Chain names a tax invoice with its corrections among the contract's, and Place is the document's own in it, from 0.
	Chain string `json:"chain"`
	Place int    `json:"place"`
	// Exported and Issuer are set when the document is frozen.
	Exported billing.Date `json:"exported,omitzero"`
	Issuer   Issuer       `json:"issuer,omitzero"`
}

// Reference names a tax invoice.
type Reference struct {
	Number int          `json:"number"`
	Date   billing.Date `json:"date"`
}

func (r Reference) String() string {
	if r.Date == 0 {
		return ""
	}
	return fmt.Sprintf("ПН %d, %s", r.Number, r.Date)
}

// Buyer is a consumer as a tax invoice names it. One that pays no VAT has no VATNumber.
type Buyer struct {
	Name      string          `json:"name"`
	Code      billing.TaxCode `json:"edrpou"`
	VATNumber string          `json:"vat_number,omitempty"`
}

// Issuer is the seller's side of a file, as it was at export.
type Issuer struct {
	Seller    Buyer  `json:"seller"`
	TaxOffice string `json:"tax_office"`
	Author    Author `json:"author"`
}

// SourceKind is the kind of event behind a document.
type SourceKind string

// The kinds of event.
const (
	ByPayment    SourceKind = "payment"
	BySetOff     SourceKind = "set-off"
	ByDelivery   SourceKind = "act"
	ByCorrection SourceKind = "correction"
	ByRefund     SourceKind = "refund"
	ByEntry      SourceKind = "entry"
)

// Source is the event behind a document.
type Source struct {
	Kind SourceKind `json:"kind"`
	Ref  string     `json:"ref"`
	// Key tells the event by its content, so that it stays the same when a payment is imported anew or an invoice reissued.
	Key string `json:"key"`
}

func (s Source) String() string { return s.Message().English }

// Message names the event.
func (s Source) Message() message.Text { return message.New("%s %s", s.Kind, s.Ref) }

// Reason is the tax service's code for why a line is corrected.
type Reason int

// The reasons that drafts use.
const (
	QuantityChanged Reason = 102
	Returned        Reason = 103
	Restated        Reason = 104
)

// Line is a row of a document. In a correction, one below zero cancels the line with its Number.
type Line struct {
	Number int    `json:"number"`
	Reason Reason `json:"reason,omitempty"`
	Group  int    `json:"group,omitempty"`
	Goods
	Quantity decimal.Decimal `json:"quantity"`
	Net      billing.Money   `json:"net"`
	VAT      billing.Money   `json:"vat"`
	Month    billing.Month   `json:"month,omitzero"` // of delivery; zero for an advance
	// ServiceCode is a charge's ДКПП code, where the settings have one.
	ServiceCode string `json:"service_code,omitempty"`
}

// Goods are energy at a price per kWh, or with a Label one whole charge.
type Goods struct {
	Label string          `json:"label,omitempty"`
	Price decimal.Decimal `json:"price"`
}

func (g Goods) is(other Goods) bool { return g.Label == other.Label && g.Price.Equal(other.Price) }

// quantityFor has as many decimals as it takes for quantity × price to round to net.
func (g Goods) quantityFor(net int64) decimal.Decimal {
	const usual, most = 6, 12
	if g.Price.Sign() <= 0 {
		return decimal.Zero
	}
	sum := decimal.New(net, -2)
	if quantity := sum.DivRound(g.Price, usual); g.costs(quantity, net) {
		return quantity
	}
	return sum.DivRound(g.Price, most)
}

func (g Goods) costs(quantity decimal.Decimal, net int64) bool {
	return quantity.Mul(g.Price).Round(2).Equal(decimal.New(net, -2))
}

func (l Line) gross() int64 { return l.Net.Kopecks() + l.VAT.Kopecks() }

func (l Line) cancelled() Line {
	l.Quantity, l.Net, l.VAT = l.Quantity.Neg(), l.Net.Neg(), l.VAT.Neg()
	return l
}

// IsCorrection tells a РК from a ПН.
func (d Document) IsCorrection() bool { return d.Place > 0 }

// Name returns the document's kind and number, such as ПН 12.
func (d Document) Name() string { return fmt.Sprintf("%s %d", d.kind().Ukrainian, d.Number) }

// Equal reports whether two documents say the same.
func (d Document) Equal(other Document) bool {
	sameLines := slices.EqualFunc(d.Lines, other.Lines, func(a, b Line) bool {
		return a.Number == b.Number && a.Reason == b.Reason && a.Group == b.Group && a.is(b.Goods) && a.Month == b.Month && a.ServiceCode == b.ServiceCode &&
			a.Quantity.Equal(b.Quantity) && a.Net.Cmp(b.Net) == 0 && a.VAT.Cmp(b.VAT) == 0
	})
	d.Lines, other.Lines = nil, nil
	return sameLines && reflect.DeepEqual(d, other)
}

// Sums adds the lines up.
func (d Document) Sums() (net, vat billing.Money) {
	for _, line := range d.Lines {
		net, vat = net.Add(line.Net), vat.Add(line.VAT)
	}
	return net, vat
}

// Total is the sum with VAT, or a correction's change of it.
func (d Document) Total() billing.Money {
	net, vat := d.Sums()
	return net.Add(vat)
}

// KWh adds up the lines of energy.
func (d Document) KWh() decimal.Decimal {
	var sum decimal.Decimal
	for _, line := range d.Lines {
		if line.Label == "" {
			sum = sum.Add(line.Quantity)
		}
	}
	return sum
}

// BuyerRegisters reports whether it is for the buyer to register the document, as with any decrease that lowers its credit.
func (d Document) BuyerRegisters() bool { return d.Buyer.VATNumber != "" && d.Total().Sign() < 0 }

// Case is a document that a person must make, or decide against.
type Case struct {
	Key      string // the same for as long as the matter is
	Date     billing.Date
	Deadline billing.Date
	Reason   message.Text
	// Former is set where the buyer's VAT status has changed. It is the earlier VAT number, or NoNumber.
	Former string
	// Unstated is set where the cure is to state the buyer's VAT status.
	Unstated bool
}

// NoNumber stands for the VAT number of a buyer that pays no VAT.
const NoNumber = "none"

// Handling is the record that a person has dealt with a case.
type Handling struct {
	Key string
	// For a change of VAT status: Former held before ChangedOn.
	Former    string
	ChangedOn billing.Date
}
