package vat

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/byacts"
	"rakhunok/internal/text/message"
)

// price is what an advance is taxed at, or why it cannot be drafted.
type price struct {
	Goods
	Held message.Text `json:"held,omitzero"`
}

// priceAdvances gives new advances the lines of the planned invoices that they pay, then those of any other, and then the latest price.
func (r *replay) priceAdvances(advances []byacts.Move, keep func(*demand, part)) {
	fill := func(gross int64, fits func(*demand) bool) int64 {
		for _, d := range r.planned {
			if stood := d.until == 0 || d.until > r.now.Day; stood && fits(d) {
				gross -= d.fill(gross, asItIs, func(p part) { keep(d, p) })
			}
		}
		return gross
	}
	var rest int64
	for _, m := range advances {
		left := fill(m.Kopecks, func(d *demand) bool { return d.ref == m.Ref })
		rest += fill(left, func(d *demand) bool { return d.month == m.Month })
	}
	if rest = fill(rest, func(*demand) bool { return true }); rest > 0 {
		latest := r.latestPrice()
		keep(&demand{held: latest.Held}, advanceOf(latest.Goods, split(rest)))
	}
}

// latestPrice returns that of the newest invoice by the day, or else of the first one after it. A planned invoice counts until it is cancelled.
func (r *replay) latestPrice() price { return r.priceOn(r.now.Day) }

func (r *replay) priceOn(day billing.Date) price {
	var found *billing.Movement
	for i := range r.Movements {
		m := &r.Movements[i]
		stoodThen := billing.Kind(m.Kind) == billing.Planned && m.Date <= day && m.Voided > day
		if m.Kind.IsDocument() && (stoodThen || r.stands(m)) && (found == nil || isNearer(m, found, day)) && slices.ContainsFunc(r.Documents[m.Ref].Lines, hasPrice) {
			found = m
		}
	}
	if hasEarlier := !r.earlierPrice.Held.IsZero() || !r.earlierPrice.Price.IsZero(); hasEarlier && (found == nil || found.Date > day) {
		return r.earlierPrice
	}
	if found == nil {
		return price{Held: message.New("it is an advance, and the contract has no invoice to take a price from; it is drafted once there is one")}
	}
	doc := r.Documents[found.Ref]
	if doc.VATRate != "" {
		return price{Held: whyNotDrafted(doc)}
	}
	return price{Goods: Goods{Price: doc.Lines[slices.IndexFunc(doc.Lines, hasPrice)].Price.Decimal().Shift(-3)}}
}

func hasPrice(line billing.Line) bool { return line.Price.Sign() > 0 }

// isNearer prefers an invoice that was issued by day to one after it.
func isNearer(a, b *billing.Movement, day billing.Date) bool {
	if a.Date <= day && b.Date <= day {
		return billing.CompareRefs(a.Ref, b.Ref) > 0
	}
	return billing.CompareRefs(a.Ref, b.Ref) < 0
}
