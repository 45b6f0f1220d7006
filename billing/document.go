package billing

import (
	"strings"

	"rakhunok/internal/text/message"
)

// Kind is a kind of document.
type Kind string

// The kinds of document.
const (
	Planned    Kind = "planned"
	Final      Kind = "final"
	Correction Kind = "correction"
	Sanctions  Kind = "sanctions"
	// Fine bills the charges that an offer marks as fines, and Purchase is the act for energy fed in. Both go with a month's final invoice.
	Fine     Kind = "fine"
	Purchase Kind = "purchase"
	// Service bills a one-off charge.
	Service Kind = "service"
)

// Account is a balance that a contract keeps apart from its others.
type Account string

// Energy is paid to the special-regime bank account, and sanctions to the general one.
const (
	EnergyAccount  Account = "energy"
	GeneralAccount Account = "general"
	AdvanceAccount Account = "advance"
	// PurchaseAccount is for energy fed in. A purchase that is set off moves the energy account instead.
	PurchaseAccount Account = "purchase"
)

var allAccounts = []Account{EnergyAccount, GeneralAccount, AdvanceAccount, PurchaseAccount}

// Number is a document's place in its year. All kinds share one series,
// so that "invoice 15" in a payment's purpose means one document a year.
type Number struct{ Year, Serial int }

// String returns the number as documents print it, or "" before one is drawn.
func (n Number) String() string {
	if n == (Number{}) {
		return ""
	}
	var text [16]byte
	return string(appendPadded(append(appendPadded(text[:0], uint64(n.Year), 1), '-'), uint64(n.Serial), 6))
}

// MarshalText writes the number as documents print it.
func (n Number) MarshalText() ([]byte, error) { return []byte(n.String()), nil }

// UnmarshalText reads a number, with or without its zeros. Empty text is no number.
func (n *Number) UnmarshalText(text []byte) error {
	*n = Number{}
	if len(text) == 0 {
		return nil
	}
	number, ok := parseNumber(text)
	if !ok { // as people type it
		number, ok = parseNumber([]byte(strings.TrimPrefix(Fold(string(text)), "№")))
	}
	if !ok {
		return message.Errorf("%q is not a document number; they look like 2025-000015", text)
	}
	*n = number
	return nil
}

func parseNumber(text []byte) (Number, bool) {
	if len(text) < len("2025-1") || len(text) > len("2025-123456789") || text[4] != '-' && text[4] != '/' {
		return Number{}, false
	}
	year, hasYear := parseDigits(text[:4])
	serial, hasSerial := parseDigits(text[5:])
	return Number{Year: int(year), Serial: int(serial)}, hasYear && hasSerial
}

// Summary is what lists and the ledger need of a document.
type Summary struct {
	Number   Number     `json:"number"`
	Kind     Kind       `json:"kind"`
	Account  Account    `json:"account"`
	Contract ContractID `json:"contract"`
	Month    Month      `json:"month"`
	Part     int        `json:"part"` // which instalment or correction of the month, from 1
	Days     Period     `json:"days"`
	Issued   Date       `json:"issued"`
	Due      Date       `json:"due"`
	Volume   Energy     `json:"kwh"`
	Net      Money      `json:"net"`
	VAT      Money      `json:"vat"`
	Total    Money      `json:"total"`
	Charge   Money      `json:"charge"` // Total less what the month's earlier documents charged

	Cancelled Date `json:"cancelled,omitzero"`
	// ActDate is the date of a settlement's act. Documents older than format 9 did not keep it.
	ActDate Date `json:"act_date,omitzero"`
	Particulars
}

// Particulars are the figures that few documents have.
type Particulars struct {
	VATRate VATRate `json:"vat_percent,omitempty"`
	// Netted is set on a purchase that is set off. SetOff is what the month's first purchase act sets against its final invoice.
	Netted bool  `json:"netted,omitempty"`
	SetOff Money `json:"set_off,omitzero"`
	// Expected is set on a final invoice that was issued before its month was metered.
	Expected bool `json:"expected,omitempty"`
}

// Settles reports whether the document is a final invoice, or a correction of one, that stands.
func (s Summary) Settles() bool {
	return s.Account == EnergyAccount && s.Kind != Planned && s.Cancelled == 0
}

// NeverStood reports whether the document was cancelled before its own date, as one from a wrong clock is.
func (s Summary) NeverStood() bool { return s.Cancelled != 0 && s.Cancelled < s.Issued }

// Document is an invoice with all that it prints and all that made it.
type Document struct {
	Summary
	Content
	Basis Basis `json:"-"`
}

