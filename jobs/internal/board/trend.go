package board

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Totals are a month's settlements added up, and the money for energy that came during it.
type Totals struct {
	Month billing.Month
	sql.Billed
	Received billing.Money
}

// Change is a contract that was settled in two months running.
type Change struct {
	Before, Now sql.Settlement
	Consumer    billing.Party
}

// Growth is negative where the sum fell.
func (c Change) Growth() billing.Money { return c.Now.Total.Sub(c.Before.Total) }

// Trend sets a month beside those before it.
type Trend struct {
	Months  []Totals // at least two, ending with the month
	Changes []Change // the largest first
}

// ReadTrend reads no ledger.
func ReadTrend(ctx context.Context, env *work.Env, month billing.Month) (Trend, error) {
	const mostMonths = 6
	first := min(max(month-mostMonths+1, env.Settings.FirstMonth), month-1)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (t Trend, err error) {
		for m := first; m <= month; m++ {
			billed, billedErr := tx.Billed(m)
			received, err := tx.ReceivedForEnergy(m.Days())
			if err := cmp.Or(billedErr, err); err != nil {
				return t, err
			}
			t.Months = append(t.Months, Totals{m, billed, received})
		}
		if before, now := t.LastTwo(); before.Contracts > 0 && now.Contracts > 0 {
			t.Changes, err = largestChanges(tx, month)
		}
		return t, err
	})
}

// LastTwo returns the totals of the month before, and the month's own.
func (t Trend) LastTwo() (before, now Totals) {
	return t.Months[len(t.Months)-2], t.Months[len(t.Months)-1]
}

func largestChanges(tx *sql.Tx, month billing.Month) ([]Change, error) {
	const mostChanges = 5
	before, beforeErr := tx.Settlements(month - 1)
	now, err := tx.Settlements(month)
	if err := cmp.Or(beforeErr, err); err != nil {
		return nil, err
	}
	type move struct {
		contract billing.ContractID
		kopecks  int64
	}
	var moves []move
	for id, s := range now {
		if earlier, both := before[id]; both && earlier.Total.Cmp(s.Total) != 0 {
			growth := s.Total.Kopecks() - earlier.Total.Kopecks()
			moves = append(moves, move{id, max(growth, -growth)})
		}
	}
	slices.SortFunc(moves, func(a, b move) int { return cmp.Or(cmp.Compare(b.kopecks, a.kopecks), a.contract.Compare(b.contract)) })
	ids := lists.Distinct(moves[:min(len(moves), mostChanges)], func(m move) billing.ContractID { return m.contract })
	consumers, err := consumersOf(tx, month, ids)
	changes := make([]Change, len(ids))
	for i, id := range ids {
		changes[i] = Change{before[id], now[id], consumers[id]}
	}
	return changes, err
}
