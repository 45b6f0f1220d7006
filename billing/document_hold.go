package billing

import (
	"errors"
	"slices"

	"rakhunok/internal/text/message"
)

// Cause says what kind of thing a held contract-month waits for.
type Cause string

// The causes of a hold.
const (
	NeedsMeterData  Cause = "meter-data"
	NeedsForecast   Cause = "forecast"
	NeedsPrices     Cause = "prices"
	NeedsImbalance  Cause = "imbalance"
	NeedsRate       Cause = "rate"
	NeedsPoints     Cause = "points"
	NeedsOffer      Cause = "offer"
	NeedsApproval   Cause = "approval"
	NeedsAssignment Cause = "payment"
	NeedsSeries     Cause = "series"
	NeedsLimit      Cause = "limit"
	NeedsTaxStatus  Cause = "tax-status"
	NeedsAccountant Cause = "accountant"
	NeedsVATNumber  Cause = "vat-number"
	NeedsVATDate    Cause = "vat-change"
	NeedsTime       Cause = "time"
	NeedsReview     Cause = "review"
	NeedsAddendum   Cause = "addendum"
)

// Hold is the error of a contract-month that cannot be billed yet.
type Hold struct {
	Cause  Cause
	Reason string
	// Figure is what an approval must name, so that it lapses when the figures move.
	Figure string

	detail *holdDetail // a pointer, since Hold was released as comparable
}

type holdDetail struct {
	reason   message.Text
	remedies []Remedy
	cause    error
}

// NewHold returns a hold. Without remedies of its own, it has those of its cause.
func NewHold(cause Cause, reason message.Text, remedies ...Remedy) *Hold {
	return &Hold{Cause: cause, Reason: reason.English, detail: &holdDetail{reason: reason, remedies: remedies}}
}

// WithFigure returns the hold with the figure that an approval must name.
func (h Hold) WithFigure(figure string) *Hold {
	h.Figure = figure
	return &h
}

// Message returns the Reason as data.
func (h *Hold) Message() message.Text {
	if h.detail == nil {
		return message.Plain(h.Reason)
	}
	return h.detail.reason
}

// Remedies returns what can be done about the hold.
func (h *Hold) Remedies() []Remedy {
	if h.detail == nil || len(h.detail.remedies) == 0 {
		return h.Cause.Remedies()
	}
	return h.detail.remedies
}

func (h *Hold) Error() string { return h.Reason }

// Unwrap returns the error that the hold was made of, if any.
func (h *Hold) Unwrap() error {
	if h.detail == nil {
		return nil
	}
	return h.detail.cause
}

func holdFor(cause Cause, err error) error {
	hold := NewHold(cause, message.Of(err))
	hold.detail.cause = err
	return hold
}

func holdf(cause Cause, format string, args ...any) error {
	return NewHold(cause, message.New(format, args...))
}

// joinHolds tells all that is missing at once, under the first cause, with the remedies of all.
func joinHolds(errs []error) error {
	const mostReasons = 5
	if len(errs) == 0 {
		return nil
	}
	first, ok := errors.AsType[*Hold](errs[0])
	if !ok {
		return errs[0]
	}
	if len(errs) == 1 {
		return first
	}
	var reasons []message.Text
	var remedies []Remedy
	for _, err := range errs {
		reasons = append(reasons, message.Of(err))
		if hold, ok := errors.AsType[*Hold](err); ok {
			remedies = withRemedies(remedies, hold.Remedies())
		}
	}
	reasons = message.Distinct(reasons)
	if len(reasons) > mostReasons {
		reasons = append(reasons[:mostReasons], message.New("and %d more", len(reasons)-mostReasons))
	}
	return NewHold(first.Cause, message.Join(reasons, "; "), remedies...)
}

func withRemedies(known, more []Remedy) []Remedy {
	for _, remedy := range more {
		if !slices.Contains(known, remedy) {
			known = append(known, remedy)
		}
	}
	return known
}
