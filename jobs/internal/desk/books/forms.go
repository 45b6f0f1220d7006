package books

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/desk/runs"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/tax"
)

func forms() ui.Forms {
	return ui.Forms{
		ui.CloseBooksForm: {
			Title: "Close the books", Help: "The sales, the register and the reconciliation acts through that month then never change. A late fact is shown in the first open month. The month's tax invoices are not frozen by this: only an export does that.",
			Open: func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
				month := v.MonthField(-1)
				if month.Offers(about["month"]) { // a page may show one that is not over
					month = month.WithAsked(about)
				}
				return ui.Opened{Fields: []ui.Field{month}}, nil
			},
			Try: tryClosing, Do: closeBooks,
		},
		ui.ReopenBooksForm: {
			Title: "Reopen the books", Help: "All later months open with it.",
			Open: func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
				return ui.Opened{Fields: []ui.Field{v.MonthField(-1).WithAsked(about), v.ReasonField()}}, nil
			},
			Do: func(in *ui.Input) (ui.Answer, error) {
				month := in.AskedMonth()
				return in.Done(in.Say("The books are open from %s on.", in.Month(month))), accounting.Reopen(in.Ctx, in.Env, month, in.Reason())
			},
		},
		ui.SendActsForm: ui.Previewed(ui.Form{
			Title: "Send reconciliation acts", Help: "Each goes by email. One that has gone with the same figures does not go again.", Open: ui.JustFields(reconciliationFields),
		}, delivery.SendReconciliations, readReconciling, tellReconciled),
		ui.ExportTaxForm: {
			Title: "Export tax invoices", Help: "An exported document never changes. You get a zip of XML files to check, sign and register.", Open: ui.JustFields(taxExportFields), Do: exportTax,
		},
	}
}

func reconciliationFields(v *ui.Visit) []ui.Field {
	return []ui.Field{v.ContractField(v.Say("Leave it empty for all contracts.")), ui.DateField("from", v.Say("First day")), ui.DateField("to", v.Say("Last day"))}
}

func readReconciling(in *ui.Input) accounting.Reconciling {
	return accounting.Reconciling{Contract: in.Contract(), Days: billing.Period{From: in.Day("from"), To: in.Day("to")}}
}

func tellReconciled(in *ui.Input, done delivery.Reconciled, _ bool) ui.Answer {
	a := in.Done(in.Say("Acts to be emailed: %s. Sent before with the same figures: %s.", ui.Count(done.Queued), ui.Count(done.Already)))
	a.Sections[0].Faults, a.Sections[0].Notes = in.TellAll(ui.FirstOf(done.Unsent)), in.LeftOut(len(done.Unsent))
	return a
}

func closeBooks(in *ui.Input) (ui.Answer, error) {
	closed, err := accounting.Close(in.Ctx, in.Env, in.AskedMonth())
	return withStillToCome(in.Visit, in.Done(in.Say("The books are closed through %s.", in.Month(closed.Through))), closed), err
}

func tryClosing(in *ui.Input) (ui.Answer, error) {
	closed, err := accounting.TryClose(in.Ctx, in.Env, in.AskedMonth())
	line := in.Say("The books will be closed through %s.", in.Month(closed.Through))
	if closed.Already {
		line = in.Say("The books are closed through %s.", in.Month(closed.Through))
	}
	a := in.Done(line)
	if closed.Unsettled > 0 {
		a.Sections[0].Actions = []ui.Link{{Text: in.Say("All contracts of %s", in.Month(closed.Through)), Href: runs.BoardAddress(closed.Through, "")}}
	}
	return withStillToCome(in.Visit, a, closed), err
}

func withStillToCome(v *ui.Visit, a ui.Answer, closed accounting.Closed) ui.Answer {
	if closed.Unsettled+closed.Waiting > 0 {
		a.Sections[0].Faults = []string{v.Say(
			"Acts not yet issued: %s. Payments not yet assigned: %s. They will be shown in an open month, unless you reopen the books.", ui.Count(closed.Unsettled), ui.Count(closed.Waiting))}
	}
	return a
}

func taxExportFields(v *ui.Visit) []ui.Field {
	return []ui.Field{v.AnyMonthField(0), ui.TickField("new", v.Say("Only those never exported")).With("yes")}
}

func exportTax(in *ui.Input) (ui.Answer, error) {
	name, folder, err := in.NewScratch()
	if err != nil {
		return ui.Answer{}, err
	}
	exported, err := tax.Export(in.Ctx, in.Env, tax.Selection{Month: in.AskedMonth(), New: in.IsTicked("new")}, folder)
	a := in.Done(in.Say("There are no such tax documents."))
	if exported.Documents > 0 {
		a = in.Done(in.Say("Tax documents: %s. Exported for the first time: %s.", ui.Count(exported.Documents), ui.Count(exported.Frozen)),
			ui.Link{Text: in.Say("Download the zip"), Href: ui.Address("saved/"+name, nil)})
	}
	if exported.Held > 0 && exported.Documents > 0 {
		a.Sections[0].Faults = []string{in.Say("Contracts with something that is not drafted: %s. See today's work.", ui.Count(exported.Held))}
	}
	if exported.Withheld > 0 {
		a.Sections[0].Faults = append(a.Sections[0].Faults, in.Say("Left out until their contract's outdated document is sent or cancelled: %s.", ui.Count(exported.Withheld)))
	}
	return a, err
}
