package billing

import (
	"maps"
	"slices"
	"time"
)

// NoticeKind is what a notice tells.
type NoticeKind string

// The kinds of notice. An alert goes to the operator, the others to a consumer.
const (
	DocumentNotice       NoticeKind = "document"
	CancellationNotice   NoticeKind = "cancelled"
	ReminderNotice       NoticeKind = "reminder"
	OverdueNotice        NoticeKind = "overdue"
	ForecastNotice       NoticeKind = "forecast"
	ChangeNotice         NoticeKind = "change"
	ExpiryNotice         NoticeKind = "expiry"
	DisconnectionNotice  NoticeKind = "disconnection"
	AlertNotice          NoticeKind = "alert"
	AnnualForecastNotice NoticeKind = "annual-forecast"
	TerminationNotice    NoticeKind = "termination"
	LinkNotice           NoticeKind = "link"
	AddendumNotice       NoticeKind = "addendum"
	ReconciliationNotice NoticeKind = "reconciliation"
)

// NoticeDetails are what a notice says beyond its kind, contract and document.
type NoticeDetails struct {
	Month    Month     `json:"month,omitzero"`
	Date     Date      `json:"date,omitzero"` // of a change, an expiry, a disconnection or an agreed payment
	Deadline time.Time `json:"deadline,omitzero"`
	Changes  []Note    `json:"changes,omitempty"`
	Title    string    `json:"title,omitempty"`
	Text     string    `json:"text,omitempty"`
	// Days is the term that the notice gives: working days to object to a change, or days before a termination.
	Days int `json:"days,omitempty"`
	// Period is that of a reconciliation act.
	Period Period `json:"period,omitzero"`
}

// EarliestDisconnection returns the day after the 10 working days that a warning must give
// (retail market rules, 7.5), counted from the day after it is sent.
func (c Calendar) EarliestDisconnection(sent Date) Date { return c.AddWorkingDays(sent, 10+1) }

// Change is what becomes different for a contract from a day.
type Change struct {
	From  Date
	Notes []Note
	// Notice is what the offer before the change promises. A regulated tariff changes without any.
	Notice NoticeTerms
}

// ChangesIn returns the changes of a contract's terms, and of the network tariffs in its price, that start within days.
func (c Contract) ChangesIn(days Period, offers Offers, points []Point, rates Rates) []Change {
	days = days.Intersect(Period{From: c.Term.From + 1, To: c.Supplied().To})
	var changes []Change
	for i, terms := range c.Terms[1:] {
		if notes := termsChanges(c.TermsOn(terms.From.First()-1), c.TermsOn(terms.From.First()), offers); days.Contains(terms.From.First()) && len(notes) > 0 {
			change := Change{From: terms.From.First(), Notes: notes}
			if before := offers[c.Terms[i].Offer]; before != nil {
				change.Notice = before.notice
			}
			changes = append(changes, change)
		}
	}
	tariffs := map[RateName]string{Transmission: string(Transmission)}
	for _, point := range points {
		if point.Days.Overlaps(days) {
			tariffs[point.tariff()] = distribution
		}
	}
	for _, name := range slices.Sorted(maps.Keys(tariffs)) {
		for _, row := range slices.Concat(rates.series[rateSeries{name, c.ID}], rates.series[rateSeries{name: name}]) {
			from := row.Days.From
			if !days.Contains(from) {
				continue
			}
			offer := offers[c.TermsIn(from.Month()).Offer]
			was, known := rates.On(name, c.ID, from-1)
			if now, _ := rates.On(name, c.ID, from); known && now.Slot() == row.Slot() && !was.Value.Equal(now.Value) && offer != nil && offer.Uses(tariffs[name]) {
				changes = append(changes, Change{From: from, Notes: []Note{{Kind: RateChanged, Subject: string(name), Was: was.Value.String(), Now: now.Value.String()}}})
			}
		}
	}
	return changes
}

func termsChanges(was, now Terms, offers Offers) []Note {
	offer := offers[now.Offer]
	if offer == nil {
		return nil
	}
	value := func(terms Terms, name string) string {
		if own, ok := terms.Parameters[name]; ok {
			return own.String()
		}
		if of := offers[terms.Offer]; of != nil && of.parameters[name] != nil {
			return of.parameters[name].String()
		}
		return ""
	}
	var notes []Note
	if was.Offer != now.Offer {
		notes = append(notes, Note{Kind: TermsChanged, Subject: "offer", Now: offer.title})
	}
	for _, name := range offer.Parameters() {
		if value(was, name) != value(now, name) {
			notes = append(notes, offer.labelled(Note{Kind: TermsChanged, Subject: name, Was: value(was, name), Now: value(now, name)}))
		}
	}
	return notes
}
