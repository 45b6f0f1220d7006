package receivables

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/spelling"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/search"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// SpentPayment is a payment with what it has paid.
type SpentPayment struct {
	billing.Payment
	Spending Spending
}

// PageOfPayments returns the payments, the last imported first: one contract's, by its exact number, or for "" all.
// A text narrows them to those that a search finds.
func PageOfPayments(ctx context.Context, env *work.Env, id billing.ContractID, text string, page paging.Page) (all []SpentPayment, hasNext bool, err error) {
	return work.ReadPage(ctx, env.Store, page, func(tx *sql.Tx) (spent []SpentPayment, err error) {
		payments, err := foundPayments(tx, id, spelling.Read(text), page)
		if err != nil {
			return nil, err
		}
		spendings, err := Spendings(env, tx, payments)
		for _, p := range payments {
			spent = append(spent, SpentPayment{p, spendings[p.ID]})
		}
		return spent, err
	})
}

// foundPayments returns one more than a page, where there is more.
func foundPayments(tx *sql.Tx, id billing.ContractID, q spelling.Query, page paging.Page) ([]billing.Payment, error) {
	if len(q) == 0 {
		return tx.PageOfPayments(id, page)
	}
	ids, err := search.Payments(tx, q)
	if err == nil && id != "" {
		var own []billing.Payment
		own, err = tx.Payments(sql.PaymentFilter{Contract: id})
		ids = slices.DeleteFunc(ids, func(found billing.PaymentID) bool {
			return !slices.ContainsFunc(own, func(p billing.Payment) bool { return p.ID == found })
		})
	}
	if err != nil {
		return nil, err
	}
	ids = ids[min(len(ids), page.Number*page.Size):]
	return tx.NewestPayments(ids[:min(len(ids), page.Size+1)])
}

// ReadSpendings is Spendings in a transaction of its own.
func ReadSpendings(ctx context.Context, env *work.Env, payments ...billing.Payment) (map[billing.PaymentID]Spending, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (map[billing.PaymentID]Spending, error) { return Spendings(env, tx, payments) })
}

// ReadRestingOnPayments is RestingOnPayments in a transaction of its own.
func ReadRestingOnPayments(ctx context.Context, env *work.Env, payments ...billing.Payment) ([]message.Text, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]message.Text, error) { return RestingOnPayments(env, tx, payments) })
}

// Aimable is a contract's open items on a payment's day and account, as they would be without the payment.
type Aimable struct {
	Contract billing.ContractID
	Items    billing.Items
}

// Aimables returns one for each contract that a payment may concern.
func Aimables(ctx context.Context, env *work.Env, p billing.Payment) ([]Aimable, error) {
	account, _ := env.Settings.Supplier.AccountOf(p.IBAN)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (all []Aimable, err error) {
		contracts, err := matching.Concerned(env, tx, p)
		if err != nil {
			return nil, err
		}
		var fault error
		err = Each(env, tx, contracts, p.Date, Cleared, func(position Position) {
			without, err := position.Without(func(m billing.Movement) bool { return m.Ref == p.ID.String() })
			all, fault = append(all, Aimable{position.Contract.ID, without.Items().On(account)}), cmp.Or(fault, err)
		})
		return all, cmp.Or(err, fault)
	})
}
