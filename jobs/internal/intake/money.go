package intake

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/openings"
	"rakhunok/fetch/payments"
	"rakhunok/internal/revision"
	"rakhunok/jobs/internal/accounts"
	"rakhunok/jobs/internal/matching"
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
		added, err := imp.addPayments(tx, statement.Payments)
		if err != nil {
			return sql.Saved{}, err
		}
		return sql.Saved{New: added, Same: len(statement.Payments) - added}, imp.addLeftOut(tx, statement.LeftOut)
	})
}

// addPayments stores and places those of a statement's rows, given by date, that are new, and counts them.
func (imp *importer) addPayments(tx *sql.Tx, rows []billing.Payment) (int, error) {
	if len(rows) == 0 {
		return 0, nil
	}
	stored, err := tx.PaymentsLike(rows)
	if err != nil {
		return 0, err
	}
	fresh := billing.NewPayments(rows, stored)
	if len(fresh) == 0 {
		return 0, nil
	}
	err = matching.Match(imp.env, tx, fresh, func(i int, placement billing.Placement) error {
		fresh[i].Placement = placement
		return nil
	})
	if err != nil {
		return 0, err
	}
	if err := tx.AddPayments(fresh, stored); err != nil {
		return 0, err
	}
	moves, err := matching.RematchWeighed(imp.env, tx, fresh[0].Date+1)
	if err != nil {
		return 0, err
	}
	imp.replacedPlaces(slices.DeleteFunc(moves, func(m matching.Move) bool { return m.Payment.ID >= fresh[0].ID }))
	waiting, err := tx.Payments(sql.PaymentFilter{After: fresh[0].ID - 1, States: []billing.PaymentState{billing.Waiting}})
	for _, p := range waiting {
		imp.file.Warnf("%s of %s UAH on %s waits: %s; see `rakhunok payments --waiting`", p.ID, p.Amount, p.Date, p.Why)
	}
	return len(fresh), err
}

func (imp *importer) replacedPlaces(moves []matching.Move) {
	for _, m := range moves {
		imp.replaced(m.String())
	}
}

func (imp *importer) addLeftOut(tx *sql.Tx, rows []billing.LeftOutRow) error {
	if len(rows) == 0 {
		return nil
	}
	if err := tx.AddLeftOut(rows); err != nil {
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
		moves, err := accounts.AddEntries(imp.env, tx, revised.Entries)
		imp.replacedPlaces(moves)
		return sql.Saved{New: revised.New, Changed: revised.Changed, Same: revised.Same}, err
	})
}
