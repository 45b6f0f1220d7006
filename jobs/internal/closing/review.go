package closing

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// mostChanges is how many contracts a review singles out.
const mostChanges = 10

// Sums are a job's energy and money, with VAT, for one month. They leave out fines, purchases and extra invoices.
type Sums struct {
	Contracts int            `json:"contracts"`
	Volume    billing.Energy `json:"kwh"`
	Total     billing.Money  `json:"total"`
}

func (s Sums) plus(other Sums) Sums {
	return Sums{s.Contracts + other.Contracts, s.Volume + other.Volume, s.Total.Add(other.Total)}
}

// Change is a contract's month beside its last.
type Change struct {
	Contract billing.ContractID `json:"contract"`
	Name     string             `json:"name"`
	Now      Sums               `json:"month"`
	Before   Sums               `json:"last_month"`
}

// Difference is what the month costs more than the last.
func (c Change) Difference() billing.Money { return c.Now.Total.Sub(c.Before.Total) }

func (c Change) size() billing.Money {
	if c.Difference().Sign() < 0 {
		return c.Difference().Neg()
	}
	return c.Difference()
}

// Review is a job's documents for a month that wait for one approval, as its last run worked them out.
type Review struct {
	Job   joblist.Job   `json:"job"`
	Month billing.Month `json:"month"`
	// These count contracts. Those that are Held, for another cause and with nothing issued, are in no sum.
	Waiting  int `json:"waiting"`
	Approved int `json:"approved"`
	Held     int `json:"held"`
	// Changed counts those of the Waiting whose inputs have changed since that run.
	Changed int `json:"changed_since"`
	// Now is the month once the drafts are issued, with what is issued already.
	Now     Sums     `json:"totals"`
	Before  Sums     `json:"last_month"`
	Largest []Change `json:"largest_changes"`
}

// Reviews returns all that waits for a review, by month.
func Reviews(ctx context.Context, env *work.Env) ([]Review, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Review, error) {
		groups, err := tx.HoldGroups()
		reviews := []Review{}
		for _, g := range groups {
			if g.Cause == billing.NeedsReview && err == nil {
				var review Review
				review, err = ReviewOf(tx, joblist.Job(g.Job), g.Month)
				reviews = append(reviews, review)
			}
		}
		return reviews, err
	})
}

// ReviewOf returns one job's review of a month.
func ReviewOf(tx *sql.Tx, job joblist.Job, month billing.Month) (Review, error) {
	holds, holdsErr := tx.HoldsOn([]string{string(job)}, "", month)
	approvals, approvalsErr := tx.Approvals(month, lists.Distinct(holds, func(h sql.Hold) billing.ContractID { return h.Contract }))
	changed, changedErr := tx.ChangedHolds(job)
	now, nowErr := issuedSums(tx, job, month)
	before, beforeErr := issuedSums(tx, job, month-1)
	if err := cmp.Or(holdsErr, approvalsErr, changedErr, nowErr, beforeErr); err != nil {
		return Review{}, err
	}
	review := Review{Job: job, Month: month}
	for _, hold := range holds {
		switch {
		case hold.Cause != billing.NeedsReview:
			if now[hold.Contract].Contracts == 0 {
				review.Held++
			}
			continue
		case slices.Contains(approvals[hold.Contract], hold.Figure):
			review.Approved++
		default:
			review.Waiting++
			if !changed[sql.ContractMonth{Contract: hold.Contract, Month: month}].IsZero() {
				review.Changed++
			}
		}
		now[hold.Contract] = with(now[hold.Contract], hold.Draft)
		review.Largest = append(review.Largest, Change{Contract: hold.Contract, Now: now[hold.Contract], Before: before[hold.Contract]})
	}
	for _, sums := range now {
		review.Now = review.Now.plus(sums)
	}
	for _, sums := range before {
		review.Before = review.Before.plus(sums)
	}
	slices.SortStableFunc(review.Largest, func(a, b Change) int { return b.size().Cmp(a.size()) })
	review.Largest = lists.OrEmpty(review.Largest[:min(len(review.Largest), mostChanges)])
	return review, addNames(tx, review.Largest)
}

func with(contract Sums, added sql.Draft) Sums {
	if added.Corrects {
		contract = Sums{}
	}
	return Sums{1, contract.Volume + added.Volume, contract.Total.Add(added.Total)}
}

// issuedSums adds up each contract's standing documents of a job and month.
func issuedSums(tx *sql.Tx, job joblist.Job, month billing.Month) (map[billing.ContractID]Sums, error) {
	docs, err := tx.Summaries(sql.DocumentFilter{FirstMonth: month, LastMonth: month})
	sums := map[billing.ContractID]Sums{}
	for _, doc := range docs {
		if doc.Cancelled == 0 && issuing.JobFor(doc) == job && doc.Account == billing.EnergyAccount && !doc.Extra() {
			sums[doc.Contract] = with(sums[doc.Contract], sql.Draft{Volume: doc.Volume, Total: doc.Total, Corrects: doc.Settles()})
		}
	}
	return sums, err
}

func addNames(tx *sql.Tx, changes []Change) error {
	contracts, err := tx.Contracts(lists.Distinct(changes, func(c Change) billing.ContractID { return c.Contract })...)
	index := billing.IndexContracts(contracts)
	for i, change := range changes {
		changes[i].Name = index[billing.Fold(string(change.Contract))].Consumer.Name
	}
	return err
}
