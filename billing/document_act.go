package billing

// ActState is how far the acceptance act of a settled month has come.
type ActState string

// An act is deemed accepted when the offer's term passes without an answer.
const (
	ActIssued   ActState = "issued"
	ActSent     ActState = "sent"
	ActSigned   ActState = "signed"
	ActDisputed ActState = "disputed"
	ActDeemed   ActState = "deemed-accepted"
)

// ActTerms are what an offer says of the act.
type ActTerms struct {
	Title string `json:"title"`
	// AnswerWorkingDays run from receipt. Zero means that silence is never acceptance.
	AnswerWorkingDays int `json:"answer_working_days,omitempty"`
	// These are the contract's, as in its Clauses.
	BySite bool   `json:"by_site,omitempty"`
	Tender string `json:"tender,omitempty"`
}

// ActEvent is a step in an act's life.
type ActEvent struct {
	State  ActState `json:"state"`
	Date   Date     `json:"date"`
	Reason string   `json:"reason,omitempty"`
}

// ActOn returns the state of the document's act on a day, given its events in the order recorded.
// The Date of a sent event is the day of receipt.
func (d Document) ActOn(day Date, events []ActEvent, cal Calendar) ActEvent {
	current := ActEvent{State: ActIssued, Date: d.Issued}
	for _, event := range events {
		if event.State != ActSent || current.State == ActIssued {
			current = event
		}
	}
	if term := d.Act.AnswerWorkingDays; current.State == ActSent && term > 0 {
		if last := cal.AddWorkingDays(current.Date, term); day > last {
			return ActEvent{State: ActDeemed, Date: last + 1}
		}
	}
	return current
}

// ActDay returns the date of the document's act, or zero if it has none. Unless the document keeps
// another, that is the last day of a final invoice's period, and a correction's own day.
func (s Summary) ActDay() Date {
	switch {
	case s.Kind == Service:
		return s.Issued
	case s.ActDate != 0 || s.Account != EnergyAccount && s.Account != PurchaseAccount || s.Kind == Planned:
		return s.ActDate
	case s.Kind == Final || s.Kind == Purchase:
		return min(s.Days.last(), s.Issued)
	}
	return s.Issued
}

// Sale is what a settlement's act states of the whole month.
type Sale struct {
	Date       Date
	DateKept   bool // the document has its own ActDate
	Through    Date // the last day billed
	Volume     Energy
	VAT, Total Money
}
