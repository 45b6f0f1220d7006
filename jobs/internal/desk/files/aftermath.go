package files

import (
	"slices"

	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/intake"
)

// aftermathSections say what will be issued from a file and when, and which unsent documents it stops.
func aftermathSections(v *ui.Visit, result intake.Imported) (sections []ui.Section) {
	if len(result.Prospects) > 0 {
		sections = append(sections, ui.Section{Title: v.Say("What will be issued, and when"), Table: ui.TableOf(ui.FirstOf(result.Prospects), func(r *ui.Row, p closing.Prospect) {
			describeProspect(v, r, p, result.DryRun)
		})})
	}
	sections = append(sections, stoppedSections(v, result.Prospects)...)
	if len(result.Outdated) > 0 {
		s := ui.Section{Title: v.Say("Documents that wait: send or cancel"), Notes: v.LeftOut(len(result.Outdated))}
		for _, doc := range ui.FirstOf(result.Outdated) {
			s.Lines = append(s.Lines, v.Tell(doc.Message()))
		}
		sections = append(sections, s)
	}
	return sections
}

func describeProspect(v *ui.Visit, r *ui.Row, p closing.Prospect, isPreview bool) {
	what := ui.Cell{Text: v.Term(string(p.Job)), Note: v.Month(p.Month)}
	if p.Corrections {
		what.Text = v.Term("correction")
	}
	when := ui.Cell{Text: v.Moment(p.At)}
	switch {
	case p.At.IsZero():
		when.Text = v.Say("When you run it")
	case p.AfterQuiet && isPreview: // a time of day would move before the preview is confirmed
		when.Text = v.Say("In %s min after you confirm", v.QuietMinutes())
	}
	if p.Reviewed {
		when.Note = v.Say("It then waits for review.")
	}
	r.Add(v.Say("What"), what)
	r.Add(v.Say("When"), when)
	ready, volume, total := ui.Count(p.Ready), v.Energy(p.Volume), v.Money(p.Total)
	if p.Unchecked > 0 {
		ready, total = v.Say("up to %s", ui.Count(p.Unchecked)), ""
	}
	if p.Ready == 0 {
		total = ""
	}
	if p.Ready == 0 || p.Corrections {
		volume = ""
	}
	toApprove := ui.Cell{Text: ui.Count(p.ToApprove), Kind: ui.FigureCell}
	if p.ToApprove > 0 {
		toApprove.Note = v.Say("%s UAH", v.Money(p.TotalToApprove))
	}
	r.Figure(v.Say("Contracts ready"), ready)
	r.Figure(v.Say("Energy, kWh"), volume)
	r.Figure(v.Say("With VAT, UAH"), total)
	r.Add(v.Say("Would need approval"), toApprove)
	r.Figure(v.Say("Would be held"), ui.Count(p.Held))
}

func stoppedSections(v *ui.Visit, prospects []closing.Prospect) []ui.Section {
	var all []closing.Stopped
	count := 0
	for _, p := range ui.FirstOf(prospects) {
		all, count = append(all, p.Stopped.Items()...), count+p.ToApprove+p.Held
	}
	if len(all) == 0 {
		return nil
	}
	s := ui.Section{Title: v.Say("What would wait, and why"), Table: ui.TableOf(ui.FirstOf(all), func(r *ui.Row, s closing.Stopped) {
		var total string
		if s.Total != nil {
			total = v.Money(*s.Total)
		}
		r.Add(v.Say("Contract"), ui.ContractCell(s.Contract))
		r.Whole(v.Say("Month"), v.Month(s.Month))
		r.Figure(v.Say("With VAT, UAH"), total)
		r.Text(v.Say("Why"), v.Tell(s.Said.Of(s.Reason)))
	})}
	if shown := len(s.Table.Rows); shown < count {
		s.Notes = []string{v.Say("These are the first %s of %s.", ui.Count(shown), ui.Count(count))}
	}
	return []ui.Section{s}
}

func issuedFromSections(v *ui.Visit, undone intake.Undone) []ui.Section {
	if len(undone.Documents) == 0 {
		return nil
	}
	s := ui.Section{Title: v.Say("Documents issued from it"), Notes: v.LeftOut(len(undone.Documents))}
	if undone.DryRun && !slices.ContainsFunc(undone.Documents, func(d intake.IssuedFrom) bool { return d.Cancelled != 0 }) {
		s.Lines = []string{v.Say("To cancel them all with the undo, go back and tick that. You can also cancel each afterwards.")}
	}
	s.Table = ui.TableOf(ui.FirstOf(undone.Documents), func(r *ui.Row, doc intake.IssuedFrom) {
		number, fate := doc.Number.String(), v.Say("It stands.")
		var actions []ui.Link
		switch {
		case doc.Cancelled != 0:
			fate = v.Say("It is cancelled.")
		case doc.Waits:
			fate = v.Say("It is not sent, and waits for you.")
		}
		if doc.Cancelled == 0 && !undone.DryRun {
			actions = []ui.Link{v.Action(ui.CancelForm, ui.Subject{"number": number})}
		}
		r.Add(v.Say("Number"), ui.Cell{Text: number, Href: ui.DocumentAddress(number), Note: v.Term(string(doc.Kind)), Kind: ui.WholeCell})
		r.Add(v.Say("Contract"), ui.ContractCell(doc.Contract))
		r.Figure(v.Say("With VAT, UAH"), v.Money(doc.Total))
		r.Add(v.Say("After the undo"), ui.Cell{Text: fate, Note: v.Tell(doc.Said.Of(doc.Finding))})
		r.Actions(actions...)
	})
	return []ui.Section{s}
}
