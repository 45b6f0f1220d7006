package revision

import (
	"maps"
	"slices"

	"rakhunok/billing"
)

// TermsField stands for a contract's offer and all its parameters, which are taken back together.
const TermsField = "terms"

// restorers put one of contractFields back.
var restorers = map[string]func(c *billing.Contract, old billing.Contract){
	"name":   func(c *billing.Contract, old billing.Contract) { c.Consumer.Name = old.Consumer.Name },
	"edrpou": func(c *billing.Contract, old billing.Contract) { c.Consumer.Code = old.Consumer.Code },
	"vat_number": func(c *billing.Contract, old billing.Contract) {
		c.Consumer.VATNumber, c.Consumer.NotVATPayer, c.FormerVAT = old.Consumer.VATNumber, old.Consumer.NotVATPayer, old.FormerVAT
	},
	"payers":  func(c *billing.Contract, old billing.Contract) { c.Payers = old.Payers },
	"address": func(c *billing.Contract, old billing.Contract) { c.Consumer.Address = old.Consumer.Address },
	"email":   func(c *billing.Contract, old billing.Contract) { c.Consumer.Emails = old.Consumer.Emails },
	"phone": func(c *billing.Contract, old billing.Contract) {
		c.Consumer.Phone, c.Consumer.OtherPhones = old.Consumer.Phone, old.Consumer.OtherPhones
	},
	"e_documents":   func(c *billing.Contract, old billing.Contract) { c.Consumer.EDocuments = old.Consumer.EDocuments },
	"contract_date": func(c *billing.Contract, old billing.Contract) { c.Concluded = old.Concluded },
	"start":         func(c *billing.Contract, old billing.Contract) { c.Term.From = old.Term.From },
	"end":           func(c *billing.Contract, old billing.Contract) { c.Term.To = old.Term.To },
	"prolong":       func(c *billing.Contract, old billing.Contract) { c.Prolong = old.Prolong },
	"penalty_limit_months": func(c *billing.Contract, old billing.Contract) {
		c.Limits.Months, c.Limits.Unlimited = old.Limits.Months, old.Limits.Unlimited
	},
	"penalty_suspended": func(c *billing.Contract, old billing.Contract) { c.Limits.Suspended = old.Limits.Suspended },
	"limit_uah":         func(c *billing.Contract, old billing.Contract) { c.Budget.Sum = old.Budget.Sum },
	"limit_kwh":         func(c *billing.Contract, old billing.Contract) { c.Budget.Volume = old.Budget.Volume },
	"offset":            func(c *billing.Contract, old billing.Contract) { c.Netting = old.Netting },
	"protection":        func(c *billing.Contract, old billing.Contract) { c.Protection = old.Protection },
	"sanctions_invoice": func(c *billing.Contract, old billing.Contract) { c.Invoicing = old.Invoicing },
	"billed_before_uah": func(c *billing.Contract, old billing.Contract) { c.BilledBefore.Sum = old.BilledBefore.Sum },
	"billed_before_kwh": func(c *billing.Contract, old billing.Contract) { c.BilledBefore.Volume = old.BilledBefore.Volume },
	"price_cap":         func(c *billing.Contract, old billing.Contract) { c.PriceCap = old.PriceCap },
	"category":          func(c *billing.Contract, old billing.Contract) { c.Category = old.Category },
	"tender":            func(c *billing.Contract, old billing.Contract) { c.Tender = old.Tender },
	"treasury":          func(c *billing.Contract, old billing.Contract) { c.ByTreasury = old.ByTreasury },
	"act_by_site":       func(c *billing.Contract, old billing.Contract) { c.ActBySite = old.ActBySite },
	"pay_day":           func(c *billing.Contract, old billing.Contract) { c.PayTerm.Day = old.PayTerm.Day },
	"pay_working_days":  func(c *billing.Contract, old billing.Contract) { c.PayTerm.WorkingDays = old.PayTerm.WorkingDays },
	TermsField:          func(c *billing.Contract, old billing.Contract) { c.Terms, c.Stated = old.Terms, old.Stated },
}

// FieldOfColumn returns the field that a column of a contracts file sets, or "".
func FieldOfColumn(column string) string {
	switch {
	case column == "contract" || column == "from" || column == "follows":
		return ""
	case restorers[column] != nil:
		return column
	}
	return TermsField
}

// ChangedFields lists the fields in which two states of a contract differ.
func ChangedFields(a, b billing.Contract) []string {
	var names []string
	others := contractFields(b)
	for i, f := range contractFields(a) {
		if f != others[i] {
			names = append(names, f.name)
		}
	}
	if !slices.EqualFunc(a.Terms, b.Terms, billing.Terms.Equal) || !maps.EqualFunc(a.Stated, b.Stated, slices.Equal) {
		names = append(names, TermsField)
	}
	return names
}

// Restore returns a contract with some of its fields as old has them.
func Restore(c, old billing.Contract, fields []string) billing.Contract {
	for _, name := range fields {
		restorers[name](&c, old)
	}
	return c
}
