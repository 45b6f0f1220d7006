package contracts

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
)

var (
	maxParameter = decimal.NewFromInt(1_000_000_000)
	rowNumber    = table.Column{Name: "n", Aliases: []string{"no", "id", "row", "index", "з/п", "№ з/п", "№ п/п"}}
)

// readTerms sets the offer and parameters from the row's month on, or from the start without one.
func (r *reader) readTerms(s *table.Sheet, contract *billing.Contract) {
	terms := billing.Terms{From: r.readFrom(s, *contract)}
	if row, twice := r.termsRows[termsKey{contract.ID, terms.From}]; twice {
		s.Failf(s.Col("contract"), "row %d already gives this contract; to change its terms from a month, name that month in a column from", row)
	}
	r.termsRows[termsKey{contract.ID, terms.From}] = s.Row

	var inForce billing.Terms
	if len(contract.Terms) > 0 {
		inForce = contract.TermsIn(terms.From)
	}
	terms.Offer = inForce.Offer
	if c, ok := given(s, "offer"); ok {
		terms.Offer = r.offerName(s.Text(c))
	}
	offer, err := r.offers.Find(terms.Offer)
	if err != nil {
		s.Failf(max(s.Col("offer"), s.Col("contract")), "%s", err)
		return
	}
	terms.Parameters = r.readParameters(s, offer, inForce.Parameters)
	r.refuseStrayFigures(s)
	if err := offer.CheckParameters(terms.Parameters); err != nil && s.RowOK() {
		s.FailRowf("contract %s: %s", contract.ID, err)
	}
	contract.SetTerms(terms)
}

func (r *reader) readFrom(s *table.Sheet, contract billing.Contract) billing.Month {
	c := s.Col("from")
	if s.Raw(c) == "" {
		return 0
	}
	from, ok := s.Month(c)
	switch {
	case !ok || contract.Term.From != 0 && from <= contract.Term.From.Month():
		if contract.Consumer.Name == "" || contract.Consumer.Code == "" {
			s.FailRowf("contract %s is new; fill in its name and edrpou", contract.ID)
		}
		return 0
	case len(contract.Terms) == 0:
		s.Failf(c, "contract %s has no terms before that month; put a row with an empty from above this one", contract.ID)
	}
	return from
}

func (r *reader) offerName(text string) billing.OfferName {
	for name := range r.offers {
		if _, exact := r.offers[billing.OfferName(text)]; !exact && strings.EqualFold(string(name), text) {
			return name
		}
	}
	return billing.OfferName(text)
}

func (r *reader) readParameters(s *table.Sheet, offer *billing.Offer, inForce map[string]decimal.Decimal) map[string]decimal.Decimal {
	parameters := map[string]decimal.Decimal{}
	declared := offer.Parameters()
	for _, name := range r.parameters {
		c, wanted := s.Col(name), slices.Contains(declared, name)
		if stored, ok := inForce[name]; ok && wanted && c == table.Absent {
			parameters[name] = stored
		}
		if s.Raw(c) == "" {
			continue
		}
		switch value, ok := s.Decimal(c); {
		case !ok:
		case !wanted:
			s.Failf(c, "the contract's offer has no such parameter (it has %s); empty the cell", strings.Join(declared, ", "))
		case value.Abs().GreaterThan(maxParameter):
			s.Failf(c, "the number is too large; check its unit")
		default:
			parameters[name] = value
		}
	}
	return parameters
}

// refuseStrayFigures keeps a misnamed parameter from quietly giving way to the offer's default.
func (r *reader) refuseStrayFigures(s *table.Sheet) {
	for _, c := range s.Unknown() {
		if text := s.Raw(c); text != "" && strings.Trim(text, "0123456789.,-% ") == "" && !rowNumber.Is(s.Header[c]) && !table.LooksLikeDate(text) {
			s.Failf(c, "no offer has this parameter; %s Rename the column or remove it", billing.DidYouMean(s.Header[c], r.parameters))
		}
	}
}
