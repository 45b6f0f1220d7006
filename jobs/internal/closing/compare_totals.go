package closing

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/totals"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Difference holds our cost of a contract-month against another system's. Either may be absent.
type Difference struct {
	Contract   billing.ContractID `json:"contract"`
	Month      billing.Month      `json:"month"`
	Theirs     *billing.Money     `json:"theirs"`
	Ours       *billing.Money     `json:"ours"`
	Difference *billing.Money     `json:"difference"` // ours less theirs
	Number     billing.Number     `json:"number,omitzero"`
	Missing    string             `json:"missing,omitempty"`
}

// CompareTotals returns where our totals differ from those in a file, and how many agree.
// A month that is not settled is worked out, and nothing is issued.
func CompareTotals(ctx context.Context, env *work.Env, file fetch.File) (differences []Difference, agreeing int, err error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil {
		return nil, 0, err
	}
	calc := NewCalculator(r)
	err = env.Store.Read(ctx, func(tx *sql.Tx) error {
		contracts, err := tx.AllContracts()
		if err != nil {
			return err
		}
		theirs, err := totals.Read(file, billing.IndexContracts(contracts))
		byMonth := lists.GroupBy(theirs, func(t totals.Total) billing.Month { return t.Month })
		for _, month := range slices.Sorted(maps.Keys(byMonth)) {
			listed := lists.GroupBy(byMonth[month], func(t totals.Total) billing.ContractID { return t.Contract })
			ids := work.IDsOf(slices.DeleteFunc(slices.Clone(contracts), func(c billing.Contract) bool { return listed[c.ID] == nil && !c.Supplied().Overlaps(month.Days()) }))
			for batch := range slices.Chunk(ids, work.BatchSize) {
				var ours []Difference
				if err == nil {
					ours, err = calc.ourTotals(tx, month, batch)
				}
				for _, d := range ours {
					d.holdAgainst(listed[d.Contract])
					if d.Difference != nil && d.Difference.IsZero() {
						agreeing++
					} else {
						differences = append(differences, d)
					}
				}
			}
		}
		return err
	})
	return differences, agreeing, err
}

func (d *Difference) holdAgainst(listed []totals.Total) {
	if len(listed) == 0 {
		d.Missing = cmp.Or(d.Missing, "the file has no row for it")
		return
	}
	d.Theirs = &listed[0].Amount
	if d.Ours != nil {
		d.Difference = new(d.Ours.Sub(*d.Theirs))
	}
}

func (calc *Calculator) ourTotals(tx *sql.Tx, month billing.Month, ids []billing.ContractID) ([]Difference, error) {
	all, err := loadMonth(calc.run, tx, month, ids)
	if err != nil {
		return nil, err
	}
	outcomes, err := calc.estimate(tx, all)
	ours := make([]Difference, len(outcomes))
	for i, o := range outcomes {
		ours[i] = Difference{Contract: o.Contract, Month: month}
		switch issued, settled := work.NewestSettlements(all[i].Earlier)[sql.ContractMonth{Contract: o.Contract, Month: month}]; {
		case settled && !issued.Expected:
			ours[i].Ours, ours[i].Number = &issued.Total, issued.Number
		case o.Err != nil:
			ours[i].Missing = o.Err.Error()
		default:
			ours[i].Ours = &o.Docs[0].Total
		}
	}
	return ours, err
}
