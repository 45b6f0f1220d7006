package debtors

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
)

func disconnectionForms() ui.Forms {
	return ui.Forms{
		ui.WarnForm:                      {Title: "Warn of disconnection", Help: "You get a numbered paper to sign and deliver. A copy goes by email, where there is one.", Open: aboutSteps(warningFields), Do: warn},
		ui.FormName(collection.Received): {Title: "Record the warning's receipt", Help: "Its ten working days run from then.", Open: aboutSteps(receiptFields), Do: receive},
		ui.FormName(collection.Request): {
			Title: "Ask to disconnect", Help: "You get a paper for each distribution operator.", Do: request,
			Open: aboutSteps(func(v *ui.Visit, _ collection.Steps) []ui.Field {
				return []ui.Field{dayOfDisconnection(v), v.ReasonField()}
			}),
		},
		ui.FormName(collection.Withdrawal):   followingForm("Withdraw the request", collection.Withdrawal),
		ui.FormName(collection.Disconnected): followingForm("Record the disconnection", collection.Disconnected),
		ui.FormName(collection.Reconnection): followingForm("Ask to reconnect", collection.Reconnection),
		ui.FormName(collection.Reconnected):  followingForm("Record the reconnection", collection.Reconnected),
		ui.UndoStepForm:                      {Title: "Undo the step", Help: "For one that was recorded in error. Whoever has its paper is not told.", Open: openUndo, Do: undo},
	}
}

// aboutSteps opens a form that rests on all that has been done about its contract.
func aboutSteps(fields func(*ui.Visit, collection.Steps) []ui.Field) ui.Opener {
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
		c, contractErr := contracts.Find(v, about)
		steps, err := collecting.Steps(v.Ctx, v.Env, c.ID)
		return ui.Opened{Lines: []string{contracts.Title(v, c)}, Fields: fields(v, steps), RestsOn: work.Digest(steps)}, cmp.Or(contractErr, err)
	}
}

func takingOf(in *ui.Input) collecting.Taking {
	return collecting.Taking{Contract: in.Contract(), Company: billing.TaxCode(in.About["company"]), Date: in.Day("date"), Reason: in.Reason()}
}

// taken is the answer of a form that makes steps.
func taken(v *ui.Visit, steps ...collection.Step) ui.Answer {
	var s ui.Section
	for _, step := range steps {
		s.Lines, s.Actions = append(s.Lines, stepTitle(v, step)), append(s.Actions, paperLink(v, step))
	}
	if len(steps) > 0 {
		s.Actions = append(s.Actions, ui.Link{Text: v.Say("What is next"), Href: ui.Address("debtor", subjectOf(steps[0].Contract, steps[0].Consumer.Code))})
	}
	return ui.Answer{Sections: []ui.Section{s}}
}

func stepTitle(v *ui.Visit, s collection.Step) string {
	return v.Say("%s %s of %s: %s.", v.Term(string(s.Kind)), s.ID.String(), v.Date(s.Date), v.Phrase(s.Message()))
}

func dayOfDisconnection(v *ui.Visit) ui.Field {
	return ui.DateField("from", v.Say("The day of disconnection")).WithHint(v.Say("Leave it empty for the earliest that the rules allow."))
}

func warningFields(v *ui.Visit, _ collection.Steps) []ui.Field {
	return []ui.Field{
		dayOfDisconnection(v), ui.TextField("hour", v.Say("The hour")).Needed().With(collecting.UsualHour), v.ReasonField(),
		ui.TickField("partial", v.Say("The supply is only limited")).Rare(),
		ui.TickField("special", v.Say("The special procedure is followed (--special)")).WithHint(v.Say("For a protected consumer or critical infrastructure. Give its day above (--from).")).Rare(),
	}
}

func warn(in *ui.Input) (ui.Answer, error) {
	w := delivery.Warning{Contract: in.Contract(), From: in.Day("from"), Hour: in.Text("hour"), Partial: in.IsTicked("partial"), Special: in.IsTicked("special"), Reason: in.Reason()}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	step, err := collecting.Warn(in.Ctx, in.Env, w)
	return taken(in.Visit, step), err
}

func receiptFields(v *ui.Visit, _ collection.Steps) []ui.Field {
	channels := []ui.Option{
		{Value: string(collection.ByHand), Text: v.Say("By hand, against a signature")}, {Value: string(collection.ByPost), Text: v.Say("By registered letter")},
		{Value: string(collection.ByEmail), Text: v.Say("By email, as the contract provides")},
	}
	return []ui.Field{
		ui.ChoiceField("by", v.Say("How it came"), ui.OrElse("", channels...)...).Needed(),
		v.DayField(v.Say("Date")).WithHint(v.Say("For a letter, the day on which it reached the consumer's post office.")), v.ReasonField(),
	}
}

func receive(in *ui.Input) (ui.Answer, error) {
	t := takingOf(in)
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	step, earliest, err := collecting.Receive(in.Ctx, in.Env, t, collection.Channel(in.Text("by")))
	a := taken(in.Visit, step)
	a.Sections[0].Lines = append(a.Sections[0].Lines, in.Say("The consumer may be disconnected from %s.", in.Date(earliest)))
	return a, err
}

func request(in *ui.Input) (ui.Answer, error) {
	t, day := takingOf(in), in.Day("from")
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	steps, err := collecting.Request(in.Ctx, in.Env, t, "", day)
	return taken(in.Visit, steps...), err
}

func followingForm(title string, kind collection.Kind) ui.Form {
	fields := func(v *ui.Visit, steps collection.Steps) []ui.Field {
		all := []ui.Field{v.DayField(v.Say("Date")), v.ReasonField()}
		if open := steps.Open(kind.Follows()); len(open) > 1 {
			operator := ui.ChoiceField("operator", v.Say("Distribution operator"), ui.OrElse(v.Say("All of them"))...)
			for _, s := range open {
				operator.Options = append(operator.Options, ui.Option{Value: s.Operator, Text: s.Operator})
			}
			all = append(all, operator)
		}
		return all
	}
	return ui.Form{Title: title, Open: aboutSteps(fields), Do: func(in *ui.Input) (ui.Answer, error) {
		t := takingOf(in)
		if err := in.Err(); err != nil {
			return ui.Answer{}, err
		}
		steps, err := collecting.Follow(in.Ctx, in.Env, t, kind, in.Text("operator"))
		return taken(in.Visit, steps...), err
	}}
}

func openUndo(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	id, err := ui.ReadID[collection.StepID](about["step"])
	if err != nil {
		return ui.Opened{}, err
	}
	step, _, err := collecting.ReadStep(v.Ctx, v.Env, id)
	return ui.Opened{Lines: []string{v.Say("Contract %s, %s", string(step.Contract), step.Consumer.Name), stepTitle(v, step)}, Fields: ui.JustReason(v)}, err
}

func undo(in *ui.Input) (ui.Answer, error) {
	step, err := collecting.Undo(in.Ctx, in.Env, ui.Parsed[collection.StepID](in, "step", in.About["step"]), in.Reason())
	return in.Done(in.Say("%s is cancelled", step.ID.String()), ui.Link{Text: in.Say("What is next"), Href: ui.Address("debtor", subjectOf(step.Contract, step.Consumer.Code))}), err
}
