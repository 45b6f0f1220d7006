package contracts

import (
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
)

func pointsSection(v *ui.Visit, id billing.ContractID, points []billing.Point) ui.Section {
	points, hasNext := paging.Of(v.AskedPage(), points)
	s := v.List(v.Say("Points"), ui.TableOf(points, func(r *ui.Row, p billing.Point) {
		about, total := ofRow(p), totalOf(p, v.Env.Today().Month()-1)
		var readings ui.Link
		if p.Group == billing.GroupB {
			readings = v.Action(ui.ReadingsForm, total)
		}
		r.Add(v.Say("Point"), ui.Cell{Text: string(p.EIC), Note: strings.TrimSpace(p.Name + "\n" + p.Address)})
		r.Add(v.Say("Group"), ui.Cell{Text: groupName(v, p.Group), Note: v.Say("%s, class %s", p.DSO, p.VoltageClass) + "\n" + v.Days(p.Days)})
		r.Actions(v.Action(ui.TotalForm, total), readings, v.Action(ui.PointForm, about), v.Action(ui.PointDaysForm, about), v.Action(ui.RemovePointForm, about))
	}), hasNext)
	s.Actions = []ui.Link{v.Action(ui.NewPointForm, ui.OfContract(id))}
	return s
}

// totalOf returns the subject of a row's total: for a month that the row covers in part, that of its own days.
func totalOf(p billing.Point, month billing.Month) ui.Subject {
	about := ui.Subject{"contract": string(p.Contract), "eic": string(p.EIC)}
	if part := p.Days.Intersect(month.Days()); p.Days.Overlaps(month.Days()) && part != month.Days() {
		about["from"], about["through"] = part.From.String(), part.To.String()
	}
	return about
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
