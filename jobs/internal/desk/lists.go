package desk

import (
	"cmp"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
)

func (v *visit) contractFilter(id billing.ContractID) field {
	return v.contractField("").with(string(id))
}

func paymentList(v *visit) error {
	id, err := v.askedContract()
	payments, hasNext, listErr := receivables.PageOfPayments(v.ctx, v.Env, id, v.askedPage())
	if err := cmp.Or(err, listErr); err != nil {
		return err
	}
	list := v.list("", tableOf(payments, v.describePayment), hasNext)
	list.Filter = filter("payments", v.say("Show"), v.contractFilter(id))
	list.Actions = []link{v.actionAs(v.say("Load a statement"), "import", subject{"kind": "payments"}), {Text: v.say("Payments to assign"), Href: address("tasks", subject{"kind": "payments"})}}
	return v.showPage(v.say("Payments"), list)
}

func (v *visit) describePayment(r *row, p receivables.SpentPayment) {
	about := subject{"payment": p.ID.String()}
	placed, actions := cell{Text: v.placementOf(p.Payment), Note: v.spendingOf(p.Spending)}, []link{v.action("assign", about), v.action("aim", about)}
	if p.State == billing.Waiting {
		placed.Kind = badCell
	} else if len(p.Allocations) > 0 {
		actions[0] = v.actionAs(v.say("Move"), "assign", about)
	}
	if p.State != billing.NotOurs {
		actions = append(actions, v.action("not-ours", about))
	}
	if len(p.Allocations) > 0 {
		placed.Href = contractAddress(p.Allocations[0].Contract)
	}
	r.add(v.say("Date"), cell{Text: v.date(p.Date), Note: p.ID.String(), Kind: wholeCell})
	r.add(v.say("Payer"), cell{Text: payerOf(p.Payment), Note: p.Purpose})
	r.figure(v.say("Sum, UAH"), v.money(p.Amount))
	r.add(v.say("Went to"), placed)
	r.actions(actions...)
}

func importList(v *visit) error {
	imports, hasNext, err := intake.PageOfImports(v.ctx, v.Env, v.askedPage())
	upload, formErr := v.inline("import", nil)
	if err := cmp.Or(err, formErr); err != nil {
		return err
	}
	list := v.list(v.say("What has been loaded"), tableOf(imports, v.describeImport), hasNext)
	samples := section{Title: v.say("Sample workbooks to fill in"), Folded: true}
	for _, kind := range intake.ImportKinds() {
		samples.Actions = append(samples.Actions, link{Text: term(v.wording, kind), Href: address("download/sample", subject{"kind": string(kind)})})
	}
	if upload == nil {
		return v.showPage(v.say("Files"), list, samples)
	}
	return v.showPage(v.say("Files"), section{Title: upload.Title, Form: upload}, list, samples)
}

func (v *visit) fileName(i journal.Import) string {
	if i.File == rowFile {
		return v.say("Entered in a form")
	}
	return i.File
}

func (v *visit) describeImport(r *row, i journal.Import) {
	file := cell{Text: v.fileName(i), Note: term(v.wording, i.Kind)}
	outcome := cell{Text: v.say("New: %s. Changed: %s. Already stored: %s.", count(i.New), count(i.Changed), count(i.Same))}
	if len(i.Replaced) > 0 {
		outcome.Note = v.retell(i.Replaced[0])
	}
	undo := v.action("undo", subject{"import": count(int(i.ID))})
	if !i.UndoneAt.IsZero() {
		outcome, undo = cell{Text: v.say("Undone on %s by %s", v.moment(i.UndoneAt), i.UndoneBy), Note: i.UndoReason, Kind: badCell}, link{}
	}
	r.whole("№", count(int(i.ID)))
	r.add(v.say("When and who"), cell{Text: v.moment(i.At), Note: i.Actor, Kind: wholeCell})
	r.add(v.say("File"), file)
	r.add(v.say("Outcome"), outcome)
	r.actions(undo)
}

func rateList(v *visit) error {
	day := v.Env.Today()
	id, err := v.askedContract()
	if err := cmp.Or(err, v.asked("date", &day)); err != nil {
		return err
	}
	all, err := overview.RatesOn(v.ctx, v.Env, day, id)
	if err != nil {
		return err
	}
	rates, hasNext := paging.Of(v.askedPage(), all)
	list := v.list("", tableOf(rates, v.describeRate), hasNext)
	list.Actions = []link{v.action("rate", nil), v.action("import", subject{"kind": "rates"})}
	list.Filter = filter("rates", v.say("Show"), v.dayField(v.say("In force on")).with(day.String()), v.contractFilter(id))
	return v.showPage(v.say("Tariffs"), list)
}

func (v *visit) describeRate(r *row, rate overview.RateInForce) {
	family, place, _ := strings.Cut(string(rate.Name), ":")
	r.add(v.say("Tariff or figure"), cell{Text: term(v.wording, family), Note: strings.Replace(place, ":", ", ", 1)})
	r.add(v.say("Value"), cell{Text: v.figure(rate.Value.String()), Note: v.language.Retell(rate.Unit), Kind: figureCell})
	r.text(v.say("In force"), v.days(rate.Days))
	r.add(v.say("Contract"), contractCell(rate.Contract))
	r.text(v.say("Source"), term(v.wording, rate.Origin))
}

func journalPage(v *visit) error {
	id, err := v.askedContract()
	actions, hasNext, listErr := overview.PageOfActions(v.ctx, v.Env, id, v.askedPage())
	if err := cmp.Or(err, listErr); err != nil {
		return err
	}
	list := v.list("", tableOf(actions, v.describeAction), hasNext)
	list.Filter = filter("journal", v.say("Show"), v.contractFilter(id))
	return v.showPage(v.say("Journal"), list)
}

func (v *visit) describeAction(r *row, a overview.Action) {
	r.add(v.say("When and who"), cell{Text: v.moment(a.At), Note: a.Actor, Kind: wholeCell})
	r.add(v.say("What"), cell{Text: v.retell(a.Action), Note: v.language.Retell(a.Detail)})
	r.text(v.say("Contract"), string(a.Contract)) // it may have been removed since
	r.text(v.say("Reason"), a.Reason)
}
