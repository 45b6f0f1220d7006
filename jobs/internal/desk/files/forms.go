package files

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

// importer is intake's import, or its dry run.
type importer func(context.Context, *work.Env, intake.ImportKind, fetch.File, intake.ImportOptions) (intake.Imported, error)

func forms() ui.Forms {
	return ui.Forms{
		ui.ImportForm: {
			Title: "Load a file", Help: "You see what it would change before anything is saved. A file is taken whole or not at all.", Open: openImport,
			Try: func(in *ui.Input) (ui.Answer, error) { return importUpload(in, intake.TrySent) },
			Do:  func(in *ui.Input) (ui.Answer, error) { return importUpload(in, intake.ImportSent) },
		},
		ui.UndoForm: {
			Title: "Undo the import", Help: "It is as if the file had never come. You first see which documents were issued from it.", Open: openUndo,
			Try: func(in *ui.Input) (ui.Answer, error) { return undo(in, intake.TryUndo) },
			Do:  func(in *ui.Input) (ui.Answer, error) { return undo(in, intake.Undo) },
		},
	}
}

func openImport(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	byFile := v.Say("As the file says")
	fields := []ui.Field{
		ui.ChoiceField("kind", v.Say("What the file holds"), ui.OrElse("", ui.OptionsOf(v, intake.ImportKinds()...)...)...).Needed().WithAsked(about),
		ui.FileField(ui.FileValue, v.Say("File")).Needed().WithHint(v.Say("Drop it here, or choose it: XLSX, XLS, CSV, DBF, a bank's statement, or a zip of them.")),
		ui.ChoiceField("unit", v.Say("Unit of energy (--unit)"), ui.OrElse(byFile, ui.Option{Value: string(layout.KWh), Text: v.Say("kWh")}, ui.Option{Value: string(layout.MWh), Text: v.Say("MWh")})...).Rare(),
		ui.ChoiceField("decimal", v.Say("Decimal mark (--decimal)"), ui.OrElse(byFile, ui.Option{Value: string(fetch.DecimalComma), Text: "1,5"}, ui.Option{Value: string(fetch.DecimalPoint), Text: "1.5"})...).Rare(),
		ui.ChoiceField("dates", v.Say("Order of dates (--dates)"), ui.OrElse(byFile, ui.Option{Value: string(fetch.DayFirst), Text: "31/03/2025"}, ui.Option{Value: string(fetch.MonthFirst), Text: "03/31/2025"})...).Rare(),
		v.ContractField(v.Say("For a forecast that does not say whose it is.")).Rare(),
	}
	fields = append(fields, ArrivalFields(v, about)...)
	if names := slices.Sorted(maps.Keys(v.Env.Settings.Layouts)); len(names) > 0 {
		layouts := ui.ChoiceField("layout", v.Say("Layout (--layout)"), ui.OrElse("")...).Rare()
		for _, name := range names {
			layouts.Options = append(layouts.Options, ui.Option{Value: name, Text: name})
		}
		fields = append(fields, layouts)
	}
	return ui.Opened{Fields: append(fields, v.ConfirmField())}, nil
}

// ArrivalFields ask when an import's data came, and how to take a late forecast.
func ArrivalFields(v *ui.Visit, about ui.Subject) []ui.Field {
	fields := []ui.Field{
		ui.MomentField("received", v.Say("When it came (--received-at)")).WithHint(v.Say("It decides whether a forecast was in time, and which metered hours were over. Leave it empty for now.")),
		ui.ChoiceField("accept", v.Say("Accept a late forecast as (--accept)"), ui.OrElse("", ui.OptionsOf[billing.Consent](v, "declaration", "late", "emergency")...)...).WithAsked(about),
	}
	if about["late"] == "" && about["accept"] == "" {
		for i, f := range fields {
			fields[i] = f.Rare()
		}
	}
	return fields
}

func importOptions(in *ui.Input) intake.ImportOptions {
	return intake.ImportOptions{ReceivedAt: in.Time("received"), Consent: billing.Consent(in.Text("accept")), Confirmed: in.IsTicked("confirm")}
}

func importUpload(in *ui.Input, load importer) (ui.Answer, error) {
	options := importOptions(in)
	options.Decimal, options.Dates = fetch.DecimalMark(in.Text("decimal")), fetch.DateOrder(in.Text("dates"))
	options.Unit, options.Layout = layout.Unit(in.Text("unit")), in.Text("layout")
	if in.Contract() != "" {
		options.OnlyContracts = []billing.ContractID{in.Contract()}
	}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	file, release, err := in.Upload()
	if err != nil {
		return ui.Answer{}, err
	}
	defer release()
	result, err := load(in.Ctx, in.Env, intake.ImportKind(in.Text("kind")), file, options)
	a := importAnswer(in.Visit, result)
	a.Sections[0].Title = result.File + ": " + in.Phrase(message.Count(result.New+result.Changed+result.Same, result.Unit))
	if len(result.Months) > 0 {
		a.Sections[0].Lines = []string{in.Say("Months in the file: %s", monthsOf(in.Visit, result.Months))}
	}
	return a, err
}

func monthsOf(v *ui.Visit, months []billing.Month) string {
	const mostNamed = 6
	if len(months) > mostNamed {
		return v.Month(months[0]) + " – " + v.Month(months[len(months)-1])
	}
	var names []string
	for _, month := range months {
		names = append(names, v.Month(month))
	}
	return strings.Join(names, ", ")
}

func importOf(about ui.Subject) journal.ID {
	id, _ := strconv.ParseInt(about["import"], 10, 32) // the use case refuses what is no import's number
	return journal.ID(id)
}

func openUndo(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	found, exists, err := intake.ReadImport(v.Ctx, v.Env, importOf(about))
	o := ui.Opened{Fields: v.PrintedReason(v.Say("If you also cancel the documents, a consumer who has one reads it."))}
	o.Fields = append(o.Fields, ui.TickField("cancel", v.Say("Also cancel the documents issued from it")))
	if exists {
		o.Lines = []string{v.Term(found.Kind) + ": " + fileName(v, found) + ", " + v.Moment(found.At) + ", " + found.Actor}
	}
	return o, err
}

func undo(in *ui.Input, withdraw func(context.Context, *work.Env, intake.Undoing) (intake.Undone, error)) (ui.Answer, error) {
	undone, err := withdraw(in.Ctx, in.Env, intake.Undoing{Import: importOf(in.About), Reason: in.Reason(), Cancels: in.IsTicked("cancel")})
	a := ui.Answer{Sections: []ui.Section{{
		Title: fileName(in.Visit, undone.Import), Tiles: []ui.Tile{{Name: in.Say("Taken back"), Value: ui.Count(undone.TakenBack)}, {Name: in.Say("Kept, as other files give it too"), Value: ui.Count(undone.Kept)}},
	}}}
	a.Sections = append(a.Sections, issuedFromSections(in.Visit, undone)...)
	if undone.DryRun {
		a.Sections = append(a.Sections, effectsSection(in.Visit, undone.Effects))
	}
	a.Sections = append(a.Sections, messagesSection(in.Visit, in.Say("What gives way"), undone.Said.Of(undone.Replaced...))...)
	a.Sections = append(a.Sections, messagesSection(in.Visit, in.Say("Notes"), undone.Said.Of(undone.Warnings...))...)
	return a, err
}
