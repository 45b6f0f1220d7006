package jobs

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Turnovers returns each contract's movements that are dated in a month, leaving out contracts with nothing to show.
// A contract that has had several companies has a turnover for each.
func (s *Service) Turnovers(ctx context.Context, month billing.Month) ([]billing.Turnover, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]billing.Turnover, error) {
		contracts, err := tx.AllContracts()
		if err != nil {
			return nil, err
		}
		var turnovers []billing.Turnover
		for batch := range slices.Chunk(contracts, batchSize) {
			movements, err := tx.Movements(idsOf(batch), 0)
			if err != nil {
				return nil, err
			}
			docs, err := tx.Documents(sql.DocumentFilter{Contracts: idsOf(batch), MovedIn: month.Days()})
			if err != nil {
				return nil, err
			}
			vat := map[string]billing.Money{}
			for _, doc := range docs {
				vat[doc.Number.String()] = doc.VATCharged()
			}
			moved := groupBy(docs, func(d billing.Document) billing.ContractID { return d.Contract })
			for _, contract := range batch {
				companies, err := companiesOf(tx, contract, moved[contract.ID]...)
				if err != nil {
					return nil, err
				}
				turnovers = append(turnovers, companies.turnovers(movements[contract.ID], vat, month.Days())...)
			}
		}
		return turnovers, nil
	})
}

// Supplier returns the supplier's details.
func (s *Service) Supplier() billing.Supplier { return s.settings.Supplier }

// Glance is a month in a few figures.
type Glance struct {
	MonthStatus
	Billed  billing.Summary // the month's settlements added up
	Planned billing.Money
	// Unpaid is what is left today of the month's documents, and Collected the rest of what they charged.
	Collected, Unpaid billing.Money
	Overdue           billing.Overdue // today, of all months
	Debtors           []billing.Balance
}

// Glance sums a month up. A zero month is the last one that has been settled, or else the last one.
func (s *Service) Glance(ctx context.Context, month billing.Month) (Glance, error) {
	const mostDebtors = 10
	return read(ctx, s.store, func(tx *sql.Tx) (g Glance, err error) {
		if month == 0 {
			settled, err := tx.LastSettledMonth()
			if month = cmp.Or(settled, s.today().Month()-1); err != nil {
				return g, err
			}
		}
		contracts, err := tx.AllContracts()
		if err != nil {
			return g, err
		}
		if g.MonthStatus, err = monthStatus(tx, month, contracts, nil); err != nil {
			return g, err
		}
		if g.Billed, err = billedIn(tx, month); err != nil {
			return g, err
		}
		err = s.eachPosition(tx, contracts, s.today(), g.add)
		slices.SortStableFunc(g.Debtors, func(a, b billing.Balance) int { return b.Overdue.Total.Cmp(a.Overdue.Total) })
		g.Debtors = g.Debtors[:min(len(g.Debtors), mostDebtors)]
		return g, err
	})
}

func (g *Glance) add(p position) {
	for _, m := range p.movements {
		if m.Account == billing.EnergyAccount && m.Month == g.Month && m.Voided == 0 {
			if g.Collected = g.Collected.Add(m.Amount); m.Kind == billing.MovementKind(billing.Planned) {
				g.Planned = g.Planned.Add(m.Amount)
			}
		}
	}
	for _, debt := range p.ledger.Energy.Debts {
		if debt.Month == g.Month {
			g.Collected, g.Unpaid = g.Collected.Sub(debt.Unpaid()), g.Unpaid.Add(debt.Unpaid())
		}
	}
	if balance := p.balance(); !balance.Overdue.Total.IsZero() {
		g.Overdue, g.Debtors = g.Overdue.Add(balance.Overdue), append(g.Debtors, balance)
	}
}
