package desk

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

func groupAddress(g overview.HoldGroup) string {
	return address("holds", subject{"job": g.Job, "month": g.Month.String(), "cause": string(g.Cause)})
}

func (v *visit) groupTitle(g overview.HoldGroup) string {
	return v.say("Held: %s. %s, %s", count(g.Count), term(v.wording, g.Job), v.month(g.Month)) + " — " + v.causeName(g.Cause)
}

// holdSections shows the oldest groups with their first holds, and links to the others.
func (v *visit) holdSections() ([]section, error) {
	const mostOpen = 6
	groups, groupsErr := overview.HoldGroups(v.ctx, v.Env)
	reviews, err := closing.Reviews(v.ctx, v.Env)
	if err := cmp.Or(groupsErr, err); err != nil {
		return nil, err
	}
	var sections []section
	for _, review := range reviews {
		sections = append(sections, v.reviewSections(review)...)
	}
	groups = slices.DeleteFunc(groups, func(g overview.HoldGroup) bool { return g.Cause == billing.NeedsReview })
	var rechecker closing.Rechecker
	for _, g := range groups[:min(len(groups), mostOpen)] {
		s, hasNext, err := v.groupSection(&rechecker, g, firstFew)
		if err != nil {
			return nil, err
		}
		if hasNext {
			s.Links = []link{{Text: v.say("Show all"), Href: groupAddress(g)}}
		}
		sections = append(sections, s)
	}
	if len(groups) > mostOpen {
		sections = append(sections, section{Title: v.say("Also held"), Table: tableOf(groups[mostOpen:], func(r *row, g overview.HoldGroup) {
			r.add("", cell{Text: v.groupTitle(g), Href: groupAddress(g)})
		})})
	}
	return sections, nil
}

// groupSection rechecks its holds, so as not to ask for what the clerk has supplied since the last run.
func (v *visit) groupSection(rechecker *closing.Rechecker, g overview.HoldGroup, page paging.Page) (s section, hasNext bool, err error) {
	holds, hasNext, err := overview.PageOfHolds(v.ctx, v.Env, g, page)
	if err != nil {
		return s, false, err
	}
	month := subject{"month": g.Month.String()}
	s = section{Title: v.groupTitle(g), Actions: []link{v.actionAs(v.say("Try again"), formName(g.Job), month)}}
	if g.Cause == billing.NeedsApproval && g.Count > 1 {
		s.Actions = append(s.Actions, v.actionAs(v.say("Approve all"), "approve", month))
	}
	now, checked, err := rechecker.Recheck(v.ctx, v.Env, holds)
	if err != nil {
		return s, false, err
	}
	if !checked {
		s.Notes = []string{v.say("This is as the last run found it. Once it is put right, try again.")}
	}
	s.Tasks, err = tasksOf(holds, func(stored overview.Hold) (task, error) {
		if !checked {
			return v.holdTask(stored)
		}
		return v.recheckedTask(stored, now[stored.Contract])
	})
	return s, hasNext, err
}

func (v *visit) contractTask(id billing.ContractID) (task, error) {
	c, err := v.findContract(ofContract(id))
	return task{Title: link{Text: v.nameOf(c), Href: contractAddress(id)}}, err
}

func holdsOfOneGroup(v *visit) error {
	groups, err := overview.HoldGroups(v.ctx, v.Env)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(groups, func(g overview.HoldGroup) bool {
		return g.Job == v.query("job") && g.Month.String() == v.query("month") && string(g.Cause) == v.query("cause")
	})
	if i < 0 {
		return work.WrongCallf("that is no longer held")
	}
	s, hasNext, err := v.groupSection(&closing.Rechecker{}, groups[i], v.askedPage())
	if err != nil {
		return err
	}
	s.Links = v.pager(hasNext)
	return v.showPage(v.say("Held"), s)
}

func (v *visit) causeName(cause billing.Cause) string {
	return v.say(map[billing.Cause]string{
		billing.NeedsMeterData: "meter data is missing", billing.NeedsForecast: "a forecast is missing", billing.NeedsPrices: "market prices are missing",
		billing.NeedsImbalance: "imbalance prices are missing", billing.NeedsRate: "a tariff is missing", billing.NeedsPoints: "points are missing",
		billing.NeedsOffer: "the offer needs a look", billing.NeedsApproval: "your approval is needed", billing.NeedsAssignment: "a payment waits",
		billing.NeedsSeries: "a series is missing", billing.NeedsLimit: "the limit is reached", billing.NeedsTaxStatus: "the tax status is needed",
		billing.NeedsAccountant: "the accountant is needed", billing.NeedsVATNumber: "a VAT number is missing", billing.NeedsVATDate: "the VAT status has changed",
		billing.NeedsTime: "the month is not over", billing.NeedsReview: "your approval is needed",
	}[cause])
}

func (v *visit) holdTask(hold overview.Hold) (task, error) {
	t, err := v.contractTask(hold.Contract)
	if err != nil {
		return task{}, err
	}
	h := work.WithCures([]overview.Hold{hold})[0]
	t.Text, t.Cure = v.retell(h.Reason), v.cure(h.Cure)
	about := subject{"contract": string(h.Contract), "month": h.Month.String()}
	file := func(kind string) link { return v.action("import", subject{"kind": kind}) }
	var forms []formName
	//exhaustive:enforce
	switch h.Cause {
	case billing.NeedsApproval:
		forms = []formName{"approve"}
	case billing.NeedsReview:
		forms, about["job"] = []formName{"review"}, h.Job
	case billing.NeedsMeterData:
		forms, t.Actions = []formName{"total"}, []link{file("meters")}
		if h.AllowsFault() {
			forms = append(forms, "fault")
		}
	case billing.NeedsForecast:
		forms, t.Actions = []formName{"forecast"}, []link{file("forecasts")}
	case billing.NeedsPrices:
		t.Actions = []link{v.action("fetch", nil), file("prices")}
	case billing.NeedsImbalance:
		t.Actions = []link{file("imbalance")}
	case billing.NeedsSeries:
		t.Actions = []link{file("series")}
	case billing.NeedsRate:
		forms, about = []formName{"rate"}, subject{"from": h.Month.First().String()}
	case billing.NeedsPoints:
		forms = []formName{"new-point"}
	case billing.NeedsOffer:
		t.Actions = []link{v.action("terms", ofContract(h.Contract))}
	case billing.NeedsLimit, billing.NeedsTaxStatus, billing.NeedsVATNumber:
		t.Actions = []link{v.action("contract", ofContract(h.Contract))}
	case billing.NeedsAssignment:
		t.Actions = []link{{Text: v.say("Payments to assign"), Href: address("tasks", subject{"kind": "payments"})}}
	case billing.NeedsAccountant, billing.NeedsVATDate:
		forms = []formName{"vat-done"}
	case billing.NeedsTime:
	}
	return v.withForms(t, about, forms...)
}
