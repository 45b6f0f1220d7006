package desk

import "rakhunok/jobs/internal/accounting"

func booksPage(v *visit) error {
	month := v.Env.Today().Month() - 1
	if err := v.asked("month", &month); err != nil {
		return err
	}
	closings, err := accounting.Closings(v.ctx, v.Env)
	if err != nil {
		return err
	}
	shown := subject{"month": month.String()}
	file := func(text, what string) link { return link{Text: text, Href: address("download/"+what, shown)} }
	monthly := section{
		Title: v.say("Workbooks for %s", v.month(month)), Filter: filter("books", v.say("Show"), v.monthField(0).with(month.String())),
		Links: []link{
			file(v.say("Sales, XLSX"), "sales"), file(v.say("Register of invoices, XLSX"), "register"), file(v.say("Margin, XLSX"), "margin"),
			file(v.say("Forecast against actual, XLSX"), "deviations"), file(v.say("All documents, ZIP"), "documents"),
		},
	}
	current := section{Title: v.say("As of today"), Half: true, Links: []link{
		file(v.say("Debtors, XLSX"), "debtors"), file(v.say("Expected money, XLSX"), "expected"), file(v.say("Tomorrow's forecast, XLSX"), "forecast"),
	}}
	closing := section{Title: v.say("Closing the books"), Half: true, Lines: []string{v.say("No month's books are closed.")}, Links: []link{v.action("close-books", shown)}}
	if through := closings.Through(); through != 0 {
		closing.Lines, closing.Links = []string{v.say("The books are closed through %s.", v.month(through))}, append(closing.Links, v.action("reopen-books", subject{"month": through.String()}))
	}
	taxes := section{Title: v.say("Tax invoices"), Half: true, Notes: []string{v.retell("config.yaml has no vat section, so no tax invoices are drafted")}}
	if v.Env.Settings.VAT != nil {
		taxes.Notes, taxes.Links = nil, []link{v.action("vat", nil), v.action("export-tax", nil), file(v.say("The month's list, XLSX"), "tax-list")}
	}
	reconciliation := section{
		Title: v.say("Reconciliation act"), Half: true, Notes: []string{v.say("Without dates it covers all settled months.")},
		Form: filter("download/reconciliation", v.say("Download the PDF"),
			v.contractField("").needed(), newField(dateField, "from", v.say("First day")), newField(dateField, "to", v.say("Last day"))),
	}
	return v.showPage(v.say("Books"), monthly, current, closing, taxes, reconciliation)
}
