package vat

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/rules/byacts"
)

// event is one of the footing by acts, with the name that documents know it by.
type event struct {
	*byacts.Event
	source Source
}

// stands reports whether a movement has happened by the day of drafting, and was not taken back by then.
func (f Facts) stands(m *billing.Movement) bool {
	return m.Date <= f.Day && (m.Voided == 0 || m.Voided > f.Day)
}

// named counts the events with the same content, which keeps their keys apart.
func (r *replay) named(e *byacts.Event) event {
	if e.SurplusOf != 0 {
		return event{e, Source{BySetOff, r.lastPurchase, e.Fund}}
	}
	source := describe(e)
	r.seen[source.Key]++
	source.Key = fmt.Sprintf("%s #%d", source.Key, r.seen[source.Key])
	return event{e, source}
}

func describe(e *byacts.Event) Source {
	switch kind := billing.Kind(e.Kind); {
	case kind == billing.Purchase:
		return Source{BySetOff, e.Ref, "purchase " + e.Month.String()}
	case kind == billing.Correction:
		return Source{ByCorrection, e.Ref, "correction " + e.Month.String()}
	case e.Kind.IsDocument():
		return Source{ByDelivery, e.Ref, fmt.Sprintf("%s %s", e.Kind, e.Month)}
	}
	byContent := fmt.Sprintf("%s %s %s", e.Kind, e.Day, e.Amount)
	switch kind := billing.EntryKind(e.Kind); {
	case e.Kind == billing.Paid:
		return Source{ByPayment, e.Ref, byContent}
	case kind == billing.Refund || kind == billing.Payout:
		return Source{ByRefund, e.Ref, byContent}
	}
	return Source{ByEntry, e.Ref, byContent}
}
