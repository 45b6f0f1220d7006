package contracts

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/jobs/internal/desk/files"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
)

func pointForms() ui.Forms {
	changed := files.ChangedRow("eic", "contract")
	return ui.Forms{
		ui.NewPointForm: pointForm(ui.Form{Title: "Add a point", Open: About(newPointFields)}, revision.AddPointRow, files.FilledRow("contract")),
		ui.PointForm:    pointForm(ui.Form{Title: "Change the point", Open: aboutRow(ui.PointForm, changeFields)}, revision.ChangePointRow, changedPointRow),
		ui.PointDaysForm: pointForm(ui.Form{
			Title: "Change the point's dates", Help: "The point is billed under this contract only on the days of its rows.", Open: aboutRow(ui.PointDaysForm, dayFields),
		}, revision.RedatePointRow, changed),
		ui.RemovePointForm: pointForm(ui.Form{
			Title: "Take the point back", Help: "For a point that was not this contract's on these days. To end one, change its dates.",
			Open: aboutRow(ui.RemovePointForm, func(v *ui.Visit, _ billing.Point) []ui.Field { return ui.JustReason(v) }),
		}, revision.RemovePointRow, files.FilledRow("eic", "contract")),
	}
}

// firstRow stands in a subject for a row that has no first day of its own.
const firstRow = "first"

// ofRow returns the subject that is one row of a point.
func ofRow(p billing.Point) ui.Subject {
	return ui.Subject{"contract": string(p.Contract), "eic": string(p.EIC), "row": cmp.Or(p.Days.From.String(), firstRow)}
}

// pointForm completes a form that acts on its subject's row alone.
func pointForm(f ui.Form, action revision.PointAction, build func(*ui.Input) (files.Row, error)) ui.Form {
	return files.RowForm(f, "points", func(in *ui.Input) (files.Row, error) {
		row, err := build(in)
		row.Point.Action = action
		if err != nil || action == revision.AddPointRow {
			return row, err
		}
		rows, err := rowsOf(in.Visit, in.About)
		if err == nil {
			row.Point.First = rows[0].Days.From
		}
		return row, err
	})
}

// rowsOf returns the subject's row, or all its point's under its contract where it names none. There is at least one.
func rowsOf(v *ui.Visit, about ui.Subject) ([]billing.Point, error) {
	points, err := pointsOf(v, billing.ContractID(about["contract"]))
	points = slices.DeleteFunc(points, func(p billing.Point) bool {
		return string(p.EIC) != about["eic"] || about["row"] != "" && about["row"] != ofRow(p)["row"]
	})
	if err == nil && len(points) == 0 {
		err = work.WrongCallf("contract %s has no point %s", about["contract"], about["eic"])
	}
	return points, err
}

// aboutRow opens a form with the values of its subject's row, or first asks which of several it is for.
func aboutRow(name ui.FormName, fields func(*ui.Visit, billing.Point) []ui.Field) ui.Opener {
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
		rows, err := rowsOf(v, about)
		if err != nil {
			return ui.Opened{}, err
		}
		o := ui.Opened{Lines: []string{v.Say("Contract %s, %s", about["contract"], about["eic"])}}
		if len(rows) > 1 {
			for _, row := range rows {
				o.Choices = append(o.Choices, v.ActionAs(daysOfRow(v, row), name, ofRow(row)))
			}
			return o, nil
		}
		o.Lines, o.Fields, o.RestsOn = append(o.Lines, daysOfRow(v, rows[0])), fields(v, rows[0]), work.Digest(journal.KeepPoints(rows))
		return o, nil
	}
}

func daysOfRow(v *ui.Visit, p billing.Point) string {
	return v.Say("Days of this row: %s", cmp.Or(v.Days(p.Days), v.Say("all the contract's")))
}

func pointFields(v *ui.Visit, p billing.Point) []ui.Field {
	groups := []ui.Option{{Value: string(billing.GroupA), Text: groupName(v, billing.GroupA)}, {Value: string(billing.GroupB), Text: groupName(v, billing.GroupB)}}
	return []ui.Field{
		ui.ChoiceField("group", v.Say("Group"), ui.OrElse("", groups...)...).Needed().With(string(p.Group)),
		ui.TextField("dso", v.Say("Distribution operator")).Needed().With(p.DSO).WithHint(v.Say("Its short name, the same as in its tariffs.")),
		ui.TextField("voltage_class", v.Say("Voltage class")).Needed().With(p.VoltageClass).WithHint(v.Say("Usually 1 or 2.")),
		ui.TextField("name", v.Say("Name of the site")).With(p.Name),
		ui.TextField("address", v.Say("Address of the site")).With(p.Address).Rare(),
		ui.TextField("sender", v.Say("Sender in a макет")).With(p.Channel.Sender).Rare(),
		ui.TextField("code", v.Say("Channel in a макет")).With(p.Channel.Code).Rare(),
	}
}

func newPointFields(v *ui.Visit) []ui.Field {
	return slices.Concat([]ui.Field{ui.TextField("eic", v.Say("EIC code")).Needed()}, pointFields(v, billing.Point{}), []ui.Field{
		ui.DateField("start", v.Say("First day")).WithHint(v.Say("Leave it empty for the contract's first day.")),
	})
}

func changeFields(v *ui.Visit, p billing.Point) []ui.Field {
	return append(pointFields(v, p), ui.DateField("start", v.Say("The change holds from")).WithHint(v.Say("Leave it empty to put right all the days of this row.")))
}

// changedPointRow refuses a date with no change to hold from it.
func changedPointRow(in *ui.Input) (files.Row, error) {
	if !slices.ContainsFunc(in.Fields, func(f ui.Field) bool { return f.Name != "start" && files.IsChanged(in, f) }) {
		return files.Row{}, files.ErrUnchanged
	}
	return files.RowOf(in, files.IsChanged, "eic", "contract"), nil
}

func dayFields(v *ui.Visit, p billing.Point) []ui.Field {
	return []ui.Field{
		ui.DateField("start", v.Say("First day")).With(p.Days.From.String()).WithHint(v.Say("Leave it empty for the contract's first day.")),
		ui.DateField("end", v.Say("Last day")).With(p.Days.To.String()),
	}
}
