package delivery

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// comingReceipts returns the receipts that the notices' documents get if their first email goes out now.
func (b letterBasis) comingReceipts(tx *sql.Tx, notices []sql.Notice) (map[billing.Number]billing.Receipt, error) {
	brings := func(n sql.Notice) bool { return n.Kind == billing.DocumentNotice && n.Channel == sql.Email }
	hasBrought := func(n sql.Notice) bool { return brings(n) && (n.State == sql.Sent || len(n.Progress.Done) > 0) }
	var first []billing.Summary
	for _, n := range notices {
		if brings(n) && !slices.ContainsFunc(b.related[n.Ref], hasBrought) {
			first = append(first, b.documents[n.Ref])
		}
	}
	coming := map[billing.Number]billing.Receipt{}
	for some := range slices.Chunk(first, work.BatchSize) {
		docs, docsErr := tx.Documents(sql.DocumentFilter{Numbers: lists.Distinct(some, func(d billing.Summary) billing.Number { return d.Number })})
		stored, storedErr := tx.Receipts(lists.Distinct(some, func(d billing.Summary) billing.ContractID { return d.Contract }))
		if err := cmp.Or(docsErr, storedErr); err != nil {
			return nil, err
		}
		for _, doc := range docs {
			if receipt, starts := doc.SentAt(b.run.At, b.run.Settings.Calendar); starts && stored[doc.Number].Date == 0 {
				coming[doc.Number] = receipt
			}
		}
	}
	return coming, nil
}

// itemsOnceSent returns each contract's items as they will be when this batch has gone out.
func (b letterBasis) itemsOnceSent() map[billing.ContractID]billing.Items {
	dues := map[string]billing.Date{}
	for number, receipt := range b.receipts {
		dues[number.String()] = receipt.Due
	}
	items := make(map[billing.ContractID]billing.Items, len(b.positions))
	for id, p := range b.positions {
		items[id] = p.ItemsOnceDue(dues)
	}
	return items
}
