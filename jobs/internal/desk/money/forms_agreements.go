package money

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

const instalmentFields = 6

func agreementForms() ui.Forms {
	return ui.Forms{
		ui.AgreementForm: {
			Title: "Defer debts", Help: "Reminders and sanctions follow the agreement from its day. What had accrued before stays owed.", Open: openAgreement, Do: agree,
		},
		ui.CancelAgreementForm: {
			Title: "Cancel the agreement", Help: "Its debts get their earlier due dates back, and sanctions count from those.", Open: openAgreementCancelling,
			Do: func(in *ui.Input) (ui.Answer, error) {
				id := ui.Parsed[billing.AgreementID](in, "agreement", in.About["agreement"])
				return in.Done(in.Say("%s is cancelled", id.String())), cmp.Or(in.Err(), receivables.CancelAgreement(in.Ctx, in.Env, id, in.Reason()))
			},
		},
	}
}

func openAgreementCancelling(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	id, err := ui.ReadID[billing.AgreementID](about["agreement"])
	if err != nil {
		return ui.Opened{}, err
	}
	a, err := receivables.ReadAgreement(v.Ctx, v.Env, id)
	if err != nil {
		return ui.Opened{}, err
	}
	c, err := contracts.Find(v, ui.OfContract(a.Contract))
	title := v.Say("Agreement %s of %s: %s", a.ID.String(), v.Date(a.Date), contracts.ScheduleOf(v, a))
	return ui.Opened{Lines: []string{contracts.Title(v, c), title, a.Reason}, Fields: ui.JustReason(v)}, err
}

func openAgreement(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	p, err := receivables.ReadPosition(v.Ctx, v.Env, billing.ContractID(about["contract"]))
	o := ui.Opened{Lines: []string{contracts.Title(v, p.Contract)}}
	items := p.Items().Demanded()
	for _, item := range items {
		label := v.Say("%s: %s UAH, due %s", item.Ref, v.Money(items.Named(item.Ref).Sum()), v.Date(item.Deadline))
		if f := ui.TickField("debt-"+item.Ref, label); !ui.HasField(o.Fields, f.Name) {
			o.Fields = append(o.Fields, f)
		}
	}
	o.RestsOn = work.Digest(p.Ledger.Open())
	o.Fields = append(o.Fields,
		ui.DateField("due", v.Say("New due date")).WithHint(v.Say("With instalments, it is that of the rest, if they leave any.")), v.DayField(v.Say("Agreed on")), v.ReasonField())
	for n := 1; n <= instalmentFields; n++ {
		o.Fields = append(o.Fields,
			ui.DateField("due"+ui.Count(n), v.Say("Instalment %s is due on", ui.Count(n))).Rare(), ui.NumberField("sum"+ui.Count(n), v.Say("Instalment %s, UAH", ui.Count(n))).Rare())
	}
	return o, err
}

func agree(in *ui.Input) (ui.Answer, error) {
	p, err := receivables.ReadPosition(in.Ctx, in.Env, in.Contract())
	agreement := billing.Agreement{Contract: in.Contract(), Date: in.Day("date"), Reason: in.Reason()}
	for _, debt := range p.Items() {
		if in.IsTicked("debt-"+debt.Ref) && !slices.Contains(agreement.Debts, debt.Ref) {
			agreement.Debts = append(agreement.Debts, debt.Ref)
		}
	}
	for n := 1; n <= instalmentFields; n++ {
		instalment := billing.Instalment{Due: in.Day("due" + ui.Count(n)), Amount: in.Sum("sum" + ui.Count(n))}
		if (instalment.Due == 0) != instalment.Amount.IsZero() {
			in.Fault("sum"+ui.Count(n), message.New("give both a date and a sum"))
		} else if instalment.Due != 0 {
			agreement.Schedule = append(agreement.Schedule, instalment)
		}
	}
	if due := in.Day("due"); due != 0 {
		agreement.Schedule = append(agreement.Schedule, billing.Instalment{Due: due})
	}
	if err := cmp.Or(err, in.Err()); err != nil {
		return ui.Answer{}, err
	}
	agreed, err := receivables.Agree(in.Ctx, in.Env, agreement)
	line := in.Say("Agreement %s is recorded. Sanctions of %s UAH that had accrued stay owed.", agreed.ID.String(), in.Money(agreed.Accrued))
	return in.Done(line, in.ContractLink(agreed.Contract)), err
}
