package runs

import (
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
)

func forms() ui.Forms {
	return ui.Forms{
		ui.SettleForm: runForm(joblist.Settle, "Settle the month",
			"Final invoices and corrections are issued now, without waiting for the offer's day. Contracts that lack something are held, and the rest go on."),
		ui.InvoiceForm:   runForm(joblist.Invoice, "Issue planned invoices", "They are issued now, without waiting for the offer's day."),
		ui.PenaltiesForm: runForm(joblist.Penalties, "Accrue sanctions", "Sanctions are accrued through today, and invoiced where their day has come."),
		ui.VATForm:       runForm(joblist.VAT, "Draft tax invoices", "Drafts can still change until they are exported."),
		ui.RecountForm: {
			Title: "Recount the supplier's volume", Help: "Settling then offers corrections to the contracts whose price it moves.",
			Open: ui.JustFields(func(v *ui.Visit) []ui.Field { return []ui.Field{v.MonthField(-1), v.ReasonField()} }), Do: recount,
		},
		ui.FetchForm: {
			Title: "Fetch prices and rates", Help: "From the Market Operator and the National Bank. The schedule does this by itself too.",
			Open: ui.JustFields(ui.NoFields), CallsOut: true,
			Do: func(in *ui.Input) (ui.Answer, error) { return run(in, false, joblist.Prices, joblist.Rates) },
		},
	}
}

func runForm(job joblist.Job, title, help string) ui.Form {
	return ui.Form{
		Title: title, Help: help, Button: "Preview",
		Open: func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
			fields := []ui.Field{v.ContractField(v.Say("Leave it empty for all contracts.")).WithAsked(about)}
			switch job {
			case joblist.Settle:
				fields = slices.Insert(fields, 0, v.MonthField(0).WithAsked(about))
			case joblist.Invoice:
				month := v.PlannedMonthField().With((v.Env.Today().Month() + 1).String()).WithAsked(about)
				if past, err := ui.ReadID[billing.Month](month.Value); err == nil && past < v.Env.Today().Month() { // its run only lifts its holds
					month.Options = append(month.Options, ui.Option{Value: month.Value, Text: v.Term(v.Month(past))})
				}
				fields = slices.Insert(fields, 0, month)
			default:
				delete(about, "month") // these jobs do all that is due
			}
			return ui.Opened{Fields: fields}, nil
		},
		Try: func(in *ui.Input) (ui.Answer, error) { return run(in, true, job) },
		Do:  func(in *ui.Input) (ui.Answer, error) { return run(in, false, job) },
	}
}

// SettleLink leads to the form that settles a month.
func SettleLink(v *ui.Visit, month billing.Month) ui.Link {
	return v.Action(ui.SettleForm, ui.Subject{"month": month.String()})
}

func run(in *ui.Input, isDry bool, jobs ...joblist.Job) (ui.Answer, error) {
	reports, err := in.Run(in.Ctx, in.Env, jobs, work.RunOptions{Month: in.AskedMonth(), Contract: in.Contract(), DryRun: isDry})
	var a ui.Answer
	for _, report := range reports {
		a.Sections = append(a.Sections, reportSections(in.Visit, report)...)
		if !isDry {
			err = errors.Join(err, work.AuditRun(in.Ctx, in.Env, report))
		}
	}
	return a, err
}

func recount(in *ui.Input) (ui.Answer, error) {
	volume, err := closing.RecountSupplierVolume(in.Ctx, in.Env, in.AskedMonth(), in.Reason())
	return in.Done(in.Say("It was %s kWh, and is now %s.", in.Energy(volume.Frozen), in.Energy(volume.Metered)), SettleLink(in.Visit, volume.Month)), err
}