// Content is what a document prints beside its Summary.
type Content struct {
	Supplier   Supplier `json:"-"`
	Consumer   Party    `json:"consumer"`
	OfferTitle string   `json:"offer_title,omitempty"`
	Act        ActTerms `json:"act,omitzero"`
	Lines      []Line   `json:"lines"`
	Offsets    []Offset `json:"offsets,omitempty"`
	Notes      []Note   `json:"notes,omitempty"`
	Replaces   Number   `json:"replaces,omitzero"`
	// ContractDate is zero where it is not known, and Place is empty where the act is drawn up at the supplier's address.
	ContractDate Date   `json:"contract_date,omitzero"`
	Place        string `json:"place,omitempty"`
	// Claim is set on a sanctions invoice and on a credit of sanctions.
	Claim *Claim `json:"claim,omitempty"`
	// Expectation is set on the correction that settles a month after its expected act.
	Expectation *Expectation `json:"expectation,omitempty"`
	// Registers are those behind the points' totals, where any came as readings or by zone.
	Registers []Register `json:"meter_readings,omitempty"`
}

// Line is energy at one price, a charge, or one kind of sanction.
type Line struct {
	// Label is set on a charge, which is a sum of money. Its Volume and Price are zero, not nil, so that whatever adds volumes up still can.
	Label      string      `json:"label,omitempty"`
	OfLine     int         `json:"of_line,omitempty"` // the energy line that a charge is for, from 1
	Volume     *Energy     `json:"kwh,omitempty"`
	Price      *Price      `json:"price,omitempty"`
	Amount     Money       `json:"amount"`
	Sanction   Sanction    `json:"sanction,omitempty"`
	Group      Group       `json:"group,omitempty"`
	Hourly     bool        `json:"hourly,omitempty"` // some of its energy is known by the hour
	Components []Component `json:"components,omitempty"`
	Points     []PointUse  `json:"points,omitempty"`
	// Days is set where the price changes within the month.
	Days Period `json:"days,omitzero"`
	// Site is set where the offer gives each point a line of its own.
	Site bool `json:"site,omitempty"`
}

// IsCharge reports whether the line is a sum of money that an offer charges beside energy.
func (l Line) IsCharge() bool { return l.Label != "" }

// Component is a part of a line's price. The parts add up to the price.
type Component struct {
	Label string `json:"label"`
	Price Price  `json:"price"`
}

// PointUse is a point's part in a line. A planned line has no volumes by point.
type PointUse struct {
	EIC     EIC     `json:"eic"`
	Name    string  `json:"name,omitempty"`
	DSO     string  `json:"dso"`
	Volume  *Energy `json:"kwh,omitempty"`
	Address string  `json:"address,omitempty"`
	// VoltageClass and Group are set where the point has several rows in the month.
	VoltageClass string `json:"voltage_class,omitempty"`
	Group        Group  `json:"group,omitempty"`
}

// Offset is an earlier document of the month, whose charge a later one deducts.
type Offset struct {
	Number Number `json:"number"`
	Kind   Kind   `json:"kind"`
	Issued Date   `json:"issued"`
	Charge Money  `json:"charge"`
	VAT    Money  `json:"vat"` // within Charge
	// OldNumber stands in for Number where the planned invoice was an old system's.
	OldNumber string `json:"old_number,omitempty"`
}

// total sums the lines and adds VAT, rounded once.
func (d *Document) total() error {
	for _, line := range d.Lines {
		d.Volume += *line.Volume
		d.Net = d.Net.Add(line.Amount)
	}
	d.VAT = d.VATRate.on(d.Net)
	d.Total = d.Net.Add(d.VAT)
	d.Charge = d.Total
	if !d.Total.storable() {
		return holdf(NeedsOffer, "the invoice would total %s UAH; check the units of the contract's parameters and volumes", d.Total)
	}
	return nil
}

// deduct takes the month's earlier documents off the charge, an old system's first.
func (d *Document) deduct(earlier []Summary, brought ...Entry) {
	var vatSoFar Money
	for _, e := range brought {
		vat := d.VATRate.In(e.Amount)
		d.Offsets = append(d.Offsets, Offset{Kind: Planned, Issued: e.Date, Charge: e.Amount, VAT: vat, OldNumber: e.OldNumber})
		d.Charge, vatSoFar = d.Charge.Sub(e.Amount), vatSoFar.Add(vat)
	}
	for _, doc := range earlier {
		vat := doc.VAT
		if doc.Kind != Planned { // it shows the month's whole VAT, and charged the difference
			vat = vat.Sub(vatSoFar)
		}
		d.Offsets = append(d.Offsets, Offset{Number: doc.Number, Kind: doc.Kind, Issued: doc.Issued, Charge: doc.Charge, VAT: vat})
		d.Charge, vatSoFar = d.Charge.Sub(doc.Charge), vatSoFar.Add(vat)
	}
}

// VATCharged returns the VAT within the document's charge.
func (d Document) VATCharged() Money {
	vat := d.VAT
	for _, offset := range d.Offsets {
		vat = vat.Sub(offset.VAT)
	}
	return vat
}
