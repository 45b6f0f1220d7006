package contracts

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// clause is given for the columns whose names an offer is free to have as its parameters.
func (r *reader) clause(s *table.Sheet, name string) (table.Col, bool) {
	c, ok := given(s, name)
	return c, ok && !slices.Contains(r.parameters, name)
}

func (r *reader) readClauses(s *table.Sheet, contract *billing.Contract) {
	own := func(name string) (table.Col, bool) { return r.clause(s, name) }
	r.readBudget(s, "limit", &contract.Budget)
	r.readBudget(s, "billed_before", &contract.BilledBefore)
	r.readTendered(s, &contract.Clauses)
	if c, ok := own("contract_date"); ok {
		contract.Concluded = s.OptionalDate(c)
	}
	if c, ok := own("offset"); ok {
		contract.Netting = table.Parse(s, c, parseNetting)
	}
	if c, ok := own("protection"); ok {
		contract.Protection = table.Parse(s, c, parseProtection)
	}
	if c, ok := own("sanctions_invoice"); ok {
		contract.Invoicing = table.Parse(s, c, parseInvoicing)
	}
}

func (r *reader) readBudget(s *table.Sheet, name string, budget *billing.Budget) {
	if c, ok := r.clause(s, name+"_uah"); ok {
		budget.Sum = billing.Money{}
		if kopecks := readLimit(s, c, 2, name == "limit"); kopecks > 0 {
			budget.Sum = billing.Kopecks(kopecks)
		}
	}
	if c, ok := r.clause(s, name+"_kwh"); ok {
		budget.Volume = billing.Energy(readLimit(s, c, 3, name == "limit"))
	}
}

func readLimit(s *table.Sheet, c table.Col, decimals int, isCeiling bool) int64 {
	const mostCounted = 1e15
	if s.Raw(c) == "" || headings.IsOneOf(s.Raw(c), "none", "немає") {
		return 0
	}
	switch value, ok := s.Scaled(c, decimals); {
	case ok && isCeiling && (value <= 0 || value > mostCounted):
		s.Failf(c, "write the contract's limit, above zero, or nothing where it has none")
	case ok && (value < 0 || value > mostCounted):
		s.Failf(c, "write what the other system billed, or nothing")
	default:
		return value
	}
	return 0
}

func isYes(text string) bool { return headings.IsOneOf(text, "yes", "true", "1", "так") }

func isNo(text string) bool { return headings.IsOneOf(text, "no", "false", "0", "ні") }

func parseNetting(text string) (billing.Netting, error) {
	switch {
	case text == "" || headings.IsOneOf(text, "default", "за замовчуванням"):
		return billing.AsOffered, nil
	case isYes(text):
		return billing.Netted, nil
	case isNo(text):
		return billing.PaidApart, nil
	}
	return "", message.Errorf("write yes to set energy fed in off against consumption, no to pay for it apart, or nothing for the offer's rule")
}

func parseProtection(text string) (billing.Protection, error) {
	switch {
	case text == "" || headings.IsOneOf(text, "ordinary", "none", "no", "звичайний", "немає", "ні"):
		return billing.Unprotected, nil
	case headings.IsOneOf(text, "protected", "захищений", "захищений споживач"):
		return billing.Protected, nil
	case headings.IsOneOf(text, "critical", "критичний", "критична інфраструктура"):
		return billing.Critical, nil
	}
	return "", message.Errorf("write protected, critical, or nothing for an ordinary consumer")
}

func parseInvoicing(text string) (billing.Invoicing, error) {
	switch {
	case text == "" || headings.IsOneOf(text, "default", "за замовчуванням"):
		return "", nil
	case headings.IsOneOf(text, "monthly", "щомісяця"):
		return billing.InvoicedMonthly, nil
	case headings.IsOneOf(text, "on_request", "на вимогу", "за рішенням"):
		return billing.InvoicedOnRequest, nil
	}
	return "", message.Errorf("write monthly, on_request, or nothing for the rule in the settings")
}
