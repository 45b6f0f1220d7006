package desk

import (
	"cmp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

const instalmentFields = 6

func agreementForms() map[formName]form {
	return map[formName]form{
		"agreement": {
			title: "Defer debts", help: "Reminders and sanctions follow the agreement from its day. What had accrued before stays owed.", open: openAgreement, do: agree,
		},
		"cancel-agreement": {
			title: "Cancel the agreement", help: "Its debts get their earlier due dates back, and sanctions count from those.", open: openAgreementCancelling,
			do: func(in *input) (answer, error) {
				id := parsed[billing.AgreementID](in, "agreement", in.about["agreement"])
				return in.done(in.say("%s is cancelled", id.String())), cmp.Or(in.err(), receivables.CancelAgreement(in.ctx, in.Env, id, in.reason()))
			},
		},
	}
}

func openAgreementCancelling(v *visit, about subject) (opened, error) {
	id, err := readID[billing.AgreementID](about["agreement"])
	if err != nil {
		return opened{}, err
	}
	a, err := receivables.ReadAgreement(v.ctx, v.Env, id)
	if err != nil {
		return opened{}, err
	}
	c, err := v.findContract(ofContract(a.Contract))
	title := v.say("Agreement %s of %s: %s", a.ID.String(), v.date(a.Date), v.scheduleOf(a))
	return opened{lines: []string{v.nameOf(c), title, a.Reason}, fields: justReason(v)}, err
}

func (v *visit) scheduleOf(a billing.Agreement) string {
	var parts []string
	for _, instalment := range a.Schedule {
		part := v.say("%s UAH by %s", v.money(instalment.Amount), v.date(instalment.Due))
		if instalment.Amount.IsZero() {
			part = v.say("all of it by %s", v.date(instalment.Due))
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}

func openAgreement(v *visit, about subject) (opened, error) {
	p, err := receivables.ReadPosition(v.ctx, v.Env, billing.ContractID(about["contract"]))
	o := opened{lines: []string{v.nameOf(p.Contract)}}
	items := p.Items().Demanded()
	for _, item := range items {
		label := v.say("%s: %s UAH, due %s", item.Ref, v.money(items.Named(item.Ref).Sum()), v.date(item.Deadline))
		if f := newField(tickField, "debt-"+item.Ref, label); !hasField(o.fields, f.Name) {
			o.fields = append(o.fields, f)
		}
	}
	o.restsOn = work.Digest(p.Ledger.Open())
	o.fields = append(o.fields,
		newField(dateField, "due", v.say("New due date")).hint(v.say("With instalments, it is that of the rest, if they leave any.")), v.dayField(v.say("Agreed on")), v.reasonField())
	for n := 1; n <= instalmentFields; n++ {
		o.fields = append(o.fields,
			newField(dateField, "due"+count(n), v.say("Instalment %s is due on", count(n))).rare(), newField(numberField, "sum"+count(n), v.say("Instalment %s, UAH", count(n))).rare())
	}
	return o, err
}

func agree(in *input) (answer, error) {
	p, err := receivables.ReadPosition(in.ctx, in.Env, in.contract())
	agreement := billing.Agreement{Contract: in.contract(), Date: in.day("date"), Reason: in.reason()}
	for _, debt := range p.Items() {
		if in.isTicked("debt-"+debt.Ref) && !slices.Contains(agreement.Debts, debt.Ref) {
			agreement.Debts = append(agreement.Debts, debt.Ref)
		}
	}
	for n := 1; n <= instalmentFields; n++ {
		instalment := billing.Instalment{Due: in.day("due" + count(n)), Amount: in.sum("sum" + count(n))}
		if (instalment.Due == 0) != instalment.Amount.IsZero() {
			in.fault("sum"+count(n), "give both a date and a sum")
		} else if instalment.Due != 0 {
			agreement.Schedule = append(agreement.Schedule, instalment)
		}
	}
	if due := in.day("due"); due != 0 {
		agreement.Schedule = append(agreement.Schedule, billing.Instalment{Due: due})
	}
	if err := cmp.Or(err, in.err()); err != nil {
		return answer{}, err
	}
	agreed, err := receivables.Agree(in.ctx, in.Env, agreement)
	line := in.say("Agreement %s is recorded. Sanctions of %s UAH that had accrued stay owed.", agreed.ID.String(), in.money(agreed.Accrued))
	return in.done(line, in.contractLink(agreed.Contract)), err
}
