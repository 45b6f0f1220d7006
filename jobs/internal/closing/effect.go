package closing

import (
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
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
	Held string       `json:"held,omitempty"`
	Said message.Kept `json:"-"` // that as data
}

func (e Effect) String() string { return e.Message().English }

// Message tells the effect.
func (e Effect) Message() message.Text {
	switch subject := message.New("contract %s, %s", e.Contract, e.Month); {
	case e.Held != "":
		return message.New("%s: it would be held: %s", subject, e.Said.Of(e.Held))
	case e.Change.IsZero():
		return message.New("%s: no change", subject)
	case e.Change.Sign() > 0:
		return message.New("%s: %s UAH more", subject, e.Change)
	default:
		return message.New("%s: %s UAH less", subject, e.Change.Neg())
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
		effect.Held, effect.Said = o.Err.Error(), message.Keep(message.Of(o.Err))
	}
	return effect
}
