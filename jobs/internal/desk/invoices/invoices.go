// Package invoices shows issued documents of every kind, with their acts and notices.
package invoices

import (
	"cmp"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/search"
)

// Part returns the pages and forms of documents and their notices.
func Part() ui.Part {
	return ui.NewPart(ui.Pages{"documents": documentList, "documents/{number}": documentPage, "documents/{number}/{file}": documentFile}, documentForms(), askedForms(), noticeForms())
}

func documentList(v *ui.Visit) error {
	if number := v.Query("number"); number != "" {
		return showNumbered(v, number)
	}
	id, contractErr := v.AskedContract()
	var month billing.Month
	monthErr := v.Asked("month", &month)
	docs, hasNext, err := documents.PageOfDocuments(v.Ctx, v.Env, documents.Selection{Contract: id, Month: month}, v.AskedPage())
	if err := cmp.Or(contractErr, monthErr, err); err != nil {
		return err
	}
	list := v.List("", ui.TableOf(docs, func(r *ui.Row, doc documents.Listed) {
		Describe(v, r, doc.Summary)
		describeStanding(v, r, doc.Standing)
	}), hasNext)
	list.Filter = ui.Filter("documents", v.Say("Show"), v.AnyMonthField(1).With(month.String()), v.ContractFilter(id), ui.TextField("number", v.Say("Document number")))
	if month != 0 {
		list.Actions = []ui.Link{{Text: v.Say("All documents, ZIP"), Href: ui.Address("download/documents", ui.Subject{"month": month.String(), "contract": string(id)})}}
	}
	return v.ShowPage(v.Say("Documents"), list)
}

// showNumbered leads to the document with a number. A short one may be in several years.
func showNumbered(v *ui.Visit, number string) error {
	switch docs, err := search.Documents(v.Ctx, v.Env, number); {
	case err != nil:
		return err
	case len(docs) == 0:
		return ui.NotFound(number)
	case len(docs) == 1:
		return v.GoTo(ui.DocumentAddress(docs[0].Number.String()))
	default:
		return v.ShowPage(v.Say("Documents"), ui.Section{Table: ui.TableBy(v, docs, Describe)})
	}
}

// Describe gives a document's figures as a row.
func Describe(v *ui.Visit, r *ui.Row, doc billing.Summary) {
	if number := doc.Number.String(); number != "" {
		r.Add(v.Say("Number"), ui.Cell{Text: number, Href: ui.DocumentAddress(number), Note: v.Date(doc.Issued), Kind: ui.WholeCell})
	}
	what := ui.Cell{Text: kindOf(v, doc), Note: v.Month(doc.Month)}
	if doc.Cancelled != 0 {
		what.Text, what.Kind = v.Say("Undone: %s", what.Text), ui.BadCell
	}
	r.Add(v.Say("Contract"), ui.ContractCell(doc.Contract))
	r.Add(v.Say("What"), what)
	r.Figure(v.Say("Energy, kWh"), v.Energy(doc.Volume))
	r.Figure(v.Say("With VAT, UAH"), v.Money(doc.Total))
	r.Figure(v.Say("Added to debts, UAH"), v.Money(doc.Charge))
	r.Whole(v.Say("Due date"), v.Date(doc.Due))
}

func describeStanding(v *ui.Visit, r *ui.Row, s billing.Standing) {
	state := ui.Cell{Text: stateOf(v, s)}
	if !s.Unpaid.IsZero() {
		state.Note = v.Money(s.Unpaid)
	}
	if s.State == billing.StateOverdue {
		state.Kind = ui.BadCell
	}
	r.Add(v.Say("Payment"), state)
}

func find(v *ui.Visit, number string) (billing.Document, error) {
	parsed, err := ui.ReadID[billing.Number](number)
	if err != nil {
		return billing.Document{}, err
	}
	return documents.ReadDocument(v.Ctx, v.Env, parsed)
}

// Title names a document by its kind, number and month.
func Title(v *ui.Visit, doc billing.Summary) string {
	return v.Say("%s %s for %s", kindOf(v, doc), doc.Number.String(), v.Month(doc.Month))
}

func kindOf(v *ui.Visit, doc billing.Summary) string {
	if doc.Expected {
		return v.Say("Invoice on an expected volume")
	}
	return v.Term(string(doc.Kind))
}

// Issued is the answer of a form that issues a document.
func Issued(v *ui.Visit, doc billing.Summary) ui.Answer {
	return ui.Answer{Sections: []ui.Section{{Table: ui.TableBy(v, []billing.Summary{doc}, Describe)}}}
}

func stateOf(v *ui.Visit, s billing.Standing) string {
	switch {
	case v.IsUkrainian():
		return uk.Capital(uk.State(s))
	case s.ReplacedBy != "":
		return v.Say("Replaced by %s", s.ReplacedBy)
	}
	return uk.Capital(strings.ReplaceAll(string(s.State), "-", " "))
}
