package debtors

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
)

func courtForms() ui.Forms {
	return ui.Forms{
		ui.FormName(collection.Claimed): {Title: "Record that the claim was sent", Open: aboutClaim(ui.NoFields), Do: recordClaim},
		ui.FormName(collection.Suit): {
			Title: "Record the suit", Help: "Its debts then get no reminders, and a payment that names the case finds them.", Open: aboutClaim(caseField), Do: sue,
		},
		ui.FormName(collection.Judgment): {
			Title: "Record the judgment", Help: "The sanctions that were not awarded are waived, and the fee is charged.", Open: openJudgment,
			Try: func(in *ui.Input) (ui.Answer, error) { return award(in, collecting.TryAward) },
			Do:  func(in *ui.Input) (ui.Answer, error) { return award(in, collecting.Award) },
		},
		ui.InvoiceSanctionsForm: {
			Title: "Invoice the sanctions", Help: "It bills all that has accrued through the end of last month.", Open: contracts.About(ui.JustReason),
			Try: func(in *ui.Input) (ui.Answer, error) { return invoiceSanctions(in, sanctions.TryInvoice) },
			Do:  func(in *ui.Input) (ui.Answer, error) { return invoiceSanctions(in, sanctions.Invoice) },
		},
	}
}

// aboutClaim opens a form that rests on its subject's calculation.
func aboutClaim(fields func(*ui.Visit) []ui.Field) ui.Opener {
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
		c, err := claimOf(v, about)
		o := ui.Opened{RestsOn: work.Digest(c.Sums), Fields: append(fields(v), v.DayField(v.Say("Date")), v.ReasonField()), Lines: []string{
			v.Say("Contract %s, %s", string(c.Contract), c.Consumer.Name), v.Say("The calculation through %s comes to %s UAH. For another, prepare the claim anew.", v.Date(c.Through), v.Money(c.Price)),
		}}
		return o, err
	}
}

func caseField(v *ui.Visit) []ui.Field {
	return []ui.Field{ui.TextField("case", v.Say("Number of the case")).Needed().WithHint("910/1234/26")}
}

// shown returns the claim that a form was opened with. Its calculation stays that of today where the subject names no day.
func shown(in *ui.Input) (collecting.Taking, collecting.Claiming, error) {
	asked, err := claimingOf(in.About)
	asked.Through = cmp.Or(asked.Through, in.Env.Today())
	t := takingOf(in)
	return t, asked, cmp.Or(err, in.Err())
}

func recordClaim(in *ui.Input) (ui.Answer, error) {
	t, asked, err := shown(in)
	if err != nil {
		return ui.Answer{}, err
	}
	step, err := collecting.RecordClaim(in.Ctx, in.Env, t, asked.Through, asked.Choice)
	return taken(in.Visit, step), err
}

func sue(in *ui.Input) (ui.Answer, error) {
	t, asked, err := shown(in)
	if err != nil {
		return ui.Answer{}, err
	}
	step, err := collecting.Sue(in.Ctx, in.Env, collecting.Suing{Taking: t, Case: in.Text("case"), Through: asked.Through, Choice: asked.Choice})
	return taken(in.Visit, step), err
}

func openJudgment(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	steps, err := collecting.Steps(v.Ctx, v.Env, billing.ContractID(about["contract"]))
	suits := steps.Open(collection.Suit).Where(func(s collection.Step) bool { return about["case"] == "" || s.Case == about["case"] })
	if err != nil || len(suits) == 0 {
		return ui.Opened{}, cmp.Or(err, work.WrongCallf("no suit waits for its judgment"))
	}
	suit := suits[0]
	o := ui.Opened{Lines: []string{v.Say("Contract %s, %s", string(suit.Contract), suit.Consumer.Name)}, RestsOn: work.Digest(steps)}
	if len(suits) > 1 {
		for _, s := range suits {
			o.Choices = append(o.Choices, v.ActionAs(s.Case, ui.FormName(collection.Judgment), ui.Subject{"contract": string(s.Contract), "company": string(s.Consumer.Code), "case": s.Case}))
		}
		return o, nil
	}
	o.Lines, o.Fields = append(o.Lines, stepTitle(v, suit)), []ui.Field{v.DayField(v.Say("Date of the judgment"))}
	for _, part := range collection.Parts() {
		if claimed := suit.Sums.Of(part); !claimed.IsZero() {
			o.Fields = append(o.Fields, ui.NumberField(string(part), v.Say("Awarded: %s", v.Say(string(part)))).Needed().WithHint(v.Say("%s UAH were claimed.", v.Money(claimed))))
		}
	}
	o.Fields = append(o.Fields, ui.NumberField("fee", v.Say("Awarded: the court's fee and costs")).Needed(), v.ReasonField())
	return o, nil
}

func award(in *ui.Input, record func(context.Context, *work.Env, collecting.Awarding) (collecting.Judged, error)) (ui.Answer, error) {
	a := collecting.Awarding{Taking: takingOf(in), Case: in.About["case"], Fee: in.Sum("fee"), Awards: map[collection.Part]billing.Money{}}
	for _, part := range collection.Parts() {
		a.Awards[part] = in.Sum(string(part))
	}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	judged, err := record(in.Ctx, in.Env, a)
	answer := ui.Answer{Sections: []ui.Section{{Tiles: tilesOf(in.Visit, judged.Sums), Lines: in.TellAll(judged.Consequences())}}}
	if judged.ID != 0 {
		answer.Sections = append(taken(in.Visit, judged.Step).Sections, answer.Sections...)
	}
	return answer, err
}

func invoiceSanctions(in *ui.Input, invoice func(context.Context, *work.Env, billing.ContractID, work.Dating, string) ([]billing.Summary, error)) (ui.Answer, error) {
	docs, err := invoice(in.Ctx, in.Env, in.Contract(), work.Dating{}, in.Reason())
	return ui.Answer{Sections: []ui.Section{{Table: ui.TableBy(in.Visit, docs, invoices.Describe)}}}, err
}
