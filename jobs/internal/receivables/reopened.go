package receivables

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// DeferReopened follows the issue of replacements, or the cancellation of a credit. What that has made unpaid again gets a new date.
func DeferReopened(r *work.Run, tx *sql.Tx, docs []billing.Summary) error {
	contracts, err := tx.Contracts(lists.Distinct(docs, contractOf)...)
	if err != nil {
		return err
	}
	histories, err := Histories(tx, contracts, Resuming{})
	if err != nil {
		return err
	}
	byContract := lists.GroupBy(docs, contractOf)
	for _, h := range histories {
		if err := deferReopened(r, tx, h.Movements, byContract[h.Contract]); err != nil {
			return err
		}
	}
	return nil
}

func deferReopened(r *work.Run, tx *sql.Tx, movements []billing.Movement, docs []billing.Summary) error {
	// Of a month's documents that come together the first asks, since a purchase act or a later instalment would be a strange place for it.
	docs = slices.CompactFunc(docs, func(a, b billing.Summary) bool {
		return a.Month == b.Month && a.Movement(billing.Accrued{}).Account == b.Movement(billing.Accrued{}).Account
	})
	for _, doc := range docs {
		event := billing.Reopening{By: doc, Day: r.Day, Due: r.Settings.Calendar.AddWorkingDays(r.Day, r.Settings.Sanctions.DueWorkingDays)}
		if doc.Cancelled == 0 && doc.Side() != billing.PurchaseSide && doc.Due > r.Day {
			event.Due = doc.Due
		}
		made, withdrawn := event.Agreements(movements)
		for _, a := range withdrawn {
			if err := tx.CancelAgreement(a, r.Day); err != nil {
				return err
			}
			movements[slices.IndexFunc(movements, func(m billing.Movement) bool { return m.Ref == a.ID.String() })].Voided = r.Day
		}
		for _, a := range made {
			var err error
			if a.ID, err = tx.AddAgreement(a); err != nil {
				return err
			}
			movements = append(movements, a.Movement())
		}
	}
	return nil
}
