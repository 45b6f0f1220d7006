package journal

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Trace is what a reader notes of a file beside its figures. A nil Trace notes nothing.
type Trace struct {
	Columns  []string       // that were read, by their own names
	Subjects []string       // the contracts or points that its rows name, changed or not
	Alerts   []message.Text // those of its warnings that may bear on money
	// Successions are the new contracts that take another's points.
	Successions []Succession
}

// Succession is a contract that follows another.
type Succession struct{ Old, New billing.ContractID }

// Follows notes a new contract that takes another's points.
func (t *Trace) Follows(s Succession) {
	if t != nil {
		t.Successions = append(t.Successions, s)
	}
}

// Read notes a column that was read.
func (t *Trace) Read(column string) {
	if t != nil && !slices.Contains(t.Columns, column) {
		t.Columns = append(t.Columns, column)
	}
}

// Named notes the subject of a row.
func (t *Trace) Named(subject string) {
	if t != nil {
		t.Subjects = append(t.Subjects, subject)
	}
}

// Alert notes a warning that must not be missed, once however many sheets have it.
func (t *Trace) Alert(warning message.Text) {
	if t != nil && !slices.ContainsFunc(t.Alerts, warning.Equal) {
		t.Alerts = append(t.Alerts, warning)
	}
}
