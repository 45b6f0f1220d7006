// Package found is the page of the search that stands over every other.
package found

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/money"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/search"
)

// Part returns the search's page.
func Part() ui.Part { return ui.NewPart(ui.Pages{"search": searchPage}) }

func searchPage(v *ui.Visit) error {
	text := v.Sought()
	found, err := search.Everything(v.Ctx, v.Env, text)
	if err != nil {
		return err
	}
	if found.Count() == 0 {
		return v.ShowPage(v.Say("Search"), ui.Section{Lines: v.Missed(text), Notes: []string{
			v.Say("Give a part of a name, a company code or an EIC; the number of a contract or a document; or a payment's sum or purpose."),
		}})
	}
	return v.ShowPage(v.Say("Search: %s", text), slices.Concat(
		sectionOf(v, v.Say("Contracts"), "contracts", found.Contracts, ui.DescribeContract),
		sectionOf(v, v.Say("Points"), "contracts", found.Points, describePoint),
		sectionOf(v, v.Say("Documents"), "", found.Documents, invoices.Describe),
		sectionOf(v, v.Say("Payments"), "payments", found.Payments, describePayment),
	)...)
}

// sectionOf returns none where nothing was found. list is the page that shows the rest.
func sectionOf[T any](v *ui.Visit, title, list string, some search.Some[T], describe func(*ui.Visit, *ui.Row, T)) []ui.Section {
	if some.Count == 0 {
		return nil
	}
	s := ui.Section{Title: title + ": " + ui.Count(some.Count), Table: ui.TableBy(v, some.First, describe)}
	if some.Count > len(some.First) && list != "" {
		s.Links = []ui.Link{{Text: v.Say("Show all"), Href: ui.Address(list, ui.Subject{"q": v.Sought()})}}
	}
	return []ui.Section{s}
}

func describePoint(v *ui.Visit, r *ui.Row, p billing.Point) {
	r.Add(v.Say("Point"), ui.Cell{Text: string(p.EIC), Href: ui.ContractAddress(p.Contract), Note: p.Name})
	r.Add(v.Say("Contract"), ui.ContractCell(p.Contract))
}

func describePayment(v *ui.Visit, r *ui.Row, p billing.Payment) {
	id := p.ID.String()
	r.Add(v.Say("Number"), ui.Cell{Text: id, Href: ui.Address("payments", ui.Subject{"q": id}), Note: v.Date(p.Date), Kind: ui.WholeCell})
	r.Add(v.Say("Payer"), ui.Cell{Text: money.PayerOf(p), Note: p.Purpose})
	r.Figure(v.Say("Sum, UAH"), v.Money(p.Amount))
}
