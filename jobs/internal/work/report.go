package work

import (
	"fmt"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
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
	// WaitsForFiles is set when a daemon's poll of the inbox has left files for the next.
	WaitsForFiles bool `json:"-"`
}

// NeedsAttention reports whether the job finished but left something for a person.
func (r Report) NeedsAttention() bool { return len(r.Holds) > 0 || len(r.Troubles) > 0 }

// Summary tells the report in one line.
func (r Report) Summary() string {
	var parts []string
	if len(r.Issued) > 0 {
		var charge billing.Money
		for _, doc := range r.Issued {
			charge = charge.Add(doc.Charge)
		}
		parts = append(parts, fmt.Sprintf("%s issued, charging %s UAH", Count(len(r.Issued), "document"), charge))
	}
	if len(r.Accruals) > 0 {
		var growth billing.Money
		for _, accrual := range r.Accruals {
			growth = growth.Add(accrual.Growth.Sum())
		}
		parts = append(parts, fmt.Sprintf("%s UAH accrued on %s", growth, Count(len(r.Accruals), "contract")))
	}
	if r.Superseded > 0 {
		parts = append(parts, fmt.Sprintf("%d cancelled", r.Superseded))
	}
	parts = append(parts, r.Did...)
	if len(r.Holds) > 0 {
		parts = append(parts, fmt.Sprintf("%d held", len(r.Holds)))
	}
	if len(r.Troubles) > 0 {
		parts = append(parts, Count(len(r.Troubles), "trouble"))
	}
	if len(parts) == 0 {
		return sql.NothingToDo
	}
	return strings.Join(parts, "; ")
}
