package contracts

import (
	"cmp"
	"strings"

	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
)

func rateList(v *ui.Visit) error {
	day := v.Env.Today()
	id, err := v.AskedContract()
	if err := cmp.Or(err, v.Asked("date", &day)); err != nil {
		return err
	}
	all, err := overview.RatesOn(v.Ctx, v.Env, day, id)
	if err != nil {
		return err
	}
	rates, hasNext := paging.Of(v.AskedPage(), all)
	list := v.List("", ui.TableBy(v, rates, describeRate), hasNext)
	list.Actions = []ui.Link{v.Action(ui.RateForm, nil), v.Action(ui.ImportForm, ui.Subject{"kind": "rates"})}
	list.Filter = ui.Filter("rates", v.Say("Show"), v.DayField(v.Say("In force on")).With(day.String()), v.ContractFilter(id))
	return v.ShowPage(v.Say("Tariffs"), list)
}

func describeRate(v *ui.Visit, r *ui.Row, rate overview.RateInForce) {
	family, place, _ := strings.Cut(string(rate.Name), ":")
	r.Add(v.Say("Tariff or figure"), ui.Cell{Text: v.Term(family), Note: strings.Replace(place, ":", ", ", 1)})
	r.Add(v.Say("Value"), ui.Cell{Text: v.Figure(rate.Value.String()), Note: v.Say(rate.Unit), Kind: ui.FigureCell})
	r.Text(v.Say("In force"), v.Days(rate.Days))
	r.Add(v.Say("Contract"), ui.ContractCell(rate.Contract))
	r.Text(v.Say("Source"), v.Term(string(rate.Origin)))
}
