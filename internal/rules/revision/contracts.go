package revision

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

const offerField = "offer"

// TermsRow is what one row of a file says of a contract's terms from a month on.
type TermsRow struct {
	From  billing.Month     // zero for the first terms
	Offer billing.OfferName // empty where the row does not name it
	// Parameters are the ones that the row names. A nil value goes back to the offer's default.
	Parameters map[string]*decimal.Decimal
}

// Terms revises a contract by a row. Each field holds until the next terms that state it. It returns the terms that it touched.
func Terms(contract *billing.Contract, row TermsRow, offers billing.Offers) []billing.Terms {
	fields := slices.Sorted(maps.Keys(row.Parameters))
	if row.Offer != "" {
		fields = append(fields, offerField)
	}
	if len(fields) == 0 {
		return nil
	}
	own := billing.Terms{}
	if len(contract.Terms) > 0 {
		own = contract.TermsIn(row.From)
	}
	own.From = row.From
	contract.SetTerms(own)
	before := slices.Clone(contract.Terms)
	first := slices.IndexFunc(before, func(t billing.Terms) bool { return t.From == row.From })
	reaching := slices.Clone(fields)
	var touched []billing.Terms
	for i := first; i < len(before); i++ {
		if i > first {
			reaching = slices.DeleteFunc(reaching, func(name string) bool {
				return slices.Contains(contract.Stated[before[i].From], name) || differs(before, i, name)
			})
		}
		if len(reaching) > 0 {
			contract.Terms[i] = row.over(before[i], reaching, offers)
			touched = append(touched, contract.Terms[i])
		}
	}
	// A stated field is mostly known by its difference from the terms before. Where it has none, it is recorded.
	for i := max(first, 1); i < len(before); i++ {
		recordStated(contract, before[i].From, slices.DeleteFunc(slices.Clone(fields), func(name string) bool {
			stated := i == first || differs(before, i, name)
			return !stated || differs(contract.Terms, i, name)
		}))
	}
	return touched
}

// differs reports whether the ith terms change a field.
func differs(terms []billing.Terms, i int, name string) bool {
	return !termsValue(terms[i], name).Equal(termsValue(terms[i-1], name))
}

func recordStated(contract *billing.Contract, from billing.Month, fields []string) {
	if len(fields) == 0 {
		return
	}
	stated := map[billing.Month][]string{}
	maps.Copy(stated, contract.Stated)
	stated[from] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(stated[from], fields))))
	contract.Stated = stated
}

// over returns terms with some of the row's fields set, and without the parameters that their offer lacks.
func (row TermsRow) over(terms billing.Terms, fields []string, offers billing.Offers) billing.Terms {
	parameters := map[string]decimal.Decimal{}
	maps.Copy(parameters, terms.Parameters)
	for _, name := range fields {
		switch value := row.Parameters[name]; {
		case name == offerField:
			terms.Offer = row.Offer
		case value == nil:
			delete(parameters, name)
		default:
			parameters[name] = *value
		}
	}
	if offer := offers[terms.Offer]; offer != nil {
		maps.DeleteFunc(parameters, func(name string, _ decimal.Decimal) bool { return !slices.Contains(offer.Parameters(), name) })
	}
	terms.Parameters = parameters
	return terms
}

func termsValue(terms billing.Terms, name string) message.Text {
	if name == offerField {
		return terms.Offer.Message()
	}
	if value, own := terms.Parameters[name]; own {
		return message.Value(value)
	}
	return message.New("not set")
}

func contractFields(c billing.Contract) []field {
	party := c.Consumer
	party.VATNumber = describeStatus(party.VATNumber, party.NotVATPayer)
	for _, s := range slices.Backward(c.FormerVAT) {
		party.VATNumber += fmt.Sprintf(" (< %s: %s)", s.Before, describeStatus(s.Number, s.NotPayer))
	}
	return []field{
		text("name", party.Name), text("edrpou", string(party.Code)), text("vat_number", party.VATNumber), text("address", party.Address),
		text("email", strings.Join(party.Emails, ", ")), text("phone", strings.Join(append([]string{party.Phone}, party.OtherPhones...), ", ")),
		word("e_documents", party.EDocuments), figure("start", c.Term.From.String()), figure("end", c.Term.To.String()), word("prolong", c.Prolong),
		word("penalty_limit_months", c.Limits.Stated()), figure("penalty_suspended", strings.Trim(fmt.Sprint(c.Limits.Suspended), "[]")),
		figure("contract_date", c.Concluded.String()), figure("limit_uah", unlessZero(c.Budget.Sum)), figure("limit_kwh", unlessZero(c.Budget.Volume)), word("offset", c.Netting),
		word("protection", c.Protection), word("sanctions_invoice", c.Invoicing),
		text("payers", strings.Trim(fmt.Sprint(c.Payers), "[]")),
		figure("billed_before_uah", unlessZero(c.BilledBefore.Sum)), figure("billed_before_kwh", unlessZero(c.BilledBefore.Volume)),
		word("price_cap", c.PriceCap), text("tender", c.Tender), text("category", c.Category), word("treasury", yesOrNothing(c.ByTreasury)), word("act_by_site", yesOrNothing(c.ActBySite)),
		figure("pay_day", unlessZero(c.PayTerm.Day)), figure("pay_working_days", unlessZero(c.PayTerm.WorkingDays)),
	}
}

func unlessZero[Figure billing.Money | billing.Energy | int](figure Figure) string {
	var zero Figure
	if fmt.Sprint(figure) == fmt.Sprint(zero) {
		return ""
	}
	return fmt.Sprint(figure)
}

func yesOrNothing(is bool) string {
	if is {
		return "yes"
	}
	return ""
}

func describeStatus(number string, notPayer bool) string {
	if notPayer {
		return "не платник"
	}
	return number
}

// ContractChanges tells what revised has replaced of a contract.
func ContractChanges(old, revised billing.Contract) []message.Text {
	changes := changedFields(contractFields(old), contractFields(revised))
	for i, terms := range revised.Terms {
		was := old.TermsIn(terms.From)
		days := billing.Period{}
		if terms.From != 0 {
			days.From = terms.From.First()
		}
		if i+1 < len(revised.Terms) {
			days.To = revised.Terms[i+1].From.First() - 1
		}
		names := slices.AppendSeq(slices.Collect(maps.Keys(was.Parameters)), maps.Keys(terms.Parameters))
		slices.Sort(names)
		for _, name := range append([]string{offerField}, slices.Compact(names)...) {
			if !termsValue(was, name).Equal(termsValue(terms, name)) {
				changes = append(changes, wasAndIs(message.New("%s %s", message.Term(name), inWords(days)), termsValue(was, name), termsValue(terms, name)))
			}
		}
	}
	for i, change := range changes {
		changes[i] = message.New("contract %s: %s", revised.ID, change)
	}
	return changes
}
