package closing

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Rechecker works out several groups of holds again, and keeps what they share. Its zero value is ready, and serves one request.
type Rechecker struct{ calc *Calculator }

// Recheck is Calculator.Recheck for today, in a transaction of its own.
func (r *Rechecker) Recheck(ctx context.Context, env *work.Env, holds []sql.Hold) (now map[billing.ContractID]sql.Hold, checked bool, err error) {
	if r.calc == nil {
		run, err := work.NewRun(ctx, env, work.RunOptions{})
		if err != nil {
			return nil, false, err
		}
		r.calc = NewCalculator(run)
	}
	err = env.Store.Read(ctx, func(tx *sql.Tx) (err error) {
		now, checked, err = r.calc.Recheck(tx, holds)
		return err
	})
	return now, checked, err
}
