// Package books is the accountant's page, with the downloads and the closing of months.
package books

import (
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/desk/ui"
)

// Part returns the accountant's page and forms, and the downloads.
func Part() ui.Part {
	return ui.NewPart(ui.Pages{"books": booksPage, "download/{what}": download, "saved/{id}": sendSaved}, forms())
}

func booksPage(v *ui.Visit) error {
	month := v.Env.Today().Month() - 1
	if err := v.Asked("month", &month); err != nil {
		return err
	}
	closings, err := accounting.Closings(v.Ctx, v.Env)
	if err != nil {
		return err
	}
	shown := ui.Subject{"month": month.String()}
	file := func(text, what string) ui.Link { return ui.Link{Text: text, Href: ui.Address("download/"+what, shown)} }
	monthly := ui.Section{
		Title: v.Say("Workbooks for %s", v.Month(month)), Filter: ui.Filter("books", v.Say("Show"), v.MonthField(0).With(month.String())),
		Links: []ui.Link{
			file(v.Say("Sales, XLSX"), "sales"), file(v.Say("Sales by site, XLSX"), "sites"),
			file(v.Say("Sales by line, for BAS, XLSX"), "hand-over"), file(v.Say("Volumes by operator, XLSX"), "volumes"),
			file(v.Say("Register of invoices, XLSX"), "register"), file(v.Say("Margin, XLSX"), "margin"),
			file(v.Say("Forecast against actual, XLSX"), "deviations"), file(v.Say("All documents, ZIP"), "documents"),
		},
	}
	current := ui.Section{Title: v.Say("As of today"), Half: true, Links: []ui.Link{
		file(v.Say("Debtors, XLSX"), "debtors"), file(v.Say("Expected money, XLSX"), "expected"), file(v.Say("Tomorrow's forecast, XLSX"), "forecast"),
	}}
	closing := ui.Section{Title: v.Say("Closing the books"), Half: true, Lines: []string{v.Say("No month's books are closed.")}, Links: []ui.Link{v.Action(ui.CloseBooksForm, shown)}}
	if through := closings.Through(); through != 0 {
		closing.Lines, closing.Links = []string{v.Say("The books are closed through %s.", v.Month(through))}, append(closing.Links, v.Action(ui.ReopenBooksForm, ui.Subject{"month": through.String()}))
	}
	taxes := ui.Section{Title: v.Say("Tax invoices"), Half: true, Notes: []string{v.Say("config.yaml has no vat section, so no tax invoices are drafted")}}
	if v.Env.Settings.VAT != nil {
		taxes.Notes, taxes.Links = nil, []ui.Link{v.Action(ui.VATForm, nil), v.Action(ui.ExportTaxForm, nil), file(v.Say("The month's list, XLSX"), "tax-list")}
	}
	reconciliation := ui.Section{
		Title: v.Say("Reconciliation act"), Half: true, Notes: []string{v.Say("Without dates it covers all settled months.")},
		Links: []ui.Link{v.Action(ui.SendActsForm, nil)},
		Form:  ui.Filter("download/reconciliation", v.Say("Download the PDF"), reconciliationFields(v)...),
	}
	return v.ShowPage(v.Say("Books"), monthly, current, closing, taxes, reconciliation)
}
