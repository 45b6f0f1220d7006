package byacts

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// Event is a movement on the day that it counts by acts, with what it does to money.
type Event struct {
	billing.Movement
	Day billing.Date
	// Fund names the money that it brings, if any.
	Fund string
	// SurplusOf is set where there is no movement: the supplier's debt for energy fed in is set against what was owed on that day.
	SurplusOf billing.Date
	Moves     []Move

	brings int64
}

// Target is what money is for: a month's energy, or by its Ref a debt that no act is behind.
type Target struct {
	Month billing.Month `json:"month,omitzero"`
	Ref   string        `json:"ref,omitempty"`
}

// MoveKind says what happens to money.
type MoveKind int

// A correction frees all of its month's money without a move, and that money then Pays anew.
const (
	// Pays puts money into a target that is owed.
	Pays MoveKind = iota
	// Waits keeps new money as an advance. Its Target's Ref is the planned invoice that it pays on its own day, if any.
	Waits
	// Returns takes money out of its Target, or without one out of the advance.
	Returns
	// Lacks is what was paid out beyond all money, and is now the Target's debt. It has no Fund.
	Lacks
)

// Move is something that happens to kopecks of one fund.
type Move struct {
	Kind MoveKind
	Fund string
	Target
	Kopecks int64
}

const (
	final    = billing.MovementKind(billing.Final)
	purchase = billing.MovementKind(billing.Purchase)
)

// IsEnteredDebt reports whether the event is a debt that no act is behind.
func (e Event) IsEnteredDebt() bool {
	return e.Account == billing.EnergyAccount && !e.Kind.IsDocument() && e.Amount.Sign() > 0 && !e.IsPrepayment() && !e.paysOut()
}

func (e Event) paysOut() bool { return e.Kind.Rules().VAT == billing.Returning }

func (e Event) role() billing.VATRole {
	switch {
	case e.SurplusOf != 0:
		return billing.Returning + 1
	case e.IsEnteredDebt() || e.IsPrepayment(): // as in the ledger, that day's money pays it
		return billing.Planning
	}
	return e.Kind.Rules().VAT
}

// counts is true of what stands on the energy account on a day, and of standing advances. A cancelled planned invoice still gave a price in its time.
func counts(m *billing.Movement, day billing.Date) bool {
	isOurs := m.Account == billing.EnergyAccount || m.Account == billing.AdvanceAccount && billing.EntryKind(m.Kind) != billing.AdvanceRelease
	return isOurs && !m.Kind.MovesNothing() && m.Date <= day && (m.Voided == 0 || m.Voided > day || billing.Kind(m.Kind) == billing.Planned)
}

// eventsOf returns those of the movements within days, as they are known on a day, in no order.
func eventsOf(movements []billing.Movement, days billing.Period, known billing.Date) []Event {
	events := make([]Event, 0, len(movements))
	firstAct := map[billing.Month]int{}
	for i := range movements {
		m := &movements[i]
		if !counts(m, known) || !days.Contains(m.Date) {
			continue
		}
		e := Event{Movement: *m, Day: cmp.Or(m.Sale.Date, m.Date)}
		if m.Kind == final { // energy is delivered by its period's end, whatever date the act bears
			e.Day = min(m.Sale.Through, m.Date)
		}
		if first, seen := firstAct[m.Month]; m.Kind == purchase && (!seen || billing.CompareRefs(m.Ref, events[first].Ref) < 0) {
			firstAct[m.Month] = len(events)
		}
		events = append(events, e)
	}
	for month, i := range firstAct { // the law sets the two flows off as of the first day after the month
		events[i].Day = min(month.Last()+1, events[i].Date)
	}
	return events
}

func inOrder(events []Event) []*Event {
	ordered := make([]*Event, len(events))
	for i := range events {
		ordered[i] = &events[i]
	}
	slices.SortFunc(ordered, func(a, b *Event) int {
		if a.Day != b.Day {
			return cmp.Compare(a.Day, b.Day)
		}
		order := cmp.Compare(a.role(), b.role())
		if order == 0 && a.role() == billing.Paying { // by content, as IDs follow the order of imports
			order = cmp.Or(a.Amount.Cmp(b.Amount), slices.CompareFunc(a.Pays, b.Pays, billing.Number.Compare), slices.CompareFunc(a.Aims, b.Aims, billing.Aim.Compare))
		}
		return cmp.Or(order, billing.CompareRefs(a.Ref, b.Ref))
	})
	return ordered
}
