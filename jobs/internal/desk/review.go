package desk

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/overview"
)

// reviewSections stand in for the holds of a review, which may be every contract's.
func (v *visit) reviewSections(r closing.Review) []section {
	about := subject{"job": string(r.Job), "month": r.Month.String()}
	type month struct {
		name string
		closing.Sums
	}
	head := section{
		Title: v.say("For review: %s, %s", term(v.wording, r.Job), v.month(r.Month)),
		Lines: []string{v.say("Contracts that wait: %s. Approved and not issued yet: %s.", count(r.Waiting), count(r.Approved))},
		Table: tableOf([]month{{v.month(r.Month), r.Now}, {v.month(r.Month - 1), r.Before}}, func(row *row, m month) {
			row.whole(v.say("Month"), term(v.wording, m.name))
			row.figure(v.say("Contracts"), count(m.Contracts))
			row.figure(v.say("Energy, kWh"), v.energy(m.Volume))
			row.figure(v.say("With VAT, UAH"), v.money(m.Total))
		}),
	}
	if r.Waiting > 0 {
		head.Actions = append(head.Actions, v.action("review", about))
	}
	if r.Approved > 0 {
		head.Actions = append(head.Actions, v.actionAs(v.say("Issue it now"), formName(r.Job), subject{"month": about["month"]}))
	}
	if r.Held > 0 {
		head.Notes = append(head.Notes, v.say("Held for another cause, and not in these totals: %s.", count(r.Held)))
	}
	if r.Changed > 0 {
		head.Notes = append(head.Notes, v.say("Contracts whose data has changed since these figures: %s.", count(r.Changed)))
		head.Actions = append(head.Actions, v.actionAs(v.say("Try again"), formName(r.Job), subject{"month": about["month"]}))
	}
	return []section{head, {Title: v.say("The largest changes against last month"), Table: tableOf(r.Largest, v.describeChange)}}
}

func (v *visit) describeChange(r *row, c closing.Change) {
	contract := contractCell(c.Contract)
	contract.Note = c.Name
	r.add(v.say("Contract"), contract)
	r.add(v.say("Energy, kWh"), cell{Text: v.energy(c.Now.Volume), Note: v.say("was %s", v.energy(c.Before.Volume)), Kind: figureCell})
	r.add(v.say("With VAT, UAH"), cell{Text: v.money(c.Now.Total), Note: v.say("was %s", v.money(c.Before.Total)), Kind: figureCell})
	r.figure(v.say("Change, UAH"), v.money(c.Difference()))
}

func openReview(v *visit, about subject) (opened, error) {
	o, holds, err := openHolds(v, about, func(h overview.Hold) bool { return h.Cause == billing.NeedsReview && h.Job == about["job"] })
	if err != nil {
		return o, err
	}
	var total billing.Money
	for _, hold := range holds {
		total = total.Add(hold.Draft.Total)
	}
	o.lines = []string{
		v.say("For review: %s, %s", term(v.wording, holds[0].Job), v.month(holds[0].Month)), v.say("Contracts: %s. With VAT: %s UAH.", count(len(holds)), v.money(total)),
	}
	return o, nil
}

func approveReview(in *input) (answer, error) {
	holds, err := closing.Approve(in.ctx, in.Env, closing.Approval{
		Contract: in.contract(), All: in.contract() == "", Month: in.askedMonth(), Reason: in.reason(), Cause: billing.NeedsReview, Job: joblist.Job(in.about["job"]),
	})
	if err != nil {
		return answer{}, err
	}
	return in.approved(holds), nil
}
