package addenda

import (
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// priceCap has the prices that a rise is measured from.
type priceCap struct {
	kind  billing.PriceCap
	rules Rules
	// signed is the price as it was first signed, and last the one before this addendum.
	signed, last decimal.Decimal
	// unrisen is the signed price with all the changes since that are outside the cap.
	unrisen decimal.Decimal
}

func (r repricing) readCap() (priceCap, error) {
	contract := r.contract()
	first := contract.Terms[slices.IndexFunc(contract.Terms, func(t billing.Terms) bool { return t.Offer == r.terms.Offer })]
	unrisen, err := r.quote(first, r.From)
	if err != nil {
		return priceCap{}, err
	}
	c := priceCap{kind: contract.PriceCap, rules: r.Rules, last: r.was.Price.Decimal(), unrisen: unrisen.Price.Decimal()}
	signedOn := contract.Concluded
	if signedOn == 0 {
		signedOn = contract.Term.From
	}
	signed, err := r.quote(first, signedOn)
	if err != nil && c.kind != billing.Uncapped {
		return c, err
	}
	if c.signed = signed.Price.Decimal(); err != nil { // nothing rests on it but a percentage
		c.signed = c.unrisen
	}
	for _, a := range r.Addenda {
		if a.State == billing.AmendmentSigned && len(a.Parameters) > 0 && a.Ground.isOutsideCap() {
			c.unrisen = c.unrisen.Add(a.Price.rise())
		}
	}
	return c, nil
}

func (c priceCap) totalPercent(price billing.Price) decimal.Decimal {
	return percentOf(price.Decimal().Sub(c.unrisen), c.signed)
}

// excesses names each limit that a new price goes beyond. A fall goes beyond none.
func (c priceCap) excesses(price billing.Price) (all []message.Text) {
	if c.kind == billing.Uncapped || !price.Decimal().GreaterThan(c.last) {
		return nil
	}
	together := c.rules.RisePercent
	if c.kind == billing.CapOnEach {
		together = c.rules.TotalPercent
		if most := c.last.Add(c.last.Mul(percent(c.rules.RisePercent))).RoundFloor(2); price.Decimal().GreaterThan(most) {
			all = append(all, message.New("the price_cap of %d%% on each rise allows a price of %s UAH/MWh, and this one is %s", c.rules.RisePercent, most, price))
		}
	}
	if most := c.unrisen.Add(c.signed.Mul(percent(together))).RoundFloor(2); price.Decimal().GreaterThan(most) {
		all = append(all, message.New("the price_cap of %d%% on all rises together allows a price of %s UAH/MWh, and this one is %s", together, most, price))
	}
	return all
}
