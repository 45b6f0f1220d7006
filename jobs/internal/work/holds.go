package work

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/frozen"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// Hold is a held contract-month with the command that cures it.
type Hold struct {
	sql.Hold
	Cure string `json:"cure"`
	// Points are those that its remedies name.
	Points frozen.List[billing.EIC] `json:"points,omitempty"`
	// Deadline is when a held tax document must be registered.
	Deadline billing.Date `json:"deadline,omitzero"`
}

// WithCures adds to each hold the command that cures it.
func WithCures(holds []sql.Hold) []Hold {
	cured := make([]Hold, len(holds))
	for i, hold := range holds {
		remedies := RemediesOf(hold)
		hold.Remedies = frozen.Of(remedies)
		cured[i] = Hold{Hold: hold, Cure: cureFor(hold, remedies).English, Points: frozen.Of(PointsOf(remedies))}
		if hold.Job == string(joblist.VAT) {
			_ = cured[i].Deadline.UnmarshalText([]byte(hold.Figure)) // the job wrote it there
		}
	}
	return cured
}

// RemediesOf returns what can be done about a hold. One that an earlier release stored has those of its cause.
func RemediesOf(h sql.Hold) []billing.Remedy {
	if own := h.Remedies.Items(); len(own) > 0 {
		return own
	}
	if h.Cause == billing.NeedsRate && h.Job == string(joblist.Penalties) {
		return []billing.Remedy{{Action: billing.FetchRates}, {Action: billing.EnterRate, Rate: billing.NBURate}}
	}
	return h.Cause.Remedies()
}

// PointsOf returns the points that remedies name, each once.
func PointsOf(remedies []billing.Remedy) (points []billing.EIC) {
	for _, remedy := range remedies {
		if remedy.Point != "" && !slices.Contains(points, remedy.Point) {
			points = append(points, remedy.Point)
		}
	}
	return points
}

// Only returns the remedies of one action.
func Only(action billing.Action, remedies []billing.Remedy) []billing.Remedy {
	return slices.DeleteFunc(slices.Clone(remedies), func(r billing.Remedy) bool { return r.Action != action })
}

// AllowsFault reports whether recording a meter fault would cure the hold. It was released, and is kept for other programs.
func (h Hold) AllowsFault() bool { return len(Only(billing.RecordFault, RemediesOf(h.Hold))) > 0 }

// TellCure returns the Cure as data.
func (h Hold) TellCure() message.Text { return cureFor(h.Hold, RemediesOf(h.Hold)) }

// cureFor tells the commands for a hold's cause.
func cureFor(h sql.Hold, remedies []billing.Remedy) message.Text {
	//exhaustive:enforce
	switch h.Cause {
	case billing.NeedsMeterData:
		return meterCure(h.Month, Only(billing.RecordFault, remedies))
	case billing.NeedsForecast:
		return message.Command("rakhunok import forecasts FILE, with --received-at TIME if it came in time, or else --accept declaration")
	case billing.NeedsPrices:
		return message.Command("rakhunok run prices, or rakhunok import prices FILE")
	case billing.NeedsImbalance:
		return message.Command("rakhunok import imbalance FILE")
	case billing.NeedsRate:
		if len(Only(billing.FetchRates, remedies)) > 0 {
			return message.Command("rakhunok run rates, or rakhunok import rates FILE")
		}
		return message.Command("rakhunok import rates FILE")
	case billing.NeedsPoints:
		return message.Command("rakhunok import points FILE")
	case billing.NeedsApproval:
		return message.Command("rakhunok approve --contract %s --month %s --reason TEXT", ShellWord(h.Contract), h.Month)
	case billing.NeedsReview:
		return message.Command("rakhunok review, then rakhunok approve --review %s --month %s --reason TEXT", joblist.Job(h.Job), h.Month)
	case billing.NeedsAssignment:
		return message.Command("rakhunok payments --waiting, then payments assign or payments not-ours")
	case billing.NeedsSeries:
		return message.Command("rakhunok import series FILE")
	case billing.NeedsLimit:
		return message.New("once the contract is amended, record that with rakhunok addenda draft and addenda sign, or rakhunok import contracts FILE, with its new limit")
	case billing.NeedsTaxStatus:
		return message.Command("rakhunok import contracts FILE, with the right name and vat_number, or with an offer that has no purchase")
	case billing.NeedsAccountant:
		return message.New("have the accountant make what is needed, then rakhunok vat done --contract %s --month %s --reason TEXT", ShellWord(h.Contract), h.Month)
	case billing.NeedsVATNumber:
		return message.Command("rakhunok import contracts FILE, with its vat_number, or none")
	case billing.NeedsVATDate:
		return message.Command("rakhunok vat done --contract %s --month %s --changed-on YYYY-MM-DD --reason TEXT", ShellWord(h.Contract), h.Month)
	case billing.NeedsAddendum:
		return message.Command("rakhunok addenda --contract %s, then addenda sign, addenda refuse or addenda withdraw", ShellWord(h.Contract))
	case billing.NeedsTime:
		return message.New("wait for the month to end")
	case billing.NeedsOffer:
	}
	return message.New("correct the offer's file, or rakhunok import contracts FILE")
}

func meterCure(month billing.Month, faults []billing.Remedy) message.Text {
	point := billing.EIC("EIC")
	switch len(faults) {
	case 0:
		return message.Command("rakhunok import meters FILE")
	case 1:
		point = cmp.Or(faults[0].Point, point)
	}
	return message.Command("rakhunok import meters FILE, or rakhunok fault %s --month %s --reason TEXT", point, month)
}
