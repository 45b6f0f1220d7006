package desk

import (
	"cmp"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

func paymentForms() map[formName]form {
	return map[formName]form{
		"assign": {title: "Assign", help: "A payment counts from its own date, whenever it is assigned.", open: openAssignment, do: assign},
		"aim":    {title: "Split by invoices", help: "Give a sum for each debt that it pays. They are as they stood on its day, without it.", open: openAiming, do: aim},
		"not-ours": {
			title: "Not ours", help: "It stops waiting, and pays no debt. It can still be assigned later.", do: setAside,
			open: func(v *visit, about subject) (opened, error) {
				_, o, err := v.aboutPayment(about)
				return o, err
			},
		},
		"dismiss-row": {title: "It was no refund", open: justFields(justReason), do: dismissRow},
	}
}

func (v *visit) paymentTitle(p billing.Payment) string {
	return v.say("Payment %s of %s: %s UAH", p.ID.String(), v.date(p.Date), v.money(p.Amount))
}

func payerOf(p billing.Payment) string { return strings.TrimSpace(p.PayerName + " " + string(p.Payer)) }

// aboutPayment rests on where the payment is now, so that two clerks cannot both place it.
func (v *visit) aboutPayment(about subject) (billing.Payment, opened, error) {
	id, err := readID[billing.PaymentID](about["payment"])
	if err != nil {
		return billing.Payment{}, opened{}, err
	}
	p, err := matching.ReadPayment(v.ctx, v.Env, id)
	if err != nil {
		return p, opened{}, err
	}
	lines := []string{v.paymentTitle(p), payerOf(p), p.Purpose, v.say("Now: %s", v.placementOf(p))}
	resting, err := receivables.ReadRestingOnPayments(v.ctx, v.Env, p)
	return p, opened{lines: append(lines, v.retellAll(resting)...), fields: justReason(v), restsOn: work.Digest(matching.DescribePlacement(p.Placement))}, err
}

func (v *visit) placementOf(p billing.Payment) string {
	var parts []string
	for _, a := range p.Allocations {
		part := v.say("Contract %s, %s", string(a.Contract), v.say(string(a.Account)))
		if len(p.Allocations) > 1 {
			part += ": " + v.money(a.Amount)
		}
		parts = append(parts, part)
	}
	return cmp.Or(strings.Join(parts, "; "), term(v.wording, p.State))
}

// assignmentOpener opens the form that assigns any of some payments, and spares each its own pass over the contracts.
func (v *visit) assignmentOpener(payments []billing.Payment) (opener, error) {
	known, err := matching.ReadLikely(v.ctx, v.Env, payments...)
	return func(v *visit, about subject) (opened, error) { return v.assignmentWith(known, about) }, err
}

func openAssignment(v *visit, about subject) (opened, error) { return v.assignmentWith(nil, about) }

func (v *visit) assignmentWith(known map[billing.PaymentID][]matching.Candidate, about subject) (opened, error) {
	p, o, err := v.aboutPayment(about)
	if _, isKnown := known[p.ID]; err == nil && !isKnown {
		known, err = matching.ReadLikely(v.ctx, v.Env, p)
	}
	likely := newField(offerField, "likely", v.say("Likely contracts"))
	for _, c := range known[p.ID] {
		likely.Options = append(likely.Options, option{string(c.Contract), string(c.Contract) + " " + c.Name, v.retell(strings.Join(c.Signs, "; "))})
	}
	typed := v.contractField(v.say("Its number.")).needed()
	o.fields = nil
	if len(likely.Options) > 0 {
		o.fields, typed = []field{likely}, newField(textField, "contract", v.say("Or another contract")).hint(v.say("A number typed here is taken in place of the choice above."))
	}
	accounts := optionsOf(v, billing.EnergyAccount, billing.GeneralAccount, billing.AdvanceAccount)
	o.fields = append(o.fields, typed, v.reasonField(), v.rememberField(),
		choice("account", v.say("What it pays"), orElse(v.say("By the bank account that it reached"), accounts...)...).rare(),
		newField(textField, "invoice", v.say("The invoice that it pays first")).hint("2025-000015").rare(),
		newField(textField, "second", v.say("A second contract, to split it")).rare(),
		newField(numberField, "second_amount", v.say("The second contract's part, UAH")).rare(),
	)
	return o, err
}

func (v *visit) rememberField() field {
	return newField(tickField, "remember", v.say("Remember this payer for the contract")).hint(v.say("For a branch or a treasury that pays under its own code."))
}

func assign(in *input) (answer, error) {
	a := matching.Assignment{Payment: parsed[billing.PaymentID](in, "payment", in.about["payment"]), Account: billing.Account(in.text("account")), Reason: in.reason()}
	a.Remember = in.text("remember") != ""
	first := cmp.Or(in.contract(), billing.ContractID(in.text("likely")))
	if first == "" {
		in.fault("contract", "name the contract")
	}
	a.Shares = []matching.Share{{Contract: first}}
	second := matching.Share{Contract: billing.ContractID(in.text("second")), Amount: in.sum("second_amount")}
	if second.Contract != "" || !second.Amount.IsZero() {
		a.Shares = append(a.Shares, second)
	}
	if in.text("invoice") != "" {
		a.Aims = []matching.Aim{{Aim: billing.Aim{Ref: in.text("invoice")}}}
	}
	return in.place(a)
}

func setAside(in *input) (answer, error) {
	return in.place(matching.Assignment{Payment: parsed[billing.PaymentID](in, "payment", in.about["payment"]), Reason: in.reason()})
}

func (in *input) place(a matching.Assignment) (answer, error) {
	if err := in.err(); err != nil {
		return answer{}, err
	}
	p, err := matching.Assign(in.ctx, in.Env, a)
	if err != nil {
		return answer{}, err
	}
	spendings, err := receivables.ReadSpendings(in.ctx, in.Env, p)
	done := in.done(in.paymentTitle(p) + " → " + in.placementOf(p))
	if paid := spendings[p.ID].Paid; len(paid) > 0 {
		done.Sections = append(done.Sections, section{Title: in.say("What it has paid"), Table: tableOf(paid, in.describeCover)})
	}
	return done, err
}

func dismissRow(in *input) (answer, error) {
	id := parsed[billing.LeftOutID](in, "row", in.about["row"])
	return in.done(in.say("That row is no longer listed.")), cmp.Or(in.err(), matching.DismissLeftOut(in.ctx, in.Env, id, in.reason()))
}
