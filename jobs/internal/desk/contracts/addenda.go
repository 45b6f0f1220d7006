package contracts

import (
	"cmp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/amending"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/reports"
)

// addendaPage has the sums and the addenda of one contract, or of all.
func addendaPage(v *ui.Visit) error {
	id, err := v.AskedContract()
	if err != nil {
		return err
	}
	sections, err := tenderSections(v, id)
	head := ui.Section{Filter: ui.Filter("addenda", v.Say("Show"), v.ContractFilter(id)), Actions: []ui.Link{
		v.Action(ui.DraftAddendumForm, ui.OfContract(id)), v.Action(ui.ExpectedForm, ui.OfContract(id)),
		{Text: v.Say("Sums and volumes, XLSX"), Href: ui.Address("download/limits", ui.OfContract(id))},
	}}
	if len(sections) == 0 {
		head.Notes = []string{v.Say("There is nothing here yet.")}
	}
	if err != nil {
		return err
	}
	return v.ShowPage(v.Say("Sums and addenda"), append([]ui.Section{head}, sections...)...)
}

// tenderSections returns none for a contract that has neither a limit nor an addendum. "" stands for all contracts.
func tenderSections(v *ui.Visit, id billing.ContractID) (sections []ui.Section, err error) {
	limits, limitsErr := reports.Limits(v.Ctx, v.Env, id, 0)
	all, addendaErr := amending.List(v.Ctx, v.Env, id, false)
	if shown, hasNext := paging.Of(v.AskedPage(), limits); len(limits) > 0 {
		sections = append(sections, v.List(v.Say("Sums and volumes"), ui.TableBy(v, shown, describeLimit), hasNext))
	}
	slices.Reverse(all)
	if shown, hasNext := paging.Of(v.AskedPage(), all); len(all) > 0 {
		list := v.List(v.Say("Addenda"), ui.TableBy(v, shown, describeWithForms), hasNext)
		if id == "" && slices.ContainsFunc(all, func(a addenda.Addendum) bool { return a.State == billing.AmendmentDrafted }) {
			list.Actions = []ui.Link{v.ActionAs(v.Say("Send all drafts"), ui.SendAddendumForm, nil)}
		}
		sections = append(sections, list)
	}
	return sections, cmp.Or(limitsErr, addendaErr)
}

func describeLimit(v *ui.Visit, r *ui.Row, l reports.Limit) {
	figures := func(b billing.Budget) ui.Cell {
		cell := ui.Cell{Kind: ui.FigureCell}
		if !l.Limit.Sum.IsZero() {
			cell.Text = v.Say("%s UAH", v.Money(b.Sum))
		}
		if l.Limit.Volume != 0 {
			cell.Note = v.Say("%s kWh", v.Energy(b.Volume))
		}
		return cell
	}
	term, runsOut := ui.Cell{Text: v.Days(l.Days)}, ui.Cell{}
	if l.IsExtension {
		term.Note = v.Term(string(addenda.Extension))
	}
	if month := l.RunsOut(); month != 0 {
		runsOut = ui.Cell{Text: v.Month(month), Kind: ui.BadCell}
	}
	if l.Buys != nil {
		runsOut.Note = v.Say("The rest buys %s kWh.", v.Energy(*l.Buys))
	}
	ui.DescribeContract(v, r, l.Contract)
	r.Add(v.Say("In force"), term)
	r.Add(v.Say("Limit"), figures(l.Limit))
	r.Add(v.Say("Billed"), figures(l.Billed))
	r.Add(v.Say("Left"), figures(l.Left()))
	r.Add(v.Say("Runs out, at this pace"), runsOut)
}

func describeAddendum(v *ui.Visit, r *ui.Row, a addenda.Addendum) {
	r.Add(v.Say("Contract"), ui.ContractCell(a.Contract))
	r.Add(v.Say("Addendum"), ui.Cell{Text: v.Say("№ %s of %s", ui.Count(a.Number), v.Date(a.Date)), Note: groundName(v, a.Ground)})
	r.Whole(v.Say("First day"), v.Date(a.From))
	r.Add(v.Say("What changes"), ui.Cell{Text: v.Tell(a.Message()), Note: strings.Join(v.TellAll(a.TellGrounds()), "\n")})
}

func describeWithForms(v *ui.Visit, r *ui.Row, a addenda.Addendum) {
	describeAddendum(v, r, a)
	about := ui.Subject{"addendum": a.Ref}
	links := []ui.Link{{Text: a.Ref + ", PDF", Href: ui.Address("addendum", about)}}
	for _, step := range addendumSteps {
		if amending.MayBecome(a.State, step.state) {
			links = append(links, v.Action(step.form, about))
		}
	}
	r.Add(v.Say("State"), ui.Cell{Text: v.Term(string(a.State)), Note: v.Date(a.Since)})
	r.Actions(links...)
}

func findAddendum(v *ui.Visit, about ui.Subject) (addenda.Addendum, error) {
	id, err := ui.ReadID[addenda.ID](about["addendum"])
	if err != nil {
		return addenda.Addendum{}, err
	}
	return amending.Read(v.Ctx, v.Env, id)
}

func addendumPaper(v *ui.Visit) error {
	a, err := findAddendum(v, v.Subject())
	if err != nil {
		return err
	}
	return v.Send(v.Printer.Addendum(a))
}
