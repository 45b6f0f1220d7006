package contracts

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/files"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

func pointForms() ui.Forms {
	return ui.Forms{
		ui.NewPointForm:  files.RowForm(ui.Form{Title: "Add a point", Open: About(newPointFields)}, "points", files.FilledRow("contract")),
		ui.PointForm:     files.RowForm(ui.Form{Title: "Change the point", Open: openPoint}, "points", changedPointRow),
		ui.PointDaysForm: files.RowForm(ui.Form{Title: "Change the point's dates", Open: openPointDays}, "points", files.ChangedRow("eic", "contract")),
		ui.RemovePointForm: {
			Title: "Take the point back", Help: "For a point that was never this contract's. To end one, change its dates.", Open: openPointRemoval,
			Do: func(in *ui.Input) (ui.Answer, error) {
				return in.Done(in.Say("point %s is removed", in.Text("eic"))), intake.RemovePoint(in.Ctx, in.Env, billing.EIC(in.Text("eic")), in.Contract(), in.Reason())
			},
		},
	}
}

func pointsOf(v *ui.Visit, id billing.ContractID) ([]billing.Point, error) {
	c, err := overview.ReadContract(v.Ctx, v.Env, id) // it refuses "", which Contracts takes for all
	if err != nil {
		return nil, err
	}
	views, err := overview.Contracts(v.Ctx, v.Env, c.ID)
	if err != nil {
		return nil, err
	}
	return views[0].Points, nil
}

// PointField has only the subject's point, or else all its contract's with none chosen, so that no slip replaces a good figure.
func PointField(v *ui.Visit, about ui.Subject) (ui.Field, error) {
	points, err := pointsOf(v, billing.ContractID(about["contract"]))
	var options []ui.Option
	for _, p := range slices.CompactFunc(points, func(a, b billing.Point) bool { return a.EIC == b.EIC }) {
		if about["eic"] == "" || about["eic"] == string(p.EIC) {
			options = append(options, ui.Option{Value: string(p.EIC), Text: string(p.EIC) + " " + p.Name})
		}
	}
	if len(options) > 1 {
		options = ui.OrElse("", options...)
	}
	return ui.ChoiceField("eic", v.Say("Point"), options...).Needed().WithAsked(about), err
}

func groupName(v *ui.Visit, group billing.Group) string {
	if group == billing.GroupA {
		return v.Say("Group A, metered by the hour")
	}
	return v.Say("Group B, metered by the month")
}

func pointFields(v *ui.Visit, p billing.Point) []ui.Field {
	groups := []ui.Option{{Value: string(billing.GroupA), Text: groupName(v, billing.GroupA)}, {Value: string(billing.GroupB), Text: groupName(v, billing.GroupB)}}
	return []ui.Field{
		ui.ChoiceField("group", v.Say("Group"), ui.OrElse("", groups...)...).Needed().With(string(p.Group)),
		ui.TextField("dso", v.Say("Distribution operator")).Needed().With(p.DSO).WithHint(v.Say("Its short name, the same as in its tariffs.")),
		ui.TextField("voltage_class", v.Say("Voltage class")).Needed().With(p.VoltageClass).WithHint(v.Say("Usually 1 or 2.")),
		ui.TextField("name", v.Say("Name of the site")).With(p.Name),
		ui.TextField("sender", v.Say("Sender in a макет")).With(p.Channel.Sender).Rare(),
		ui.TextField("code", v.Say("Channel in a макет")).With(p.Channel.Code).Rare(),
	}
}

func newPointFields(v *ui.Visit) []ui.Field {
	return slices.Concat([]ui.Field{ui.TextField("eic", v.Say("EIC code")).Needed()}, pointFields(v, billing.Point{}), []ui.Field{
		ui.DateField("start", v.Say("First day")).WithHint(v.Say("Leave it empty for the contract's first day.")),
	})
}

// aboutPoint returns the subject's rows under its contract, oldest first, and a form that rests on them.
func aboutPoint(v *ui.Visit, about ui.Subject) ([]billing.Point, ui.Opened, error) {
	points, err := pointsOf(v, billing.ContractID(about["contract"]))
	points = slices.DeleteFunc(points, func(p billing.Point) bool { return string(p.EIC) != about["eic"] })
	if err == nil && len(points) == 0 {
		err = work.WrongCallf("contract %s has no point %s", about["contract"], about["eic"])
	}
	return points, ui.Opened{Lines: []string{v.Say("Contract %s, %s", about["contract"], about["eic"])}, RestsOn: work.Digest(points)}, err
}

func openPoint(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	points, o, err := aboutPoint(v, about)
	if err != nil {
		return o, err
	}
	from := ui.DateField("start", v.Say("The change holds from")).WithHint(v.Say("Leave it empty to put right all the point's days."))
	o.Fields = append(pointFields(v, points[len(points)-1]), from)
	return o, nil
}

// changedPointRow refuses a date alone, which the import would take for the point's new first day.
func changedPointRow(in *ui.Input) (files.Row, error) {
	if !slices.ContainsFunc(in.Fields, func(f ui.Field) bool { return f.Name != "start" && files.IsChanged(in, f) }) {
		return files.Row{}, files.ErrUnchanged
	}
	return files.RowOf(in, files.IsChanged, "eic", "contract"), nil
}

func openPointDays(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	points, o, err := aboutPoint(v, about)
	if err != nil {
		return o, err
	}
	o.Fields = []ui.Field{
		ui.DateField("start", v.Say("First day")).With(points[0].Days.From.String()),
		ui.DateField("end", v.Say("Last day")).With(points[len(points)-1].Days.To.String()),
	}
	return o, nil
}

func openPointRemoval(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	_, o, err := aboutPoint(v, about)
	o.Fields = ui.JustReason(v)
	return o, err
}
