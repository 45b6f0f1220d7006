package desk

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

func documentForms() map[formName]form {
	return map[formName]form{
		"act": {title: "Record the act", open: openAct, do: recordAct},
		"received": {
			title: "Record its receipt", help: "An email records this by itself. Use it for paper, or to correct the day.", do: recordReceipt,
			open: aboutDocument(func(v *visit) []field { return []field{v.dayField(v.say("Received on"))} }),
		},
		"cancel": {
			title: "Cancel the document", open: openCancel, do: cancel,
			help: "For a document that was issued in error. Correct its inputs first: the next scheduled run issues another. If it has gone out, the consumer is told the reason.",
		},
		"send": {title: "Send it as it is", help: "The consumer gets the figures that it was issued with. Settling then offers any correction.", open: openSend, do: sendOutdated},
		"extra": {
			title: "Invoice an extra volume", help: "The invoice prints the reason, and the month's final invoice deducts it.", open: aboutContract(extraFields),
			try: func(in *input) (answer, error) { return in.orderExtra(closing.TryExtra) },
			do:  func(in *input) (answer, error) { return in.orderExtra(closing.InvoiceExtra) },
		},
	}
}

func (v *visit) findDocument(number string) (billing.Document, error) {
	parsed, err := readID[billing.Number](number)
	if err != nil {
		return billing.Document{}, err
	}
	return documents.ReadDocument(v.ctx, v.Env, parsed)
}

func (v *visit) documentTitle(doc billing.Summary) string {
	return v.say("%s %s for %s", term(v.wording, doc.Kind), doc.Number.String(), v.month(doc.Month))
}

func (v *visit) documentLines(doc billing.Document) []string {
	return []string{v.documentTitle(doc.Summary), v.say("Contract %s, %s", string(doc.Contract), doc.Consumer.Name)}
}

func aboutDocument(fields func(*visit) []field) opener {
	return func(v *visit, about subject) (opened, error) {
		doc, err := v.findDocument(about["number"])
		if err != nil {
			return opened{}, err
		}
		return opened{lines: v.documentLines(doc), fields: fields(v)}, nil
	}
}

func (v *visit) issued(doc billing.Summary) answer {
	return answer{Sections: []section{{Table: tableOf([]billing.Summary{doc}, v.describeDocument)}}}
}

func openAct(v *visit, about subject) (opened, error) {
	doc, err := v.findDocument(about["number"])
	if err != nil {
		return opened{}, err
	}
	events, err := documents.ActEvents(v.ctx, v.Env, doc.Number)
	return opened{lines: v.documentLines(doc), restsOn: work.Digest(events), fields: []field{
		choice("state", v.say("What happened"), optionsOf(v, billing.ActSigned, billing.ActDisputed, billing.ActSent)...).needed(),
		v.dayField(v.say("Date")).hint(v.say("For an act sent on paper, the day of its receipt.")),
		newField(textField, "reason", v.say("The consumer's reason")).hint(v.say("A dispute needs one.")),
	}}, err
}

func recordAct(in *input) (answer, error) {
	number, event := in.number(), billing.ActEvent{State: billing.ActState(in.text("state")), Date: in.day("date"), Reason: in.reason()}
	if err := in.err(); err != nil {
		return answer{}, err
	}
	event, err := documents.RecordAct(in.ctx, in.Env, number, event)
	return in.done(in.say("Act %s: %s, %s.", number.String(), in.say(string(event.State)), in.date(event.Date))), err
}

func recordReceipt(in *input) (answer, error) {
	number, day := in.number(), in.day("date")
	if err := in.err(); err != nil {
		return answer{}, err
	}
	receipt, err := receivables.RecordReceipt(in.ctx, in.Env, number, day)
	return in.done(in.say("It is now due on %s.", in.date(receipt.Due))), err
}

func extraFields(v *visit) []field {
	month := v.plannedMonthField().with(v.Env.Today().Month().String())
	return []field{
		month, v.energyField(), v.reasonField(),
		newField(numberField, "price", v.say("Price, UAH/MWh without VAT")).hint(v.say("Leave it empty for the offer's planned price.")).rare(),
		newField(dateField, "due", v.say("Due date")).rare(), v.confirmField(),
	}
}

func (in *input) orderExtra(invoice func(context.Context, *work.Env, closing.Ordering) (billing.Summary, error)) (answer, error) {
	ordering := closing.Ordering{
		Order:    billing.Order{Volume: parsed[billing.Energy](in, "kwh", in.plainFigure("kwh")), Due: in.day("due"), Reason: in.reason()},
		Contract: in.contract(), Month: in.askedMonth(), Confirmed: in.isTicked("confirm"),
	}
	if in.text("price") != "" {
		ordering.Price = new(parsed[billing.Price](in, "price", in.plainFigure("price")))
	}
	if err := in.err(); err != nil {
		return answer{}, err
	}
	doc, err := invoice(in.ctx, in.Env, ordering)
	return in.issued(doc), err
}
