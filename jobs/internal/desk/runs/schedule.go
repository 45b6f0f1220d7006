package runs

import (
	"cmp"
	"slices"
	"time"

	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

func schedulePage(v *ui.Visit) error {
	status, err := overview.ReadFindings(v.Ctx, v.Env, closing.Sample)
	hasLeader, leaderErr := work.HasLeader(v.Ctx, v.Env)
	if err := cmp.Or(err, leaderErr); err != nil {
		return err
	}
	for i := 0; !hasLeader && i < len(status.Jobs); i++ {
		status.Jobs[i].Next = time.Time{}
	}
	jobs := ui.Section{
		Title: v.Say("What runs by itself"), Half: true, Table: ui.TableBy(v, status.Jobs, describeJob),
		Links: []ui.Link{v.Action(ui.InvoiceForm, nil), v.Action(ui.PenaltiesForm, nil), v.Action(ui.RecountForm, nil)},
	}
	if !hasLeader {
		jobs.Faults = []string{v.Say("Nothing runs by itself now: no letters go out, and no invoices are issued. Tell the administrator.")}
	}
	if status.VAT != nil {
		jobs.Links = append(jobs.Links, v.Action(ui.VATForm, nil))
	}
	sources := ui.Section{Title: v.Say("Prices and rates"), Half: true, Table: ui.TableBy(v, status.Sources, describeSource), Links: []ui.Link{v.Action(ui.FetchForm, nil)}}
	ahead := ui.Section{Title: v.Say("Ahead, if nothing more arrives"), Table: ui.TableBy(v, ui.FirstOf(status.Ahead), describeOutlook)}
	if ahead.Table == nil {
		ahead.Lines = []string{v.Say("There is nothing to do.")}
	}
	return v.ShowPage(v.Say("Schedule and sources"), ahead, sources, jobs)
}

// describeOutlook shows one hold of each cause, since a whole portfolio often lacks the same thing.
func describeOutlook(v *ui.Visit, r *ui.Row, o closing.Outlook) {
	r.Whole(v.Say("Date"), v.Date(o.Date))
	r.Add(v.Say("What"), ui.Cell{Text: v.Term(string(o.Job)), Href: BoardAddress(o.Month, ""), Note: v.Month(o.Month)})
	outcome := ui.Cell{Text: v.Say("Would be held: %s of %s.", ui.Count(len(o.Holds)), ui.Count(o.Contracts))}
	if o.Unchecked > 0 {
		outcome.Text += " " + v.Say("Not worked out here: %s. A preview works out all.", ui.Count(o.Unchecked))
	}
	for i, hold := range o.Holds {
		if slices.IndexFunc(o.Holds, func(h work.Hold) bool { return h.Cause == hold.Cause }) == i {
			outcome.Note += v.Say("Contract %s, %s", string(hold.Contract), v.Phrase(hold.TellReason())) + "\n"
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
	if s.Problem != "" && !s.Stale {
		source.Kind, source.Note = ui.BadCell, v.Say("The last run failed; tell the administrator.")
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
