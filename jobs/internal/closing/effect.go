package closing

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Effect is what changed inputs make of a settled month.
type Effect struct {
	Contract billing.ContractID `json:"contract"`
	Month    billing.Month      `json:"month"`
	// Change is the correction that settling would come to, with VAT.
	Change billing.Money `json:"change"`
	// Held says why the month cannot be worked out any more.
	Held string `json:"held,omitempty"`
}

func (e Effect) String() string {
	switch subject := fmt.Sprintf("contract %s, %s", e.Contract, e.Month); {
	case e.Held != "":
		return subject + ": it would be held: " + e.Held
	case e.Change.IsZero():
		return subject + ": no change"
	case e.Change.Sign() > 0:
		return fmt.Sprintf("%s: %s UAH more", subject, e.Change)
	default:
		return fmt.Sprintf("%s: %s UAH less", subject, e.Change.Neg())
	}
}

// EffectsOn works settled months out again as settling would, and writes nothing.
func EffectsOn(ctx context.Context, env *work.Env, months []sql.ContractMonth) ([]Effect, error) {
	if len(months) == 0 {
		return nil, nil
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil {
		return nil, err
	}
	calc := NewCalculator(r)
	byMonth := lists.GroupBy(months, func(m sql.ContractMonth) billing.Month { return m.Month })
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (effects []Effect, err error) {
		for _, month := range slices.Sorted(maps.Keys(byMonth)) {
			ids := lists.Distinct(byMonth[month], func(m sql.ContractMonth) billing.ContractID { return m.Contract })
			slices.SortFunc(ids, billing.ContractID.Compare)
			err := calc.eachCalculated(tx, settling(), month, ids, func(outcomes []issuing.Outcome) error {
				for _, o := range outcomes {
					effects = append(effects, effectOf(o, month))
				}
				return nil
			})
			if err != nil {
				return nil, err
			}
		}
		return effects, nil
	})
}

// effectOf takes a correction that only waits for approval as worked out.
func effectOf(o issuing.Outcome, month billing.Month) Effect {
	effect := Effect{Contract: o.Contract, Month: month}
	switch {
	case len(o.Docs) > 0 && o.Docs[0].Kind != billing.Final:
		for _, doc := range o.Docs {
			effect.Change = effect.Change.Add(doc.Charge)
		}
	case o.Err != nil:
		effect.Held = o.Err.Error()
	}
	return effect
}

// Prospect is what settling would issue for the contracts that have no final invoice for a month yet.
type Prospect struct {
	Month       billing.Month
	Ready, Held int // contracts
	Volume      billing.Energy
	Total       billing.Money // with VAT
}

// ProspectOf works those contracts out, and writes nothing.
func ProspectOf(ctx context.Context, env *work.Env, month billing.Month) (Prospect, error) {
	p := Prospect{Month: month}
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil || env.Settings.FirstMonth == 0 || month < env.Settings.FirstMonth {
		return p, err
	}
	err = env.Store.Read(ctx, func(tx *sql.Tx) error {
		contracts, contractsErr := tx.ContractOutlines()
		standings, standingsErr := tx.Standings(month)
		all, err := unsettled(r, tx, month, slices.DeleteFunc(contracts, func(c billing.Contract) bool { return standings[c.ID].Final }))
		if err := cmp.Or(contractsErr, standingsErr, err); err != nil {
			return err
		}
		return NewCalculator(r).eachCalculated(tx, settling(), month, lists.Distinct(all, func(p pending) billing.ContractID { return p.contract }), p.add)
	})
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
