package today

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
)

// reviewSections stand in for the holds of a review, which may be every contract's.
func reviewSections(v *ui.Visit, r closing.Review) []ui.Section {
	about := ui.Subject{"job": string(r.Job), "month": r.Month.String()}
	type month struct {
		name string
		closing.Sums
	}
	head := ui.Section{
		Title: v.Say("For review: %s, %s", v.Term(string(r.Job)), v.Month(r.Month)),
		Lines: []string{v.Say("Contracts that wait: %s. Approved and not issued yet: %s.", ui.Count(r.Waiting), ui.Count(r.Approved))},
		Table: ui.TableOf([]month{{v.Month(r.Month), r.Now}, {v.Month(r.Month - 1), r.Before}}, func(row *ui.Row, m month) {
			row.Whole(v.Say("Month"), v.Term(m.name))
			row.Figure(v.Say("Contracts"), ui.Count(m.Contracts))
			row.Figure(v.Say("Energy, kWh"), v.Energy(m.Volume))
			row.Figure(v.Say("With VAT, UAH"), v.Money(m.Total))
		}),
	}
	if r.Waiting > 0 {
		head.Actions = append(head.Actions, v.Action(ui.ReviewForm, about))
	}
	if r.Approved > 0 {
		head.Actions = append(head.Actions, v.ActionAs(v.Say("Issue it now"), ui.FormName(r.Job), ui.Subject{"month": about["month"]}))
	}
	if r.Held > 0 {
		head.Notes = append(head.Notes, v.Say("Held for another cause, and not in these totals: %s.", ui.Count(r.Held)))
	}
	if r.Changed > 0 {
		head.Notes = append(head.Notes, v.Say("Contracts whose data has changed since these figures: %s.", ui.Count(r.Changed)))
		head.Actions = append(head.Actions, v.ActionAs(v.Say("Try again"), ui.FormName(r.Job), ui.Subject{"month": about["month"]}))
	}
	return []ui.Section{head, {Title: v.Say("The largest changes against last month"), Table: ui.TableBy(v, r.Largest, describeChange)}}
}

func describeChange(v *ui.Visit, r *ui.Row, c closing.Change) {
	contract := ui.ContractCell(c.Contract)
	contract.Note = c.Name
	r.Add(v.Say("Contract"), contract)
	r.Add(v.Say("Energy, kWh"), ui.Cell{Text: v.Energy(c.Now.Volume), Note: v.Say("was %s", v.Energy(c.Before.Volume)), Kind: ui.FigureCell})
	r.Add(v.Say("With VAT, UAH"), ui.Cell{Text: v.Money(c.Now.Total), Note: v.Say("was %s", v.Money(c.Before.Total)), Kind: ui.FigureCell})
	r.Figure(v.Say("Change, UAH"), v.Money(c.Difference()))
}

func openReview(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	o, holds, err := openHolds(v, about, func(h overview.StoredHold) bool { return h.Cause == billing.NeedsReview && h.Job == about["job"] })
	if err != nil {
		return o, err
	}
	var total billing.Money
	for _, hold := range holds {
		total = total.Add(hold.Draft.Total)
	}
	o.Lines = []string{
		v.Say("For review: %s, %s", v.Term(holds[0].Job), v.Month(holds[0].Month)), v.Say("Contracts: %s. With VAT: %s UAH.", ui.Count(len(holds)), v.Money(total)),
	}
	return o, nil
}

func approveReview(in *ui.Input) (ui.Answer, error) {
	holds, err := closing.Approve(in.Ctx, in.Env, closing.Approval{
		Contract: in.Contract(), All: in.Contract() == "", Month: in.AskedMonth(), Reason: in.Reason(), Cause: billing.NeedsReview, Job: joblist.Job(in.About["job"]),
	})
	if err != nil {
		return ui.Answer{}, err
	}
	return approved(in, holds), nil
}
