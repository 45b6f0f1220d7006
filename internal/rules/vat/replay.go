package vat

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/byacts"
	"rakhunok/internal/text/message"
)

// replay gives prices to one company's money, as the footing by acts moves it.
type replay struct {
	Facts
	footing  byacts.Footing
	holdings []*holding
	// funds has the holdings that each fund's money is in.
	funds        map[string][]*holding
	demands      []*demand // deliveries and entered debts, oldest first
	planned      []*demand // of the months that are not delivered yet
	earlierPrice price     // of the invoices before a checkpoint
	lastPurchase string
	seen         map[string]int
	cases        []Case
	now          event
}

// replayed goes from the facts' checkpoint, or their start, through a day.
func replayed(f Facts, through billing.Date) *replay {
	r := resumed(f)
	var events []*byacts.Event
	r.footing, events = r.footing.Advanced(f.Movements, through, f.Day)
	for _, e := range events {
		r.now = r.named(e)
		r.apply(r.now)
		for _, h := range r.holdings {
			if h.changed {
				h.note(step{source: r.now.source, date: e.Day, actDate: e.Sale.Date, known: e.Date})
			}
		}
	}
	return r
}

func (r *replay) apply(e event) {
	moves, held := e.Moves, message.Text{}
	switch kind := billing.Kind(e.Kind); {
	case kind == billing.Planned:
		planned := demandOf(r.Documents[e.Ref])
		planned.until = e.Voided
		r.planned = append(r.planned, planned)
	case kind == billing.Purchase:
		r.lastPurchase = e.Ref
		moves = r.receive(moves)
	case e.Kind == billing.Paid || e.SurplusOf != 0:
		moves = r.receive(moves)
	case e.Kind.IsDocument():
		r.deliver(r.Documents[e.Ref])
		return
	case e.source.Kind == ByEntry || e.Account != billing.EnergyAccount:
		held = r.enter(e)
	}
	r.follow(moves, held)
}

func (r *replay) newHolding(fund string) *holding {
	h := &holding{key: r.now.source.Key, unpaid: map[billing.Month]int64{}}
	r.holdings = append(r.holdings, h)
	r.keepIn(h, fund)
	return h
}

func (r *replay) keepIn(h *holding, fund string) {
	if fund != "" && !slices.Contains(r.funds[fund], h) {
		r.funds[fund] = append(r.funds[fund], h)
	}
}

// holdingsFor returns where to look for a fund's money. What was taxed on delivery holds that of several
// funds, and another may have taken this one's. So it is the freed holdings first, then its own, and then any.
func (r *replay) holdingsFor(fund string, freed []*holding) []*holding {
	if !slices.ContainsFunc(r.Settings.Methods, func(m DatedMethod) bool { return m.Method == FirstEvent }) {
		return r.funds[fund]
	}
	isOthers := func(h *holding) bool { return !slices.Contains(r.funds[fund], h) }
	return slices.Concat(slices.DeleteFunc(slices.Clone(freed), isOthers), slices.DeleteFunc(slices.Clone(r.holdings), isOthers), r.holdings)
}

func (r *replay) demandOf(target byacts.Target) *demand {
	return r.demands[slices.IndexFunc(r.demands, func(d *demand) bool { return d.target() == target })]
}

// enter leaves an entry to a person, and keeps the money that it brings or owes out of the drafts. It returns why, for the money that it takes away.
func (r *replay) enter(e event) (held message.Text) {
	amount := e.Amount.Kopecks()
	what := message.New("%s (%s of %s UAH)", e.Ref, e.Kind, billing.Kopecks(max(amount, -amount)))
	if e.Day >= r.Settings.FirstDay {
		r.cases = append(r.cases, Case{Key: e.source.Key, Date: e.Day, Reason: message.New("the VAT on entry %s is for the accountant to decide", what)})
	}
	switch {
	case e.IsEnteredDebt():
		r.demands = append(r.demands, &demand{ref: e.Ref, lines: []part{{sum: split(amount)}}, held: message.New("it pays %s", what)})
	case e.Fund != "":
		h := r.newHolding(e.Fund)
		h.held = message.New("its money is from %s, whose tax invoice is not ours", what)
		h.add(part{sum: split(-amount)})
	}
	return message.New("its money went to another contract by %s", what)
}

