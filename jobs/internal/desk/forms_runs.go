package desk

import (
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/work"
)

// mostShown bounds each list within an answer.
const mostShown = 100

func runForms() map[formName]form {
	return map[formName]form{
		"settle": runForm(joblist.Settle, "Settle the month",
			"Final invoices and corrections are issued now, without waiting for the offer's day. Contracts that lack something are held, and the rest go on."),
		"invoice":   runForm(joblist.Invoice, "Issue planned invoices", "They are issued now, without waiting for the offer's day."),
		"penalties": runForm(joblist.Penalties, "Accrue sanctions", "Sanctions are accrued through today, and invoiced where their day has come."),
		"vat":       runForm(joblist.VAT, "Draft tax invoices", "Drafts can still change until they are exported."),
		"fetch": {
			title: "Fetch prices and rates", help: "From the Market Operator and the National Bank. The schedule does this by itself too.",
			open: justFields(noFields), callsOut: true,
			do: func(in *input) (answer, error) { return in.run(false, joblist.Prices, joblist.Rates) },
		},
	}
}

func runForm(job joblist.Job, title, help string) form {
	return form{
		title: title, help: help, button: "Preview",
		open: func(v *visit, about subject) (opened, error) {
			fields := []field{v.contractField(v.say("Leave it empty for all contracts.")).withAsked(about)}
			switch job {
			case joblist.Settle:
				fields = slices.Insert(fields, 0, v.monthField(0).withAsked(about))
			case joblist.Invoice:
				month := v.plannedMonthField().with((v.Env.Today().Month() + 1).String()).withAsked(about)
				fields = slices.Insert(fields, 0, month)
			default:
				delete(about, "month") // these jobs do all that is due
			}
			return opened{fields: fields}, nil
		},
		try: func(in *input) (answer, error) { return in.run(true, job) },
		do:  func(in *input) (answer, error) { return in.run(false, job) },
	}
}

func (v *visit) closeLink(month billing.Month) link {
	return v.action("settle", subject{"month": month.String()})
}

func (in *input) run(isDry bool, jobs ...joblist.Job) (answer, error) {
	reports, err := in.Run(in.ctx, in.Env, jobs, work.RunOptions{Month: in.askedMonth(), Contract: in.contract(), DryRun: isDry})
	var a answer
	for _, report := range reports {
		a.Sections = append(a.Sections, in.reportSections(report)...)
		if !isDry {
			err = errors.Join(err, work.AuditRun(in.ctx, in.Env, report))
		}
	}
	return a, err
}

func (v *visit) reportSections(r work.Report) []section {
	head := section{Title: term(v.wording, r.Job), Faults: v.retellAll(r.Troubles), Lines: v.retellAll(r.Did), Notes: v.retellAll(r.Notes)}
	var charged, accrued billing.Money
	var volume billing.Energy
	for _, doc := range r.Issued {
		charged, volume = charged.Add(doc.Charge), volume+doc.Volume
	}
	for _, accrual := range r.Accruals {
		accrued = accrued.Add(accrual.Growth.Sum())
	}
	if len(r.Issued)+len(r.Holds) > 0 {
		head.Tiles = []tile{
			{v.say("Documents"), count(len(r.Issued))}, {v.say("Energy, kWh"), v.energy(volume)}, {v.say("Added to debts, UAH"), v.money(charged)}, {v.say("Held"), count(len(r.Holds))},
		}
	}
	if len(r.Accruals) > 0 {
		head.Tiles = append(head.Tiles, tile{v.say("Sanctions accrued, UAH"), v.money(accrued)})
	}
	if r.DidNothing() {
		head.Lines = []string{v.say("There is nothing to do.")}
	}
	sections := []section{head}
	if len(r.Holds) > 0 {
		sections = append(sections, section{Title: v.say("Held"), Notes: v.leftOut(len(r.Holds)), Table: tableOf(firstOf(r.Holds), v.describeHold)})
	}
	if len(r.Issued) > 0 {
		sections = append(sections, section{Title: v.say("Documents"), Notes: v.leftOut(len(r.Issued)), Table: tableOf(firstOf(r.Issued), v.describeDocument)})
	}
	return sections
}

func (v *visit) describeHold(r *row, h work.Hold) {
	r.add(v.say("Contract"), contractCell(h.Contract))
	r.whole(v.say("Month"), v.month(h.Month))
	r.add(v.say("What it lacks"), cell{Text: v.retell(h.Reason), Note: v.cure(h.Cure)})
}

func firstOf[T any](all []T) []T { return all[:min(len(all), mostShown)] }

// leftOut says how much of a list firstOf shows.
func (v *visit) leftOut(length int) []string {
	if length <= mostShown {
		return nil
	}
	return []string{v.say("These are the first %s of %s.", count(mostShown), count(length))}
}
