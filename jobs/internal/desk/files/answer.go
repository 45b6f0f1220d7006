package files

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/intake"
)

func importAnswer(v *ui.Visit, result intake.Imported) ui.Answer {
	head := ui.Section{
		Faults: v.TellAll(result.Said.Of(result.Alerts...)),
		Tiles:  []ui.Tile{{Name: v.Say("New"), Value: ui.Count(result.New)}, {Name: v.Say("Changed"), Value: ui.Count(result.Changed)}, {Name: v.Say("Already stored"), Value: ui.Count(result.Same)}},
	}
	if !result.Amount.IsZero() {
		head.Tiles = append(head.Tiles, ui.Tile{Name: v.Say("Sum, UAH"), Value: v.Money(result.Amount)})
	}
	if result.ID != 0 {
		head.Actions = []ui.Link{v.Action(ui.UndoForm, ui.Subject{"import": ui.Count(int(result.ID))})}
	}
	var leftOut []message.Text
	for _, row := range result.LeftOut {
		leftOut = append(leftOut, row.Message())
	}
	notes := slices.DeleteFunc(slices.Clone(result.Warnings), func(w string) bool { return slices.Contains(result.Alerts, w) })
	a := ui.Answer{Sections: []ui.Section{head}}
	for _, id := range ui.FirstOf(result.OldLinks) {
		if !result.DryRun {
			a.Sections[0].Actions = append(a.Sections[0].Actions, v.ActionAs(v.Say("End the old links of contract %s", string(id)), ui.RevokeLinksForm, ui.OfContract(id)))
		}
	}
	a.Sections = append(a.Sections, aftermathSections(v, result)...)
	if result.DryRun {
		a.Sections = append(a.Sections, effectsSection(v, result.Effects))
	}
	a.Sections = append(a.Sections, messagesSection(v, v.Say("What gives way"), result.Said.Of(result.Replaced...))...)
	a.Sections = append(a.Sections, messagesSection(v, v.Say("Notes"), result.Said.Of(notes...))...)
	a.Sections = append(a.Sections, messagesSection(v, v.Say("Rows left out"), leftOut)...)
	return a
}

// messagesSection returns none for no messages.
func messagesSection(v *ui.Visit, title string, messages []message.Text) []ui.Section {
	if len(messages) == 0 {
		return nil
	}
	return []ui.Section{{Title: title, Lines: v.TellAll(ui.FirstOf(messages)), Notes: v.LeftOut(len(messages))}}
}

func effectsSection(v *ui.Visit, effects []closing.Effect) ui.Section {
	s := ui.Section{Title: v.Say("Effect on settled months")}
	differing := slices.DeleteFunc(slices.Clone(effects), func(e closing.Effect) bool { return e.Held == "" && e.Change.IsZero() })
	if len(differing) == 0 {
		s.Lines = []string{v.Say("No invoice that is already issued would change.")}
		return s
	}
	var total billing.Money
	for _, effect := range differing {
		total = total.Add(effect.Change)
	}
	s.Tiles, s.Notes = []ui.Tile{{Name: v.Say("Corrections, UAH"), Value: v.Money(total)}}, v.LeftOut(len(differing))
	s.Table = ui.TableOf(ui.FirstOf(differing), func(r *ui.Row, e closing.Effect) {
		r.Add(v.Say("Contract"), ui.ContractCell(e.Contract))
		r.Whole(v.Say("Month"), v.Month(e.Month))
		r.Text(v.Say("What it lacks"), v.Tell(e.Said.Of(e.Held)))
		r.Figure(v.Say("Change, UAH"), v.Money(e.Change))
	})
	return s
}
