package desk

import (
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/tax"
)

func bookForms() map[formName]form {
	return map[formName]form{
		"close-books": {
			title: "Close the books", help: "The sales, the register and the reconciliation acts through that month then never change. A late fact is shown in the first open month. The month's tax invoices are not frozen by this: only an export does that.",
			open: func(v *visit, about subject) (opened, error) {
				return opened{fields: []field{v.monthField(-1).withAsked(about)}}, nil
			},
			do: closeBooks,
		},
		"reopen-books": {
			title: "Reopen the books", help: "All later months open with it.",
			open: func(v *visit, about subject) (opened, error) {
				return opened{fields: []field{v.monthField(-1).withAsked(about), v.reasonField()}}, nil
			},
			do: func(in *input) (answer, error) {
				month := in.askedMonth()
				return in.done(in.say("The books are open from %s on.", in.month(month))), accounting.Reopen(in.ctx, in.Env, month, in.reason())
			},
		},
		"export-tax": {
			title: "Export tax invoices", help: "An exported document never changes. You get a zip of XML files to check, sign and register.", open: justFields(taxExportFields), do: exportTax,
		},
	}
}

func closeBooks(in *input) (answer, error) {
	closed, err := accounting.Close(in.ctx, in.Env, in.askedMonth())
	a := in.done(in.say("The books are closed through %s.", in.month(closed.Through)))
	if closed.Unsettled+closed.Waiting > 0 {
		a.Sections[0].Faults = []string{in.say(
			"Acts not yet issued: %s. Payments not yet assigned: %s. They will be shown in an open month, unless you reopen the books.", count(closed.Unsettled), count(closed.Waiting))}
	}
	return a, err
}

func taxExportFields(v *visit) []field {
	return []field{v.anyMonthField(0), newField(tickField, "new", v.say("Only those never exported")).with("yes")}
}

func exportTax(in *input) (answer, error) {
	name, folder, err := in.newScratch()
	if err != nil {
		return answer{}, err
	}
	exported, err := tax.Export(in.ctx, in.Env, tax.Selection{Month: in.askedMonth(), New: in.isTicked("new")}, folder)
	a := in.done(in.say("There are no such tax documents."))
	if exported.Documents > 0 {
		a = in.done(in.say("Tax documents: %s. Exported for the first time: %s.", count(exported.Documents), count(exported.Frozen)),
			link{Text: in.say("Download the zip"), Href: address("saved/"+name, nil)})
	}
	if exported.Held > 0 && exported.Documents > 0 {
		a.Sections[0].Faults = []string{in.say("Contracts with something that is not drafted: %s. See today's work.", count(exported.Held))}
	}
	if exported.Withheld > 0 {
		a.Sections[0].Faults = append(a.Sections[0].Faults, in.say("Left out until their contract's outdated document is sent or cancelled: %s.", count(exported.Withheld)))
	}
	return a, err
}
