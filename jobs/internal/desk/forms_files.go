package desk

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/layout"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

// importer is intake's import, or its dry run.
type importer func(context.Context, *work.Env, intake.ImportKind, fetch.File, intake.ImportOptions) (intake.Imported, error)

func fileForms() map[formName]form {
	return map[formName]form{
		"import": {
			title: "Load a file", help: "You see what it would change before anything is saved. A file is taken whole or not at all.", open: openImport,
			try: func(in *input) (answer, error) { return in.importUpload(intake.TryFromDesk) },
			do:  func(in *input) (answer, error) { return in.importUpload(intake.ImportFromDesk) },
		},
		"undo": {
			title: "Undo the import", help: "It is as if the file had never come. You first see which documents were issued from it.", open: openUndo,
			try: func(in *input) (answer, error) { return in.undo(intake.TryUndo) },
			do:  func(in *input) (answer, error) { return in.undo(intake.Undo) },
		},
	}
}

func openImport(v *visit, about subject) (opened, error) {
	byFile := v.say("As the file says")
	fields := []field{
		choice("kind", v.say("What the file holds"), orElse("", optionsOf(v, intake.ImportKinds()...)...)...).needed().withAsked(about),
		newField(fileField, fileValue, v.say("File")).needed().hint(v.say("Drop it here, or choose it: XLSX, XLS, CSV, DBF, a bank's statement, or a zip of them.")),
		choice("unit", v.say("Unit of energy (--unit)"), orElse(byFile, option{Value: string(layout.KWh), Text: v.say("kWh")}, option{Value: string(layout.MWh), Text: v.say("MWh")})...).rare(),
		choice("decimal", v.say("Decimal mark (--decimal)"), orElse(byFile, option{Value: string(fetch.DecimalComma), Text: "1,5"}, option{Value: string(fetch.DecimalPoint), Text: "1.5"})...).rare(),
		choice("dates", v.say("Order of dates (--dates)"), orElse(byFile, option{Value: string(fetch.DayFirst), Text: "31/03/2025"}, option{Value: string(fetch.MonthFirst), Text: "03/31/2025"})...).rare(),
		v.contractField(v.say("For a forecast that does not say whose it is.")).rare(),
	}
	fields = append(fields, v.arrivalFields()...)
	if names := slices.Sorted(maps.Keys(v.Env.Settings.Layouts)); len(names) > 0 {
		layouts := choice("layout", v.say("Layout (--layout)"), orElse("")...).rare()
		for _, name := range names {
			layouts.Options = append(layouts.Options, option{Value: name, Text: name})
		}
		fields = append(fields, layouts)
	}
	return opened{fields: append(fields, v.confirmField())}, nil
}

func (v *visit) arrivalFields() []field {
	return []field{
		newField(momentField, "received", v.say("When it came (--received-at)")).hint(v.say("It decides whether a forecast was in time, and which metered hours were over. Leave it empty for now.")).rare(),
		choice("accept", v.say("Accept a late forecast as (--accept)"), orElse("", optionsOf[billing.Consent](v, "declaration", "late", "emergency")...)...).rare(),
	}
}

func (in *input) importOptions() intake.ImportOptions {
	return intake.ImportOptions{ReceivedAt: in.time("received"), Consent: billing.Consent(in.text("accept")), Confirmed: in.isTicked("confirm")}
}

func (in *input) importUpload(load importer) (answer, error) {
	options := in.importOptions()
	options.Decimal, options.Dates = fetch.DecimalMark(in.text("decimal")), fetch.DateOrder(in.text("dates"))
	options.Unit, options.Layout = layout.Unit(in.text("unit")), in.text("layout")
	if in.contract() != "" {
		options.OnlyContracts = []billing.ContractID{in.contract()}
	}
	if err := in.err(); err != nil {
		return answer{}, err
	}
	file, release, err := in.upload()
	if err != nil {
		return answer{}, err
	}
	defer release()
	result, err := load(in.ctx, in.Env, intake.ImportKind(in.text("kind")), file, options)
	a := in.importAnswer(result)
	a.Sections[0].Title = result.File + ": " + in.language.Retell(work.Count(result.New+result.Changed+result.Same, result.Unit))
	return a, err
}

