package today

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/runs"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
)

func holdForms() ui.Forms {
	return ui.Forms{
		ui.ApproveForm: {Title: "Approve", Help: "You approve exactly this figure. If it moves, it is held again.", Open: openApproval, Do: approve},
		ui.ReviewForm:  {Title: "Approve the review", Help: "You approve exactly these drafts. One whose figure moves waits again.", Open: openReview, Do: approveReview},
		ui.FaultForm: {
			Title: "Record a meter fault", Help: "Where the offer provides for it, each missing hour then takes the previous month's mean for that hour.",
			Open: openFault, Do: recordFault,
		},
		ui.VATDoneForm: {Title: "Mark as dealt with", Help: "Those tax documents are then never drafted here.", Open: openTaxCase, Do: handleTaxCase},
		ui.NotOurEnergyForm: {
			Title: "Not ours to bill", Help: "It is listed again if the figure changes.", Open: openUnbilled, Do: dismissUnbilled,
		},
	}
}

func monthOf(about ui.Subject) (month billing.Month, err error) {
	if err := month.UnmarshalText([]byte(about["month"])); err != nil || month == 0 {
		return 0, work.WrongCallf("name the month")
	}
	return month, nil
}

// openHolds rests on the holds of a subject's month that fit: of its contract, or without one of all.
func openHolds(v *ui.Visit, about ui.Subject, fits func(overview.StoredHold) bool) (ui.Opened, []overview.StoredHold, error) {
	const mostNamed = 20
	month, err := monthOf(about)
	if err != nil {
		return ui.Opened{}, nil, err
	}
	holds, err := overview.HoldsOn(v.Ctx, v.Env, billing.ContractID(about["contract"]), month)
	holds = slices.DeleteFunc(holds, func(h overview.StoredHold) bool { return !fits(h) })
	if err == nil && len(holds) == 0 {
		err = work.WrongCallf("that is no longer held")
	}
	var o ui.Opened
	var figures []string
	for i, h := range holds {
		figures = append(figures, string(h.Contract), h.Figure, h.Reason)
		if i < mostNamed {
			o.Lines = append(o.Lines, v.Say("Contract %s, %s", string(h.Contract), v.Month(h.Month))+": "+v.Phrase(h.TellReason()))
		}
	}
	if len(holds) > mostNamed {
		o.Lines = append(o.Lines, v.Say("… and %d more", ui.Count(len(holds)-mostNamed)))
	}
	o.RestsOn, o.Fields = work.Digest(figures), ui.JustReason(v)
	return o, holds, err
}

func openApproval(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	o, _, err := openHolds(v, about, func(h overview.StoredHold) bool { return h.Cause == billing.NeedsApproval })
	return o, err
}

func approve(in *ui.Input) (ui.Answer, error) {
	month := in.AskedMonth()
	holds, err := closing.Approve(in.Ctx, in.Env, closing.Approval{Contract: in.Contract(), All: in.Contract() == "", Month: month, Reason: in.Reason(), Cause: billing.NeedsApproval})
	if err != nil {
		return ui.Answer{}, err
	}
	return approved(in, holds), nil
}

func approved(in *ui.Input, holds []overview.StoredHold) ui.Answer {
	issue := in.ActionAs(in.Say("Issue it now"), ui.FormName(holds[0].Job), ui.Subject{"month": holds[0].Month.String(), "contract": string(in.Contract())})
	return in.Done(in.Say("Approved: %s. It is issued by itself in %s min, unless its data changes.", ui.Count(len(holds)), in.QuietMinutes()), issue)
}

func openFault(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	point, err := contracts.PointField(v, about)
	return ui.Opened{Fields: []ui.Field{point, v.MonthField(0).WithAsked(about), v.ReasonField()}}, err
}

func recordFault(in *ui.Input) (ui.Answer, error) {
	fault := billing.Fault{EIC: in.EIC(), Month: in.AskedMonth(), Reason: in.Reason()}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	return in.Done(in.Say("The next settlement estimates the missing hours."), runs.SettleLink(in.Visit, fault.Month)), closing.RecordFault(in.Ctx, in.Env, fault)
}

func openTaxCase(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	o, holds, err := openHolds(v, about, func(h overview.StoredHold) bool { return h.Job == string(joblist.VAT) })
	if err == nil && about["contract"] != "" && holds[0].Cause == billing.NeedsVATDate {
		o.Fields = slices.Insert(o.Fields, 0, ui.DateField("changed", v.Say("The first day of the new VAT status")).Needed())
	}
	return o, err
}

func handleTaxCase(in *ui.Input) (ui.Answer, error) {
	handling := tax.Handling{Contract: in.Contract(), All: in.Contract() == "", Month: in.AskedMonth(), ChangedOn: in.Day("changed"), Reason: in.Reason()}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	cases, err := tax.Handle(in.Ctx, in.Env, handling)
	return in.Done(in.Say("Cases closed: %s.", ui.Count(len(cases)))), err
}

func openUnbilled(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	_, err := monthOf(about)
	return ui.Opened{Fields: ui.JustReason(v)}, err
}

// dismissUnbilled refuses a figure other than the one shown, which undoes the dismissal with its transaction.
func dismissUnbilled(in *ui.Input) (ui.Answer, error) {
	eic, month := in.EIC(), in.AskedMonth()
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	dismissed, err := closing.DismissUnbilled(in.Ctx, in.Env, eic, month, in.Reason())
	if err == nil && !slices.ContainsFunc(dismissed, func(u closing.Unbilled) bool { return u.Volume.String() == in.About["kwh"] }) {
		err = work.WrongCallf("the figure has changed since it was shown; look at it again")
	}
	return in.Done(in.Say("That energy is no longer listed.")), err
}
