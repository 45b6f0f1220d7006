package money

import (
	"cmp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

func fieldOf(item billing.Item) string { return "part-" + item.Ref }

func openAiming(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	p, o, err := aboutPayment(v, about)
	if err != nil {
		return o, err
	}
	all, err := receivables.Aimables(v.Ctx, v.Env, p)
	o.Fields = nil
	for _, a := range all {
		for _, item := range a.Items {
			label := v.Say("Contract %s, %s: %s UAH, due %s", string(a.Contract), cmp.Or(item.Number(), item.Ref), v.Money(a.Items.Named(item.Ref).Sum()), v.Date(item.Deadline))
			if !ui.HasField(o.Fields, fieldOf(item)) {
				o.Fields = append(o.Fields, ui.NumberField(fieldOf(item), label))
			}
		}
	}
	o.Fields = append(o.Fields,
		ui.TextField("more", v.Say("Debts of other contracts")).WithHint(v.Say("Each as contract = invoice = sum, with semicolons between them: 105 = 2026-000031 = 500")),
		ui.TextField("rest", v.Say("The contract that gets the rest")).WithHint(v.Say("It is needed only where the sums are less than the payment.")),
		v.ReasonField(), rememberField(v))
	return o, err
}

func aim(in *ui.Input) (ui.Answer, error) {
	p, _, err := aboutPayment(in.Visit, in.About)
	if err != nil {
		return ui.Answer{}, err
	}
	all, err := receivables.Aimables(in.Ctx, in.Env, p)
	if err != nil {
		return ui.Answer{}, err
	}
	a := matching.Assignment{Payment: p.ID, Reason: in.Reason(), Remember: in.IsTicked("remember"), Aims: typedAims(in)}
	for _, one := range all {
		for _, item := range one.Items {
			next := matching.Aim{Contract: one.Contract, Aim: billing.Aim{Ref: item.Ref, Amount: in.Sum(fieldOf(item))}}
			if !next.Amount.IsZero() && !slices.ContainsFunc(a.Aims, func(other matching.Aim) bool { return other.Ref == item.Ref }) {
				a.Aims = append(a.Aims, next)
			}
		}
	}
	a.Shares, err = sharesOf(p, a.Aims, billing.ContractID(in.Text("rest")))
	if err := cmp.Or(in.Err(), err); err != nil {
		return ui.Answer{}, err
	}
	return place(in, a)
}

func typedAims(in *ui.Input) (aims []matching.Aim) {
	for text := range strings.FieldsFuncSeq(in.Text("more"), func(r rune) bool { return r == ';' }) {
		parts := strings.Split(text, "=")
		if len(parts) != 3 {
			in.Fault("more", message.New("write each as contract = invoice = sum"))
			continue
		}
		sum := ui.Parsed[billing.Money](in, "more", ui.WithPoint(parts[2]))
		aims = append(aims, matching.Aim{Contract: billing.ContractID(strings.TrimSpace(parts[0])), Aim: billing.Aim{Ref: strings.TrimSpace(parts[1]), Amount: sum}})
	}
	return aims
}

// sharesOf adds the aims up by contract. What they leave goes only where the clerk says.
func sharesOf(p billing.Payment, aims []matching.Aim, restTo billing.ContractID) (shares []matching.Share, err error) {
	rest := p.Amount
	add := func(id billing.ContractID, amount billing.Money) {
		i := slices.IndexFunc(shares, func(s matching.Share) bool { return billing.Fold(string(s.Contract)) == billing.Fold(string(id)) })
		if i < 0 {
			i, shares = len(shares), append(shares, matching.Share{Contract: id})
		}
		shares[i].Amount, rest = shares[i].Amount.Add(amount), rest.Sub(amount)
	}
	for _, aim := range aims {
		add(aim.Contract, aim.Amount)
	}
	if rest.Sign() > 0 && restTo != "" {
		add(restTo, rest)
	}
	if !rest.IsZero() {
		return nil, work.WrongCallf("the sums add up to %s UAH, and the payment is %s UAH; correct them, or name the contract that gets the rest", p.Amount.Sub(rest), p.Amount)
	}
	return shares, nil
}
