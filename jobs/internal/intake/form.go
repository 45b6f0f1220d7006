package intake

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
)

// Form is what a form says beside its row.
type Form struct {
	Contract billing.ContractID // as it was typed; empty where it is of no one contract
	About    message.Text       // what it changes, for the list of imports and the audit record
	Reason   string
	Point    revision.PointEdit
}

// Options returns those that import the form's row.
func (f Form) Options(o ImportOptions) ImportOptions {
	o.form = f
	return o
}
