// Package contracts shows and changes contracts, their points, and tariffs and other figures.
package contracts

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
)

// Part returns the pages and forms of contracts, points and tariffs.
func Part() ui.Part {
	pages := ui.Pages{"contracts": contractList, "contract": contractPage, "rates": rateList, "addenda": addendaPage, "addendum": addendumPaper}
	return ui.NewPart(pages, contractForms(), pointForms(), figureForms(), meterForms(), addendumForms())
}

func contractList(v *ui.Visit) error {
	positions, hasNext, err := overview.PageOfContracts(v.Ctx, v.Env, v.Sought(), v.AskedPage())
	if err != nil {
		return err
	}
	list := v.List("", ui.TableOf(positions, func(r *ui.Row, p receivables.Position) {
		ui.DescribeContract(v, r, p.Contract)
		r.Text(v.Say("Offer"), v.OfferTitle(p.Contract.TermsIn(v.Env.Today().Month()).Offer))
		own := p.Of(p.Contract.Consumer.Code)
		owed := ui.Cell{Text: v.Money(own.Balance().Energy), Kind: ui.FigureCell}
		if earlier := p.Balance().Energy.Sub(own.Balance().Energy); !earlier.IsZero() {
			owed.Note = v.Say("The earlier company: %s", v.Money(earlier))
		}
		r.Add(v.Say("Owed for energy"), owed)
		r.Figure(v.Say("Overdue"), v.Money(own.Items().On(billing.EnergyAccount).Overdue().Sum()))
	}), hasNext)
	list.Notes = append(list.Notes, v.Say("A sum with a minus is an overpayment."))
	list.Actions = []ui.Link{v.Action(ui.NewContractForm, nil), v.Action(ui.ImportForm, ui.Subject{"kind": "contracts"}), {Text: v.Say("Sums and addenda"), Href: ui.Address("addenda", nil)}}
	list.Filter = ui.Filter("contracts", v.Say("Find"), v.SearchField(v.Say("Number, name, company code or EIC")))
	return v.ShowPage(v.Say("Contracts"), list)
}

// Find returns a subject's contract.
func Find(v *ui.Visit, about ui.Subject) (billing.Contract, error) {
	return overview.ReadContract(v.Ctx, v.Env, billing.ContractID(about["contract"]))
}

// Title names a contract and its consumer.
func Title(v *ui.Visit, c billing.Contract) string {
	return v.Say("Contract %s, %s", string(c.ID), c.Consumer.Name)
}

// About opens a form under its contract's name.
func About(fields func(*ui.Visit) []ui.Field) ui.Opener {
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
		c, err := Find(v, about)
		return ui.Opened{Lines: []string{Title(v, c)}, Fields: fields(v)}, err
	}
}
