package billing

import (
	"slices"
	"time"

	"rakhunok/internal/text/message"
)

// Inputs are all that a contract-month's documents are made from.
type Inputs struct {
	Month    Month
	IssuedAt time.Time
	Calendar Calendar
	Supplier Supplier
	Contract Contract
	Offer    *Offer
	// Points holds every contract's time at this contract's EICs, each cut to its contract's days.
	Points   []Point
	Readings []Reading
	Faults   []Fault
	Filings  []Filing
	Market   *Market
	Rates    Rates
	// SupplierVolume is the month's whole metered volume, for offers that need it.
	SupplierVolume Energy
	// Earlier are the month's energy documents that stand.
	Earlier []Summary
	// Brought are the openings that were an old system's planned invoices for the month.
	Brought []Entry
	// History holds the settlements of the months before, oldest first, for Guard.
	History []Summary
	// Declared is what Guard goes by without a history.
	Declared Declared
	Guard    Guard
	// Approved are the figures of holds that the operator has approved.
	Approved []string
	// Beside are the month's fines and purchase acts that stand.
	Beside []Summary
	// Previous is nil for a contract without an earlier settlement.
	Previous *PreviousPrice
	// Billed are the contract's energy documents of any month, where it has a Budget.
	Billed []Summary
	// Unlimited leaves its limits unchecked.
	Unlimited bool
	// PointRows are those, with their channels, of the points whose totals came as readings.
	PointRows []Point

	firstPartOnly bool // for a document without Basis.SumsParts
	weighsByDays  bool // for one without Basis.WeighsParts
}

// Basis is what a document keeps of its inputs, and its working. Series are kept by version.
type Basis struct {
	OfferText      string         `json:"-"`
	Terms          Terms          `json:"terms,omitzero"`
	Days           Period         `json:"days,omitzero"` // the contract's own
	IssuedAt       time.Time      `json:"issued_at,omitzero"`
	Points         []Point        `json:"points,omitempty"`
	Readings       []Reading      `json:"readings,omitempty"`
	Faults         []Fault        `json:"faults,omitempty"`
	Filings        []Filing       `json:"filings,omitempty"`
	Market         []MarketSeries `json:"market,omitempty"`
	Rates          []Rate         `json:"rates,omitempty"`
	SupplierVolume Energy         `json:"supplier_volume,omitzero"`
	Approved       []string       `json:"approved,omitempty"`
	Order          *Order         `json:"order,omitempty"` // of an extra prepayment invoice or an expected act
	// Amendments are those that change the price after the first of Days. Terms has the earlier ones.
	Amendments []Amendment    `json:"amendments,omitempty"`
	PayTerm    PayTerm        `json:"pay_term,omitzero"`
	Previous   *PreviousPrice `json:"previous_price,omitempty"`
	// DaysFromReceipt is a sanctions invoice's term in working days, where that runs from receipt.
	DaysFromReceipt int `json:"days_from_receipt,omitempty"`
	// SumsParts is set where a total's parts were added up. Documents of format 5 and older took the first alone.
	SumsParts bool `json:"sums_parts,omitempty"`
	// WeighsParts is set where those parts weighted a rate. Documents of format 17 and older went by days.
	WeighsParts bool `json:"weighs_parts,omitempty"`

	Working []Working `json:"working,omitempty"` // one for each line
	DueRule string    `json:"due_rule,omitempty"`
}

// Working shows how a line's price came about.
type Working struct {
	Volume     string `json:"volume,omitempty"` // how an instalment's volume was cut
	Inputs     []Step `json:"inputs"`
	Steps      []Step `json:"steps,omitempty"`
	Components []Step `json:"components"`
	Exact      string `json:"exact"`
}

// Step is one figure of a working.
type Step struct {
	Name    string `json:"name,omitempty"`
	Formula string `json:"formula,omitempty"`
	Filled  string `json:"filled,omitempty"`
	Value   string `json:"value,omitempty"`
	Source  string `json:"source,omitempty"`
}

