package vat

import (
	"fmt"
	"slices"

	"rakhunok/billing"
)

// replay goes through one company's events. Money pays for what was delivered before any of it is an advance.
type replay struct {
	Facts
	holdings     []*holding
	demands      []*demand // deliveries and entered debts, oldest first
	planned      []*demand // of the months that are not delivered yet
	surplus      int64     // owed for energy fed in, beyond what is set off so far
	lastPurchase string    // the number of the act that changed it last
	cases        []Case
	now          event
}

func replayed(f Facts) *replay {
	r := &replay{Facts: f}
	events := eventsOf(f)
	for i, e := range events {
		r.now = e
		r.apply(e)
		r.useAdvances()
		r.note()
		if i+1 == len(events) || events[i+1].day != e.day {
			r.useSurplus()
		}
	}
	return r
}

func (r *replay) note() {
	for _, h := range r.holdings {
		h.note(r.now.source, r.now.day)
	}
}

func (r *replay) apply(e event) {
	amount := e.Amount.Kopecks()
	switch kind := billing.EntryKind(e.Kind); {
	case e.Kind == billing.Paid:
		r.receive(-amount, e.Pays)
	case billing.Kind(e.Kind) == billing.Planned:
		r.planned = append(r.planned, demandOf(r.Documents[e.Ref]))
	case billing.Kind(e.Kind) == billing.Purchase:
		r.lastPurchase = e.Ref
		r.receive(e.SetOff.Kopecks(), nil)
		r.changeSurplus(-amount - e.SetOff.Kopecks())
	case e.Kind.IsDocument():
		r.deliver(r.Documents[e.Ref])
	case kind == billing.Payout:
		r.changeSurplus(-amount)
	case kind == billing.Refund && e.Account == billing.EnergyAccount:
		r.refund(amount, "")
	default:
		r.enter(e)
	}
}

func (r *replay) newHolding() *holding {
	h := &holding{key: r.now.source.Key, unpaid: map[billing.Month]int64{}}
	r.holdings = append(r.holdings, h)
	return h
}

// enter leaves an entry to a person, and keeps the money that it brings or owes out of the drafts.
func (r *replay) enter(e event) {
	amount := e.Amount.Kopecks()
	what := fmt.Sprintf("%s (%s of %s UAH)", e.Ref, e.Kind, billing.Kopecks(max(amount, -amount)))
	if e.day >= r.Settings.FirstDay {
		r.cases = append(r.cases, Case{Key: e.source.Key, Date: e.day, Reason: "the VAT on entry " + what + " is for the accountant to decide"})
	}
	switch {
	case e.Account != billing.EnergyAccount:
	case billing.EntryKind(e.Kind) == billing.TransferOut:
		r.refund(amount, "its money went to another contract by "+what)
	case amount > 0:
		r.demands = append(r.demands, &demand{lines: []part{{sum: split(amount)}}, held: "it pays " + what})
	default:
		h := r.newHolding()
		h.held = "its money is from " + what + ", whose tax invoice is not ours"
		h.add(part{sum: split(-amount)})
	}
}

// receive makes one tax invoice of new money, and sets apart the share of it that is a person's to do.
func (r *replay) receive(gross int64, named []billing.Number) {
	if gross == 0 {
		return
	}
	own := r.newHolding()
	into := func(d *demand) *holding {
		if d.held == "" {
			return own
		}
		if own.apart == nil {
			own.apart = r.newHolding()
			own.apart.held = d.held
		}
		return own.apart
	}
	for _, d := range namedFirst(r.demands, named) {
		gross -= r.payTaxed(d, gross)
		gross -= d.fill(gross, asItIs, func(p part) {
			if d.month == 0 { // an entry's: it is no advance, and no month's either
				p.month = enteredDebt
			}
			into(d).add(p)
		})
	}
	keep := func(d *demand, p part) {
		h := into(d)
		p.month = 0
		h.add(p)
		if p.Label == "" {
			h.advance = p.Goods
		}
	}
	for _, d := range namedFirst(r.planned, named) {
		gross -= d.fill(gross, asItIs, func(p part) { keep(d, p) })
	}
	if gross > 0 {
		goods, held := r.latestPrice()
		keep(&demand{held: held}, advanceOf(goods, split(gross)))
	}
	if own.apart != nil { // another sum is another matter for that person
		own.apart.key += apartMark + billing.Kopecks(own.apart.gross()).String()
	}
}

// enteredDebt stands for a month in the parts that pay a debt entered by hand.
const enteredDebt billing.Month = 1

// latestPrice returns that of the newest invoice by the day, or else of the first one after it.
func (r *replay) latestPrice() (goods Goods, held string) {
	var found billing.Document
	for _, m := range r.Movements {
		doc, isDocument := r.Documents[m.Ref]
		if !isDocument || !r.stands(m) || !slices.ContainsFunc(doc.Lines, hasPrice) {
			continue
		}
		if found.Lines == nil || isNearer(doc.Summary, found.Summary, r.now.day) {
			found = doc
		}
	}
	if found.Lines == nil {
		return Goods{}, "it is an advance, and the contract has no invoice to take a price from; it is drafted once there is one"
	}
	if found.VATRate != "" {
		return Goods{}, whyNotDrafted(found)
	}
	return Goods{Price: found.Lines[slices.IndexFunc(found.Lines, hasPrice)].Price.Decimal().Shift(-3)}, ""
}

func hasPrice(line billing.Line) bool { return line.Price.Sign() > 0 }

