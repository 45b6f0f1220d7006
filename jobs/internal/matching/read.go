package matching

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ReadPayment refuses an ID that no payment has.
func ReadPayment(ctx context.Context, env *work.Env, id billing.PaymentID) (billing.Payment, error) {
	found, err := Payments(ctx, env, sql.PaymentFilter{IDs: []billing.PaymentID{id}})
	if len(found) == 0 {
		return billing.Payment{}, cmp.Or(err, work.WrongCallf("there is no payment %s; `rakhunok payments` lists them", id))
	}
	return found[0], nil
}

// ReadLikely is Likely in a transaction of its own.
func ReadLikely(ctx context.Context, env *work.Env, payments ...billing.Payment) (map[billing.PaymentID][]Candidate, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (map[billing.PaymentID][]Candidate, error) { return Likely(env, tx, payments) })
}
