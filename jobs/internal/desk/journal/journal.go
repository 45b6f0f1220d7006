// Package journal shows the audit record.
package journal

import (
	"cmp"

	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
)

// Part returns the journal's page.
func Part() ui.Part { return ui.NewPart(ui.Pages{"journal": journalPage}) }

func journalPage(v *ui.Visit) error {
	id, err := v.AskedContract()
	actions, hasNext, listErr := overview.PageOfActions(v.Ctx, v.Env, id, v.AskedPage())
	if err := cmp.Or(err, listErr); err != nil {
		return err
	}
	list := v.List("", ui.TableBy(v, actions, describeAction), hasNext)
	list.Filter = ui.Filter("journal", v.Say("Show"), v.ContractFilter(id))
	return v.ShowPage(v.Say("Journal"), list)
}

func describeAction(v *ui.Visit, r *ui.Row, a overview.Action) {
	r.Add(v.Say("When and who"), ui.Cell{Text: v.Moment(a.At), Note: a.Actor, Kind: ui.WholeCell})
	r.Add(v.Say("What"), ui.Cell{Text: v.Tell(a.Said.Of(a.Action)), Note: v.Phrase(a.Said.Of(a.Detail))})
	r.Text(v.Say("Contract"), string(a.Contract)) // it may have been removed since
	r.Add(v.Say("Reason"), ui.Cell{Text: a.Reason, Note: a.Note})
}
