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
	contracts, err := read(ctx, r.store, func(tx *sql.Tx) ([]billing.Contract, error) { return chosenContracts(tx, r.Contract) })
	if err != nil {
		return err
	}
	months := r.months(current, current+1)
	pending := map[sql.ContractMonth]bool{}
	for _, month := range months {
		standings, err := read(ctx, r.store, func(tx *sql.Tx) (map[billing.ContractID]sql.Standing, error) { return tx.Standings(month) })
		if err != nil {
			return err
		}
		var due []billing.ContractID
		for _, contract := range contracts {
			if day, waits := r.plannedOn(contract, month, standings[contract.ID]); waits {
				pending[sql.ContractMonth{Contract: contract.ID, Month: month}] = true
				if day <= r.day || r.Month != 0 {
					due = append(due, contract.ID)
				}
			}
		}
		err = r.inBatches(ctx, due, func(tx *sql.Tx, ids []billing.ContractID) (done, error) { return r.invoiceBatch(tx, month, ids) })
		if err != nil {
			return err
		}
	}
	return r.releaseStale(ctx, func(h sql.Hold) bool {
		return pending[sql.ContractMonth{Contract: h.Contract, Month: h.Month}] || h.Month >= current && !slices.Contains(months, h.Month)
	})
}

// plannedOn returns the day of a contract-month's planned invoices, if it may still lack any.
// A contract without its offer is due at once, so that it is held and seen.
func (r *run) plannedOn(contract billing.Contract, month billing.Month, standing sql.Standing) (billing.Date, bool) {
	if standing.Final || standing.Planned && !standing.Cancelled || !contract.Supplied().Overlaps(month.Days()) {
		return 0, false
	}
	if offer, ok := r.offers[contract.TermsIn(month).Offer]; ok {
		return offer.PlannedOn(month, r.settings.Calendar)
	}
	return 0, true
}

func (r *run) invoiceBatch(tx *sql.Tx, month billing.Month, ids []billing.ContractID) (done, error) {
	all, err := r.loadMonth(tx, month, month, ids)
	if err != nil {
		return done{}, err
	}
	if err := loadMarket(tx, all, r.day, func(*billing.Offer) bool { return true }); err != nil {
		return done{}, err
	}
	return r.conclude(tx, month, calculate(all, plan))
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
