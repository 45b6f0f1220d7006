package jobs

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// invoice issues the planned invoices that are due, for this month and the next.
func (r *run) invoice(ctx context.Context) error {
	current := r.day.Month()
	if r.Month != 0 && r.Month < current {
		r.notef("%s is over, so it gets no planned invoices; its final invoice charges the whole cost", r.Month)
		return nil
	}
	return r.bill(ctx, planning(), r.months(current, current+1), current)
}

func planning() stage {
	return stage{job: Invoice, pending: (*run).unplanned, load: (*run).planMonth}
}

// unplanned returns the contracts that may still lack planned invoices for a month.
// A contract without its offer is due at once, so that it is held and seen.
func (r *run) unplanned(tx *sql.Tx, month billing.Month, contracts []billing.Contract) ([]pending, error) {
	standings, err := tx.Standings(month)
	var all []pending
	for _, contract := range contracts {
		if s := standings[contract.ID]; s.Final || s.Planned && !s.Cancelled || !contract.Supplied().Overlaps(month.Days()) {
			continue
		}
		day, plans := billing.Date(0), true
		if offer := r.offers[contract.TermsIn(month).Offer]; offer != nil {
			day, plans = offer.PlannedOn(month, r.settings.Calendar)
		}
		if plans {
			all = append(all, pending{contract.ID, day})
		}
	}
	return all, err
}

func (r *run) planMonth(tx *sql.Tx, month billing.Month, ids []billing.ContractID) (calculation, error) {
	all, err := r.loadMonth(tx, month, ids)
	if err != nil {
		return calculation{}, err
	}
	if err := loadMarket(tx, all, r.day, func(*billing.Offer) bool { return true }); err != nil {
		return calculation{}, err
	}
	return calculation{all, withApprovedCompany(plan)}, r.loadGuards(tx, all)
}

// plan returns all of a month's instalments, or, once some stand, only those that were cancelled.
func plan(c contractMonth) ([]billing.Document, error) {
	if slices.ContainsFunc(c.Earlier, billing.Summary.Settles) {
		return nil, nil
	}
	cancelled := map[int]bool{}
	for _, doc := range c.documents {
		if doc.Kind == billing.Planned {
			cancelled[doc.Part] = doc.Cancelled != 0
		}
	}
	if len(c.Earlier) > 0 && len(cancelled) == len(c.Earlier) {
		return nil, nil
	}
	docs, err := billing.Plan(c.Inputs)
	return slices.DeleteFunc(docs, func(doc billing.Document) bool { return len(c.Earlier) > 0 && !cancelled[doc.Part] }), err
}
