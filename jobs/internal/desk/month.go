package desk

import (
	"cmp"
	"net/http"
	"slices"

	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

// filter is a form that only chooses what a page shows or downloads.
func filter(page, button string, fields ...field) *formView {
	return &formView{Action: address(page, nil), Method: http.MethodGet, Button: button, Fields: fields}
}

func monthPage(v *visit) error {
	month := v.Env.Today().Month() - 1
	if err := v.asked("month", &month); err != nil {
		return err
	}
	sum, sumErr := overview.SumUpMonth(v.ctx, v.Env, month)
	status, err := overview.ReadFindings(v.ctx, v.Env, closing.Sample)
	if err := cmp.Or(sumErr, err); err != nil {
		return err
	}
	about := subject{"month": month.String()}
	head := section{
		Lines: []string{v.describeMonth(sum.MonthStatus)},
		Tiles: []tile{
			{v.say("Energy, kWh"), v.energy(sum.Billed.Volume)}, {v.say("Without VAT, UAH"), v.money(sum.Billed.Net)},
			{v.say("VAT, UAH"), v.money(sum.Billed.VAT)}, {v.say("With VAT, UAH"), v.money(sum.Billed.Total)},
		},
		Actions: []link{v.closeLink(month), {Text: v.say("Its documents"), Href: address("documents", about)}, {Text: v.say("Sales, XLSX"), Href: address("download/sales", about)}},
		Filter:  filter("month", v.say("Show"), v.monthField(0).with(month.String())),
	}
	jobs := section{
		Title: v.say("What runs by itself"), Half: true, Table: tableOf(status.Jobs, v.describeJob),
		Links: []link{v.action("invoice", nil), v.action("penalties", nil), v.action("recount", nil)},
	}
	if status.VAT != nil {
		jobs.Links = append(jobs.Links, v.action("vat", nil))
	}
	sources := section{Title: v.say("Prices and rates"), Half: true, Table: tableOf(status.Sources, v.describeSource), Links: []link{v.action("fetch", nil)}}
	ahead := section{Title: v.say("Ahead, if nothing more arrives"), Table: tableOf(firstOf(status.Ahead), v.describeOutlook)}
	if ahead.Table == nil {
		ahead.Lines = []string{v.say("There is nothing to do.")}
	}
	return v.showPage(term(v.wording, v.month(month)), head, ahead, sources, jobs)
}

// describeOutlook shows one hold of each cause, since a whole portfolio often lacks the same thing.
func (v *visit) describeOutlook(r *row, o closing.Outlook) {
	r.whole(v.say("Date"), v.date(o.Date))
	r.add(v.say("What"), cell{Text: term(v.wording, o.Job), Note: v.month(o.Month)})
	outcome := cell{Text: v.say("Would be held: %s of %s.", count(len(o.Holds)), count(o.Contracts))}
	if o.Unchecked > 0 {
		outcome.Text += " " + v.say("Not worked out here: %s. A preview works out all.", count(o.Unchecked))
	}
	for i, hold := range o.Holds {
		if slices.IndexFunc(o.Holds, func(h work.Hold) bool { return h.Cause == hold.Cause }) == i {
			outcome.Note += v.say("Contract %s, %s", string(hold.Contract), v.language.Retell(hold.Reason)) + "\n"
		}
	}
	r.add(v.say("Outcome"), outcome)
}

func (v *visit) describeSource(r *row, s overview.SourceStatus) {
	source := cell{Text: v.retell(s.Name)}
	known := cell{Text: v.date(s.KnownThrough), Kind: wholeCell}
	if s.Stale {
		source.Note, known = v.cure(s.Cure), cell{Text: cmp.Or(known.Text, v.say("nothing yet")), Kind: badCell}
	}
	r.add(v.say("Source"), source)
	r.add(v.say("Known through"), known)
}

func (v *visit) describeJob(r *row, j overview.JobStatus) {
	job := cell{Text: term(v.wording, j.Job)}
	if j.Broke() {
		job.Kind, job.Note = badCell, v.say("The last run failed; tell the administrator.")
	}
	r.add(v.say("What"), job)
	r.whole(v.say("Last done"), v.moment(j.LastSuccess))
	r.whole(v.say("Next"), v.moment(j.Next))
}
