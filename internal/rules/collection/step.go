// Package collection has the rules of collecting a debt: its steps and what is next, the court's calculation, and limitation.
package collection

import (
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/text/lettered"
	"rakhunok/internal/text/message"
)

// StepID numbers steps, and is the number of a step's paper: C1, C2.
type StepID int

func (id StepID) String() string { return "C" + strconv.Itoa(int(id)) }

// MarshalText writes the ID with its letter.
func (id StepID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads an ID with or without its letter.
func (id *StepID) UnmarshalText(text []byte) error {
	return lettered.Parse(id, "C", text, billing.Fold)
}

// Kind is what a step does or records.
type Kind string

// A disconnection goes from the warning to the reconnection, with a request for each operator. A claim goes to a suit and its judgment.
const (
	Warning      Kind = "warning"
	Received     Kind = "warning-received"
	Request      Kind = "disconnection-request"
	Withdrawal   Kind = "request-withdrawal"
	Disconnected Kind = "disconnected"
	Reconnection Kind = "reconnection-request"
	Reconnected  Kind = "reconnected"
	Claimed      Kind = "claim-sent"
	Suit         Kind = "suit"
	Judgment     Kind = "judgment"
)

// follows has the kind of step that each answers.
var follows = map[Kind]Kind{
	Received: Warning, Request: Received, Withdrawal: Request, Disconnected: Request, Reconnection: Disconnected, Reconnected: Reconnection, Judgment: Suit,
}

// Follows returns the kind of step that this one answers, or "".
func (k Kind) Follows() Kind { return follows[k] }

// HasPaper reports whether a step of the kind is a letter of ours.
func (k Kind) HasPaper() bool {
	return k == Warning || k == Request || k == Withdrawal || k == Reconnection
}

// Channel is how a warning reached the consumer.
type Channel string

// Email serves only where the contract provides for it.
const (
	ByHand  Channel = "hand"
	ByPost  Channel = "post"
	ByEmail Channel = "email"
)

// Message says the channel in words.
func (c Channel) Message() message.Text {
	return map[Channel]message.Text{ByHand: message.New("by hand"), ByPost: message.New("by post"), ByEmail: message.New("by email")}[c]
}

// postDays after it has reached the consumer's post office, a registered letter counts as received.
const postDays = 3

// Step is one thing that a person has done or recorded.
type Step struct {
	ID       StepID             `json:"id"`
	Contract billing.ContractID `json:"contract"`
	Kind     Kind               `json:"kind"`
	Date     billing.Date       `json:"date"`
	Follows  StepID             `json:"follows,omitzero"`
	Reason   string             `json:"reason"`
	Undone   billing.Date       `json:"undone,omitzero"`
	Details
}

// Details are stored as JSON, so a field's tag never changes. A paper is made from them alone, and so always reads the same.
type Details struct {
	Supplier     billing.Supplier `json:"supplier,omitzero"`
	Consumer     billing.Party    `json:"consumer"`
	ContractDate billing.Date     `json:"contract_date,omitzero"`
	Debts        []Debt           `json:"debts,omitempty"`

	Points   []billing.Point `json:"points,omitempty"`
	Operator string          `json:"operator,omitempty"`
	From     billing.Date    `json:"from,omitzero"` // the day of disconnection
	Hour     string          `json:"hour,omitempty"`
	Partial  bool            `json:"partial,omitempty"`
	Special  bool            `json:"special_procedure,omitempty"`
	Channel  Channel         `json:"channel,omitempty"`

	Through billing.Date `json:"through,omitzero"` // of the calculation
	Due     billing.Date `json:"due,omitzero"`     // that a claim gives
	Parts   []Part       `json:"parts,omitempty"`
	Sums    Sums         `json:"sums,omitzero"` // claimed, or awarded
	Case    string       `json:"case,omitempty"`
	// Gross had accrued on a suit's debts when it was recorded, and Waived is what a judgment did not award.
	Gross  billing.Accrued `json:"accrued,omitzero"`
	Waived billing.Accrued `json:"waived,omitzero"`
	Covers []Cover         `json:"covers,omitempty"`
	// Entries and Credits are what it made.
	Entries []billing.EntryID `json:"entries,omitempty"`
	Credits []billing.Number  `json:"credits,omitempty"`
}

// Cover is how much of a debt's sanctions a suit accounts for: as claimed in it, or as met before it.
type Cover struct {
	Ref string `json:"ref"`
	billing.Accrued
}

// Debt is one that a step is about, as it stood on the step's day.
type Debt struct {
	Ref       string               `json:"ref"`
	OldNumber string               `json:"old_number,omitempty"`
	Kind      billing.MovementKind `json:"kind"`
	Month     billing.Month        `json:"month,omitzero"`
	Due       billing.Date         `json:"due"`
	Unpaid    billing.Money        `json:"unpaid"`
}

// DebtsOf keeps what a step needs of items.
func DebtsOf(items billing.Items) (debts []Debt) {
	for _, i := range items {
		debts = append(debts, Debt{i.Ref, i.OldNumber, i.Kind, i.Month, i.Deadline, i.Owed()})
	}
	return debts
}

// Refs returns those of the step's debts, each once.
func (d Details) Refs() (refs []string) {
	for _, debt := range d.Debts {
		if !slices.Contains(refs, debt.Ref) {
			refs = append(refs, debt.Ref)
		}
	}
	return refs
}

// Unpaid returns the Refs of the debts that the step asks for themselves, and not only for their sanctions.
func (d Details) Unpaid() []string {
	d.Debts = slices.DeleteFunc(slices.Clone(d.Debts), func(debt Debt) bool { return debt.Unpaid.IsZero() })
	return d.Refs()
}

// Owed adds up the step's debts.
func (d Details) Owed() (sum billing.Money) {
	for _, debt := range d.Debts {
		sum = sum.Add(debt.Unpaid)
	}
	return sum
}

// Left returns those of the items that the step is about and that are overdue. A replaced invoice goes on in its replacement.
func (d Details) Left(items billing.Items) billing.Items {
	refs := d.Refs()
	return items.Overdue().Where(func(i billing.Item) bool { return slices.ContainsFunc(refs, i.AnswersTo) })
}

// ReceivedOn returns the day from which a receipt counts.
func (s Step) ReceivedOn() billing.Date {
	if s.Channel == ByPost {
		return s.Date + postDays
	}
	return s.Date
}

// Message tells what the step holds beside its kind and day.
func (s Step) Message() message.Text {
	switch s.Kind {
	case Warning:
		return message.New("for %s UAH, with disconnection on %s at %s", s.Owed(), s.From, s.Hour)
	case Received:
		return message.New("%s, counting from %s", s.Channel.Message(), s.ReceivedOn())
	case Request:
		return message.New("to operator %s, for %s at %s", s.Operator, s.From, s.Hour)
	case Claimed:
		return message.New("for %s UAH through %s, to be paid by %s", s.Sums.Total(), s.Through, s.Due)
	case Suit:
		return message.New("case %s, for %s UAH through %s", s.Case, s.Sums.Total(), s.Through)
	case Judgment:
		return message.New("case %s, awarding %s UAH", s.Case, s.Sums.Total())
	}
	if s.Kind == Disconnected && s.Date < s.From {
		return message.New("operator %s, before the lawful day, %s", s.Operator, s.From)
	}
	return message.New("operator %s", s.Operator)
}

// Steps are one contract's, oldest first.
type Steps []Step

// Where returns those that are as wanted.
func (all Steps) Where(wanted func(Step) bool) Steps {
	return slices.DeleteFunc(slices.Clone(all), func(s Step) bool { return !wanted(s) })
}

// Standing returns those of a kind that are not undone.
func (all Steps) Standing(kind Kind) Steps {
	return all.Where(func(s Step) bool { return s.Kind == kind && s.Undone == 0 })
}

// Of returns those about one company.
func (all Steps) Of(company billing.TaxCode) Steps {
	return all.Where(func(s Step) bool { return s.Consumer.Code == company })
}

// Answers returns the standing steps that follow one.
func (all Steps) Answers(id StepID) Steps {
	return all.Where(func(s Step) bool { return s.Follows == id && s.Undone == 0 })
}

// Open returns the standing steps of a kind that none has followed yet.
func (all Steps) Open(kind Kind) Steps {
	return all.Standing(kind).Where(func(s Step) bool { return len(all.Answers(s.ID)) == 0 })
}

// Resting returns the last step that rests on one: an answer to it, or a later suit, which has left an earlier one's sums out.
func (all Steps) Resting(s Step) Step {
	if later := all.Of(s.Consumer.Code).Standing(Suit).Last(); s.Kind == Suit && later.ID > s.ID {
		return later
	}
	return all.Answers(s.ID).Last()
}

// Find returns the zero Step where there is none with the ID.
func (all Steps) Find(id StepID) Step {
	return all.Where(func(s Step) bool { return s.ID == id }).Last()
}

// Last returns the zero Step for none.
func (all Steps) Last() Step {
	if len(all) == 0 {
		return Step{}
	}
	return all[len(all)-1]
}

// Origin returns the step of a kind that one goes back to, or the zero Step.
func (all Steps) Origin(s Step, kind Kind) Step {
	for s.ID != 0 && s.Kind != kind {
		s = all.Find(s.Follows)
	}
	return s
}
