package invoices

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
)

func openCancel(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	doc, err := find(v, about["number"])
	if err != nil {
		return ui.Opened{}, err
	}
	resting, err := issuing.ReadRestingOn(v.Ctx, v.Env, doc.Summary)
	o := ui.Opened{Lines: append(documentLines(v, doc), v.TellAll(resting)...), RestsOn: work.Digest(resting)}
	if isAskedFor(doc.Summary) {
		o.Lines = append(o.Lines, v.Say("A person asked for this one, so no run issues it again."))
	}
	o.Fields = v.PrintedReason(v.Say("The consumer reads it, in the letter about the cancellation."))
	if issuing.MayGoUnreplaced(doc.Summary) && !doc.Extra() {
		forGood := ui.TickField("for-good", v.Say("Issue no other in its place"))
		if doc.Kind == billing.Sanctions {
			forGood = forGood.WithHint(v.Say("Its sanctions are then waived."))
		}
		o.Fields = append(o.Fields, forGood)
	}
	return o, err
}

func isAskedFor(doc billing.Summary) bool {
	return doc.Extra() || doc.Expected || doc.Kind == billing.Service
}

func cancel(in *ui.Input) (ui.Answer, error) {
	withdraw := issuing.Cancel
	if in.IsTicked("for-good") {
		withdraw = issuing.CancelForGood
	}
	doc, err := withdraw(in.Ctx, in.Env, in.Number(), work.Dating{}, in.Reason())
	if err != nil {
		return ui.Answer{}, err
	}
	line := in.Say("%s is cancelled, and its %s UAH are off the ledger.", doc.Number.String(), in.Money(doc.Charge))
	if isAskedFor(doc) || in.IsTicked("for-good") {
		return in.Done(line), nil
	}
	return in.Done(line, in.ActionAs(in.Say("Issue another now"), ui.FormName(issuing.JobFor(doc)), ui.Subject{"contract": string(doc.Contract), "month": doc.Month.String()})), nil
}

func openSend(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	waiting, err := delivery.ReadOutdated(v.Ctx, v.Env, about["number"])
	if err == nil && len(waiting) == 0 {
		err = work.WrongCallf("that is no longer held")
	}
	o := ui.Opened{Fields: ui.JustReason(v), RestsOn: work.Digest(waiting)}
	for _, doc := range ui.FirstOf(waiting) {
		o.Lines = append(o.Lines, v.Tell(doc.Message()))
	}
	o.Lines = append(o.Lines, v.LeftOut(len(waiting))...)
	return o, err
}

func sendOutdated(in *ui.Input) (ui.Answer, error) {
	passed, err := delivery.SendOutdated(in.Ctx, in.Env, in.Number(), in.Reason())
	return in.Done(in.Say("Documents that go out within minutes: %s.", ui.Count(len(passed)))), err
}
