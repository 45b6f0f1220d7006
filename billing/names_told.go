package billing

import (
	"strings"

	"rakhunok/internal/text/message"
)

// In a message, a string of a type of its own is a word of ours. These are not.

// Message keeps the number as its user wrote it.
func (id ContractID) Message() message.Text { return message.Plain(id) }

// Message lets a page put the offer's title in the name's place.
func (name OfferName) Message() message.Text {
	return message.Text{English: string(name), Kind: message.Offer}
}

// Message tells the step.
func (p Prolongation) Message() message.Text {
	if p == ProlongedMonthly || p == ProlongedYearly || p.Months() == 0 {
		return message.Term(p)
	}
	return message.New("%d months", p.Months())
}

// Message names a point, or the energy that it feeds in.
func (e EIC) Message() message.Text {
	if e != e.Point() {
		return message.New("%s (export)", e.Point())
	}
	return message.Plain(e)
}

// Message names a rate, with the operator and the class that it is for.
func (n RateName) Message() message.Text {
	family, operator, class := n.Parts()
	switch {
	case family == distribution && class != "":
		return message.New("distribution:%s:%s", operator, class)
	case family != n:
		return message.New("%s%s", family, strings.TrimPrefix(string(n), string(family)))
	}
	return message.Term(n)
}
