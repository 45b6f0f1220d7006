package configs

import (
	"errors"
	"regexp"
	"strings"

	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
	"rakhunok/internal/rules/vat"
)

func readVAT(n yamlnode.Node) *vat.Settings {
	if !n.Present() {
		return nil
	}
	fields := n.Fields("method", "changes", "tax_office", "author", "first_day", "first_number", "service_codes", "peacetime_from")
	author := fields.Need("author").Fields("name", "tax_number")
	s := &vat.Settings{
		Methods:       []vat.DatedMethod{{Method: readMethod(fields)}},
		TaxOffice:     check(fields.Need("tax_office"), matching(`[0-9]{4}`, `write the office's four digits in quotes, like "2655"`)),
		Author:        vat.Author{Name: check(author.Need("name"), matching(`.+`, "write who draws the tax invoices up"))},
		FirstDay:      parse[billing.Date](fields.Get("first_day")),
		FirstNumber:   fields.Get("first_number").IntOr(1, 1, vat.LastNumber),
		ServiceCodes:  map[string]string{},
		PeacetimeFrom: parse[billing.Date](fields.Get("peacetime_from")),
	}
	s.Author.TaxNumber = check(author.Need("tax_number"), matching(`[0-9]{9,10}|[А-ЩЮЯЄІ]{2}[0-9]{6}`, "write the author's РНОКПП, or without one the passport's number"))
	for _, item := range fields.Get("changes").List() {
		change := item.Fields("from", "method")
		dated := vat.DatedMethod{From: parse[billing.Date](change.Need("from")), Method: readMethod(change)}
		if dated.From != 0 && dated.From <= s.Methods[len(s.Methods)-1].From {
			item.Failf("list the changes by date, each on a day of its own")
		}
		s.Methods = append(s.Methods, dated)
	}
	for _, code := range fields.Get("service_codes").Pairs() {
		s.ServiceCodes[code.Key] = check(code, matching(`[0-9]{2}\.[0-9]{2}(\.[0-9]{1,2}(-[0-9]{2}\.[0-9]{2})?)?`, `write a ДКПП code in quotes, like "35.13"`))
	}
	return s
}

// readMethod has no default, as the method is the accountant's to choose.
func readMethod(fields yamlnode.Fields) vat.Method {
	return yamlnode.OneOf(fields.Need("method"), vat.Cash, vat.FirstEvent)
}

func matching(pattern, cure string) func(string) (string, error) {
	return func(text string) (string, error) {
		if text = strings.TrimSpace(text); !regexp.MustCompile(`^(?:` + pattern + `)$`).MatchString(text) {
			return "", errors.New(cure)
		}
		return text, nil
	}
}
