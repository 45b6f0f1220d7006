package billing

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
)

// ContractID is a contract's number, as its documents print it.
type ContractID string

// Compare orders contracts as people do: 9 before 10.
func (id ContractID) Compare(other ContractID) int {
	return cmp.Or(cmp.Compare(len(id), len(other)), strings.Compare(string(id), string(other)))
}

// ContractIndex finds a contract by its number as people type it.
type ContractIndex map[string]Contract

// IndexContracts indexes contracts by number.
func IndexContracts(contracts []Contract) ContractIndex {
	index := make(ContractIndex, len(contracts))
	for _, contract := range contracts {
		index[Fold(string(contract.ID))] = contract
	}
	return index
}

// Find returns the contract with a number, in any case or alphabet.
func (index ContractIndex) Find(number string) (Contract, error) {
	contract, ok := index[strings.TrimPrefix(Fold(number), "№")]
	if !ok {
		return Contract{}, message.Errorf("there is no such contract; correct the number, or import the contract first")
	}
	return contract, nil
}

// Party is a company or a sole trader named on a document.
type Party struct {
	Name      string   `json:"name"`
	Code      TaxCode  `json:"code"`
	VATNumber string   `json:"vat_number,omitempty"`
	Address   string   `json:"address,omitempty"`
	Emails    []string `json:"emails,omitempty"`
	Phone     string   `json:"phone,omitempty"` // takes the SMS
	// OtherPhones are kept for people to call.
	OtherPhones []string `json:"other_phones,omitempty"`
	// NotVATPayer tells a party that is known to pay no VAT from one whose number is not stated.
	NotVATPayer bool `json:"not_vat_payer,omitempty"`
	// EDocuments is where its acts and invoices are signed; empty for nowhere.
	EDocuments EDocumentService `json:"e_documents,omitempty"`
}

// EDocumentService is a service through which companies exchange signed documents.
type EDocumentService string

// Vchasno is Вчасно.
const Vchasno EDocumentService = "vchasno"

// BankAccount is where a supplier is paid.
type BankAccount struct {
	IBAN IBAN   `json:"iban"`
	Bank string `json:"bank"`
}

// Supplier is the party that issues documents.
type Supplier struct {
	Party
	Website        string      `json:"website,omitempty"`
	Signatory      string      `json:"signatory"`
	EnergyAccount  BankAccount `json:"energy_account"`
	GeneralAccount BankAccount `json:"general_account"`
}

// Prolongation is the step by which a contract renews itself at its end date.
type Prolongation string

// A contract that is not prolonged stops at its end date.
const (
	NotProlonged     Prolongation = ""
	ProlongedMonthly Prolongation = "month"
	ProlongedYearly  Prolongation = "year"
)

// ProlongedBy returns the prolongation by a number of months.
func ProlongedBy(months int) Prolongation {
	switch months {
	case 1:
		return ProlongedMonthly
	case 12:
		return ProlongedYearly
	}
	return Prolongation(strconv.Itoa(months) + " months")
}

// Months returns the step's length, or zero.
func (p Prolongation) Months() int {
	switch p {
	case ProlongedMonthly:
		return 1
	case ProlongedYearly:
		return 12
	}
	months, _ := strconv.Atoi(strings.TrimSuffix(string(p), " months")) // zero for NotProlonged
	return months
}

// Terms are the offer and the contract's own parameters from a month on.
type Terms struct {
	From       Month                      `json:"from,omitzero"` // zero for the first terms
	Offer      OfferName                  `json:"offer"`
	Parameters map[string]decimal.Decimal `json:"parameters,omitempty"`
}

// Equal reports whether the terms are the same, however their numbers were written.
func (t Terms) Equal(other Terms) bool {
	return t.From == other.From && t.Offer == other.Offer && maps.EqualFunc(t.Parameters, other.Parameters, decimal.Decimal.Equal)
}

