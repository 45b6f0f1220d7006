package contracts

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch/internal/slip"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
)

var maxParameter = decimal.NewFromInt(1_000_000_000)

// notParameters are parts of the headings over figures that cannot be part of a price.
var notParameters = []string{"телефон", "факс", "мфо", "поштовий індекс", "особовий рахунок", "єдрпоу", "квед"}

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

// offerName takes an offer's name in any case, or its title where no other offer has the same.
func (r *reader) offerName(text string) billing.OfferName {
	if _, exact := r.offers[billing.OfferName(text)]; exact {
		return billing.OfferName(text)
	}
	var titled []billing.OfferName
	for name, offer := range r.offers {
		if strings.EqualFold(string(name), text) {
			return name
		}
		if strings.EqualFold(offer.Title(), text) {
			titled = append(titled, name)
		}
	}
	if len(titled) == 1 {
		return titled[0]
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
		if s.Raw(c) == "" || headings.IsOneOf(s.Raw(c), "default", "за замовчуванням") {
			if named && wanted {
				parameters[name] = nil
			}
			continue
		}
		switch value, ok := s.Decimal(c); {
		case !ok:
		case !wanted:
			s.Failf(c, "the contract's offer has no such parameter (it has %s); empty the cell", message.Terms(declared, ", "))
		case value.Abs().GreaterThan(maxParameter):
			s.Failf(c, "the number is too large; check its unit")
		default:
			parameters[name] = &value
			if doubt := doubtOf(value, inForce[name], offer.Default(name)); !doubt.IsZero() {
				s.Doubtf(c, "%s", doubt)
			}
		}
	}
	return parameters
}

// doubtOf returns why a parameter is probably in the wrong unit, or "".
func doubtOf(value, before, offerDefault decimal.Decimal) message.Text {
	defaultName := message.New("the offer's default")
	if doubt := slip.Between(value, before, message.New("its value so far")); !doubt.IsZero() {
		return doubt
	}
	if alreadyAccepted := !slip.Between(before, offerDefault, defaultName).IsZero(); alreadyAccepted {
		return message.Text{}
	}
	return slip.Between(value, offerDefault, defaultName)
}

// refuseStrayFigures keeps a misnamed parameter from quietly giving way to the offer's default.
func (r *reader) refuseStrayFigures(s *table.Sheet) {
	for _, c := range s.Unknown() {
		text, heading := s.Raw(c), s.Header[c]
		isFigure := strings.ContainsAny(text, "0123456789") && strings.Trim(text, "0123456789.,-% ") == "" && !table.LooksLikeDate(text)
		if isFigure && !table.IsRowNumber(heading) && !headings.HasPart(heading, notParameters...) {
			s.FailHeaderf("column %s has figures such as %s, and no offer has this parameter (%s); rename the column, or name or ignore it in a layout",
				heading, text, suggest.Hint(heading, r.parameters))
			s.Claim(c)
		}
	}
}