// calculation makes one contract-month's documents and records what it reads.
type calculation struct {
	Inputs
	planned   bool
	days      Period // the contract's own days of the month
	terms     Terms
	forecast  Hours   // over days, once read
	exports   []usage // under an offer with a purchase
	tariffsOn Date    // set for a Quote
	registers []Register
	notes     []Note
	kept      Basis
}

func newCalculation(in Inputs) (*calculation, error) {
	c := &calculation{Inputs: in, days: in.Contract.Supplied().Intersect(in.Month.Days())}
	c.terms = in.Contract.TermsOn(c.billedDays().From)
	if err := in.Offer.CheckParameters(c.terms.Parameters); err != nil {
		return nil, holdFor(NeedsOffer, err)
	}
	c.kept = Basis{OfferText: in.Offer.text, Terms: c.terms, Days: c.days, IssuedAt: in.IssuedAt, Points: activeIn(in.Points, in.Month)}
	c.noteIf(!c.days.Empty() && c.days != in.Month.Days(), Note{Kind: ContractPartOfMonth, Days: c.days})
	c.keepAmendments()
	return c, nil
}

func (c *calculation) noteIf(applies bool, note Note) {
	if applies && !slices.Contains(c.notes, note) {
		c.notes = append(c.notes, note)
	}
}

// billedDays are the whole month for a contract that was ended after the month was invoiced.
func (c *calculation) billedDays() Period {
	if c.days.Empty() {
		return c.Month.Days()
	}
	return c.days
}

// ownPoints returns the contract's points that have days in the month, and whether it has any at all.
func (c *calculation) ownPoints() (active []Point, hasAny bool) {
	own := slices.DeleteFunc(slices.Clone(c.Points), func(p Point) bool { return p.Contract != c.Contract.ID })
	return activeIn(own, c.Month), len(own) > 0
}

// within cuts hours of the contract's days down to some of those days.
func (c *calculation) within(hours Hours, days Period) Hours {
	start := c.days.From.FirstHour()
	from, to := days.hours()
	return hours[from-start : to-start]
}

func (c *calculation) keepSeries(name SeriesName, m Month) {
	if !slices.ContainsFunc(c.kept.Market, func(s MarketSeries) bool { return s.Name == name && s.Month == m }) {
		c.kept.Market = append(c.kept.Market, c.Market.find(name, m))
	}
}

func (c *calculation) keepRate(rate Rate) {
	if !slices.ContainsFunc(c.kept.Rates, func(r Rate) bool { return r.Slot() == rate.Slot() }) {
		c.kept.Rates = append(c.kept.Rates, rate)
	}
}

// approval returns a hold unless the operator has approved this very figure.
func (c *calculation) approval(figure string, reason message.Text) error {
	if !slices.Contains(c.Approved, figure) {
		return NewHold(NeedsApproval, reason).WithFigure(figure)
	}
	c.kept.Approved = append(c.kept.Approved, figure)
	return nil
}

// document completes an energy document from its lines.
func (c *calculation) document(kind Kind, days Period, due dueTerms, lines []Line, working []Working) (Document, error) {
	return c.documentAt(c.vatRate(c.Contract.ID), kind, days, due, lines, working)
}

func (c *calculation) documentAt(vat VATRate, kind Kind, days Period, due dueTerms, lines []Line, working []Working) (Document, error) {
	doc := Document{
		Summary: Summary{Kind: kind, Account: EnergyAccount, Contract: c.Contract.ID, Month: c.Month, Part: 1, Days: days, Issued: DateOf(c.IssuedAt)},
		Content: Content{Supplier: c.Supplier, Consumer: c.Contract.Consumer, ContractDate: c.Contract.Concluded, OfferTitle: c.Offer.title, Lines: lines, Notes: c.notes},
		Basis:   c.kept,
	}
	doc.VATRate, doc.Basis.Working = vat, working
	doc.Due, doc.Basis.DueRule = c.Offer.payment.due(due, c.Month, c.IssuedAt, c.Calendar)
	return doc, doc.total()
}
