package closing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/suggest"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Comparison asks what a contract's past months would have cost under each offer.
type Comparison struct {
	Contract    billing.ContractID
	First, Last billing.Month // zero for the last twelve that are over
	// Parameters go to every offer that has their name, or as OFFER.NAME to one. They win over the contract's own.
	Parameters map[string]decimal.Decimal
}

// Cost is a contract-month's cost with VAT under one offer, or why there is none.
type Cost struct {
	Offer   billing.OfferName `json:"offer"`
	Month   billing.Month     `json:"month"`
	Current bool              `json:"current"` // the contract was on this offer
	Volume  billing.Energy    `json:"kwh"`
	Total   *billing.Money    `json:"total"`
	Missing string            `json:"missing,omitempty"`
	// WithDistribution tells an offer whose price includes distribution, which under the others is paid to the operator.
	WithDistribution bool `json:"with_distribution"`
	// Total includes Fines, and has FedIn, which is what the offer pays for energy fed in, taken off.
	Fines billing.Money `json:"fines,omitzero"`
	FedIn billing.Money `json:"fed_in,omitzero"`
}

// CompareOffers prices a contract's past months under each offer. It issues nothing and stores nothing.
func CompareOffers(ctx context.Context, env *work.Env, c Comparison) ([]Cost, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{Contract: c.Contract})
	if err != nil {
		return nil, err
	}
	if err := c.checkNames(r.Offers); err != nil {
		return nil, err
	}
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Cost, error) {
		contract, err := work.FindContract(tx, r.Contract)
		if err != nil {
			return nil, err
		}
		settled, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{contract.ID}, Kinds: []billing.Kind{billing.Final}})
		if err != nil {
			return nil, err
		}
		last := min(r.Day.Month()-1, cmp.Or(contract.Supplied().To, r.Day).Month())
		if len(settled) > 0 && c.Last == 0 && c.First == 0 {
			last = slices.MaxFunc(settled, func(a, b billing.Summary) int { return int(a.Month - b.Month) }).Month
		}
		last = min(last, cmp.Or(c.Last, last))
		calc, costs := NewCalculator(r), []Cost{}
		for month := max(cmp.Or(c.First, max(last-11, env.Settings.FirstMonth)), contract.Term.From.Month()); month <= last; month++ {
			some, err := calc.costsIn(tx, month, c)
			if err != nil {
				return nil, err
			}
			costs = append(costs, some...)
		}
		return costs, nil
	})
}

func (c Comparison) checkNames(offers billing.Offers) error {
	var valid []string
	for name, offer := range offers {
		for _, parameter := range offer.Parameters() {
			valid = append(valid, parameter, string(name)+"."+parameter)
		}
	}
	for name := range c.Parameters {
		if !slices.Contains(valid, name) {
			return work.WrongCallf("no offer has the parameter %q; %s", name, suggest.Hint(name, valid))
		}
	}
	return nil
}

func (calc *Calculator) costsIn(tx *sql.Tx, month billing.Month, c Comparison) ([]Cost, error) {
	loaded, err := loadMonth(calc.run, tx, month, []billing.ContractID{calc.run.Contract})
	if err != nil {
		return nil, err
	}
	own, names := loaded[0].Contract.TermsOn(month.Last()), slices.Sorted(maps.Keys(calc.run.Offers))
	all := slices.Repeat(loaded, len(names))
	for i, name := range names {
		terms := billing.Terms{Offer: name, Parameters: map[string]decimal.Decimal{}}
		for _, parameter := range calc.run.Offers[name].Parameters() {
			for _, source := range []struct {
				values map[string]decimal.Decimal
				key    string
			}{{own.Parameters, parameter}, {c.Parameters, parameter}, {c.Parameters, string(name) + "." + parameter}} {
				if value, ok := source.values[source.key]; ok {
					terms.Parameters[parameter] = value
				}
			}
		}
		if all[i].Offer = calc.run.Offers[name]; name != own.Offer || len(c.Parameters) > 0 {
			all[i].Contract.Terms, all[i].Contract.Amendments = []billing.Terms{terms}, nil
		}
	}
	outcomes, err := calc.estimate(tx, all)
	costs := make([]Cost, len(outcomes))
	for i, o := range outcomes {
		costs[i] = Cost{Offer: names[i], Month: month, Current: names[i] == own.Offer, WithDistribution: all[i].Offer.Uses("distribution")}
		if unset, lacks := errors.AsType[*billing.UnsetError](o.Err); lacks {
			costs[i].Missing = fmt.Sprintf("offer %s has no default for %s; add --set NAME=VALUE", unset.Offer, unset.Parameters)
		} else if o.Err != nil {
			costs[i].Missing = o.Err.Error()
		} else {
			costs[i].addUp(o.Docs)
		}
	}
	return costs, err
}

func (c *Cost) addUp(month []billing.Document) {
	totals := map[billing.Side]billing.Money{}
	for _, doc := range month {
		totals[doc.Side()] = doc.Total
	}
	c.Volume, c.Fines, c.FedIn = month[0].Volume, totals[billing.FineSide], totals[billing.PurchaseSide]
	c.Total = new(totals[billing.SaleSide].Add(c.Fines).Sub(c.FedIn))
}
