// Package files loads files and undoes them, and lets other subjects' forms import one row.
package files

import (
	"cmp"

	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/blanks"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/intake"
)

// Part returns the list of imports, and the forms that load a file and undo that.
func Part() ui.Part { return ui.NewPart(ui.Pages{"files": importList}, forms()) }

func importList(v *ui.Visit) error {
	imports, hasNext, err := intake.PageOfImports(v.Ctx, v.Env, v.AskedPage())
	upload, formErr := v.Inline(ui.ImportForm, nil)
	if err := cmp.Or(err, formErr); err != nil {
		return err
	}
	list := v.List(v.Say("What has been loaded"), ui.TableBy(v, imports, describeImport), hasNext)
	samples := ui.Section{Title: v.Say("Sample workbooks to fill in"), Folded: true}
	for _, sample := range blanks.For(0) {
		samples.Actions = append(samples.Actions, ui.Link{Text: v.Term(sample.Name), Href: ui.Address("download/sample", ui.Subject{"kind": sample.Name})})
	}
	if upload == nil {
		return v.ShowPage(v.Say("Files"), list, samples)
	}
	return v.ShowPage(v.Say("Files"), ui.Section{Title: upload.Title, Form: upload}, list, samples)
}

func fileName(v *ui.Visit, i journal.Import) string {
	switch {
	case i.About != "":
		return v.Say("In a form: %s", v.Phrase(i.Tell()))
	case i.File == journal.FormFile:
		return v.Say("Entered in a form")
	}
	return i.File
}

func describeImport(v *ui.Visit, r *ui.Row, i journal.Import) {
	file := ui.Cell{Text: fileName(v, i), Note: v.Term(i.Kind)}
	outcome := ui.Cell{Text: v.Say("New: %s. Changed: %s. Already stored: %s.", ui.Count(i.New), ui.Count(i.Changed), ui.Count(i.Same))}
	if len(i.Replaced) > 0 {
		outcome.Note = v.Tell(i.Said.Of(i.Replaced[0])[0])
	}
	undo := v.Action(ui.UndoForm, ui.Subject{"import": ui.Count(int(i.ID))})
	if !i.UndoneAt.IsZero() {
		outcome, undo = ui.Cell{Text: v.Say("Undone on %s by %s", v.Moment(i.UndoneAt), i.UndoneBy), Note: i.UndoReason, Kind: ui.BadCell}, ui.Link{}
	}
	r.Whole("№", ui.Count(int(i.ID)))
	r.Add(v.Say("When and who"), ui.Cell{Text: v.Moment(i.At), Note: i.Actor, Kind: ui.WholeCell})
	r.Add(v.Say("File"), file)
	r.Add(v.Say("Outcome"), outcome)
	r.Actions(undo)
}
