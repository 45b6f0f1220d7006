package receivables

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// RestingOnPayments says what rests on some placed payments, and what would become of it without them.
func RestingOnPayments(env *work.Env, tx *sql.Tx, payments []billing.Payment) (lines []message.Text, err error) {
	reached := map[billing.ContractID][]billing.Payment{}
	var ids []billing.ContractID
	for _, p := range payments {
		for _, id := range lists.Distinct(p.Allocations, func(a billing.Allocation) billing.ContractID { return a.Contract }) {
			if reached[id] = append(reached[id], p); len(reached[id]) == 1 {
				ids = append(ids, id)
			}
		}
	}
	if len(ids) == 0 {
		return nil, nil
	}
	closings, err := tx.BookClosings()
	for batch := range slices.Chunk(ids, work.BatchSize) {
		positions, positionsErr := Load(env, tx, batch, env.Today(), Cleared)
		taxed, taxedErr := tx.TaxDocuments(sql.TaxFilter{Contracts: batch})
		if err := cmp.Or(positionsErr, taxedErr); err != nil {
			return nil, err
		}
		taxedOf := lists.GroupBy(taxed, func(d vat.Document) billing.ContractID { return d.Contract })
		for _, id := range batch {
			lines = append(lines, positions[id].restingOn(reached[id], taxedOf[id])...)
		}
	}
	for _, p := range payments {
		if _, closed := closings.Covering(p.Date); closed && len(p.Allocations) > 0 {
			lines = append(lines, message.New("%s is in the closed books of %s; they stay as they are, and the first open month shows the change", p.ID, p.Date.Month()))
		}
	}
	return lines, err
}

func (p Position) restingOn(payments []billing.Payment, taxed []vat.Document) (lines []message.Text) {
	paid := p.Covers().Paid
	for _, payment := range payments {
		for _, cover := range paid[payment.ID.String()] {
			if billing.EntryKind(cover.Kind).PaysOut() {
				lines = append(lines, message.New("%s UAH of %s left contract %s by %s of %s; without the payment the consumer owes them back", cover.Amount, payment.ID, p.Contract.ID, cover.Ref, cover.Date))
			} else {
				lines = append(lines, message.New("%s has paid %s UAH of %s; without it that is unpaid from its due date, and may bear sanctions", payment.ID, cover.Amount, cover.Ref))
			}
		}
		for _, doc := range taxed {
			if doc.Exported != 0 && !doc.IsCorrection() && doc.Source.Ref == payment.ID.String() {
				lines = append(lines, message.New("tax invoice %d is exported for %s; without the payment it gets a correction", doc.Number, payment.ID))
			}
		}
	}
	return lines
}
