package invoices

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

func documentForms() ui.Forms {
	return ui.Forms{
		ui.ActForm: {Title: "Record the act", Open: openAct, Do: recordAct},
		ui.ReceivedForm: {
			Title: "Record its receipt", Help: "An email records this by itself. Use it for paper, or to correct the day.", Do: recordReceipt,
			Open: aboutDocument(func(v *ui.Visit) []ui.Field { return []ui.Field{v.DayField(v.Say("Received on"))} }),
		},
		ui.CancelForm: {
			Title: "Cancel the document", Open: openCancel, Do: cancel,
			Help: "For a document that was issued in error. Correct its inputs first: the next scheduled run issues another.",
		},
		ui.SendForm: {Title: "Send it as it is", Help: "The consumer gets the figures that it was issued with. Settling then offers any correction.", Open: openSend, Do: sendOutdated},
	}
}

func documentLines(v *ui.Visit, doc billing.Document) []string {
	return []string{Title(v, doc.Summary), v.Say("Contract %s, %s", string(doc.Contract), doc.Consumer.Name)}
}

func aboutDocument(fields func(*ui.Visit) []ui.Field) ui.Opener {
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
		doc, err := find(v, about["number"])
		if err != nil {
			return ui.Opened{}, err
		}
		return ui.Opened{Lines: documentLines(v, doc), Fields: fields(v)}, nil
	}
}

func openAct(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	doc, err := find(v, about["number"])
	if err != nil {
		return ui.Opened{}, err
	}
	events, err := documents.ActEvents(v.Ctx, v.Env, doc.Number)
	return ui.Opened{Lines: documentLines(v, doc), RestsOn: work.Digest(events), Fields: []ui.Field{
		ui.ChoiceField("state", v.Say("What happened"), ui.OptionsOf(v, billing.ActSigned, billing.ActDisputed, billing.ActSent)...).Needed(),
		v.DayField(v.Say("Date")).WithHint(v.Say("For an act sent on paper, the day of its receipt.")),
		ui.TextField("reason", v.Say("The consumer's reason")).WithHint(v.Say("A dispute needs one.")),
	}}, err
}

func recordAct(in *ui.Input) (ui.Answer, error) {
	number, event := in.Number(), billing.ActEvent{State: billing.ActState(in.Text("state")), Date: in.Day("date"), Reason: in.Reason()}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	event, err := documents.RecordAct(in.Ctx, in.Env, number, event)
	return in.Done(in.Say("Act %s: %s, %s.", number.String(), in.Say(string(event.State)), in.Date(event.Date))), err
}

func recordReceipt(in *ui.Input) (ui.Answer, error) {
	number, day := in.Number(), in.Day("date")
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	receipt, err := receivables.RecordReceipt(in.Ctx, in.Env, number, day)
	return in.Done(in.Say("It is now due on %s.", in.Date(receipt.Due))), err
}
