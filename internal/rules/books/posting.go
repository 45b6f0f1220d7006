package books

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// Posting is one line of a contract's books. Closings store it as JSON.
type Posting struct {
	Date    billing.Date         `json:"date"` // under which the books show it
	Company billing.TaxCode      `json:"company"`
	Kind    billing.MovementKind `json:"kind"`
	Ref     string               `json:"ref"`
	Account billing.Account      `json:"account"`
	Amount  billing.Money        `json:"amount"` // positive raises what the consumer owes
	VAT     billing.Money        `json:"vat,omitzero"`
	Volume  billing.Energy       `json:"kwh,omitzero"` // of an act
	Due     billing.Date         `json:"due,omitzero"`
	Month   billing.Month        `json:"month,omitzero"`
	Text    string               `json:"text,omitempty"`

	// Debt is how much of a payment for energy paid what was owed, and is nil in a month that was closed before format 17.
	Debt *billing.Money `json:"debt,omitempty"`
	// Act tells a settlement's act from its invoice.
	Act bool `json:"act,omitempty"`
	// Undone marks a cancellation or a reversal.
	Undone bool `json:"undone,omitempty"`
	// OwnDate is set when the posting belongs to a month that was closed before it came.
	OwnDate billing.Date `json:"own_date,omitzero"`
	// Withdrawn marks one that takes back what a closed month shows, and the facts no longer have.
	Withdrawn bool `json:"withdrawn,omitempty"`
}

// Movement returns as much of the fact as the posting keeps.
func (p Posting) Movement() billing.Movement {
	return billing.Movement{Date: p.Date, Kind: p.Kind, Ref: p.Ref, Account: p.Account, Amount: p.Amount, Due: p.Due, Month: p.Month, Text: p.Text}
}

// Net returns the amount without its VAT.
func (p Posting) Net() billing.Money { return p.Amount.Sub(p.VAT) }

func (p Posting) trueDate() billing.Date { return cmp.Or(p.OwnDate, p.Date) }

func (p Posting) negated() Posting {
	p.Amount, p.VAT, p.Volume = p.Amount.Neg(), p.VAT.Neg(), -p.Volume
	if p.Debt != nil {
		p.Debt = new(p.Debt.Neg())
	}
	return p
}

const purchase = billing.MovementKind(billing.Purchase)

// Postings are in the order that the books show them.
type Postings []Posting

// Post returns the postings of a contract's movements under their own dates, on both footings.
// A movement that names no company is put down to company. Invoices get their VAT from WithVAT.
func Post(movements []billing.Movement, company billing.TaxCode) Postings {
	all := acts(movements, company)
	for _, statement := range billing.Statements(movements, billing.Period{}) {
		for _, row := range statement.Rows {
			all = append(all, FromRow(row, company))
		}
	}
	all.sort()
	return all
}

// FromRow returns the posting of a statement's row.
func FromRow(row billing.StatementRow, company billing.TaxCode) Posting {
	return Posting{
		Date: row.Date, Company: cmp.Or(row.Company, company), Kind: row.Kind, Ref: row.Ref, Account: row.Account,
		Amount: row.Amount, Due: row.Due, Month: row.Month, Text: row.Text, Undone: row.Undone,
	}
}

// acts leaves out the cancelled: such an act never was. A correction's act is posted as its difference, and a purchase below zero.
func acts(movements []billing.Movement, company billing.TaxCode) Postings {
	settlements := slices.DeleteFunc(slices.Clone(movements), func(m billing.Movement) bool { return m.Sale.Date == 0 || m.Voided != 0 })
	slices.SortFunc(settlements, func(a, b billing.Movement) int { return billing.CompareRefs(a.Ref, b.Ref) })
	var all Postings
	sold, bought := map[billing.Month]billing.Sale{}, map[billing.Month]billing.Sale{}
	for _, m := range settlements {
		stated := sold
		if m.Kind == purchase {
			stated = bought
			m.Sale.Total, m.Sale.VAT, m.Sale.Volume = m.Sale.Total.Neg(), m.Sale.VAT.Neg(), -m.Sale.Volume
		}
		before := stated[m.Month]
		stated[m.Month] = m.Sale
		all = append(all, Posting{
			Date: m.Sale.Date, Company: cmp.Or(m.Company, company), Kind: m.Kind, Ref: m.Ref, Account: m.Account, Month: m.Month, Act: true,
			Amount: m.Sale.Total.Sub(before.Total), VAT: m.Sale.VAT.Sub(before.VAT), Volume: m.Sale.Volume - before.Volume,
		})
	}
	return all
}

func (all Postings) sort() {
	slices.SortStableFunc(all, func(a, b Posting) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.trueDate(), b.trueDate()))
	})
}

func (all Postings) where(keep func(Posting) bool) Postings {
	return slices.DeleteFunc(slices.Clone(all), func(p Posting) bool { return !keep(p) })
}

// Within returns the postings that are shown under days.
func (all Postings) Within(days billing.Period) Postings {
	return all.where(func(p Posting) bool { return days.Contains(p.Date) })
}

// Of returns one company's postings.
func (all Postings) Of(company billing.TaxCode) Postings {
	return all.where(func(p Posting) bool { return p.Company == company })
}

// byInvoices returns the register's footing.
func (all Postings) byInvoices() Postings { return all.where(func(p Posting) bool { return !p.Act }) }

// byActs returns the footing of sales and of the reconciliation act. An entry that was reversed as of its own day is a slip, and is left out.
func (all Postings) byActs() Postings {
	type fact struct {
		ref        string
		shown, own billing.Date
		withdrawn  bool
	}
	factOf := func(p Posting) fact { return fact{p.Ref, p.Date, p.trueDate(), p.Withdrawn} }
	made, undone := map[fact]bool{}, map[fact]bool{}
	for _, p := range all {
		if p.Undone {
			undone[factOf(p)] = true
		} else {
			made[factOf(p)] = true
		}
	}
	return all.where(func(p Posting) bool {
		isEnergyInvoice := !p.Act && p.Kind.IsDocument() && p.Account != billing.GeneralAccount || p.Movement().IsPrepayment()
		isSlip := made[factOf(p)] && undone[factOf(p)]
		return p.Act || !isEnergyInvoice && !isSlip
	})
}

// lacksVAT holds for an invoice that comes from the facts. One that is withdrawn has the VAT that its closing kept.
// The VAT on a purchase is the consumer's, and is not among that of sales.
func (p Posting) lacksVAT() bool {
	return p.Kind.IsDocument() && p.Kind != purchase && !p.Act && !p.Withdrawn
}

// Invoices returns the numbers of the documents whose VAT WithVAT needs.
func (all Postings) Invoices() []billing.Number {
	var numbers []billing.Number
	for _, p := range all {
		var number billing.Number
		if p.lacksVAT() && number.UnmarshalText([]byte(p.Ref)) == nil {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// WithVAT gives the invoices among the postings their VAT, where vat has it by number.
func (all Postings) WithVAT(vat map[string]billing.Money) Postings {
	all = slices.Clone(all)
	for i, p := range all {
		charged, known := vat[p.Ref]
		if !known || !p.lacksVAT() {
			continue
		}
		if p.Undone {
			charged = charged.Neg()
		}
		all[i].VAT = charged
	}
	return all
}
