package work

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// Growth is a contract's accrual: how it moved since the last run, and where it stands.
// It is negative when a late payment or a revised rate has put the accrual right.
type Growth struct {
	Contract billing.ContractID `json:"contract"`
	Growth   billing.Accrued    `json:"growth"`
	Total    billing.Accrued    `json:"total"`
}

// Report is what one job did.
type Report struct {
	Job      joblist.Job       `json:"job"`
	Date     billing.Date      `json:"date"`
	DryRun   bool              `json:"dry_run"`
	Issued   []billing.Summary `json:"issued"` // without numbers in a dry run
	Holds    []Hold            `json:"holds"`
	Accruals []Growth          `json:"accruals,omitempty"`
	// Superseded counts the planned invoices that were cancelled for a changed declaration. The Notes name them.
	Superseded int `json:"superseded,omitempty"`
	// Did lists other work in a few words each, and Troubles what else needs a person.
	Did      []string `json:"did,omitempty"`
	Troubles []string `json:"troubles,omitempty"`
	Notes    []string `json:"notes,omitempty"`
	// Said has those three lists as data.
	Said message.Said `json:"-"`
	// WaitsForFiles is set when a daemon's poll of the inbox has left files for the next.
	WaitsForFiles bool `json:"-"`
}

// NeedsAttention reports whether the job finished but left something for a person.
func (r Report) NeedsAttention() bool { return len(r.Holds) > 0 || len(r.Troubles) > 0 }

// Summary is the English of TellSummary.
func (r Report) Summary() string { return r.TellSummary().English }

// TellSummary tells the report in one line.
func (r Report) TellSummary() message.Text {
	var parts []message.Text
	if len(r.Issued) > 0 {
		var charge billing.Money
		for _, doc := range r.Issued {
			charge = charge.Add(doc.Charge)
		}
		parts = append(parts, message.New("%s issued, charging %s UAH", message.Count(len(r.Issued), "document"), charge))
	}
	if len(r.Accruals) > 0 {
		var growth billing.Money
		for _, accrual := range r.Accruals {
			growth = growth.Add(accrual.Growth.Sum())
		}
		parts = append(parts, message.New("%s UAH accrued on %s", growth, message.Count(len(r.Accruals), "contract")))
	}
	if r.Superseded > 0 {
		parts = append(parts, message.New("%d cancelled", r.Superseded))
	}
	parts = append(parts, r.Said.Of(r.Did...)...)
	if len(r.Holds) > 0 {
		parts = append(parts, message.New("%d held", len(r.Holds)))
	}
	if len(r.Troubles) > 0 {
		parts = append(parts, message.Count(len(r.Troubles), "trouble"))
	}
	if len(parts) == 0 {
		return message.Term(sql.NothingToDo)
	}
	return message.Join(parts, "; ")
}
