package files

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

// Row is the one row of the file that a form makes, under its headings.
type Row struct {
	columns, cells []string
	Point          revision.PointEdit // for a row of points
	splitBy        string
}

func (r *Row) set(column, value string) {
	r.columns, r.cells = append(r.columns, column), append(r.cells, value)
}

// FieldOfRow names a field that belongs to one of several rows, by that row's key.
func FieldOfRow(column, key string) string { return column + "@" + key }

// SplitBy makes a row for each key among its fields, which it gives in a column. The other fields are in every row.
func (r Row) SplitBy(column string) Row {
	r.splitBy = column
	return r
}

func (r Row) records() [][]string {
	var columns, keys []string
	cells := map[string]string{}
	for i, name := range r.columns {
		column, key, isOwn := strings.Cut(name, "@")
		if columns, cells[name] = append(columns, column), r.cells[i]; isOwn {
			keys = append(keys, key)
		}
	}
	if len(keys) == 0 {
		return [][]string{r.columns, r.cells}
	}
	columns = slices.Compact(slices.Sorted(slices.Values(columns)))
	records := [][]string{append(columns, r.splitBy)}
	for _, key := range slices.Compact(keys) {
		var record []string
		for _, column := range columns {
			record = append(record, cmp.Or(cells[FieldOfRow(column, key)], cells[column]))
		}
		records = append(records, append(record, key))
	}
	return records
}

// tell names the row's first values, which say what it is of and what it changes.
func (r Row) tell(in *ui.Input) message.Text {
	const mostTold = 5
	var told []message.Text
	for i, column := range r.columns[:min(len(r.columns), mostTold)] {
		name, _, _ := strings.Cut(column, "@")
		told = append(told, message.New("%s: %s", message.Term(name), valueOf(in, column, r.cells[i])))
	}
	if r.Point.Action == revision.RemovePointRow {
		told = append(told, message.New("taken back"))
	}
	return message.Join(told, "; ")
}

func valueOf(in *ui.Input, column, cell string) message.Text {
	var kind ui.FieldKind
	if i := slices.IndexFunc(in.Fields, func(f ui.Field) bool { return f.Name == column }); i >= 0 {
		kind = in.Fields[i].Kind
	}
	switch {
	case cell == "":
		return message.Term("none")
	case column == "offer":
		return billing.OfferName(cell).Message()
	case kind == ui.NumberKind, kind == ui.DateKind, column == "month", column == "from":
		return message.Number(cell)
	case kind == ui.ChoiceKind:
		return message.Term(cell)
	}
	return message.Plain(cell)
}

// notColumns are the fields that say how to import the row.
var notColumns = []string{"confirm", "received", "accept", "reason"}

// RowOf takes the fields that chosen picks, each as the column of its name.
func RowOf(in *ui.Input, chosen func(*ui.Input, ui.Field) bool, fromSubject ...string) Row {
	var r Row
	for _, name := range fromSubject {
		r.set(name, in.About[name])
	}
	for _, f := range in.Fields {
		switch {
		case slices.Contains(notColumns, f.Name) || !chosen(in, f):
		case f.Kind == ui.NumberKind:
			r.set(f.Name, in.PlainFigure(f.Name))
		default:
			r.set(f.Name, in.Text(f.Name))
		}
	}
	return r
}

// IsFilled chooses, for RowOf, the fields that have a value.
func IsFilled(in *ui.Input, f ui.Field) bool { return in.Text(f.Name) != "" }

// IsChanged lets a row name only what the clerk changed, so that it restates nothing else.
func IsChanged(in *ui.Input, f ui.Field) bool { return in.Text(f.Name) != f.Value }

// ErrUnchanged refuses a form that would restate what is stored.
var ErrUnchanged = message.Errorf("nothing in the form was changed")

// FilledRow builds a row of the fields that are filled in.
func FilledRow(fromSubject ...string) func(*ui.Input) (Row, error) {
	return func(in *ui.Input) (Row, error) { return RowOf(in, IsFilled, fromSubject...), nil }
}

// ChangedRow builds a row of the fields that were changed, and refuses a form with none.
func ChangedRow(fromSubject ...string) func(*ui.Input) (Row, error) {
	return func(in *ui.Input) (Row, error) {
		if !slices.ContainsFunc(in.Fields, func(f ui.Field) bool { return IsChanged(in, f) }) {
			return Row{}, ErrUnchanged
		}
		return RowOf(in, IsChanged, fromSubject...), nil
	}
}

// RowForm completes a form that imports the row that build makes.
func RowForm(f ui.Form, kind intake.ImportKind, build func(*ui.Input) (Row, error)) ui.Form {
	with := func(load importer) func(*ui.Input) (ui.Answer, error) {
		return func(in *ui.Input) (ui.Answer, error) {
			row, err := build(in)
			if err != nil {
				return ui.Answer{}, err
			}
			return importRow(in, load, kind, row)
		}
	}
	f.Try, f.Do = with(intake.TrySent), with(intake.ImportSent)
	return f
}

func importRow(in *ui.Input, load importer, kind intake.ImportKind, row Row) (ui.Answer, error) {
	form := intake.Form{Contract: in.Contract(), About: row.tell(in), Reason: in.Reason(), Point: row.Point}
	options := form.Options(importOptions(in))
	options.Decimal = fetch.DecimalPoint
	var content bytes.Buffer
	if err := errors.Join(in.Err(), csv.NewWriter(&content).WriteAll(row.records())); err != nil {
		return ui.Answer{}, err
	}
	result, err := load(in.Ctx, in.Env, kind, fetch.FileOf(journal.FormFile, content.Bytes()), options)
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return ui.Answer{}, placeFaults(in, refusal.Told())
	}
	if err == nil && result.New+result.Changed+result.Same == 0 {
		err = work.WrongCallf("the form was not understood; check its values")
	}
	result.Warnings, result.Alerts = withoutPlaces(&result, result.Warnings), withoutPlaces(&result, result.Alerts)
	a := importAnswer(in.Visit, result)
	a.Sections[0].Tiles, a.Sections[0].Table = nil, givenValues(in, row)
	a.Sections[0].Lines = in.Lines
	if result.Same > 0 {
		a.Sections[0].Lines = append(slices.Clone(in.Lines), in.Say("This is already stored, so nothing changes."))
	}
	if result.ID != 0 && in.Contract() != "" {
		a.Sections[0].Actions = append(a.Sections[0].Actions, in.ContractLink(in.Contract()))
	}
	return a, err
}

func givenValues(in *ui.Input, given Row) *ui.Table {
	fields := slices.DeleteFunc(slices.Clone(in.Fields), func(f ui.Field) bool { return !slices.Contains(given.columns, f.Name) })
	return ui.TableOf(fields, func(r *ui.Row, f ui.Field) {
		r.Text(in.Say("Field"), f.Label)
		r.Text(in.Say("Value"), cmp.Or(in.ShownValue(f, in.Text(f.Name)), "—"))
	})
}

func withoutPlaces(result *intake.Imported, warnings []string) (bare []string) {
	for _, warning := range result.Said.Of(warnings...) {
		_, said := warning.WithoutPlace()
		bare = append(bare, result.Said.Add(said)...)
	}
	return bare
}

// placeFaults puts a column's fault beside its field, and returns the others.
func placeFaults(in *ui.Input, faults []message.Text) error {
	var others []error
	for _, fault := range faults {
		if column, said := fault.WithoutPlace(); ui.HasField(in.Fields, column) {
			in.Fault(column, said)
		} else {
			others = append(others, said.Err())
		}
	}
	return errors.Join(in.Err(), errors.Join(others...))
}
