package documents

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/remote/vchasno"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// Act is the acceptance act of a settled month, as it stands today.
type Act struct {
	Number   billing.Number     `json:"number"`
	Contract billing.ContractID `json:"contract"`
	Month    billing.Month      `json:"month"`
	Dated    billing.Date       `json:"act_date"`
	billing.ActEvent
	Vchasno string `json:"vchasno,omitempty"` // where it stands there, in words
}

// Acts lists the acts of the chosen documents that stand.
func Acts(ctx context.Context, env *work.Env, selection Selection) ([]Act, error) {
	var acts []Act
	err := EachDocuments(ctx, env, selection, func(docs []billing.Document) error {
		some, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Act, error) { return ActsOf(env, tx, docs) })
		acts = append(acts, some...)
		return err
	})
	return acts, err
}

// UnansweredActs returns a page of the last settled month's acts that nobody has signed or disputed.
func UnansweredActs(ctx context.Context, env *work.Env, page paging.Page) (acts []Act, hasNext bool, err error) {
	err = env.Store.Read(ctx, func(tx *sql.Tx) error {
		month, monthErr := tx.LastSettledMonth()
		numbers, err := tx.UnansweredActs(month, page)
		if numbers, hasNext = paging.Trim(page, numbers); len(numbers) == 0 {
			return cmp.Or(monthErr, err)
		}
		docs, docsErr := tx.Documents(sql.DocumentFilter{Numbers: numbers})
		acts, err = ActsOf(env, tx, docs)
		return cmp.Or(docsErr, err)
	})
	return acts, hasNext, err
}

// ActsOf returns the acts of those of a batch of documents that have one.
func ActsOf(env *work.Env, tx *sql.Tx, docs []billing.Document) (acts []Act, err error) {
	numbers := lists.Distinct(docs, func(d billing.Document) billing.Number { return d.Number })
	events, eventsErr := tx.ActEvents(numbers)
	uploads, uploadsErr := tx.EDocuments(numbers)
	there := map[billing.Number]string{}
	for _, file := range uploads {
		if file.Part == string(papers.Act) && file.RemoteID != "" {
			there[file.Number] = vchasno.Status(file.Status).String()
		}
	}
	for _, doc := range docs {
		if doc.HasAct() {
			acts = append(acts, Act{
				Number: doc.Number, Contract: doc.Contract, Month: doc.Month, Dated: env.Settings.Documents.ActDating.Of(doc.Summary),
				ActEvent: doc.ActOn(env.Today(), events[doc.Number], env.Settings.Calendar), Vchasno: there[doc.Number],
			})
		}
	}
	return acts, cmp.Or(eventsErr, uploadsErr)
}

// RecordAct records that an act was sent on paper, signed or disputed. A zero date is today.
func RecordAct(ctx context.Context, env *work.Env, number billing.Number, event billing.ActEvent) (billing.ActEvent, error) {
	if event.State == billing.ActDisputed {
		if err := work.NeedReason(event.Reason); err != nil {
			return event, err
		}
	}
	event.Date = cmp.Or(event.Date, env.Today())
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.ActEvent, error) {
		doc, err := work.FindDocument(tx, number)
		switch {
		case err != nil:
			return event, err
		case !doc.HasAct():
			return event, work.WrongCallf("%s has no act that stands; only final invoices, purchases and their corrections have one", number)
		case event.Date < doc.Issued || event.Date > env.Today():
			return event, work.WrongCallf("the date must be from %s, when the act was issued, to today", doc.Issued)
		}
		if err := tx.AddActEvent(number, event); err != nil {
			return event, err
		}
		if receipt, counts := doc.ReceivedOn(event.Date, env.Settings.Calendar); counts && event.State == billing.ActSent { // its invoice goes with it
			if err := tx.KeepFirstReceipt(receipt, doc.Issued); err != nil {
				return event, err
			}
		}
		return event, env.Audit(tx, message.New("act %s", event.State), doc.Contract, message.New("%s on %s", number, event.Date), event.Reason)
	})
}
