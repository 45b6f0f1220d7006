package vat

import (
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// part is money of a tax invoice that is an advance, or has bought some of a month's line.
type part struct {
	Goods
	sum
	quantity decimal.Decimal
	month    billing.Month // zero for an advance
}

func advanceOf(goods Goods, s sum) part {
	return part{Goods: goods, sum: s, quantity: goods.quantityFor(s.net)}
}

// holding is what one tax invoice should say, and has said after each event.
type holding struct {
	key   string
	parts []part
	// unpaid is how much of each month's parts was taxed on delivery, and still waits for its money.
	unpaid map[billing.Month]int64
	// advance is what its money goes back to when a month no longer needs it.
	advance Goods
	// held says why a person makes its documents from now on.
	held message.Text
	// apart has the share of the same money that is a person's to do, if there is one.
	apart   *holding
	changed bool
	steps   []step
}

// apartMark stands in the key of such a share, before its sum.
const apartMark = " apart "

func (h *holding) gross() (gross int64) {
	for _, p := range h.parts {
		gross += p.gross()
	}
	return gross
}

// step is a holding after an event.
type step struct {
	source Source
	// known is the day of the event's own fact. A delivery's invoice comes after it.
	date, actDate, known billing.Date
	parts                []part
	held                 message.Text
}

func (h *holding) add(p part) {
	h.parts, h.changed = append(h.parts, p), true
}

// take removes some of the ith part. A part that is used up stays, empty, until the event is over.
func (h *holding) take(i int, wanted sum) sum {
	p := &h.parts[i]
	piece := p.cut(wanted)
	p.sum, h.changed = p.minus(piece), true
	p.quantity = p.quantityFor(p.net)
	return piece
}

func (h *holding) holdFor(reason message.Text) {
	if h.held.IsZero() {
		h.held = reason
	}
}

// paidOf returns the money that it has put into a month.
func (h *holding) paidOf(month billing.Month) int64 {
	paid := -h.unpaid[month]
	for _, p := range h.parts {
		if p.month == month {
			paid += p.gross()
		}
	}
	return paid
}

// takeOf removes gross from a month's parts, or with no month from the advances, the newest first. It returns what it could not.
func (h *holding) takeOf(month billing.Month, gross int64, taken func(part)) int64 {
	for i, p := range slices.Backward(h.parts) {
		if amount := min(gross, p.gross()); p.month == month && amount > 0 {
			p.sum = h.take(i, split(amount))
			p.quantity = p.quantity.Sub(h.parts[i].quantity)
			taken(p)
			gross -= amount
		}
	}
	return gross
}

// note ends an event.
func (h *holding) note(s step) {
	h.tidy()
	s.parts, s.held = slices.Clone(h.parts), h.held
	h.steps, h.changed = append(h.steps, s), false
}

// tidy makes one part of those with the same month and goods, and puts advances last.
func (h *holding) tidy() {
	var joined []part
	for _, p := range h.parts {
		switch i := slices.IndexFunc(joined, func(other part) bool { return other.month == p.month && other.is(p.Goods) }); {
		case p.gross() == 0:
		case i < 0:
			joined = append(joined, p)
		default:
			one := &joined[i]
			one.sum, one.quantity = one.plus(p.sum), one.quantity.Add(p.quantity)
			if !one.costs(one.quantity, one.net) {
				one.quantity = one.quantityFor(one.net)
			}
		}
	}
	isAdvance := func(p part) bool { return p.month == 0 }
	advances := slices.DeleteFunc(slices.Clone(joined), func(p part) bool { return !isAdvance(p) })
	h.parts = append(slices.DeleteFunc(joined, isAdvance), advances...)
}
