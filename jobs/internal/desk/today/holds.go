package today

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

func groupAddress(g overview.HoldGroup) string {
	return ui.Address("holds", ui.Subject{"job": g.Job, "month": g.Month.String(), "cause": string(g.Cause)})
}

func groupTitle(v *ui.Visit, g overview.HoldGroup) string {
	return v.Say("Held: %s. %s, %s", ui.Count(g.Count), v.Term(g.Job), v.Month(g.Month)) + " — " + causeName(v, g.Cause)
}

// holdSections shows the oldest groups with their first holds, and links to the others.
func holdSections(v *ui.Visit) ([]ui.Section, error) {
	const mostOpen = 6
	groups, groupsErr := overview.HoldGroups(v.Ctx, v.Env)
	reviews, err := closing.Reviews(v.Ctx, v.Env)
	if err := cmp.Or(groupsErr, err); err != nil {
		return nil, err
	}
	var sections []ui.Section
	for _, review := range reviews {
		sections = append(sections, reviewSections(v, review)...)
	}
	groups = slices.DeleteFunc(groups, func(g overview.HoldGroup) bool { return g.Cause == billing.NeedsReview })
	var rechecker closing.Rechecker
	for _, g := range groups[:min(len(groups), mostOpen)] {
		s, hasNext, err := groupSection(v, &rechecker, g, firstFew)
		if err != nil {
			return nil, err
		}
		if hasNext {
			s.Links = []ui.Link{{Text: v.Say("Show all"), Href: groupAddress(g)}}
		}
		sections = append(sections, s)
	}
	if len(groups) > mostOpen {
		sections = append(sections, ui.Section{Title: v.Say("Also held"), Table: ui.TableOf(groups[mostOpen:], func(r *ui.Row, g overview.HoldGroup) {
			r.Add("", ui.Cell{Text: groupTitle(v, g), Href: groupAddress(g)})
		})})
	}
	return sections, nil
}

// groupSection rechecks its holds, so as not to ask for what the clerk has supplied since the last run.
func groupSection(v *ui.Visit, rechecker *closing.Rechecker, g overview.HoldGroup, page paging.Page) (s ui.Section, hasNext bool, err error) {
	holds, hasNext, err := overview.PageOfHolds(v.Ctx, v.Env, g, page)
	if err != nil {
		return s, false, err
	}
	month := ui.Subject{"month": g.Month.String()}
	s = ui.Section{Title: groupTitle(v, g), Actions: []ui.Link{v.ActionAs(v.Say("Try again"), ui.FormName(g.Job), month)}}
	if g.Cause == billing.NeedsApproval && g.Count > 1 {
		s.Actions = append(s.Actions, v.ActionAs(v.Say("Approve all"), ui.ApproveForm, month))
	}
	now, checked, err := rechecker.Recheck(v.Ctx, v.Env, holds)
	if err != nil {
		return s, false, err
	}
	if !checked {
		s.Notes = []string{v.Say("This is as the last run found it. Once it is put right, try again.")}
	}
	s.Tasks, err = tasksOf(holds, func(stored overview.StoredHold) (ui.Task, error) {
		if !checked {
			return holdTask(v, stored)
		}
		return recheckedTask(v, stored, now[stored.Contract])
	})
	return s, hasNext, err
}

func contractTask(v *ui.Visit, id billing.ContractID) (ui.Task, error) {
	c, err := contracts.Find(v, ui.OfContract(id))
	return ui.Task{Title: ui.Link{Text: contracts.Title(v, c), Href: ui.ContractAddress(id)}}, err
}

func holdsOfOneGroup(v *ui.Visit) error {
	groups, err := overview.HoldGroups(v.Ctx, v.Env)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(groups, func(g overview.HoldGroup) bool {
		return g.Job == v.Query("job") && g.Month.String() == v.Query("month") && string(g.Cause) == v.Query("cause")
	})
	if i < 0 {
		return work.WrongCallf("that is no longer held")
	}
	s, hasNext, err := groupSection(v, &closing.Rechecker{}, groups[i], v.AskedPage())
	if err != nil {
		return err
	}
	s.Links = v.Pager(hasNext)
	return v.ShowPage(v.Say("Held"), s)
}

func causeName(v *ui.Visit, cause billing.Cause) string {
	return v.Say(map[billing.Cause]string{
		billing.NeedsMeterData: "meter data is missing", billing.NeedsForecast: "a forecast is missing", billing.NeedsPrices: "market prices are missing",
		billing.NeedsImbalance: "imbalance prices are missing", billing.NeedsRate: "a tariff is missing", billing.NeedsPoints: "points are missing",
		billing.NeedsOffer: "the offer needs a look", billing.NeedsApproval: "your approval is needed", billing.NeedsAssignment: "a payment waits",
		billing.NeedsSeries: "a series is missing", billing.NeedsLimit: "the limit is reached", billing.NeedsTaxStatus: "the tax status is needed",
		billing.NeedsAccountant: "the accountant is needed", billing.NeedsVATNumber: "a VAT number is missing", billing.NeedsVATDate: "the VAT status has changed",
		billing.NeedsTime: "the month is not over", billing.NeedsReview: "your approval is needed",
	}[cause])
}

func holdTask(v *ui.Visit, hold overview.StoredHold) (ui.Task, error) {
	t, err := contractTask(v, hold.Contract)
	if err != nil {
		return ui.Task{}, err
	}
	t.Text, t.Cure = v.Tell(hold.TellReason()), v.Cure(work.Hold{Hold: hold}.TellCure())
	return withRemedies(v, t, hold)
}
