package jobs

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch/totals"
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
}

// Compare issues nothing and stores nothing.
func (s *Service) Compare(ctx context.Context, c Comparison) ([]Cost, error) {
	r, err := s.newRun(ctx, RunOptions{Contract: c.Contract})
	if err != nil {
		return nil, err
	}
	if err := c.checkNames(r.offers); err != nil {
		return nil, err
	}
	return read(ctx, s.store, func(tx *sql.Tx) ([]Cost, error) {
		contract, err := findContract(tx, r.Contract)
		if err != nil {
			return nil, err
		}
		settled, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{contract.ID}, Kinds: []billing.Kind{billing.Final}})
		if err != nil {
			return nil, err
		}
		last := min(r.day.Month()-1, cmp.Or(contract.Supplied().To, r.day).Month())
		if len(settled) > 0 && c.Last == 0 && c.First == 0 {
			last = slices.MaxFunc(settled, func(a, b billing.Summary) int { return int(a.Month - b.Month) }).Month
		}
		last = min(last, cmp.Or(c.Last, last))
		costs := []Cost{}
		for month := max(cmp.Or(c.First, max(last-11, s.settings.FirstMonth)), contract.Term.From.Month()); month <= last; month++ {
			some, err := r.costsIn(tx, month, c)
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
			return wrongCallf("no offer has the parameter %q; %s", name, billing.DidYouMean(name, valid))
		}
	}
	return nil
}

func (r *run) costsIn(tx *sql.Tx, month billing.Month, c Comparison) ([]Cost, error) {
	loaded, err := r.loadMonth(tx, month, []billing.ContractID{r.Contract})
	if err != nil {
		return nil, err
	}
	own, names := loaded[0].Contract.TermsIn(month), slices.Sorted(maps.Keys(r.offers))
	all := slices.Repeat(loaded, len(names))
	for i, name := range names {
		terms := billing.Terms{Offer: name, Parameters: map[string]decimal.Decimal{}}
		for _, parameter := range r.offers[name].Parameters() {
			for _, source := range []struct {
				values map[string]decimal.Decimal
				key    string
			}{{own.Parameters, parameter}, {c.Parameters, parameter}, {c.Parameters, string(name) + "." + parameter}} {
				if value, ok := source.values[source.key]; ok {
					terms.Parameters[parameter] = value
				}
			}
		}
		all[i].Offer, all[i].Contract.Terms = r.offers[name], []billing.Terms{terms}
	}
	outcomes, err := r.estimate(tx, all)
	costs := make([]Cost, len(outcomes))
	for i, o := range outcomes {
		costs[i] = Cost{Offer: names[i], Month: month, Current: names[i] == own.Offer, WithDistribution: all[i].Offer.Uses("distribution")}
		if o.err != nil {
			costs[i].Missing = strings.Replace(o.err.Error(), "give the contract a value in a column of that name", "add --set NAME=VALUE", 1)
		} else {
			costs[i].Volume, costs[i].Total = o.docs[0].Volume, &o.docs[0].Total
		}
	}
	return costs, err
}

// estimate settles contract-months afresh, without the guard, and keeps nothing.
func (r *run) estimate(tx *sql.Tx, all []contractMonth) ([]outcome, error) {
	if err := r.loadActuals(tx, all); err != nil {
		return nil, err
	}
	return calculation{all, func(c contractMonth) ([]billing.Document, error) {
		c.Guard = billing.Guard{}
		doc, err := billing.Settle(c.Inputs)
		return []billing.Document{doc}, err
	}}.outcomes(), nil
}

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

// Parallel returns where our totals differ from those in a file, and how many agree.
// A month that is not settled is worked out, and nothing is issued.
func (s *Service) Parallel(ctx context.Context, path string, spelling ImportOptions) (differences []Difference, agreeing int, err error) {
	r, err := s.newRun(ctx, RunOptions{})
	if err != nil {
		return nil, 0, err
	}
	file, release, err := openFile(path)
	if err != nil {
		return nil, 0, err
	}
	defer release()
	file.Decimal, file.Dates = spelling.Decimal, spelling.Dates
	err = s.store.Read(ctx, func(tx *sql.Tx) error {
		contracts, err := tx.AllContracts()
		if err != nil {
			return err
		}
		theirs, err := totals.Read(file, billing.IndexContracts(contracts))
		byMonth := groupBy(theirs, func(t totals.Total) billing.Month { return t.Month })
		for _, month := range slices.Sorted(maps.Keys(byMonth)) {
			listed := groupBy(byMonth[month], func(t totals.Total) billing.ContractID { return t.Contract })
			ids := idsOf(slices.DeleteFunc(slices.Clone(contracts), func(c billing.Contract) bool { return listed[c.ID] == nil && !c.Supplied().Overlaps(month.Days()) }))
			for batch := range slices.Chunk(ids, batchSize) {
				var ours []Difference
				if err == nil {
					ours, err = r.ourTotals(tx, month, batch)
				}
				for _, d := range ours {
					if d.holdAgainst(listed[d.Contract]); d.Difference != nil && d.Difference.IsZero() {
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
	if d.Theirs = &listed[0].Amount; d.Ours != nil {
		d.Difference = new(d.Ours.Sub(*d.Theirs))
	}
}

func (r *run) ourTotals(tx *sql.Tx, month billing.Month, ids []billing.ContractID) ([]Difference, error) {
	all, err := r.loadMonth(tx, month, ids)
	if err != nil {
		return nil, err
	}
	outcomes, err := r.estimate(tx, all)
	ours := make([]Difference, len(outcomes))
	for i, o := range outcomes {
		ours[i] = Difference{Contract: o.contract, Month: month}
		switch issued, settled := newestSettlements(all[i].Earlier)[sql.ContractMonth{Contract: o.contract, Month: month}]; {
		case settled:
			ours[i].Ours, ours[i].Number = &issued.Total, issued.Number
		case o.err != nil:
			ours[i].Missing = o.err.Error()
		default:
			ours[i].Ours = &o.docs[0].Total
		}
	}
	return ours, err
}
