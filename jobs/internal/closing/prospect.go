package closing

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Prospect is what settling would issue for some contracts that have no final invoice for a month yet.
type Prospect struct {
	Month       billing.Month
	Ready, Held int // contracts
	Volume      billing.Energy
	Total       billing.Money // with VAT
}

// ProspectsOf works out, month by month, the contracts that have the points, and writes nothing.
// It leaves out a month that is not over, is not billed here, or has nothing left to settle.
func ProspectsOf(ctx context.Context, env *work.Env, points map[billing.Month][]billing.EIC) ([]Prospect, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil || env.Settings.FirstMonth == 0 {
		return nil, err
	}
	calc := NewCalculator(r)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (prospects []Prospect, err error) {
		contracts, err := tx.ContractOutlines()
		if err != nil {
			return nil, err
		}
		for _, month := range slices.Sorted(maps.Keys(points)) {
			if month < env.Settings.FirstMonth || month >= r.Day.Month() {
				continue
			}
			p, err := calc.prospectOf(tx, month, contracts, points[month])
			if err != nil {
				return nil, err
			}
			if p.Ready+p.Held > 0 {
				prospects = append(prospects, p)
			}
		}
		return prospects, nil
	})
}

func (calc *Calculator) prospectOf(tx *sql.Tx, month billing.Month, contracts []billing.Contract, eics []billing.EIC) (Prospect, error) {
	p := Prospect{Month: month}
	points, pointsErr := tx.SuppliedPointsIn(month)
	standings, standingsErr := tx.Standings(month)
	if err := cmp.Or(pointsErr, standingsErr); err != nil {
		return p, err
	}
	eics = slices.Sorted(slices.Values(eics))
	isChosen := map[billing.ContractID]bool{}
	for _, point := range points {
		if _, isNamed := slices.BinarySearch(eics, point.EIC); isNamed && !standings[point.Contract].Final {
			isChosen[point.Contract] = true
		}
	}
	chosen := slices.DeleteFunc(slices.Clone(contracts), func(c billing.Contract) bool { return !isChosen[c.ID] })
	err := calc.eachPending(tx, settling(), month, chosen, p.add)
	return p, err
}

func (p *Prospect) add(outcomes []issuing.Outcome) error {
	for _, o := range outcomes {
		if o.Err != nil {
			p.Held++
		} else if len(o.Docs) > 0 {
			p.Ready, p.Volume, p.Total = p.Ready+1, p.Volume+o.Docs[0].Volume, p.Total.Add(o.Docs[0].Total)
		}
	}
	return nil
}
