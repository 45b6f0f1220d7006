package work

import (
	"fmt"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/sql"
)

// Hold is a held contract-month with the command that cures it.
type Hold struct {
	sql.Hold
	Cure string `json:"cure"`
	// Deadline is when a held tax document must be registered.
	Deadline billing.Date `json:"deadline,omitzero"`
}

// WithCures adds to each hold the command that cures it.
func WithCures(holds []sql.Hold) []Hold {
	cured := make([]Hold, len(holds))
	for i, hold := range holds {
		cured[i] = Hold{Hold: hold, Cure: cureFor(hold)}
		if hold.Job == string(joblist.VAT) {
			_ = cured[i].Deadline.UnmarshalText([]byte(hold.Figure)) // the job wrote it there
		}
	}
	return cured
}

// AllowsFault reports whether recording a meter fault would cure the hold.
func (h Hold) AllowsFault() bool { return strings.Contains(h.Reason, "meter fault") }

func cureFor(h sql.Hold) string {
	switch h.Cause {
	case billing.NeedsMeterData:
		if (Hold{Hold: h}).AllowsFault() {
			return fmt.Sprintf("rakhunok import meters FILE, or rakhunok fault EIC --month %s --reason TEXT", h.Month)
		}
		return "rakhunok import meters FILE"
	case billing.NeedsForecast:
		return "rakhunok import forecasts FILE, with --received-at TIME if it came in time, or else --accept declaration"
	case billing.NeedsPrices:
		return "rakhunok run prices, or rakhunok import prices FILE"
	case billing.NeedsImbalance:
		return "rakhunok import imbalance FILE"
	case billing.NeedsRate:
		if h.Job == string(joblist.Penalties) {
			return "rakhunok run rates, or rakhunok import rates FILE"
		}
		return "rakhunok import rates FILE"
	case billing.NeedsPoints:
		return "rakhunok import points FILE"
	case billing.NeedsApproval:
		return fmt.Sprintf("rakhunok approve --contract %s --month %s --reason TEXT", ShellWord(h.Contract), h.Month)
	case billing.NeedsReview:
		return fmt.Sprintf("rakhunok review, then rakhunok approve --review %s --month %s --reason TEXT", h.Job, h.Month)
	case billing.NeedsAssignment:
		return "rakhunok payments --waiting, then payments assign or payments not-ours"
	case billing.NeedsSeries:
		return "rakhunok import series FILE"
	case billing.NeedsLimit:
		return "once the contract is amended, rakhunok import contracts FILE, with its new limit"
	case billing.NeedsTaxStatus:
		return "rakhunok import contracts FILE, with the right name and vat_number, or with an offer that has no purchase"
	case billing.NeedsAccountant:
		return fmt.Sprintf("have the accountant make what is needed, then rakhunok vat done --contract %s --month %s --reason TEXT", ShellWord(h.Contract), h.Month)
	case billing.NeedsVATNumber:
		return "rakhunok import contracts FILE, with its vat_number, or none"
	case billing.NeedsVATDate:
		return fmt.Sprintf("rakhunok vat done --contract %s --month %s --changed-on YYYY-MM-DD --reason TEXT", ShellWord(h.Contract), h.Month)
	case billing.NeedsTime:
		return "wait for the month to end"
	}
	return "correct the offer's file, or rakhunok import contracts FILE"
}
