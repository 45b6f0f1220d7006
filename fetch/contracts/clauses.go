package contracts

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// readClauses reads the columns whose names an offer is free to have as its parameters.
func (r *reader) readClauses(s *table.Sheet, contract *billing.Contract) {
	own := func(name string) (table.Col, bool) {
		c, ok := given(s, name)
		return c, ok && !slices.Contains(r.parameters, name)
	}
	if c, ok := own("contract_date"); ok {
		contract.Concluded = s.OptionalDate(c)
	}
	if c, ok := own("limit_uah"); ok {
		contract.Budget.Sum = billing.Money{}
		if kopecks := readLimit(s, c, 2); kopecks > 0 {
			contract.Budget.Sum = billing.Kopecks(kopecks)
		}
	}
	if c, ok := own("limit_kwh"); ok {
		contract.Budget.Volume = billing.Energy(readLimit(s, c, 3))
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

func readLimit(s *table.Sheet, c table.Col, decimals int) int64 {
	const mostCounted = 1e15
	if s.Raw(c) == "" || headings.IsOneOf(s.Raw(c), "none", "немає") {
		return 0
	}
	value, ok := s.Scaled(c, decimals)
	if ok && (value <= 0 || value > mostCounted) {
		s.Failf(c, "write the contract's limit, above zero, or nothing where it has none")
	}
	return value
}

func parseNetting(text string) (billing.Netting, error) {
	switch {
	case text == "" || headings.IsOneOf(text, "default", "за замовчуванням"):
		return billing.AsOffered, nil
	case headings.IsOneOf(text, "yes", "true", "1", "так"):
		return billing.Netted, nil
	case headings.IsOneOf(text, "no", "false", "0", "ні"):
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
