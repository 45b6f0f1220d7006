package desk

import (
	"cmp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

func fieldOf(item billing.Item) string { return "part-" + item.Ref }

func openAiming(v *visit, about subject) (opened, error) {
	p, o, err := v.aboutPayment(about)
	if err != nil {
		return o, err
	}
	all, err := receivables.Aimables(v.ctx, v.Env, p)
	o.fields = nil
	for _, a := range all {
		for _, item := range a.Items {
			label := v.say("Contract %s, %s: %s UAH, due %s", string(a.Contract), cmp.Or(item.Number(), item.Ref), v.money(a.Items.Named(item.Ref).Sum()), v.date(item.Deadline))
			if !hasField(o.fields, fieldOf(item)) {
				o.fields = append(o.fields, newField(numberField, fieldOf(item), label))
			}
		}
	}
	o.fields = append(o.fields,
		newField(textField, "more", v.say("Debts of other contracts")).hint(v.say("Each as contract = invoice = sum, with semicolons between them: 105 = 2026-000031 = 500")),
		newField(textField, "rest", v.say("The contract that gets the rest")).hint(v.say("It is needed only where the sums are less than the payment.")),
		v.reasonField(), v.rememberField())
	return o, err
}

func aim(in *input) (answer, error) {
	p, _, err := in.aboutPayment(in.about)
	if err != nil {
		return answer{}, err
	}
	all, err := receivables.Aimables(in.ctx, in.Env, p)
	if err != nil {
		return answer{}, err
	}
	a := matching.Assignment{Payment: p.ID, Reason: in.reason(), Remember: in.text("remember") != "", Aims: in.typedAims()}
	for _, one := range all {
		for _, item := range one.Items {
			next := matching.Aim{Contract: one.Contract, Aim: billing.Aim{Ref: item.Ref, Amount: in.sum(fieldOf(item))}}
			if !next.Amount.IsZero() && !slices.ContainsFunc(a.Aims, func(other matching.Aim) bool { return other.Ref == item.Ref }) {
				a.Aims = append(a.Aims, next)
			}
		}
	}
	a.Shares, err = sharesOf(p, a.Aims, billing.ContractID(in.text("rest")))
	if err := cmp.Or(in.err(), err); err != nil {
		return answer{}, err
	}
	return in.place(a)
}

func (in *input) typedAims() (aims []matching.Aim) {
	for text := range strings.FieldsFuncSeq(in.text("more"), func(r rune) bool { return r == ';' }) {
		parts := strings.Split(text, "=")
		if len(parts) != 3 {
			in.fault("more", "write each as contract = invoice = sum")
			continue
		}
		sum := parsed[billing.Money](in, "more", strings.ReplaceAll(strings.Join(strings.Fields(parts[2]), ""), ",", "."))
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
