package accounting

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Closed is what closing the books did.
type Closed struct {
	Through billing.Month
	Already bool // they were closed through the month or a later one
	// Unsettled and Waiting count what is still to come, and will be shown in an open month.
	Unsettled, Waiting int
}

// Closings lists the closings that stand, oldest first.
func Closings(ctx context.Context, env *work.Env) (books.Closings, error) {
	return work.Read(ctx, env.Store, (*sql.Tx).BookClosings)
}

// Close fixes the books through a month that is over.
func Close(ctx context.Context, env *work.Env, month billing.Month) (Closed, error) {
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (Closed, error) {
		r, closed, err := planClosing(env, tx, month)
		if err != nil || closed.Already {
			return closed, err
		}
		if err := r.keepPages(r.openThrough(month)); err != nil {
			return Closed{}, err
		}
		return closed, env.Audit(tx, message.New("close books"), "", message.New("through %s", month), "")
	})
}

// TryClose says what Close would, and keeps nothing.
func TryClose(ctx context.Context, env *work.Env, month billing.Month) (Closed, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Closed, error) {
		_, closed, err := planClosing(env, tx, month)
		return closed, err
	})
}

func planClosing(env *work.Env, tx *sql.Tx, month billing.Month) (r reader, closed Closed, err error) {
	if env.Today() <= month.Last() {
		return r, closed, work.WrongCallf("%s is not over; its books can be closed from %s", month, month.Last()+1)
	}
	if err := env.Settings.Complete(); err != nil {
		return r, closed, err
	}
	if r, err = newReader(env, tx); err != nil || month <= r.closings.Through() {
		return r, Closed{Through: r.closings.Through(), Already: true}, err
	}
	closed.Through = month
	closed.Unsettled, closed.Waiting, err = stillToCome(env, tx, r.openThrough(month))
	return r, closed, err
}

func (r reader) openThrough(month billing.Month) billing.Period {
	return billing.Period{From: r.closings.FirstOpenDay(), To: month.Last()}
}

func (r reader) keepPages(days billing.Period) error {
	id, err := r.tx.AddBookClosing(r.closingOn(days.To))
	if err != nil {
		return err
	}
	return r.eachBatch(days, func(_ []billing.Contract, all []books.Book) error {
		for i, book := range all {
			all[i].Page = book.PageOf(days)
		}
		return r.tx.AddBookPages(id, all)
	})
}

// stillToCome counts the contract-months whose acts will be dated within days, and the payments of those days that are not placed.
func stillToCome(env *work.Env, tx *sql.Tx, days billing.Period) (unsettled, waiting int, err error) {
	payments, err := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
	if err != nil {
		return 0, 0, err
	}
	waiting = len(slices.DeleteFunc(payments, func(p billing.Payment) bool { return !days.Contains(p.Date) }))
	if env.Settings.Documents.ActDating == books.OnIssueDay {
		return 0, waiting, nil
	}
	contracts, err := tx.ContractOutlines()
	for month := max(days.From.Month(), env.Settings.FirstMonth); err == nil && month <= days.To.Month(); month++ {
		var standings map[billing.ContractID]sql.Standing
		standings, err = tx.Standings(month)
		for _, contract := range contracts {
			if contract.Supplied().Overlaps(month.Days()) && !standings[contract.ID].Final && !standings[contract.ID].Expected {
				unsettled++
			}
		}
	}
	return unsettled, waiting, err
}

// Reopen opens the books from a month on. The months before it stay closed.
func Reopen(ctx context.Context, env *work.Env, month billing.Month, reason string) error {
	if err := work.NeedReason(reason); err != nil {
		return err
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		closings, err := tx.BookClosings()
		if err != nil {
			return err
		}
		if month > closings.Through() {
			return work.WrongCallf("the books of %s are not closed; `rakhunok books` shows which are", month)
		}
		kept, _ := closings.Covering(month.First() - 1)
		if err := tx.ReopenBooks(kept.ID, month); err != nil {
			return err
		}
		return env.Audit(tx, message.New("reopen books"), "", message.New("from %s; they were closed through %s", month, closings.Through()), reason)
	})
}
