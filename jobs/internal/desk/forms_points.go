package desk

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

func pointForms() map[formName]form {
	return map[formName]form{
		"new-point":  rowForm(form{title: "Add a point", open: aboutContract(newPointFields)}, "points", filledRow("contract")),
		"point":      rowForm(form{title: "Change the point", open: openPoint}, "points", changedPointRow),
		"point-days": rowForm(form{title: "Change the point's dates", open: openPointDays}, "points", changedRow("eic", "contract")),
		"remove-point": {
			title: "Take the point back", help: "For a point that was never this contract's. To end one, change its dates.", open: openPointRemoval,
			do: func(in *input) (answer, error) {
				return in.done(in.say("point %s is removed", in.text("eic"))), intake.RemovePoint(in.ctx, in.Env, billing.EIC(in.text("eic")), in.contract(), in.reason())
			},
		},
	}
}

func (v *visit) pointsOf(id billing.ContractID) ([]billing.Point, error) {
	c, err := overview.ReadContract(v.ctx, v.Env, id) // it refuses "", which Contracts takes for all
	if err != nil {
		return nil, err
	}
	views, err := overview.Contracts(v.ctx, v.Env, c.ID)
	if err != nil {
		return nil, err
	}
	return views[0].Points, nil
}

func (v *visit) pointOptions(id billing.ContractID) (options []option, err error) {
	points, err := v.pointsOf(id)
	for _, p := range slices.CompactFunc(points, func(a, b billing.Point) bool { return a.EIC == b.EIC }) {
		options = append(options, option{Value: string(p.EIC), Text: string(p.EIC) + " " + p.Name})
	}
	return options, err
}

func (v *visit) groupName(group billing.Group) string {
	if group == billing.GroupA {
		return v.say("Group A, metered by the hour")
	}
	return v.say("Group B, metered by the month")
}

func (v *visit) pointFields(p billing.Point) []field {
	groups := []option{{Value: string(billing.GroupA), Text: v.groupName(billing.GroupA)}, {Value: string(billing.GroupB), Text: v.groupName(billing.GroupB)}}
	return []field{
		choice("group", v.say("Group"), orElse("", groups...)...).needed().with(string(p.Group)),
		newField(textField, "dso", v.say("Distribution operator")).needed().with(p.DSO).hint(v.say("Its short name, the same as in its tariffs.")),
		newField(textField, "voltage_class", v.say("Voltage class")).needed().with(p.VoltageClass).hint(v.say("Usually 1 or 2.")),
		newField(textField, "name", v.say("Name of the site")).with(p.Name),
		newField(textField, "sender", v.say("Sender in a макет")).with(p.Channel.Sender).rare(),
		newField(textField, "code", v.say("Channel in a макет")).with(p.Channel.Code).rare(),
	}
}

func newPointFields(v *visit) []field {
	return slices.Concat([]field{newField(textField, "eic", v.say("EIC code")).needed()}, v.pointFields(billing.Point{}), []field{
		newField(dateField, "start", v.say("First day")).hint(v.say("Leave it empty for the contract's first day.")),
	})
}

// aboutPoint returns the subject's rows under its contract, oldest first, and a form that rests on them.
func (v *visit) aboutPoint(about subject) ([]billing.Point, opened, error) {
	points, err := v.pointsOf(billing.ContractID(about["contract"]))
	points = slices.DeleteFunc(points, func(p billing.Point) bool { return string(p.EIC) != about["eic"] })
	if err == nil && len(points) == 0 {
		err = work.WrongCallf("contract %s has no point %s", about["contract"], about["eic"])
	}
	return points, opened{lines: []string{v.say("Contract %s, %s", about["contract"], about["eic"])}, restsOn: work.Digest(points)}, err
}

func openPoint(v *visit, about subject) (opened, error) {
	points, o, err := v.aboutPoint(about)
	if err != nil {
		return o, err
	}
	from := newField(dateField, "start", v.say("The change holds from")).hint(v.say("Leave it empty to put right all the point's days."))
	o.fields = append(v.pointFields(points[len(points)-1]), from)
	return o, nil
}

// changedPointRow refuses a date alone, which the import would take for the point's new first day.
func changedPointRow(in *input) (fileRow, error) {
	if !slices.ContainsFunc(in.fields, func(f field) bool { return f.Name != "start" && in.isChanged(f) }) {
		return fileRow{}, errUnchanged
	}
	return in.rowOf(in.isChanged, "eic", "contract"), nil
}

func openPointDays(v *visit, about subject) (opened, error) {
	points, o, err := v.aboutPoint(about)
	if err != nil {
		return o, err
	}
	o.fields = []field{
		newField(dateField, "start", v.say("First day")).with(points[0].Days.From.String()),
		newField(dateField, "end", v.say("Last day")).with(points[len(points)-1].Days.To.String()),
	}
	return o, nil
}

func openPointRemoval(v *visit, about subject) (opened, error) {
	_, o, err := v.aboutPoint(about)
	o.fields = justReason(v)
	return o, err
}
