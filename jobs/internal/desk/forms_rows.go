package desk

import (
	"bytes"
	"encoding/csv"
	"errors"
	"regexp"
	"slices"

	"rakhunok/fetch"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

// rowFile names the file of one row that a form makes. As an import, the form gets its checks, its record and its undo.
const rowFile = "form"

// fileRow is that row under its headings.
type fileRow struct{ columns, cells []string }

func (r *fileRow) set(column, value string) {
	r.columns, r.cells = append(r.columns, column), append(r.cells, value)
}

// notColumns are the fields that say how to import the row.
var notColumns = []string{"confirm", "received", "accept"}

// rowOf takes the fields that chosen picks, each as the column of its name.
func (in *input) rowOf(chosen func(field) bool, fromSubject ...string) fileRow {
	var r fileRow
	for _, name := range fromSubject {
		r.set(name, in.about[name])
	}
	for _, f := range in.fields {
		switch {
		case slices.Contains(notColumns, f.Name) || !chosen(f):
		case f.Kind == numberField:
			r.set(f.Name, in.plainFigure(f.Name))
		default:
			r.set(f.Name, in.text(f.Name))
		}
	}
	return r
}

func (in *input) isFilled(f field) bool { return in.text(f.Name) != "" }

// isChanged lets a row name only what the clerk changed, so that it restates nothing else.
func (in *input) isChanged(f field) bool { return in.text(f.Name) != f.Value }

var errUnchanged = errors.New("nothing in the form was changed")

// filledRow builds a row of the fields that are filled in.
func filledRow(fromSubject ...string) func(*input) (fileRow, error) {
	return func(in *input) (fileRow, error) { return in.rowOf(in.isFilled, fromSubject...), nil }
}

// changedRow builds a row of the fields that were changed, and refuses a form with none.
func changedRow(fromSubject ...string) func(*input) (fileRow, error) {
	return func(in *input) (fileRow, error) {
		if !slices.ContainsFunc(in.fields, in.isChanged) {
			return fileRow{}, errUnchanged
		}
		return in.rowOf(in.isChanged, fromSubject...), nil
	}
}

// rowForm completes a form that imports the row that build makes.
func rowForm(f form, kind intake.ImportKind, build func(*input) (fileRow, error)) form {
	with := func(load importer) func(*input) (answer, error) {
		return func(in *input) (answer, error) {
			row, err := build(in)
			if err != nil {
				return answer{}, err
			}
			return in.importRow(load, kind, row)
		}
	}
	f.try, f.do = with(intake.TryFromDesk), with(intake.ImportFromDesk)
	return f
}

func (in *input) importRow(load importer, kind intake.ImportKind, row fileRow) (answer, error) {
	options := in.importOptions()
	options.Decimal = fetch.DecimalPoint
	var content bytes.Buffer
	if err := errors.Join(in.err(), csv.NewWriter(&content).WriteAll([][]string{row.columns, row.cells})); err != nil {
		return answer{}, err
	}
	result, err := load(in.ctx, in.Env, kind, fetch.FileOf(rowFile, content.Bytes()), options)
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return answer{}, in.placeFaults(refusal.Faults)
	}
	if err == nil && result.New+result.Changed+result.Same == 0 {
		err = work.WrongCallf("the form was not understood; check its values")
	}
	result.Warnings, result.Alerts = withoutPlaces(result.Warnings), withoutPlaces(result.Alerts)
	a := in.importAnswer(result)
	a.Sections[0].Tiles, a.Sections[0].Table = nil, in.givenValues(row)
	if result.Same > 0 {
		a.Sections[0].Lines = []string{in.say("This is already stored, so nothing changes.")}
	}
	if result.ID != 0 && in.contract() != "" {
		a.Sections[0].Actions = append(a.Sections[0].Actions, in.contractLink(in.contract()))
	}
	return a, err
}

func (in *input) givenValues(given fileRow) *table {
	fields := slices.DeleteFunc(slices.Clone(in.fields), func(f field) bool { return !slices.Contains(given.columns, f.Name) })
	return tableOf(fields, func(r *row, f field) {
		r.text(in.say("Field"), f.Label)
		r.text(in.say("Value"), in.shownValue(f, in.text(f.Name)))
	})
}

var placeInRow = regexp.MustCompile(`^(?:` + regexp.QuoteMeta(rowFile) + `: )?(?:row \d+(?:, column (\w+) (?:is empty|is "(?:[^"\\]|\\.)*"))?: )?`)

func withoutPlaces(messages []string) (bare []string) {
	for _, message := range messages {
		bare = append(bare, placeInRow.ReplaceAllString(message, ""))
	}
	return bare
}

// placeFaults puts a column's fault beside its field, and returns the others.
func (in *input) placeFaults(faults []string) error {
	var others []error
	for i, message := range withoutPlaces(faults) {
		if column := placeInRow.FindStringSubmatch(faults[i])[1]; hasField(in.fields, column) {
			in.fault(column, message)
		} else {
			others = append(others, errors.New(message))
		}
	}
	return errors.Join(in.err(), errors.Join(others...))
}
