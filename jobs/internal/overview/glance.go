package overview

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Glance is a month in a few figures.
type Glance struct {
	closing.MonthStatus
	Billed  billing.Summary // the month's settlements added up
	Planned billing.Money
	// Unpaid is what is left today of the month's documents, and Collected the rest of what they charged.
	Collected, Unpaid billing.Money
	Overdue           billing.Overdue // today, of all months
	Debtors           []billing.Balance
	Names             map[billing.ContractID]string
	HasLeader         bool // some daemon runs the schedule
}

// ReadGlance sums a month up. A zero month is the last one that has been settled, or else the last one.
func ReadGlance(ctx context.Context, env *work.Env, month billing.Month) (Glance, error) {
	const mostDebtors = 10
	hasLeader, err := work.HasLeader(ctx, env)
	if err != nil {
		return Glance{}, err
	}
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (g Glance, err error) {
		g.HasLeader = hasLeader
		if month == 0 {
			settled, err := tx.LastSettledMonth()
			if err != nil {
				return g, err
			}
			last := env.Today().Month() - 1 // a contract that ended may be settled before its month is over
			month = min(cmp.Or(settled, last), last)
		}
		contracts, err := tx.AllContracts()
		if err != nil {
			return g, err
		}
		if g.MonthStatus, err = closing.CountMonth(tx, month, contracts, nil); err != nil {
			return g, err
		}
		if g.Billed, err = tx.SettledSum(month); err != nil {
			return g, err
		}
		g.Names = namesOf(contracts)
		err = receivables.Each(env, tx, contracts, env.Today(), receivables.WholeHistory, g.add)
		slices.SortStableFunc(g.Debtors, func(a, b billing.Balance) int { return b.Overdue.Total.Cmp(a.Overdue.Total) })
		g.Debtors = g.Debtors[:min(len(g.Debtors), mostDebtors)]
		return g, err
	})
}

func (g *Glance) add(p receivables.Position) {
	for _, m := range p.Movements {
		if m.Account == billing.EnergyAccount && m.Month == g.Month && m.Voided == 0 {
			g.Collected = g.Collected.Add(m.Amount)
			if m.Kind == billing.MovementKind(billing.Planned) {
				g.Planned = g.Planned.Add(m.Amount)
			}
		}
	}
	for _, item := range p.Items().On(billing.EnergyAccount) {
		if item.Month == g.Month {
			g.Collected, g.Unpaid = g.Collected.Sub(item.Unpaid), g.Unpaid.Add(item.Unpaid)
		}
	}
	if balance := p.Balance(); !balance.Overdue.Total.IsZero() {
		g.Overdue, g.Debtors = g.Overdue.Add(balance.Overdue), append(g.Debtors, balance)
	}
}