// Contract is a supply contract with one consumer.
type Contract struct {
	ID       ContractID     `json:"id"`
	Consumer Party          `json:"consumer"`
	Term     Period         `json:"term"`
	Prolong  Prolongation   `json:"prolong,omitempty"`
	Terms    []Terms        `json:"terms"` // by From; never empty
	Limits   SanctionLimits `json:"limits,omitzero"`
	Clauses
	// Concluded is the date that the contract bears, where it is known.
	Concluded Date `json:"contract_date,omitzero"`
	// Stated lists, by month, the fields that a row repeated from the terms before. A revision of those earlier terms stops there.
	Stated map[Month][]string `json:"-"`
	// Former are the companies that the contract had documents for before its present one, oldest first.
	Former []FormerConsumer `json:"former_consumers,omitempty"`
	// Payers are others who pay for the contract under their own codes, such as a branch or a treasury.
	Payers []TaxCode `json:"payers,omitempty"`
	// FormerVAT are the consumer's statuses before its present one, oldest first.
	FormerVAT []VATStatus `json:"former_vat,omitempty"`
	// Amendments are those of its addenda that are not withdrawn, as they were drafted. They are stored apart.
	Amendments []Amendment `json:"-"`
}

// FormerConsumer is a company whose place in a contract another has taken.
type FormerConsumer struct {
	Party
	// Approved is set once the operator has approved the company that followed it.
	Approved bool `json:"successor_approved"`
}

// Codes returns the codes of the contract's company and of its former ones, each once.
func (c Contract) Codes() []TaxCode {
	codes := []TaxCode{c.Consumer.Code}
	for _, former := range c.Former {
		if !slices.Contains(codes, former.Code) {
			codes = append(codes, former.Code)
		}
	}
	return codes
}

// Supplied returns the days of supply. They have no end while the contract is prolonged.
func (c Contract) Supplied() Period {
	if c.Prolong != NotProlonged {
		return Period{From: c.Term.From}
	}
	return c.Term
}

// TermEnd returns the last day of the term that runs on day, after any prolongations.
func (c Contract) TermEnd(day Date) Date { return c.termOn(day).To }

func (c Contract) termOn(day Date) Period {
	step, term := c.Prolong.Months(), c.Term
	for months := step; step > 0 && term.To != 0 && term.To < day; months += step {
		term = Period{From: term.To + 1, To: (c.Term.To + 1).addMonths(months) - 1}
	}
	return term
}

// TermsIn returns a month's terms as they were imported. TermsOn has the addenda too.
func (c Contract) TermsIn(m Month) Terms {
	terms := c.Terms[0]
	for _, later := range c.Terms[1:] {
		if later.From <= m {
			terms = later
		}
	}
	return terms
}

// SetTerms adds terms, in place of any that start in the same month.
func (c *Contract) SetTerms(terms Terms) {
	others := slices.DeleteFunc(slices.Clone(c.Terms), func(t Terms) bool { return t.From == terms.From })
	c.Terms = append(others, terms)
	slices.SortFunc(c.Terms, func(a, b Terms) int { return cmp.Compare(a.From, b.From) })
}

// Group says how a point is metered.
type Group string

// Group A is metered by the hour, group B by the month.
const (
	GroupA Group = "A"
	GroupB Group = "B"
)

// Point is a metering point's time under one contract.
type Point struct {
	EIC          EIC        `json:"eic"`
	Contract     ContractID `json:"contract"`
	Name         string     `json:"name,omitempty"`
	Group        Group      `json:"group"`
	DSO          string     `json:"dso"`
	VoltageClass string     `json:"voltage_class"`
	Days         Period     `json:"days,omitzero"`
	Channel      Channel    `json:"-"`
	Address      string     `json:"address,omitempty"`
}

// Channel identifies a point in a distribution operator's макет files. The Multiplier serves a meter's readings too.
type Channel struct {
	Sender     string
	Code       string
	Multiplier decimal.Decimal
	ExportCode string `json:",omitempty"` // of energy fed in
}

// Within returns the point cut to its contract's days of supply.
func (p Point) Within(supplied Period) Point {
	p.Days = p.Days.Intersect(supplied)
	return p
}

func (p Point) tariff() RateName { return RateName(distribution).At(p.DSO, p.VoltageClass) }

// CheckLastHolder refuses the last of an EIC's rows when it shares a day with an earlier one.
func CheckLastHolder(rows []Point, contracts ContractIndex) error {
	last := rows[len(rows)-1]
	days := func(p Point) Period { return p.Within(contracts[Fold(string(p.Contract))].Supplied()).Days }
	for _, other := range rows[:len(rows)-1] {
		shared := days(last).Intersect(days(other))
		if other.Contract == last.Contract {
			shared = last.Days.Intersect(other.Days)
		}
		if !shared.Empty() {
			return message.Errorf("point %s would be under contracts %s and %s on the same days; give one of its rows an end and the other a later start",
				last.EIC, other.Contract, last.Contract)
		}
	}
	return nil
}