// receive makes one tax invoice of the event's own money, and sets apart the share of it that is a person's to do. It returns the other moves.
func (r *replay) receive(moves []byacts.Move) (others []byacts.Move) {
	fund := r.now.Fund
	if fund == "" {
		return moves
	}
	own := r.newHolding(fund)
	into := func(d *demand) *holding {
		if d.held.IsZero() {
			return own
		}
		if own.apart == nil {
			own.apart = r.newHolding(fund)
			own.apart.held = d.held
		}
		return own.apart
	}
	var advances []byacts.Move
	for _, m := range moves {
		switch {
		case m.Fund == fund && m.Kind == byacts.Pays:
			d := r.demandOf(m.Target)
			d.fill(m.Kopecks-r.payTaxed(d, fund, m.Kopecks), asItIs, func(p part) { into(d).add(p) })
		case m.Kind == byacts.Waits:
			advances = append(advances, m)
		default:
			others = append(others, m)
		}
	}
	r.priceAdvances(advances, func(d *demand, p part) {
		h := into(d)
		p.month = 0
		if h.add(p); p.Label == "" {
			h.advance = p.Goods
		}
	})
	if own.apart != nil { // another sum is another matter for that person
		own.apart.key += apartMark + billing.Kopecks(own.apart.gross()).String()
	}
	return others
}

// payTaxed lets money pay what was taxed on delivery, which needs no document. It returns how much that took.
func (r *replay) payTaxed(d *demand, fund string, gross int64) (paid int64) {
	if !d.taxedOnDelivery {
		return 0
	}
	for _, h := range r.holdings {
		if amount := min(gross-paid, h.unpaid[d.month]); amount > 0 {
			h.unpaid[d.month] -= amount
			paid += amount
			r.keepIn(h, fund)
		}
	}
	return paid
}

// follow carries out the moves of money that a tax invoice has already. held says why what is returned is a person's to correct.
func (r *replay) follow(moves []byacts.Move, held message.Text) {
	for _, m := range moves {
		switch m.Kind {
		case byacts.Pays:
			r.useAdvance(m, nil)
		case byacts.Returns:
			r.giveBack(m, held)
		case byacts.Lacks:
			reason := message.New("%s is %s UAH more than the tax invoices have", r.now.source, billing.Kopecks(m.Kopecks))
			r.cases = append(r.cases, Case{Key: r.now.source.Key + " beyond", Date: r.now.Day, Reason: reason})
			r.demands = append(r.demands, &demand{ref: m.Ref, lines: []part{{sum: split(m.Kopecks)}}, held: message.New("it makes up for %s", r.now.source)})
		case byacts.Waits:
		}
	}
}

func (r *replay) useAdvance(m byacts.Move, freed []*holding) {
	d := r.demandOf(m.Target)
	for _, h := range r.holdingsFor(m.Fund, freed) {
		for i := 0; i < len(h.parts) && m.Kopecks > 0; i++ {
			if h.parts[i].month != 0 {
				continue
			}
			amount := min(m.Kopecks, h.parts[i].gross())
			m.Kopecks -= amount
			if doubled := r.payTaxed(d, m.Fund, amount); doubled > 0 { // the delivery's own tax invoice has that sum already
				h.take(i, split(doubled))
				amount -= doubled
			}
			d.fill(amount, func(wanted sum) sum { return h.take(i, wanted) }, func(p part) {
				h.holdFor(d.held)
				h.add(p)
			})
		}
	}
}

func (r *replay) giveBack(m byacts.Move, held message.Text) {
	for _, h := range r.holdingsFor(m.Fund, nil) {
		if m.Target == (byacts.Target{}) {
			m.Kopecks = h.takeOf(0, m.Kopecks, func(part) { h.holdFor(held) })
			continue
		}
		d := r.demandOf(m.Target)
		amount := max(0, min(m.Kopecks, h.paidOf(d.partsMonth())))
		if m.Kopecks -= amount; d.taxedOnDelivery {
			h.unpaid[d.month] += amount
		} else if amount > 0 {
			h.holdFor(held)
			h.takeOf(d.partsMonth(), amount, d.giveBack)
		}
	}
}

// deliver takes a final invoice, or a correction, which frees the month's money and spends it again at the new prices.
func (r *replay) deliver(doc billing.Document) {
	d := demandOf(doc)
	d.taxedOnDelivery = !r.ByTreasury && r.Settings.methodOn(r.now.Day) == FirstEvent
	r.planned = slices.DeleteFunc(r.planned, func(planned *demand) bool { return planned.month == d.month })
	var former []*holding
	if i := slices.IndexFunc(r.demands, func(other *demand) bool { return other.month == d.month }); i >= 0 {
		d.taxedOnDelivery = r.demands[i].taxedOnDelivery
		r.demands[i], former = d, r.release(d.month)
	} else {
		r.demands = append(r.demands, d)
	}
	for _, m := range r.now.Moves { // a delivery has only money that pays
		r.useAdvance(m, former)
	}
	if !d.taxedOnDelivery || d.left() == 0 {
		return
	}
	if len(former) == 0 {
		former = append(former, r.newHolding(""))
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
			h.advance = r.latestPrice().Goods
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
