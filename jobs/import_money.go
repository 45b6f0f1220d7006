package jobs

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/openings"
	"rakhunok/fetch/payments"
	"rakhunok/sql"
)

func (imp *importer) payments(ctx context.Context) error {
	if err := imp.settings.Complete(); err != nil { // payments are sorted by the supplier's accounts
		return err
	}
	statement, err := payments.Read(imp.file, payments.Options{EnergyAccount: imp.settings.Supplier.EnergyAccount.IBAN, Today: imp.today()})
	if err != nil {
		return err
	}
	if statement.Others > 0 {
		imp.file.Warnf("%s left out: outgoing, not in UAH, or not a payment", Count(statement.Others, "row"))
	}
	if len(statement.Payments) == 0 {
		return nil
	}
	slices.SortStableFunc(statement.Payments, func(a, b billing.Payment) int { return cmp.Compare(a.Date, b.Date) })
	days := billing.Period{From: statement.Payments[0].Date, To: statement.Payments[len(statement.Payments)-1].Date}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		stored, err := tx.Payments(sql.PaymentFilter{Days: days})
		if err != nil {
			return sql.Saved{}, err
		}
		fresh := billing.NewPayments(statement.Payments, stored)
		placements, err := imp.match(tx, fresh)
		if err != nil {
			return sql.Saved{}, err
		}
		for i := range fresh {
			fresh[i].Placement = placements[i]
		}
		if err := tx.AddPayments(fresh, stored); err != nil {
			return sql.Saved{}, err
		}
		for _, p := range fresh {
			if p.State == billing.Waiting {
				imp.file.Warnf("%s of %s UAH on %s waits: %s; see `rakhunok payments --waiting`", p.ID, p.Amount, p.Date, p.Why)
			}
		}
		return sql.Saved{New: len(fresh), Same: len(statement.Payments) - len(fresh)}, nil
	})
}

// openings books each row that is not among the stored entries, counting equal ones.
func (imp *importer) openings(ctx context.Context) error {
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		index, err := contractIndex(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		entries, err := openings.Read(imp.file, index, imp.today())
		if err != nil {
			return sql.Saved{}, err
		}
		stored, err := tx.Entries(sql.EntryFilter{})
		if err != nil {
			return sql.Saved{}, err
		}
		content := func(e billing.Entry) string {
			return fmt.Sprintln(e.Kind, e.Contract, e.Date, e.Account, e.Amount, e.Due)
		}
		unclaimed := map[string]int{}
		for _, e := range stored {
			unclaimed[content(e)]++
		}
		rows := len(entries)
		entries = slices.DeleteFunc(entries, func(e billing.Entry) bool {
			unclaimed[content(e)]--
			return unclaimed[content(e)] >= 0
		})
		return sql.Saved{New: len(entries), Same: rows - len(entries)}, tx.AddEntries(entries)
	})
}
