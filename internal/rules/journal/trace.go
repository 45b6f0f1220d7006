package journal

import "slices"

// Trace is what a reader notes of a file beside its figures. A nil Trace notes nothing.
type Trace struct {
	Columns  []string // that were read, by their own names
	Subjects []string // the contracts or points that its rows name, changed or not
	Alerts   []string // those of its warnings that may bear on money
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
func (t *Trace) Alert(warning string) {
	if t != nil && !slices.Contains(t.Alerts, warning) {
		t.Alerts = append(t.Alerts, warning)
	}
}
