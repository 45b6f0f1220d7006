package desk

import (
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
)

func holdForms() map[formName]form {
	return map[formName]form{
		"approve": {title: "Approve", help: "You approve exactly this figure. If it moves, it is held again.", open: openApproval, do: approve},
		"review":  {title: "Approve the review", help: "You approve exactly these drafts. One whose figure moves waits again.", open: openReview, do: approveReview},
		"fault": {
			title: "Record a meter fault", help: "Where the offer provides for it, each missing hour then takes the previous month's mean for that hour.",
			open: openFault, do: recordFault,
		},
		"vat-done": {title: "Mark as dealt with", help: "Those tax documents are then never drafted here.", open: openTaxCase, do: handleTaxCase},
		"not-our-energy": {
			title: "Not ours to bill", help: "It is listed again if the figure changes.", open: openUnbilled, do: dismissUnbilled,
		},
		"recount": {
			title: "Recount the supplier's volume", help: "Settling then offers corrections to the contracts whose price it moves.",
			open: justFields(func(v *visit) []field { return []field{v.monthField(-1), v.reasonField()} }), do: recount,
		},
	}
}

func monthOf(about subject) (month billing.Month, err error) {
	if err := month.UnmarshalText([]byte(about["month"])); err != nil || month == 0 {
		return 0, work.WrongCallf("name the month")
	}
	return month, nil
}

// openHolds rests on the holds of a subject's month that fit: of its contract, or without one of all.
func openHolds(v *visit, about subject, fits func(overview.Hold) bool) (opened, []overview.Hold, error) {
	const mostNamed = 20
	month, err := monthOf(about)
	if err != nil {
		return opened{}, nil, err
	}
	holds, err := overview.HoldsOn(v.ctx, v.Env, billing.ContractID(about["contract"]), month)
	holds = slices.DeleteFunc(holds, func(h overview.Hold) bool { return !fits(h) })
	if err == nil && len(holds) == 0 {
		err = work.WrongCallf("that is no longer held")
	}
	var o opened
	var figures []string
	for i, h := range holds {
		figures = append(figures, string(h.Contract), h.Figure, h.Reason)
		if i < mostNamed {
			o.lines = append(o.lines, v.say("Contract %s, %s", string(h.Contract), v.month(h.Month))+": "+v.language.Retell(h.Reason))
		}
	}
	if len(holds) > mostNamed {
		o.lines = append(o.lines, v.say("… and %d more", count(len(holds)-mostNamed)))
	}
	o.restsOn, o.fields = work.Digest(figures), justReason(v)
	return o, holds, err
}

func openApproval(v *visit, about subject) (opened, error) {
	o, _, err := openHolds(v, about, func(h overview.Hold) bool { return h.Cause == billing.NeedsApproval })
	return o, err
}

func approve(in *input) (answer, error) {
	month := in.askedMonth()
	holds, err := closing.Approve(in.ctx, in.Env, closing.Approval{Contract: in.contract(), All: in.contract() == "", Month: month, Reason: in.reason(), Cause: billing.NeedsApproval})
	if err != nil {
		return answer{}, err
	}
	return in.approved(holds), nil
}

func (in *input) approved(holds []overview.Hold) answer {
	issue := in.actionAs(in.say("Issue it now"), formName(holds[0].Job), subject{"month": holds[0].Month.String(), "contract": string(in.contract())})
	return in.done(in.say("Approved: %s. It is issued by itself in %s min, unless its data changes.", count(len(holds)), in.quietMinutes()), issue)
}

func (v *visit) quietMinutes() string {
	return count(int((v.Env.Settings.Issuing.Quiet + time.Minute - 1) / time.Minute))
}

func openFault(v *visit, about subject) (opened, error) {
	points, err := v.pointOptions(billing.ContractID(about["contract"]))
	return opened{fields: []field{choice("eic", v.say("Point"), points...).needed(), v.monthField(0).withAsked(about), v.reasonField()}}, err
}

func recordFault(in *input) (answer, error) {
	fault := billing.Fault{EIC: in.eic(), Month: in.askedMonth(), Reason: in.reason()}
	if err := in.err(); err != nil {
		return answer{}, err
	}
	return in.done(in.say("The next settlement estimates the missing hours."), in.closeLink(fault.Month)), closing.RecordFault(in.ctx, in.Env, fault)
}

func openTaxCase(v *visit, about subject) (opened, error) {
	o, holds, err := openHolds(v, about, func(h overview.Hold) bool { return h.Job == string(joblist.VAT) })
	if err == nil && about["contract"] != "" && holds[0].Cause == billing.NeedsVATDate {
		o.fields = slices.Insert(o.fields, 0, newField(dateField, "changed", v.say("The first day of the new VAT status")).needed())
	}
	return o, err
}

func handleTaxCase(in *input) (answer, error) {
	handling := tax.Handling{Contract: in.contract(), All: in.contract() == "", Month: in.askedMonth(), ChangedOn: in.day("changed"), Reason: in.reason()}
	if err := in.err(); err != nil {
		return answer{}, err
	}
	cases, err := tax.Handle(in.ctx, in.Env, handling)
	return in.done(in.say("Cases closed: %s.", count(len(cases)))), err
}

func openUnbilled(v *visit, about subject) (opened, error) {
	_, err := monthOf(about)
	return opened{fields: justReason(v)}, err
}

// dismissUnbilled refuses a figure other than the one shown, which undoes the dismissal with its transaction.
func dismissUnbilled(in *input) (answer, error) {
	eic, month := in.eic(), in.askedMonth()
	if err := in.err(); err != nil {
		return answer{}, err
	}
	dismissed, err := closing.DismissUnbilled(in.ctx, in.Env, eic, month, in.reason())
	if err == nil && !slices.ContainsFunc(dismissed, func(u closing.Unbilled) bool { return u.Volume.String() == in.about["kwh"] }) {
		err = work.WrongCallf("the figure has changed since it was shown; look at it again")
	}
	return in.done(in.say("That energy is no longer listed.")), err
}

func recount(in *input) (answer, error) {
	volume, err := closing.RecountSupplierVolume(in.ctx, in.Env, in.askedMonth(), in.reason())
	return in.done(in.say("It was %s kWh, and is now %s.", in.energy(volume.Frozen), in.energy(volume.Metered)), in.closeLink(volume.Month)), err
}
