package contracts

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/desk/ui"
)

func pointsSection(v *ui.Visit, id billing.ContractID, points []billing.Point) ui.Section {
	points, hasNext := paging.Of(v.AskedPage(), points)
	s := v.List(v.Say("Points"), ui.TableOf(points, func(r *ui.Row, p billing.Point) {
		about := ui.Subject{"contract": string(id), "eic": string(p.EIC)}
		r.Add(v.Say("Point"), ui.Cell{Text: string(p.EIC), Note: p.Name})
		r.Add(v.Say("Group"), ui.Cell{Text: groupName(v, p.Group), Note: v.Say("%s, class %s", p.DSO, p.VoltageClass) + "\n" + v.Days(p.Days)})
		r.Actions(v.Action(ui.TotalForm, about), v.Action(ui.PointForm, about), v.Action(ui.PointDaysForm, about), v.Action(ui.RemovePointForm, about))
	}), hasNext)
	s.Actions = []ui.Link{v.Action(ui.NewPointForm, ui.OfContract(id))}
	return s
}
