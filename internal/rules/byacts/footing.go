package byacts

import (
	"maps"
	"slices"

	"rakhunok/billing"
)

// Footing is one company's money by acts at the end of a day. The zero Footing is the state before any movement.
type Footing struct {
	Ledger billing.Ledger `json:"ledger"`
	Debts  []debt         `json:"debts,omitempty"` // the oldest first
	Parts  []part         `json:"parts,omitempty"` // in the order of their funds
	// Reductions has the month of each negative charge whose credit the ledger has not spent.
	Reductions map[string]billing.Month `json:"reductions,omitempty"`
	Delivered  billing.Month            `json:"delivered,omitzero"` // the newest

	routes routes
	now    *Event
}

type debt struct {
	Target
	Left int64 `json:"left"`
}

// part is money of one fund that has paid a target, waits for one, or waits for the ledger to spend more of Via.
// Without a Via it is loose.
type part struct {
	Fund string `json:"fund"`
	Via  string `json:"via"`
	Target
	Kopecks  int64 `json:"kopecks"`
	IsSetOff bool  `json:"set_off,omitempty"`
	paid     bool
	invoice  string // that the ledger gave it to on its own day
}

// Replay returns all the events of one company's movements, as they are known on a day.
func Replay(movements []billing.Movement, day billing.Date) []*Event {
	_, events := Footing{}.Advanced(movements, day, day)
	return events
}

// Advanced returns the footing after the movements that lie beyond it and not beyond through, and their events in order.
func (f Footing) Advanced(movements []billing.Movement, through, known billing.Date) (Footing, []*Event) {
	all := eventsOf(movements, billing.Period{From: f.Ledger.Through + 1, To: through}, known)
	f.Ledger, f.Debts, f.Parts, f.Reductions = f.Ledger.Advanced(movements, through, known), slices.Clone(f.Debts), slices.Clone(f.Parts), maps.Clone(f.Reductions)
	var surpluses []Event
	f.routes, surpluses = readRoutes(f.Ledger.Energy, all)
	for _, ref := range slices.SortedFunc(maps.Keys(f.Reductions), billing.CompareRefs) {
		f.routes.followReduction(ref, f.Reductions[ref])
	}
	events := inOrder(append(all, surpluses...))
	for i, e := range events {
		f.now = e
		delete(f.routes.ahead, e.Ref)
		f.apply(events[:i])
		f.spend()
		f.noteWaiting()
	}
	return f, events
}

func (f *Footing) apply(earlier []*Event) {
	switch e := f.now; {
	case e.SurplusOf != 0:
		f.receive(e.brings, earlier)
	case e.Account != billing.EnergyAccount || e.IsPrepayment():
	case e.Kind == purchase:
		setOff := max(e.SetOff.Kopecks(), 0) - f.routes.owed[e.Ref]
		f.receive(setOff, earlier)
		f.takeBack(max(-setOff, 0))
	case e.Kind.IsDocument():
		f.deliver()
	case e.paysOut():
		f.takeBack(f.routes.owed[e.Ref])
	case e.IsEnteredDebt():
		f.Debts = append(f.Debts, debt{Target: Target{Ref: e.Ref}, Left: e.Amount.Kopecks()})
	default:
		f.receive(-e.Amount.Kopecks(), earlier)
	}
}

func (f *Footing) receive(kopecks int64, earlier []*Event) {
	e := f.now
	if kopecks <= 0 {
		return
	}
	e.Fund = e.Ref
	for i := len(earlier) - 1; i >= 0 && earlier[i].Day == e.Day; i-- { // a clerk may give a contract two shares of one payment
		if earlier[i].Ref == e.Ref {
			e.Fund += "+"
		}
	}
	f.Parts = append(f.Parts, part{Fund: e.Fund, Via: e.Ref, Kopecks: kopecks, IsSetOff: e.SurplusOf != 0 || e.Kind == purchase})
}

// deliver takes a final invoice, or a correction, after which the month's own money is the first to pay it anew.
func (f *Footing) deliver() {
	e, month := f.now, Target{Month: f.now.Month}
	f.Delivered = max(f.Delivered, e.Month)
	if e.Amount.Sign() < 0 {
		f.routes.followReduction(e.Ref, e.Month)
		if f.Reductions == nil {
			f.Reductions = map[string]billing.Month{}
		}
		f.Reductions[e.Ref] = e.Month
	}
	owed := f.debtOf(month)
	if owed == nil {
		f.Debts = append(f.Debts, debt{Target: month, Left: e.Sale.Total.Kopecks()})
		return
	}
	owed.Left = e.Sale.Total.Kopecks()
	for i := 0; i < len(f.Parts); i++ {
		if p := &f.Parts[i]; p.paid && p.Target == month {
			p.paid = false
			f.pay(i, owed)
		}
	}
}

