package contracts

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch/internal/slip"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/revision"
)

var (
	maxParameter  = decimal.NewFromInt(1_000_000_000)
	offersDefault = table.Column{Name: "default", Aliases: []string{"за замовчуванням"}}
	rowNumber     = table.Column{Name: "n", Aliases: []string{"no", "id", "row", "index", "з/п", "№ з/п", "№ п/п"}}
)

// readTerms sets the offer and parameters that the row names, from its month on, or from the start without one.
func (r *reader) readTerms(s *table.Sheet, contract *billing.Contract) {
	row := revision.TermsRow{From: r.readFrom(s, *contract)}
	if number, twice := r.termsRows[termsKey{contract.ID, row.From}]; twice {
		s.Failf(s.Col("contract"), "row %d already gives this contract; to change its terms from a month, name that month in a column from", number)
	}
	r.termsRows[termsKey{contract.ID, row.From}] = s.Row

	var inForce billing.Terms
	if len(contract.Terms) > 0 {
		inForce = contract.TermsIn(row.From)
	}
	c, namesOffer := given(s, "offer")
	if namesOffer {
		row.Offer = r.offerName(s.Text(c))
	}
	r.refuseStrayFigures(s)
	namesParameter := slices.ContainsFunc(r.parameters, func(name string) bool {
		_, named := given(s, name)
		return named
	})
	if !namesOffer && !namesParameter && inForce.Offer != "" {
		return
	}
	name := inForce.Offer
	if namesOffer {
		name = row.Offer
	}
	offer, err := r.offers.Find(name)
	if err != nil {
		s.Failf(max(s.Col("offer"), s.Col("contract")), "%s", err)
		return
	}
	row.Parameters = r.readParameters(s, offer, inForce.Parameters)
	for _, terms := range revision.Terms(contract, row, r.offers) {
		r.checkTerms(s, contract.ID, terms, row.From)
	}
}

func (r *reader) checkTerms(s *table.Sheet, id billing.ContractID, terms billing.Terms, rowFrom billing.Month) {
	offer := r.offers[terms.Offer]
	if offer == nil || !s.RowOK() {
		return
	}
	switch err := offer.CheckParameters(terms.Parameters); {
	case err == nil:
	case terms.From == rowFrom:
		s.FailRowf("contract %s: %s", id, err)
	default:
		s.FailRowf("contract %s, in its terms from %s: %s", id, terms.From, err)
	}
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

// readParameters returns the ones that the row names. A nil value stands for the offer's default.
func (r *reader) readParameters(s *table.Sheet, offer *billing.Offer, inForce map[string]decimal.Decimal) map[string]*decimal.Decimal {
	parameters := map[string]*decimal.Decimal{}
	declared := offer.Parameters()
	for _, name := range r.parameters {
		c, named := given(s, name)
		wanted := slices.Contains(declared, name)
		if s.Raw(c) == "" || offersDefault.Is(s.Raw(c)) {
			if named && wanted {
				parameters[name] = nil
			}
			continue
		}
		switch value, ok := s.Decimal(c); {
		case !ok:
		case !wanted:
			s.Failf(c, "the contract's offer has no such parameter (it has %s); empty the cell", strings.Join(declared, ", "))
		case value.Abs().GreaterThan(maxParameter):
			s.Failf(c, "the number is too large; check its unit")
		default:
			parameters[name] = &value
			if doubt := doubtOf(value, inForce[name], offer.Default(name)); doubt != "" {
				s.Doubtf(c, "%s", doubt)
			}
		}
	}
	return parameters
}

// doubtOf returns why a parameter is probably in the wrong unit, or "".
func doubtOf(value, before, offerDefault decimal.Decimal) string {
	const defaultName = "the offer's default"
	if doubt := slip.Between(value, before, "its value so far"); doubt != "" {
		return doubt
	}
	if alreadyAccepted := slip.Between(before, offerDefault, defaultName) != ""; alreadyAccepted {
		return ""
	}
	return slip.Between(value, offerDefault, defaultName)
}

// refuseStrayFigures keeps a misnamed parameter from quietly giving way to the offer's default.
func (r *reader) refuseStrayFigures(s *table.Sheet) {
	for _, c := range s.Unknown() {
		if text := s.Raw(c); text != "" && strings.Trim(text, "0123456789.,-% ") == "" && !rowNumber.Is(s.Header[c]) && !table.LooksLikeDate(text) {
			s.Failf(c, "no offer has this parameter; %s Rename the column or remove it", billing.DidYouMean(s.Header[c], r.parameters))
		}
	}
}