// isNearer prefers an invoice that was issued by day to one after it.
func isNearer(a, b billing.Summary, day billing.Date) bool {
	if a.Issued <= day && b.Issued <= day {
		return a.Number.Compare(b.Number) > 0
	}
	return a.Number.Compare(b.Number) < 0
}

// payTaxed lets money pay what was taxed on delivery, which needs no document. It returns how much that took.
func (r *replay) payTaxed(d *demand, gross int64) (paid int64) {
	for _, h := range r.holdings {
		if amount := min(gross-paid, h.unpaid[d.month]); amount > 0 {
			h.unpaid[d.month] -= amount
			paid += amount
		}
	}
	return paid
}

// useAdvances lets advances, oldest first, pay for what is delivered. A debt that was entered by hand waits for a payment of its own.
func (r *replay) useAdvances() {
	for _, d := range r.demands {
		if d.month != 0 {
			r.useAdvancesOf(r.holdings, d)
		}
	}
}

func (r *replay) useAdvancesOf(holdings []*holding, d *demand) {
	for _, h := range holdings {
		for i := 0; i < len(h.parts); i++ {
			if h.parts[i].month != 0 || h.parts[i].gross() == 0 {
				continue
			}
			if doubled := r.payTaxed(d, h.parts[i].gross()); doubled > 0 { // the delivery's own tax invoice has that sum already
				h.take(i, split(doubled))
			}
			d.fill(h.parts[i].gross(), func(wanted sum) sum { return h.take(i, wanted) }, func(p part) {
				h.holdFor(d.held)
				h.add(p)
			})
		}
	}
}

// deliver takes a final invoice, or a correction, which frees the month's money and spends it again at the new prices.
func (r *replay) deliver(doc billing.Document) {
	d := demandOf(doc)
	d.taxedOnDelivery = r.Settings.methodOn(r.now.day) == FirstEvent
	for _, planned := range r.planned {
		if planned.month == d.month {
			d.refs = append(d.refs, planned.refs...)
		}
	}
	r.planned = slices.DeleteFunc(r.planned, func(planned *demand) bool { return planned.month == d.month })
	var former []*holding
	if i := slices.IndexFunc(r.demands, func(other *demand) bool { return other.month == d.month }); i >= 0 {
		d.refs, d.taxedOnDelivery = append(d.refs, r.demands[i].refs...), r.demands[i].taxedOnDelivery
		r.demands[i], former = d, r.release(d.month)
	} else {
		r.demands = append(r.demands, d)
	}
	r.useAdvancesOf(former, d)
	r.useAdvances()
	if !d.taxedOnDelivery || d.left() == 0 {
		return
	}
	if len(former) == 0 {
		former = append(former, r.newHolding())
	}
	h := former[len(former)-1]
	h.holdFor(d.held)
	h.unpaid[d.month] += d.fill(d.left(), asItIs, h.add)
}

// release turns the money in a month's parts back into advances, and drops what was taxed without money. It returns their holdings.
func (r *replay) release(month billing.Month) []*holding {
	var former []*holding
	for _, h := range r.holdings {
		if !slices.ContainsFunc(h.parts, func(p part) bool { return p.month == month }) {
			continue
		}
		former = append(former, h)
		h.takeOf(month, h.unpaid[month], func(part) {})
		delete(h.unpaid, month)
		if h.advance.Price.IsZero() {
			h.advance, _ = r.latestPrice()
		}
		for i, p := range h.parts {
			if p.month == month {
				h.parts[i], h.changed = advanceOf(h.advance, p.sum), true
			}
		}
		h.tidy()
	}
	return former
}

func (r *replay) changeSurplus(by int64) {
	r.surplus += by
	if short := -r.surplus; short > 0 { // more is taken back than was still owed
		r.surplus = 0
		r.refund(short, "")
	}
}

// useSurplus sets what the supplier owes for energy fed in against the day's debts. It never becomes an advance.
func (r *replay) useSurplus() {
	if r.surplus == 0 {
		return
	}
	var owed int64
	for _, d := range r.demands {
		owed += d.left()
		for _, h := range r.holdings {
			owed += h.unpaid[d.month]
		}
	}
	used := min(owed, r.surplus)
	r.now.source = Source{BySetOff, r.lastPurchase, "surplus " + r.now.day.String()}
	r.surplus -= used
	r.receive(used, nil)
	r.note()
}

// refund takes from the newest advance. Beyond the advances and the surplus, the newest deliveries are unpaid again.
func (r *replay) refund(gross int64, held string) {
	for _, h := range slices.Backward(r.holdings) {
		gross = h.takeOf(0, gross, func(part) { h.holdFor(held) })
	}
	fromSurplus := min(gross, r.surplus)
	gross, r.surplus = gross-fromSurplus, r.surplus-fromSurplus
	for _, d := range slices.Backward(r.demands) {
		for _, h := range slices.Backward(r.holdings) {
			amount := min(gross, h.paidOf(d.month))
			switch {
			case d.month == 0 || amount <= 0:
				continue
			case d.taxedOnDelivery:
				h.unpaid[d.month] += amount
			default:
				h.holdFor(held)
				h.takeOf(d.month, amount, d.giveBack)
			}
			gross -= amount
		}
	}
	if gross > 0 {
		reason := fmt.Sprintf("%s is %s UAH more than the tax invoices have", r.now.source, billing.Kopecks(gross))
		r.cases = append(r.cases, Case{Key: r.now.source.Key + " beyond", Date: r.now.day, Reason: reason})
		r.demands = append(r.demands, &demand{lines: []part{{sum: split(gross)}}, held: "it makes up for " + r.now.source.String()})
	}
}
