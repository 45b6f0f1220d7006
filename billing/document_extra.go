package billing

import (
	"cmp"
	"fmt"
	"slices"
)

// FirstExtraPart is where the parts of a month's extra prepayment invoices start, far above any instalment's.
const FirstExtraPart = 1001

// Extra reports whether the document is a prepayment invoice for a volume that the consumer ordered.
func (s Summary) Extra() bool { return s.Kind == Planned && s.Part >= FirstExtraPart }

// Order is a consumer's request for more energy in a month, or its word on how much it expects to use.
type Order struct {
	Volume Energy `json:"kwh"`
	Price  *Price `json:"price,omitempty"` // nil for the offer's planned price
	Due    Date   `json:"due,omitzero"`    // zero for the usual term
	Reason string `json:"reason"`
	// Declared is set where nobody ordered it: a timely declaration has raised the month's volume by that much.
	Declared bool `json:"declared,omitempty"`
	// PricedAs is the month whose market priced an expected act.
	PricedAs Month `json:"priced_as,omitzero"`
}

// PlanExtra returns the prepayment invoice for an order, without a number. An error is a *Hold.
func PlanExtra(in Inputs, order Order) (Document, error) {
	c, err := newCalculation(in)
	if err != nil {
		return Document{}, err
	}
	c.planned = true
	c.terms = in.Contract.TermsOn(min(max(DateOf(in.IssuedAt), c.billedDays().From), c.billedDays().To)) // the energy is still to come
	c.kept.Terms, c.kept.Amendments = c.terms, nil
	line, working, err := c.priceOrder(order)
	if err != nil {
		return Document{}, err
	}
	working.Volume = fmt.Sprintf("the %s kWh that the consumer ordered", order.Volume)
	c.notes = []Note{{Kind: VolumeOrdered, Subject: order.Reason}} // what was noted of the forecast is not about this volume
	doc, err := c.ordered(Planned, dueTerms{}, order, []Line{line.of(order.Volume)}, []Working{working})
	doc.Part = FirstExtraPart
	if order.Price == nil {
		err = cmp.Or(err, joinHolds(c.refusedTariffs()))
	}
	return doc, cmp.Or(err, c.checkBudget(doc.Total, append(slices.Clone(in.Earlier), doc.Summary)...))
}

func (c *calculation) ordered(kind Kind, due dueTerms, order Order, lines []Line, working []Working) (Document, error) {
	doc, err := c.document(kind, c.days, due, lines, working)
	doc.Basis.Order = &order
	doc.dueAsGiven(order.Due)
	return doc, err
}

func (d *Document) dueAsGiven(due Date) {
	if due != 0 {
		d.Due, d.Basis.DueRule = due, "as the operator gave it"
	}
}

func statedPrice(price Price) Working {
	stated := Step{Name: "price", Value: price.String(), Source: "UAH/MWh, as the operator gave it"}
	return Working{Inputs: []Step{stated}, Components: []Step{}, Exact: stated.Value}
}

// priceOrder gives formulas the declared volume where there is one, so that the price is that of the month's other prepayments.
func (c *calculation) priceOrder(order Order) (Line, Working, error) {
	volume := order.Volume
	if declared, err := c.forecastHours(); err == nil && declared.energy() > 0 {
		volume = declared.energy()
	}
	pricing := c.plannedPricing(volume)
	switch {
	case order.Price != nil:
		return Line{Price: order.Price, Points: pricing.pointUses(pricing.usages)}, statedPrice(*order.Price), nil
	case c.Offer.planned == nil:
		return Line{}, Working{}, holdf(NeedsOffer, "offer %s has no planned price", c.Offer.name)
	}
	return pricing.line(c.Offer.planned.price)
}
