// Package runs shows a month, and runs jobs by hand.
package runs

import (
	"cmp"
	"slices"

	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

// Part returns the month's page and the forms that run jobs.
func Part() ui.Part { return ui.NewPart(ui.Pages{"month": monthPage}, forms()) }

func monthPage(v *ui.Visit) error {
	month := v.Env.Today().Month() - 1
	if err := v.Asked("month", &month); err != nil {
		return err
	}
	sum, sumErr := overview.SumUpMonth(v.Ctx, v.Env, month)
	status, err := overview.ReadFindings(v.Ctx, v.Env, closing.Sample)
	if err := cmp.Or(sumErr, err); err != nil {
		return err
	}
	about := ui.Subject{"month": month.String()}
	head := ui.Section{
		Lines: []string{DescribeMonth(v, sum.MonthStatus)},
		Tiles: []ui.Tile{
			{Name: v.Say("Energy, kWh"), Value: v.Energy(sum.Billed.Volume)}, {Name: v.Say("Without VAT, UAH"), Value: v.Money(sum.Billed.Net)},
			{Name: v.Say("VAT, UAH"), Value: v.Money(sum.Billed.VAT)}, {Name: v.Say("With VAT, UAH"), Value: v.Money(sum.Billed.Total)},
		},
		Actions: []ui.Link{SettleLink(v, month), {Text: v.Say("Its documents"), Href: ui.Address("documents", about)}, {Text: v.Say("Sales, XLSX"), Href: ui.Address("download/sales", about)}},
		Filter:  ui.Filter("month", v.Say("Show"), v.MonthField(0).With(month.String())),
	}
	jobs := ui.Section{
		Title: v.Say("What runs by itself"), Half: true, Table: ui.TableBy(v, status.Jobs, describeJob),
		Links: []ui.Link{v.Action(ui.InvoiceForm, nil), v.Action(ui.PenaltiesForm, nil), v.Action(ui.RecountForm, nil)},
	}
	if status.VAT != nil {
		jobs.Links = append(jobs.Links, v.Action(ui.VATForm, nil))
	}
	sources := ui.Section{Title: v.Say("Prices and rates"), Half: true, Table: ui.TableBy(v, status.Sources, describeSource), Links: []ui.Link{v.Action(ui.FetchForm, nil)}}
	ahead := ui.Section{Title: v.Say("Ahead, if nothing more arrives"), Table: ui.TableBy(v, ui.FirstOf(status.Ahead), describeOutlook)}
	if ahead.Table == nil {
		ahead.Lines = []string{v.Say("There is nothing to do.")}
	}
	return v.ShowPage(v.Term(v.Month(month)), head, ahead, sources, jobs)
}

// describeOutlook shows one hold of each cause, since a whole portfolio often lacks the same thing.
func describeOutlook(v *ui.Visit, r *ui.Row, o closing.Outlook) {
	r.Whole(v.Say("Date"), v.Date(o.Date))
	r.Add(v.Say("What"), ui.Cell{Text: v.Term(string(o.Job)), Note: v.Month(o.Month)})
	outcome := ui.Cell{Text: v.Say("Would be held: %s of %s.", ui.Count(len(o.Holds)), ui.Count(o.Contracts))}
	if o.Unchecked > 0 {
		outcome.Text += " " + v.Say("Not worked out here: %s. A preview works out all.", ui.Count(o.Unchecked))
	}
	for i, hold := range o.Holds {
		if slices.IndexFunc(o.Holds, func(h work.Hold) bool { return h.Cause == hold.Cause }) == i {
			outcome.Note += v.Say("Contract %s, %s", string(hold.Contract), v.Language.Tell(hold.TellReason())) + "\n"
		}
	}
	r.Add(v.Say("Outcome"), outcome)
}

func describeSource(v *ui.Visit, r *ui.Row, s overview.SourceStatus) {
	source := ui.Cell{Text: v.Tell(s.Said.Of(s.Name))}
	known := ui.Cell{Text: v.Date(s.KnownThrough), Kind: ui.WholeCell}
	if s.Stale {
		source.Note, known = v.Cure(s.Said.Of(s.Cure)), ui.Cell{Text: cmp.Or(known.Text, v.Say("nothing yet")), Kind: ui.BadCell}
	}
	r.Add(v.Say("Source"), source)
	r.Add(v.Say("Known through"), known)
}

func describeJob(v *ui.Visit, r *ui.Row, j overview.JobStatus) {
	job := ui.Cell{Text: v.Term(string(j.Job))}
	if j.Broke() {
		job.Kind, job.Note = ui.BadCell, v.Say("The last run failed; tell the administrator.")
	}
	r.Add(v.Say("What"), job)
	r.Whole(v.Say("Last done"), v.Moment(j.LastSuccess))
	r.Whole(v.Say("Next"), v.Moment(j.Next))
}

// DescribeMonth says how far a month is settled.
func DescribeMonth(v *ui.Visit, m closing.MonthStatus) string {
	if m.Closed {
		return v.Say("The month is closed. Contracts settled: %s.", ui.Count(m.Settled))
	}
	return v.Say("Contracts settled: %s of %s. Held: %s.", ui.Count(m.Settled), ui.Count(m.Contracts), ui.Count(m.Held))
}
