package desk

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
)

func openCancel(v *visit, about subject) (opened, error) {
	doc, err := v.findDocument(about["number"])
	if err != nil {
		return opened{}, err
	}
	resting, err := issuing.ReadRestingOn(v.ctx, v.Env, doc.Summary)
	o := opened{lines: append(v.documentLines(doc), v.retellAll(resting)...), fields: justReason(v), restsOn: work.Digest(resting)}
	if issuing.MayGoUnreplaced(doc.Summary) && !doc.Extra() {
		forGood := newField(tickField, "for-good", v.say("Issue no other in its place"))
		if doc.Kind == billing.Sanctions {
			forGood = forGood.hint(v.say("Its sanctions are then waived."))
		}
		o.fields = append(o.fields, forGood)
	}
	return o, err
}

func cancel(in *input) (answer, error) {
	withdraw := issuing.Cancel
	if in.isTicked("for-good") {
		withdraw = issuing.CancelForGood
	}
	doc, err := withdraw(in.ctx, in.Env, in.number(), work.Dating{}, in.reason())
	if err != nil {
		return answer{}, err
	}
	line := in.say("%s is cancelled, and its %s UAH are off the ledger.", doc.Number.String(), in.money(doc.Charge))
	if doc.Extra() || in.isTicked("for-good") {
		return in.done(line), nil
	}
	return in.done(line, in.actionAs(in.say("Issue another now"), formName(issuing.JobFor(doc)), subject{"contract": string(doc.Contract), "month": doc.Month.String()})), nil
}

func openSend(v *visit, about subject) (opened, error) {
	waiting, err := delivery.ReadOutdated(v.ctx, v.Env, about["number"])
	if err == nil && len(waiting) == 0 {
		err = work.WrongCallf("that is no longer held")
	}
	o := opened{fields: justReason(v), restsOn: work.Digest(waiting)}
	for _, doc := range firstOf(waiting) {
		o.lines = append(o.lines, v.retell(doc.String()))
	}
	o.lines = append(o.lines, v.leftOut(len(waiting))...)
	return o, err
}

func sendOutdated(in *input) (answer, error) {
	passed, err := delivery.SendOutdated(in.ctx, in.Env, in.number(), in.reason())
	return in.done(in.say("Documents that go out within minutes: %s.", count(len(passed)))), err
}

func (v *visit) outdatedTasks(waiting []delivery.Outdated) taskList {
	list := listOf("outdated", v.say("Documents that wait: send or cancel"), waiting, func(o delivery.Outdated) (task, error) {
		about := subject{"number": o.Number.String()}
		t := task{Title: link{Text: v.documentTitle(o.Summary), Href: documentAddress(about["number"])}, Text: v.retell(o.String())}
		return v.withForms(t, about, "cancel", "send")
	})
	if len(waiting) > 1 {
		list.actions = []link{v.actionAs(v.say("Send all as they are"), "send", nil)}
	}
	return list
}
