package collecting

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Debtor is a company with an overdue debt, or with a disconnection that is not ended.
type Debtor struct {
	Contract billing.ContractID `json:"contract"`
	Company  billing.TaxCode    `json:"company"`
	Name     string             `json:"name"`
	// Overdue is of both accounts, without what is written off. Unbilled are the sanctions that have only accrued.
	Overdue  billing.Money `json:"overdue"`
	Unbilled billing.Money `json:"sanctions_not_invoiced"`
	DaysLate int           `json:"days_late"`
	collection.Progress
}

func (f file) debtor() Debtor {
	overdue := f.Items.Receivable().Overdue()
	party := f.position.Contract.Consumer
	d := Debtor{Contract: f.id(), Company: party.Code, Name: party.Name, Overdue: overdue.Sum(), Unbilled: f.position.Unbilled(), Progress: f.Progress()}
	for _, item := range overdue {
		d.DaysLate = max(d.DaysLate, item.DaysLate)
	}
	return d
}

// Debtors lists one contract's or all on a day, by default today: the pressing first, and then the largest.
func Debtors(ctx context.Context, env *work.Env, id billing.ContractID, day billing.Date) ([]Debtor, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Debtor, error) {
		contracts, err := work.ChosenContracts(tx, id)
		if err != nil {
			return nil, err
		}
		return debtorsOf(env, tx, contracts, cmp.Or(day, env.Today()), receivables.Sanctioned)
	})
}

// Pressing returns those that have paid, while a request to disconnect them stands or they are without power.
func Pressing(env *work.Env, tx *sql.Tx) ([]Debtor, error) {
	ids, err := tx.Requested()
	if err != nil || len(ids) == 0 {
		return nil, err
	}
	contracts, contractsErr := tx.Contracts(ids...)
	all, err := debtorsOf(env, tx, contracts, env.Today(), receivables.OpenItems)
	return slices.DeleteFunc(all, func(d Debtor) bool { return !d.IsPressing }), cmp.Or(contractsErr, err)
}

func debtorsOf(env *work.Env, tx *sql.Tx, contracts []billing.Contract, day billing.Date, depth receivables.Depth) ([]Debtor, error) {
	all := []Debtor{}
	for batch := range slices.Chunk(contracts, work.BatchSize) {
		steps, stepsErr := tx.Steps(work.IDsOf(batch)...)
		points, pointsErr := tx.SuppliedPoints(work.IDsOf(batch))
		byContract := lists.GroupBy(points, func(p billing.Point) billing.ContractID { return p.Contract })
		err := receivables.Each(env, tx, batch, day, depth, func(p receivables.Position) {
			taken := steps[p.Contract.ID].Where(func(s collection.Step) bool { return s.Date <= day })
			for _, own := range p.Companies() {
				if d := newFile(env, tx, own, taken, byContract[p.Contract.ID]).debtor(); d.Stage != "" {
					all = append(all, d)
				}
			}
		})
		if err := cmp.Or(stepsErr, pointsErr, err); err != nil {
			return nil, err
		}
	}
	rank := map[bool]int{true: -1}
	slices.SortStableFunc(all, func(a, b Debtor) int { return cmp.Or(rank[a.IsPressing]-rank[b.IsPressing], b.Overdue.Cmp(a.Overdue)) })
	return all, nil
}
