package desk

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

func openCancel(v *visit, about subject) (opened, error) {
	doc, err := v.findDocument(about["number"])
	if err != nil {
		return opened{}, err
	}
	resting, err := read(v, func(tx *sql.Tx) ([]string, error) { return issuing.RestingOn(v.Env, tx, doc.Summary) })
	o := opened{lines: append(v.documentLines(doc), v.retellAll(resting)...), fields: justReason(v), restsOn: digest(resting)}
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

// outdatedOf returns the documents that wait to be sent or cancelled: the one with a number, or for "" all.
func (v *visit) outdatedOf(number string) ([]delivery.Outdated, error) {
	all, err := read(v, func(tx *sql.Tx) ([]delivery.Outdated, error) { return delivery.ListOutdated(tx) })
	return slices.DeleteFunc(all, func(o delivery.Outdated) bool { return number != "" && o.Number.String() != number }), err
}

func openSend(v *visit, about subject) (opened, error) {
	waiting, err := v.outdatedOf(about["number"])
	if err == nil && len(waiting) == 0 {
		err = work.WrongCallf("that is no longer held")
	}
	o := opened{fields: justReason(v), restsOn: digest(waiting)}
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
