package billing

import (
	"slices"
	"sort"
	"time"

	"rakhunok/internal/text/message"
)

// Consent is the operator's acceptance of a forecast file that came late.
type Consent string

// The kinds of consent.
const (
	ByRight               Consent = ""
	AcceptedLate          Consent = "late"
	AcceptedInEmergency   Consent = "emergency"
	AcceptedAsDeclaration Consent = "declaration"
)

type forecastTerms struct {
	asked            bool
	onlyHourly       bool // points with monthly metering need none
	declare          deadline
	amend            map[Consent]deadline
	carryOver        bool
	ignoresLateFirst bool
	annual           dayOfYear
}

// deadline is one of its first four fields. A day without a time counts to its end.
type deadline struct {
	fixed             *dayRule
	daysBefore        int
	workingDaysBefore int
	hoursBefore       int
	time              *clockTime
}

// before returns the last moment that is in time for a delivery.
func (d deadline) before(delivery time.Time, cal Calendar) time.Time {
	if d.hoursBefore > 0 {
		return delivery.Add(-time.Duration(d.hoursBefore) * time.Hour)
	}
	day := cal.AddWorkingDays(DateOf(delivery)-Date(d.daysBefore), -d.workingDaysBefore)
	if d.fixed != nil {
		day = d.fixed.in(day.Month(), cal)
	}
	if d.time != nil {
		return d.time.on(day)
	}
	return (day + 1).At(0, 0).Add(-time.Second)
}

// Filing is one forecast file's figures for a contract and month. What it may change is fixed
// when it arrives, so that a later edit of the offer cannot rewrite it.
type Filing struct {
	Month      Month     `json:"month"`
	Version    int       `json:"version"`
	ReceivedAt time.Time `json:"received_at"`
	OnTime     bool      `json:"on_time"`
	OpenFrom   int       `json:"open_from,omitempty"` // the first hour of the month that a late file changes
	Even       bool      `json:"even,omitempty"`      // a monthly figure, spread evenly
	Hours      Hours     `json:"-"`
	Site       *Site     `json:"site,omitempty"` // nil for the whole contract
}

// Submission is a forecast as a consumer sent it: hours, or else a monthly total.
type Submission struct {
	Month      Month
	Hours      Hours
	Total      Energy
	ReceivedAt time.Time
	Consent    Consent
	// Site is nil for the whole contract. SiteDays are those on which the contract has any of its points.
	Site     *Site
	SiteDays Period
}

// AsksForForecast reports whether the offer's consumers declare their volumes.
func (o *Offer) AsksForForecast() bool { return o.forecast.asked }

// AsksForForecastOf is AsksForForecast for a contract's month, given its points. Without any it may yet get an hourly one.
func (o *Offer) AsksForForecastOf(points []Point, m Month) bool {
	active := activeIn(points, m)
	hasHourly := len(active) == 0 || slices.ContainsFunc(active, func(p Point) bool { return p.Group == GroupA })
	return o.forecast.asked && (hasHourly || !o.forecast.onlyHourly)
}

// DeclarationDeadline returns the last moment at which a file is a month's declaration.
func (o *Offer) DeclarationDeadline(m Month, cal Calendar) time.Time {
	return o.forecast.declare.before(m.hourStart(0), cal)
}

// MustInvoice reports whether a filing came in time for planned invoices to follow it, even where some are issued.
func (o *Offer) MustInvoice(f Filing, cal Calendar) bool {
	return o.planned != nil && !f.ReceivedAt.After(o.DeclarationDeadline(f.Month, cal))
}

// File holds a submission against the offer's deadlines.
func (o *Offer) File(c Contract, s Submission, cal Calendar) (Filing, error) {
	days := c.Supplied().Intersect(s.Month.Days())
	if days.Empty() {
		return Filing{}, message.Errorf("contract %s runs %s, which leaves out %s; correct the month or the contract's dates", c.ID, c.Supplied(), s.Month)
	}
	filing := Filing{Month: s.Month, ReceivedAt: s.ReceivedAt, Hours: s.Hours, Even: s.Hours == nil, Site: s.Site}
	given := days
	if s.Site != nil {
		if given, filing.Site = s.SiteDays, new(*s.Site); !o.forecast.onlyHourly {
			filing.Site.Optional = nil
		}
	}
	if filing.Even {
		filing.Hours = NewHours(s.Month)
		own := filing.Hours.during(given)
		copy(own, spread(s.Total, slices.Repeat(Hours{1}, len(own))))
	}
	for _, other := range without(days, []Period{given}) { // the site takes nothing on the contract's other days
		filing.Hours = slices.Clone(filing.Hours)
		clear(filing.Hours.during(other))
	}
	if !o.forecast.asked || s.Consent == AcceptedAsDeclaration || !s.ReceivedAt.After(o.DeclarationDeadline(s.Month, cal)) {
		filing.OnTime = true
		return filing, nil
	}
	limit, ok := o.forecast.amend[s.Consent]
	if !ok {
		return Filing{}, message.Errorf("offer %s has no deadline for amendments accepted as %q; import the file without that", o.name, s.Consent)
	}
	filing.OpenFrom = sort.Search(len(filing.Hours), func(hour int) bool {
		return !s.ReceivedAt.After(limit.before(s.Month.hourStart(hour), cal))
	})
	return filing, nil
}

// TellLeft names the hours that the file gives and that were already closed, or says nothing.
func (f Filing) TellLeft() message.Text {
	return describeHours(f.Month.Days(), func(i int) bool { return i < f.OpenFrom && f.Hours[i] != Missing })
}

// Closed counts the hours that Left names.
func (f Filing) Closed() int { return f.OpenFrom - f.Hours[:f.OpenFrom].missing() }

// ChangesNothing reports whether all that the file gives was already closed.
func (f Filing) ChangesNothing() bool {
	open := f.Hours[f.OpenFrom:]
	return open.missing() == len(open)
}

// Volume adds up the file's figures.
func (f Filing) Volume() Energy { return f.Hours.energy() }

// Declared returns the file's figures added up, and how many they are.
func (f Filing) Declared() Declared {
	return Declared{Volume: f.Volume(), Hours: len(f.Hours) - f.Hours.missing()}
}

// Repeats reports whether f adds nothing to the filings already kept for its month.
func (f Filing) Repeats(kept []Filing) bool {
	repeats := false
	for _, other := range inArrivalOrder(kept) {
		if other.Month == f.Month && other.Overlaps(f) && !other.ReceivedAt.After(f.ReceivedAt) {
			repeats = other.covers(f)
		}
	}
	return repeats
}

func (f Filing) covers(other Filing) bool {
	return f.Site.same(other.Site) && slices.Equal(f.Hours, other.Hours) && (f.OnTime || !other.OnTime && f.OpenFrom <= other.OpenFrom)
}

func inArrivalOrder(filings []Filing) []Filing {
	return slices.SortedFunc(slices.Values(filings), func(a, b Filing) int {
		if a.Month != b.Month {
			return int(a.Month - b.Month)
		}
		if order := a.ReceivedAt.Compare(b.ReceivedAt); order != 0 {
			return order
		}
		return a.Version - b.Version
	})
}