func (f *Footing) debtOf(target Target) *debt {
	for i := len(f.Debts) - 1; i >= 0; i-- {
		if f.Debts[i].Target == target {
			return &f.Debts[i]
		}
	}
	return nil
}

// cut leaves at most kopecks in the ith part, and puts the rest after it.
func (f *Footing) cut(i int, kopecks int64) *part {
	if rest := f.Parts[i]; rest.Kopecks > kopecks {
		rest.Kopecks, f.Parts[i].Kopecks = rest.Kopecks-kopecks, kopecks
		f.Parts = slices.Insert(f.Parts, i+1, rest)
	}
	return &f.Parts[i]
}

func (f *Footing) pay(i int, owed *debt) {
	if owed.Left <= 0 {
		return
	}
	p := f.cut(i, owed.Left)
	p.paid, p.Target, owed.Left = true, owed.Target, owed.Left-p.Kopecks
	f.note(Move{Pays, p.Fund, p.Target, p.Kopecks})
}

// note joins a move to the one before where it can, so that a sum is rounded once.
func (f *Footing) note(m Move) {
	moves := f.now.Moves
	if i := slices.IndexFunc(moves, func(other Move) bool { return other.Kind == m.Kind && other.Fund == m.Fund && other.Target == m.Target }); i >= 0 {
		moves[i].Kopecks += m.Kopecks
	} else {
		f.now.Moves = append(moves, m)
	}
}

// spend lets waiting money pay what the ledger gave it to.
func (f *Footing) spend() {
	for i := 0; i < len(f.Parts); {
		if f.Parts[i].paid || !f.step(i) {
			i++
		}
	}
	f.loosen()
	for d := range f.Debts {
		for i := 0; f.Debts[d].Left > 0 && i < len(f.Parts); i++ {
			if f.Parts[i].isLoose() {
				f.pay(i, &f.Debts[d])
			}
		}
	}
}

func (p part) isLoose() bool { return p.Via == "" && p.Target == Target{} }

// loosen finds spare money that the ledger has spent. That happens where a refund or a lower set-off has taken other money
// here than there, and it then pays whatever is owed.
func (f *Footing) loosen() {
	var kept map[string]int64
	for i := 0; i < len(f.Parts); i++ {
		p := &f.Parts[i]
		if p.Target != (Target{}) || p.Via == "" {
			continue
		}
		if room := f.routes.room(p.Via) - kept[p.Via]; room <= 0 {
			p.Via = ""
		} else {
			if p = f.cut(i, room); kept == nil {
				kept = map[string]int64{}
			}
			kept[p.Via] += p.Kopecks
		}
	}
}

// step takes the ith part one stage on, and reports whether it could.
func (f *Footing) step(i int) bool {
	p := &f.Parts[i]
	if p.Target == (Target{}) {
		w := f.routes.next(p.Via)
		if w == nil {
			return false
		}
		p = f.cut(i, w.kopecks)
		p.Target, w.kopecks = w.Target, w.kopecks-p.Kopecks
		if w.date == f.now.Date {
			p.invoice = w.debt
		}
		return true
	}
	switch owed := f.debtOf(p.Target); {
	case owed == nil:
		return false
	case owed.Left > 0:
		f.pay(i, owed)
	default:
		p.Target, p.Via, p.invoice = Target{}, viaMonth(owed.Month), ""
	}
	return true
}

func (f *Footing) noteWaiting() {
	for _, p := range f.Parts {
		if p.Fund == f.now.Fund && !p.paid {
			meant := Target{}
			if p.invoice != "" {
				meant = Target{p.Month, p.invoice}
			}
			f.note(Move{Waits, p.Fund, meant, p.Kopecks})
		}
	}
}

// Owed returns the debts less the advances.
func (f Footing) Owed() billing.Money {
	var kopecks int64
	for _, owed := range f.Debts {
		kopecks += owed.Left
	}
	for _, p := range f.Parts {
		if !p.paid {
			kopecks -= p.Kopecks
		}
	}
	return billing.Kopecks(kopecks)
}

// Paid returns how much of the event's own money has paid what was owed. The rest is an advance.
func (e Event) Paid() billing.Money {
	var kopecks int64
	for _, m := range e.Moves {
		if m.Kind == Pays && m.Fund == e.Fund {
			kopecks += m.Kopecks
		}
	}
	return billing.Kopecks(kopecks)
}
