package closing

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/joblist"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Invoice issues the planned invoices that are due, for this month and the next.
func Invoice(ctx context.Context, r *work.Run) error {
	current := r.Day.Month()
	if r.Month != 0 && r.Month < current {
		r.Notef("%s is over, so it gets no planned invoices; its final invoice charges the whole cost", r.Month)
		return nil
	}
	return NewCalculator(r).bill(ctx, planning(), r.Months(current, current+1), current)
}

func planning() stage {
	return stage{job: joblist.Invoice, pending: unplanned, load: (*Calculator).planMonth, lacking: undeclared}
}

func undeclared(tx *sql.Tx, month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	declared, err := tx.Declared(month, ids)
	slices.Sort(declared)
	return slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		_, found := slices.BinarySearch(declared, id)
		return found
	}), err
}

// unplanned returns the contracts that may still lack planned invoices for a month.
// A contract without its offer is due at once, so that it is held and seen.
func unplanned(r *work.Run, tx *sql.Tx, month billing.Month, contracts []billing.Contract) ([]pending, error) {
	standings, err := tx.Standings(month)
	var all []pending
	for _, contract := range contracts {
		if s := standings[contract.ID]; s.Final || s.Planned && !s.Cancelled || !contract.Supplied().Overlaps(month.Days()) {
			continue
		}
		day, plans := billing.Date(0), true
		if offer := r.Offers[contract.TermsIn(month).Offer]; offer != nil {
			day, plans = offer.PlannedOn(month, r.Settings.Calendar)
		}
		if plans {
			all = append(all, pending{contract.ID, day})
		}
	}
	return all, err
}

func (calc *Calculator) planMonth(tx *sql.Tx, month billing.Month, ids []billing.ContractID) (calculation, error) {
	all, err := loadMonth(calc.run, tx, month, ids)
	if err != nil {
		return calculation{}, err
	}
	if err := loadMarket(tx, all, calc.run.Day, func(*billing.Offer) bool { return true }); err != nil {
		return calculation{}, err
	}
	return calculation{all, withApprovedCompany(plan)}, cmp.Or(calc.loadGuards(tx, all), loadHistory(tx, all))
}

// plan returns all of a month's instalments, or, once some stand, only those that were cancelled.
func plan(c contractMonth) ([]billing.Document, error) {
	if slices.ContainsFunc(c.Earlier, billing.Summary.Settles) {
		return nil, nil
	}
	standing := len(slices.DeleteFunc(slices.Clone(c.Earlier), billing.Summary.Extra))
	cancelled := map[int]bool{}
	for _, doc := range c.documents {
		if doc.Kind == billing.Planned && !doc.Extra() {
			cancelled[doc.Part] = doc.Cancelled != 0
		}
	}
	if standing > 0 && len(cancelled) == standing {
		return nil, nil
	}
	docs, err := billing.Plan(c.Inputs)
	return slices.DeleteFunc(docs, func(doc billing.Document) bool { return standing > 0 && !cancelled[doc.Part] }), err
}
