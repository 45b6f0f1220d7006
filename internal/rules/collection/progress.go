package collection

import (
	"slices"

	"rakhunok/billing"
)

// reconnectionDays are the working days that an operator has outside a town. In one it has three.
const reconnectionDays = 5

// Stage is how far a debt has been taken: the Kind of the step that counts, or Late before any.
type Stage = Kind

// Late is the Stage of a debt about which nothing has been done.
const Late Stage = "in-arrears"

// Progress is where a company's debt stands, and what a person does next.
type Progress struct {
	Stage Stage `json:"stage"`
	// Next is empty where nothing is left to record. By is its day, or the first day on which it can be taken.
	Next Kind         `json:"next,omitempty"`
	By   billing.Date `json:"next_date,omitzero"`
	// IsPressing is set where a consumer that has paid is, or is about to be, without power.
	IsPressing bool `json:"pressing,omitempty"`
}

// Debtor is one company on a day.
type Debtor struct {
	Steps    Steps
	Items    billing.Items
	Day      billing.Date
	Calendar billing.Calendar
	// IsSupplied is set while it has a point that could be disconnected.
	IsSupplied bool
}

// Ground returns the debts for which the consumer can be disconnected. Those of which a court has awarded nothing are not among them.
func (d Debtor) Ground() billing.Items {
	var refused []string
	for _, judgment := range d.Steps.Standing(Judgment) {
		if judgment.Sums.Debt.IsZero() {
			refused = append(refused, d.Steps.Find(judgment.Follows).Unpaid()...)
		}
	}
	return d.Items.On(billing.EnergyAccount).Overdue().Where(func(i billing.Item) bool { return !slices.ContainsFunc(refused, i.AnswersTo) })
}

// Warning returns the newest warning, while a debt that it names is overdue and it has not run its course.
func (d Debtor) Warning() (warning Step, stands bool) {
	warning = d.Steps.Standing(Warning).Last()
	return warning, warning.ID != 0 && len(warning.Left(d.Ground())) > 0 && !d.Steps.IsSpent(warning)
}

// IsSpent reports whether a warning has led to requests, none of which is still in force.
func (all Steps) IsSpent(warning Step) bool {
	requests := all.Answers(all.Answers(warning.ID).Last().ID)
	return len(requests) > 0 && !slices.ContainsFunc(requests, all.IsInForce)
}

// IsInForce reports whether a request is neither withdrawn nor followed by one to reconnect.
func (all Steps) IsInForce(request Step) bool {
	answer := all.Answers(request.ID).Last()
	return answer.ID == 0 || answer.Kind == Disconnected && len(all.Answers(answer.ID)) == 0
}

// Earliest returns the first day on which a warning allows a disconnection. Its term runs from its receipt.
func (all Steps) Earliest(warning Step, calendar billing.Calendar) billing.Date {
	if receipt := all.Answers(warning.ID).Last(); receipt.ID != 0 {
		return max(warning.From, calendar.EarliestDisconnection(receipt.ReceivedOn()))
	}
	return warning.From
}

// Groundless returns the open steps of a kind whose warning's debts are no longer overdue.
func (d Debtor) Groundless(kind Kind) Steps {
	return d.Steps.Open(kind).Where(func(s Step) bool { return len(d.Steps.Origin(s, Warning).Left(d.Ground())) == 0 })
}

// Progress returns the zero Progress for a company that needs nothing.
func (d Debtor) Progress() Progress {
	reconnecting := d.Steps.Open(Reconnection)
	switch {
	case len(d.Groundless(Request)) > 0:
		return Progress{Stage: Request, Next: Withdrawal, By: d.Day, IsPressing: true}
	case len(d.Groundless(Disconnected)) > 0:
		return Progress{Stage: Disconnected, Next: Reconnection, By: d.Day, IsPressing: true}
	case len(reconnecting) > 0:
		return Progress{Stage: Reconnection, Next: Reconnected, By: d.Calendar.AddWorkingDays(reconnecting[0].Date, reconnectionDays)}
	}
	if p := d.ofDisconnection(); p.Next != "" {
		return p
	}
	return d.ofMoney()
}

func (d Debtor) ofDisconnection() Progress {
	if requests := d.Steps.Open(Request); len(requests) > 0 {
		return Progress{Stage: Request, Next: Disconnected, By: requests[0].From}
	}
	warning, stands := d.Warning()
	switch receipt := d.Steps.Answers(warning.ID).Last(); {
	case !stands || !d.IsSupplied:
	case receipt.ID == 0:
		return Progress{Stage: Warning, Next: Received, By: d.Day}
	case len(d.Steps.Answers(receipt.ID)) == 0:
		return Progress{Stage: Received, Next: Request, By: d.Steps.Earliest(warning, d.Calendar)}
	}
	return Progress{}
}

func (d Debtor) ofMoney() Progress {
	overdue := d.Items.Receivable().Overdue().Where(func(i billing.Item) bool { return !i.Small })
	isUnpaid := func(s Step) bool { return len(s.Left(overdue)) > 0 }
	suit, claim := d.Steps.Standing(Suit).Where(isUnpaid).Last(), d.Steps.Standing(Claimed).Where(isUnpaid).Last()
	isCutOff := len(d.Steps.Open(Disconnected)) > 0
	switch {
	case len(overdue) == 0:
		return Progress{}
	case suit.ID != 0 && len(d.Steps.Answers(suit.ID)) == 0:
		return Progress{Stage: Suit, Next: Judgment}
	case suit.ID > claim.ID:
		return Progress{Stage: Judgment}
	case claim.ID != 0:
		return Progress{Stage: Claimed, Next: Suit, By: claim.Due + 1}
	case isCutOff:
		return Progress{Stage: Disconnected, Next: Claimed, By: d.Day}
	case d.IsSupplied && len(overdue.On(billing.EnergyAccount)) > 0 && len(d.Ground()) > 0:
		return Progress{Stage: Late, Next: Warning, By: d.Day}
	}
	return Progress{Stage: Late, Next: Claimed, By: d.Day}
}
