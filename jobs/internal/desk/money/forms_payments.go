package money

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

func paymentForms() ui.Forms {
	return ui.Forms{
		ui.AssignForm: {Title: "Assign", Help: "A payment counts from its own date, whenever it is assigned.", Open: openAssignment, Do: assign},
		ui.AimForm:    {Title: "Split by invoices", Help: "Give a sum for each debt that it pays. They are as they stood on its day, without it.", Open: openAiming, Do: aim},
		ui.NotOursForm: {
			Title: "Not ours", Help: "It stops waiting, and pays no debt. It can still be assigned later.", Do: setAside,
			Open: func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
				_, o, err := aboutPayment(v, about)
				return o, err
			},
		},
		ui.DismissRowForm: {Title: "It was no refund", Open: ui.JustFields(ui.JustReason), Do: dismissRow},
	}
}

// aboutPayment rests on where the payment is now, so that two clerks cannot both place it.
func aboutPayment(v *ui.Visit, about ui.Subject) (billing.Payment, ui.Opened, error) {
	id, err := ui.ReadID[billing.PaymentID](about["payment"])
	if err != nil {
		return billing.Payment{}, ui.Opened{}, err
	}
	p, err := matching.ReadPayment(v.Ctx, v.Env, id)
	if err != nil {
		return p, ui.Opened{}, err
	}
	lines := []string{PaymentTitle(v, p), PayerOf(p), p.Purpose, v.Say("Now: %s", placementOf(v, p))}
	resting, err := receivables.ReadRestingOnPayments(v.Ctx, v.Env, p)
	return p, ui.Opened{Lines: append(lines, v.TellAll(resting)...), Fields: ui.JustReason(v), RestsOn: work.Digest(matching.DescribePlacement(p.Placement))}, err
}

// AssignmentOpener opens the form that assigns any of some payments, and spares each its own pass over the contracts.
func AssignmentOpener(v *ui.Visit, payments []billing.Payment) (ui.Opener, error) {
	known, err := matching.ReadLikely(v.Ctx, v.Env, payments...)
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) { return assignmentWith(v, known, about) }, err
}

func openAssignment(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	return assignmentWith(v, nil, about)
}

func assignmentWith(v *ui.Visit, known map[billing.PaymentID][]matching.Candidate, about ui.Subject) (ui.Opened, error) {
	p, o, err := aboutPayment(v, about)
	if _, isKnown := known[p.ID]; err == nil && !isKnown {
		known, err = matching.ReadLikely(v.Ctx, v.Env, p)
	}
	likely := ui.OfferField("likely", v.Say("Likely contracts"))
	for _, c := range known[p.ID] {
		likely.Options = append(likely.Options, ui.Option{Value: string(c.Contract), Text: string(c.Contract) + " " + c.Name, Note: v.Tell(message.Join(c.Signs, "; "))})
	}
	typed := v.ContractField(v.Say("Its number.")).Needed()
	o.Fields = nil
	if len(likely.Options) > 0 {
		o.Fields, typed = []ui.Field{likely}, ui.TextField("contract", v.Say("Or another contract")).WithHint(v.Say("A number typed here is taken in place of the choice above."))
	}
	accounts := ui.OptionsOf(v, billing.EnergyAccount, billing.GeneralAccount, billing.AdvanceAccount)
	o.Fields = append(o.Fields, typed, v.ReasonField(), rememberField(v),
		ui.ChoiceField("account", v.Say("What it pays"), ui.OrElse(v.Say("By the bank account that it reached"), accounts...)...).Rare(),
		ui.TextField("invoice", v.Say("The invoice that it pays first")).WithHint("2025-000015").Rare(),
		ui.TextField("second", v.Say("A second contract, to split it")).Rare(),
		ui.NumberField("second_amount", v.Say("The second contract's part, UAH")).Rare(),
	)
	return o, err
}

func rememberField(v *ui.Visit) ui.Field {
	return ui.TickField("remember", v.Say("Remember this payer for the contract")).WithHint(v.Say("For a branch or a treasury that pays under its own code."))
}

func assign(in *ui.Input) (ui.Answer, error) {
	a := matching.Assignment{Payment: ui.Parsed[billing.PaymentID](in, "payment", in.About["payment"]), Account: billing.Account(in.Text("account")), Reason: in.Reason()}
	a.Remember = in.IsTicked("remember")
	first := cmp.Or(in.Contract(), billing.ContractID(in.Text("likely")))
	if first == "" {
		in.Fault("contract", message.New("name the contract"))
	}
	a.Shares = []matching.Share{{Contract: first}}
	second := matching.Share{Contract: billing.ContractID(in.Text("second")), Amount: in.Sum("second_amount")}
	if second.Contract != "" || !second.Amount.IsZero() {
		a.Shares = append(a.Shares, second)
	}
	if in.Text("invoice") != "" {
		a.Aims = []matching.Aim{{Aim: billing.Aim{Ref: in.Text("invoice")}}}
	}
	return place(in, a)
}

func setAside(in *ui.Input) (ui.Answer, error) {
	return place(in, matching.Assignment{Payment: ui.Parsed[billing.PaymentID](in, "payment", in.About["payment"]), Reason: in.Reason()})
}

func place(in *ui.Input, a matching.Assignment) (ui.Answer, error) {
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	p, err := matching.Assign(in.Ctx, in.Env, a)
	if err != nil {
		return ui.Answer{}, err
	}
	spendings, err := receivables.ReadSpendings(in.Ctx, in.Env, p)
	done := in.Done(PaymentTitle(in.Visit, p) + " → " + placementOf(in.Visit, p))
	if paid := spendings[p.ID].Paid; len(paid) > 0 {
		done.Sections = append(done.Sections, ui.Section{Title: in.Say("What it has paid"), Table: ui.TableBy(in.Visit, paid, invoices.DescribeCover)})
	}
	return done, err
}

func dismissRow(in *ui.Input) (ui.Answer, error) {
	id := ui.Parsed[billing.LeftOutID](in, "row", in.About["row"])
	return in.Done(in.Say("That row is no longer listed.")), cmp.Or(in.Err(), matching.DismissLeftOut(in.Ctx, in.Env, id, in.Reason()))
}
