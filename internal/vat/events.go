package vat

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/billing"
)

// event is a movement on the day that it counts for VAT.
type event struct {
	billing.Movement
	day    billing.Date
	source Source
}

func (e event) role() billing.VATRole { return e.Kind.Rules().VAT }

// stands reports whether a movement has happened by the day of drafting, and was not taken back by then.
func (f Facts) stands(m billing.Movement) bool {
	return m.Date <= f.Day && (m.Voided == 0 || m.Voided > f.Day)
}

// eventsOf returns what stands on the energy account on a day, and standing advances, in order.
func eventsOf(f Facts) []event {
	var events []event
	for _, m := range f.Movements {
		counts := m.Account == billing.EnergyAccount || m.Account == billing.AdvanceAccount && billing.EntryKind(m.Kind) != billing.AdvanceRelease
		if !counts || m.Kind == billing.Agreed || !f.stands(m) {
			continue
		}
		e := event{Movement: m, day: cmp.Or(m.Sale.Date, m.Date)}
		if billing.Kind(m.Kind) == billing.Final { // energy is delivered by its period's end, whatever date the act bears
			e.day = min(f.Documents[m.Ref].Days.To, m.Date)
		}
		events = append(events, e)
	}
	slices.SortFunc(events, func(a, b event) int {
		order := cmp.Or(cmp.Compare(a.day, b.day), cmp.Compare(a.role(), b.role()))
		if order == 0 && a.role() == billing.Paying { // by content, as IDs follow the order of imports
			order = cmp.Or(a.Amount.Cmp(b.Amount), slices.CompareFunc(a.Pays, b.Pays, billing.Number.Compare))
		}
		return cmp.Or(order, billing.CompareRefs(a.Ref, b.Ref))
	})
	seen := map[string]int{}
	for i := range events {
		source := events[i].describe()
		seen[source.Key]++
		source.Key = fmt.Sprintf("%s #%d", source.Key, seen[source.Key])
		events[i].source = source
	}
	return events
}

func (e event) describe() Source {
	byContent := fmt.Sprintf("%s %s %s", e.Kind, e.day, e.Amount)
	switch kind := billing.EntryKind(e.Kind); {
	case e.Kind == billing.Paid:
		return Source{ByPayment, e.Ref, byContent}
	case billing.Kind(e.Kind) == billing.Purchase:
		return Source{BySetOff, e.Ref, "purchase " + e.Month.String()}
	case billing.Kind(e.Kind) == billing.Correction:
		return Source{ByCorrection, e.Ref, "correction " + e.Month.String()}
	case e.Kind.IsDocument():
		return Source{ByDelivery, e.Ref, fmt.Sprintf("%s %s", e.Kind, e.Month)}
	case kind == billing.Refund || kind == billing.Payout:
		return Source{ByRefund, e.Ref, byContent}
	}
	return Source{ByEntry, e.Ref, byContent}
}
