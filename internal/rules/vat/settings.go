package vat

import (
	"slices"
	"time"

	"rakhunok/billing"
)

// Method says when VAT arises.
type Method string

// Under the cash method it is when money comes. The first event is that or the delivery, whichever is earlier.
const (
	Cash       Method = "cash"
	FirstEvent Method = "first_event"
)

// DatedMethod is a method from a day on. The first has no day.
type DatedMethod struct {
	From   billing.Date
	Method Method
}

// Author is who draws the documents up.
type Author struct {
	Name      string `json:"name"`
	TaxNumber string `json:"tax_number"`
}

// Settings are the accountant's choices.
type Settings struct {
	Methods     []DatedMethod // by date; never empty
	TaxOffice   string        // four digits
	Author      Author
	FirstDay    billing.Date // earlier tax invoices are another system's
	FirstNumber int
	// ServiceCodes has ДКПП codes by a charge's label.
	ServiceCodes map[string]string
	// PeacetimeFrom is the first day whose documents have the shorter deadlines, or zero.
	PeacetimeFrom billing.Date
}

// LastNumber is the highest that the forms take.
const LastNumber = 9_999_999

func (s Settings) methodOn(day billing.Date) Method {
	method := s.Methods[0].Method
	for _, dated := range s.Methods {
		if dated.From <= day {
			method = dated.Method
		}
	}
	return method
}

func (s Settings) isPeacetime(day billing.Date) bool {
	return s.PeacetimeFrom != 0 && day >= s.PeacetimeFrom
}

// Deadline returns the last day for the seller to register a document of a day. A day off does not move it.
func (s Settings) Deadline(day billing.Date) billing.Date {
	const midMonth = 15
	switch month, early := day.Month(), day.Day() <= midMonth; {
	case s.isPeacetime(day) && early:
		return month.Last()
	case s.isPeacetime(day):
		return (month + 1).Day(15)
	case early:
		return (month + 1).Day(5)
	default:
		return (month + 1).Day(18)
	}
}

// buyersDeadline takes a decrease as received on its own day, which is the earliest that it can be.
func (s Settings) buyersDeadline(day billing.Date) billing.Date {
	if s.isPeacetime(day) {
		return day + 15
	}
	return day + 18
}

// CashMethodEnds is the first day on which the Tax Code no longer binds electricity suppliers to the cash method.
var CashMethodEnds, _ = billing.NewDate(2028, time.January, 1)

// UsesFirstEventEarly reports whether some day that is drafted goes by the first event before CashMethodEnds.
func (s Settings) UsesFirstEventEarly() bool {
	return s.FirstDay < CashMethodEnds && (s.methodOn(s.FirstDay) == FirstEvent || slices.ContainsFunc(s.Methods, func(dated DatedMethod) bool {
		return dated.Method == FirstEvent && s.FirstDay < dated.From && dated.From < CashMethodEnds
	}))
}