func (v *visit) importAnswer(result intake.Imported) answer {
	head := section{
		Faults: v.retellAll(result.Alerts),
		Tiles:  []tile{{v.say("New"), count(result.New)}, {v.say("Changed"), count(result.Changed)}, {v.say("Already stored"), count(result.Same)}},
	}
	if !result.Amount.IsZero() {
		head.Tiles = append(head.Tiles, tile{v.say("Sum, UAH"), v.money(result.Amount)})
	}
	if result.ID != 0 {
		head.Actions = []link{v.action("undo", subject{"import": count(int(result.ID))})}
	}
	var leftOut []string
	for _, row := range result.LeftOut {
		leftOut = append(leftOut, row.String())
	}
	notes := slices.DeleteFunc(slices.Clone(result.Warnings), func(w string) bool { return slices.Contains(result.Alerts, w) })
	a := answer{Sections: []section{head}}
	for _, id := range firstOf(result.OldLinks) {
		if !result.DryRun {
			a.Sections[0].Actions = append(a.Sections[0].Actions, v.actionAs(v.say("End the old links of contract %s", string(id)), "revoke-links", ofContract(id)))
		}
	}
	a.Sections = append(a.Sections, v.aftermathSections(result)...)
	if result.DryRun {
		a.Sections = append(a.Sections, v.effectsSection(result.Effects))
	}
	a.addMessages(v, v.say("What gives way"), result.Replaced)
	a.addMessages(v, v.say("Notes"), notes)
	a.addMessages(v, v.say("Rows left out"), leftOut)
	return a
}

func (a *answer) addMessages(v *visit, title string, messages []string) {
	if len(messages) > 0 {
		a.Sections = append(a.Sections, section{Title: title, Lines: v.retellAll(firstOf(messages)), Notes: v.leftOut(len(messages))})
	}
}

func (v *visit) effectsSection(effects []closing.Effect) section {
	s := section{Title: v.say("Effect on settled months")}
	differing := slices.DeleteFunc(slices.Clone(effects), func(e closing.Effect) bool { return e.Held == "" && e.Change.IsZero() })
	if len(differing) == 0 {
		s.Lines = []string{v.say("No invoice that is already issued would change.")}
		return s
	}
	var total billing.Money
	for _, effect := range differing {
		total = total.Add(effect.Change)
	}
	s.Tiles, s.Notes = []tile{{v.say("Corrections, UAH"), v.money(total)}}, v.leftOut(len(differing))
	s.Table = tableOf(firstOf(differing), func(r *row, e closing.Effect) {
		r.add(v.say("Contract"), contractCell(e.Contract))
		r.whole(v.say("Month"), v.month(e.Month))
		r.text(v.say("What it lacks"), v.retell(e.Held))
		r.figure(v.say("Change, UAH"), v.money(e.Change))
	})
	return s
}

func importOf(about subject) journal.ID {
	id, _ := strconv.ParseInt(about["import"], 10, 32) // the use case refuses what is no import's number
	return journal.ID(id)
}

func openUndo(v *visit, about subject) (opened, error) {
	found, exists, err := intake.ReadImport(v.ctx, v.Env, importOf(about))
	o := opened{fields: append(justReason(v), newField(tickField, "cancel", v.say("Also cancel the documents issued from it")).hint(v.say("A consumer who has one is told the reason.")))}
	if exists {
		o.lines = []string{term(v.wording, found.Kind) + ": " + v.fileName(found) + ", " + v.moment(found.At) + ", " + found.Actor}
	}
	return o, err
}

func (in *input) undo(withdraw func(context.Context, *work.Env, intake.Undoing) (intake.Undone, error)) (answer, error) {
	undone, err := withdraw(in.ctx, in.Env, intake.Undoing{Import: importOf(in.about), Reason: in.reason(), Cancels: in.isTicked("cancel")})
	a := answer{Sections: []section{{
		Title: in.fileName(undone.Import), Tiles: []tile{{in.say("Taken back"), count(undone.TakenBack)}, {in.say("Kept, as other files give it too"), count(undone.Kept)}},
	}}}
	a.Sections = append(a.Sections, in.issuedFromSections(undone)...)
	if undone.DryRun {
		a.Sections = append(a.Sections, in.effectsSection(undone.Effects))
	}
	a.addMessages(in.visit, in.say("What gives way"), undone.Replaced)
	a.addMessages(in.visit, in.say("Notes"), undone.Warnings)
	return a, err
}
