package desk

import (
	"slices"

	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
)

// aftermathSections say what will be issued from a file and when, and which unsent documents it stops.
func (v *visit) aftermathSections(result intake.Imported) (sections []section) {
	if len(result.Prospects) > 0 {
		sections = append(sections, section{Title: v.say("What will be issued, and when"), Table: tableOf(firstOf(result.Prospects), func(r *row, p closing.Prospect) {
			v.describeProspect(r, p, result.DryRun)
		})})
	}
	if len(result.Outdated) > 0 {
		s := section{Title: v.say("Documents that wait: send or cancel"), Notes: v.leftOut(len(result.Outdated))}
		for _, doc := range firstOf(result.Outdated) {
			s.Lines = append(s.Lines, v.retell(doc.String()))
		}
		sections = append(sections, s)
	}
	return sections
}

func (v *visit) describeProspect(r *row, p closing.Prospect, isPreview bool) {
	what := cell{Text: term(v.wording, p.Job), Note: v.month(p.Month)}
	if p.Corrections {
		what.Text = term(v.wording, "correction")
	}
	when := cell{Text: v.moment(p.At)}
	switch {
	case p.At.IsZero():
		when.Text = v.say("When you run it")
	case p.AfterQuiet && isPreview: // a time of day would move before the preview is confirmed
		when.Text = v.say("In %s min after you confirm", v.quietMinutes())
	}
	if p.Reviewed {
		when.Note = v.say("It then waits for review.")
	}
	r.add(v.say("What"), what)
	r.add(v.say("When"), when)
	ready, volume, total := count(p.Ready), v.energy(p.Volume), v.money(p.Total)
	if p.Unchecked > 0 {
		ready, total = v.say("up to %s", count(p.Unchecked)), ""
	}
	if p.Unchecked > 0 || p.Corrections {
		volume = ""
	}
	r.figure(v.say("Contracts ready"), ready)
	r.figure(v.say("Energy, kWh"), volume)
	r.figure(v.say("With VAT, UAH"), total)
	r.figure(v.say("Would need approval"), count(p.ToApprove))
	r.figure(v.say("Would be held"), count(p.Held))
}

func (v *visit) issuedFromSections(undone intake.Undone) []section {
	if len(undone.Documents) == 0 {
		return nil
	}
	s := section{Title: v.say("Documents issued from it"), Notes: v.leftOut(len(undone.Documents))}
	if undone.DryRun && !slices.ContainsFunc(undone.Documents, func(d intake.IssuedFrom) bool { return d.Cancelled != 0 }) {
		s.Lines = []string{v.say("To cancel them all with the undo, go back and tick that. You can also cancel each afterwards.")}
	}
	s.Table = tableOf(firstOf(undone.Documents), func(r *row, doc intake.IssuedFrom) {
		number, fate := doc.Number.String(), v.say("It stands.")
		var actions []link
		switch {
		case doc.Cancelled != 0:
			fate = v.say("It is cancelled.")
		case doc.Waits:
			fate = v.say("It is not sent, and waits for you.")
		}
		if doc.Cancelled == 0 && !undone.DryRun {
			actions = []link{v.action("cancel", subject{"number": number})}
		}
		r.add(v.say("Number"), cell{Text: number, Href: documentAddress(number), Note: term(v.wording, doc.Kind), Kind: wholeCell})
		r.add(v.say("Contract"), contractCell(doc.Contract))
		r.figure(v.say("With VAT, UAH"), v.money(doc.Total))
		r.add(v.say("After the undo"), cell{Text: fate, Note: v.retell(doc.Finding)})
		r.actions(actions...)
	})
	return []section{s}
}
