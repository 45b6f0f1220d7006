package intake

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/openings"
	"rakhunok/fetch/payments"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/sql"
)

func importPayments(ctx context.Context, imp *importer) error {
	if err := imp.env.Settings.Complete(); err != nil { // payments are sorted by the supplier's accounts
		return err
	}
	supplier := imp.env.Settings.Supplier
	statement, err := payments.Read(imp.file, payments.Options{
		EnergyAccount: supplier.EnergyAccount.IBAN, GeneralAccount: supplier.GeneralAccount.IBAN, SupplierCode: supplier.Code, Today: imp.env.Today(),
	})
	if err != nil {
		return err
	}
	imp.result.LeftOut = statement.LeftOut
	slices.SortStableFunc(statement.Payments, func(a, b billing.Payment) int { return cmp.Compare(a.Date, b.Date) })
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		var part journal.Part
		if err := imp.addPayments(tx, statement.Payments, &part); err != nil {
			return sql.Saved{}, err
		}
		err := imp.addLeftOut(tx, statement.LeftOut, &part)
		imp.record.add(part)
		return sql.Saved{New: len(part.Payments), Same: len(statement.Payments) - len(part.Payments)}, err
	})
}

// addPayments stores and places those of a statement's rows, given by date, that are new.
func (imp *importer) addPayments(tx *sql.Tx, rows []billing.Payment, part *journal.Part) error {
	if len(rows) == 0 {
		return nil
	}
	stored, err := tx.PaymentsLike(rows)
	if err != nil {
		return err
	}
	fresh, known := billing.NewAndKnownPayments(rows, stored)
	part.KnownPayments = known
	if err := imp.addTimes(tx, rows, stored, known); err != nil || len(fresh) == 0 {
		return err
	}
	err = matching.Match(imp.env, tx, fresh, func(i int, placement billing.Placement) error {
		fresh[i].Placement = placement
		return nil
	})
	if err != nil {
		return err
	}
	if err := tx.AddPayments(fresh, stored); err != nil {
		return err
	}
	for _, p := range fresh {
		part.Payments, imp.result.Amount = append(part.Payments, p.ID), imp.result.Amount.Add(p.Amount)
	}
	moves, err := matching.RematchWeighed(imp.env, tx, fresh[0].Date+1)
	if err != nil {
		return err
	}
	imp.replacedPlaces(slices.DeleteFunc(moves, func(m matching.Move) bool { return m.Payment.ID >= fresh[0].ID }))
	waiting, err := tx.Payments(sql.PaymentFilter{After: fresh[0].ID - 1, States: []billing.PaymentState{billing.Waiting}})
	for _, p := range waiting {
		imp.file.Warnf("%s of %s UAH on %s waits: %s; see `rakhunok payments --waiting`", p.ID, p.Amount, p.Date, p.Reason())
	}
	return err
}

// addTimes gives known payments the times that their first statement lacked.
func (imp *importer) addTimes(tx *sql.Tx, rows, stored []billing.Payment, known []billing.PaymentID) error {
	timed := lists.GroupBy(slices.DeleteFunc(slices.Clone(rows), func(p billing.Payment) bool { return p.Time == 0 }), billing.Payment.Content)
	if len(timed) == 0 {
		return nil
	}
	isKnown := lists.GroupBy(known, func(id billing.PaymentID) billing.PaymentID { return id })
	for _, p := range stored {
		content := p.Content()
		if len(timed[content]) == 0 || isKnown[p.ID] == nil {
			continue
		}
		row := timed[content][0]
		timed[content] = timed[content][1:]
		if p.Time != 0 {
			continue
		}
		p.Time = row.Time
		imp.replaced(message.New("%s of %s had no time, and came at %s", p.ID, p.Date, p.Time))
		if err := tx.SetTime(p); err != nil {
			return err
		}
	}
	return nil
}

func (imp *importer) addLeftOut(tx *sql.Tx, rows []billing.LeftOutRow, part *journal.Part) (err error) {
	if len(rows) == 0 {
		return nil
	}
	if part.LeftOut, part.KnownLeftOut, err = tx.AddLeftOut(rows); err != nil {
		return err
	}
	refunds, err := matching.PossibleRefunds(tx)
	for _, refund := range refunds {
		if slices.ContainsFunc(rows, func(row billing.LeftOutRow) bool { return row.Date == refund.Date && row.Party == refund.Party }) {
			imp.file.Warnf("%s; see `rakhunok status`", refund)
		}
	}
	return err
}

func importOpenings(ctx context.Context, imp *importer) error {
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		index, err := contractIndex(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		rows, err := openings.ReadRows(imp.file, index, imp.env.Today())
		if err != nil {
			return sql.Saved{}, err
		}
		stored, err := tx.Entries(sql.EntryFilter{})
		if err != nil {
			return sql.Saved{}, err
		}
		revised := revision.Openings(stored, rows)
		imp.replaced(revised.Changes...)
		for _, remark := range revised.Remarks {
			imp.warn(remark)
		}
		moves, err := receivables.AddEntries(imp.env, tx, revised.Entries)
		if err != nil {
			return sql.Saved{}, err
		}
		imp.replacedPlaces(moves)
		older, err := receivables.PaidBeforeOpenings(tx, revised.Entries)
		for _, remark := range older {
			imp.warn(remark)
		}
		part := journal.Part{
			Subjects: lists.Distinct(rows, bookOf), ReplacedOpenings: revised.Replaced,
			Openings: slices.DeleteFunc(revised.Entries, func(e billing.Entry) bool { return e.Kind == billing.Reversal }),
		}
		imp.record.add(part)
		imp.result.Amount = debtOf(part.Openings).Sub(debtOf(part.ReplacedOpenings))
		return sql.Saved{New: revised.New, Changed: revised.Changed, Same: revised.Same}, err
	})
}

// bookOf names the balance that an opening is of.
func bookOf(e billing.Entry) string {
	return fmt.Sprintf("contract %s, %s account", e.Contract, e.Account)
}

func debtOf(openings []billing.Entry) (debt billing.Money) {
	for _, opening := range openings {
		debt = debt.Add(opening.Movements()[0].Amount)
	}
	return debt
}
