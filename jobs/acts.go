package jobs

import (
	"cmp"
	"context"
	"fmt"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Act is the acceptance act of a settled month, as it stands today.
type Act struct {
	Number   billing.Number     `json:"number"`
	Contract billing.ContractID `json:"contract"`
	Month    billing.Month      `json:"month"`
	billing.ActEvent
}

// Acts lists the acts of the chosen documents that stand.
func (s *Service) Acts(ctx context.Context, selection Selection) ([]Act, error) {
	var acts []Act
	err := s.EachDocuments(ctx, selection, func(docs []billing.Document) error {
		events, err := read(ctx, s.store, func(tx *sql.Tx) (map[billing.Number][]billing.ActEvent, error) {
			return tx.ActEvents(distinct(docs, func(d billing.Document) billing.Number { return d.Number }))
		})
		for _, doc := range docs {
			if doc.Settles() {
				acts = append(acts, Act{doc.Number, doc.Contract, doc.Month, doc.ActOn(s.today(), events[doc.Number], s.settings.Calendar)})
			}
		}
		return err
	})
	return acts, err
}

// RecordAct records that an act was sent on paper, signed or disputed. A zero date is today.
func (s *Service) RecordAct(ctx context.Context, number billing.Number, event billing.ActEvent) (billing.ActEvent, error) {
	if event.State == billing.ActDisputed {
		if err := needReason(event.Reason); err != nil {
			return event, err
		}
	}
	event.Date = cmp.Or(event.Date, s.today())
	return write(ctx, s.store, func(tx *sql.Tx) (billing.ActEvent, error) {
		doc, err := findDocument(tx, number)
		switch {
		case err != nil:
			return event, err
		case !doc.Settles():
			return event, wrongCallf("%s has no act that stands; only final invoices and their corrections have one", number)
		case event.Date < doc.Issued || event.Date > s.today():
			return event, wrongCallf("the date must be from %s, when the act was issued, to today", doc.Issued)
		}
		if err := tx.AddActEvent(number, event); err != nil {
			return event, err
		}
		return event, s.audit(tx, "act "+string(event.State), doc.Contract, fmt.Sprintf("%s on %s", number, event.Date), event.Reason)
	})
}
