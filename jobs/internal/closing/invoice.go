package closing

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Invoice issues the planned invoices that are due, for this month and the next.
func Invoice(ctx context.Context, r *work.Run) error {
	current := r.Day.Month()
	if r.Month != 0 && r.Month < current {
		r.Notef("%s is over, so it gets no planned invoices; its final invoice charges the whole cost", r.Month)
		return r.ReleaseStale(ctx, func(h sql.Hold) bool { return h.Month != r.Month })
	}
	return NewCalculator(r).bill(ctx, planning(), r.Months(current, current+1), current)
}

func planning() stage {
	return stage{job: joblist.Invoice, pending: unplanned, load: (*Calculator).planMonth, close: endFreshDeclarations, lacking: undeclared}
}

func undeclared(tx *sql.Tx, month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	declared, err := tx.Declared(month, ids)
	slices.Sort(declared)
	return slices.DeleteFunc(slices.Clone(ids), func(id billing.ContractID) bool {
		_, found := slices.BinarySearch(declared, id)
		return found
	}), err
}

// unplanned returns the contracts that may still lack planned invoices for a month, or have declared anew since theirs.
// A contract without its offer is due at once, so that it is held and seen.
func unplanned(r *work.Run, tx *sql.Tx, month billing.Month, contracts []billing.Contract) ([]pending, error) {
	standings, standingsErr := tx.Standings(month)
	brought, err := broughtFor(tx, month, nil)
	fresh, freshErr := tx.FreshDeclarations(month)
	var all []pending
	for _, contract := range contracts {
		s := standings[contract.ID]
		isRedeclared := s.Planned && fresh[contract.ID] != 0
		if s.Final || s.Expected || brought[contract.ID] != nil || s.Planned && !s.Cancelled && !isRedeclared || !contract.Supplied().Overlaps(month.Days()) {
			continue
		}
		day, plans := billing.Date(0), true
		if offer := r.Offers[contract.TermsIn(month).Offer]; offer != nil {
			day, plans = offer.PlannedOn(month, r.Settings.Calendar)
		}
		if isRedeclared {
			day = fresh[contract.ID]
		}
		if plans {
			all = append(all, pending{contract: contract.ID, day: day})
		}
	}
	return all, cmp.Or(standingsErr, freshErr, err)
}

func (calc *Calculator) planMonth(tx *sql.Tx, month billing.Month, ids []billing.ContractID) (calculation, error) {
	all, err := loadMonth(calc.run, tx, month, ids)
	if err != nil {
		return calculation{}, err
	}
	if err := loadMarket(tx, all, calc.run.Day, func(*billing.Offer) bool { return true }); err != nil {
		return calculation{}, err
	}
	return calculation{all: all, work: withApprovedCompany(plan)}, cmp.Or(calc.loadGuards(tx, all), loadHistory(tx, all), loadUnreplaced(tx, all), loadInvoiced(tx, all, calc.run.Day))
}

func loadUnreplaced(tx *sql.Tx, all []contractMonth) error {
	var cancelled []billing.Number
	for _, c := range all {
		for _, doc := range c.documents {
			if doc.Cancelled != 0 {
				cancelled = append(cancelled, doc.Number)
			}
		}
	}
	unreplaced, err := tx.Unreplaced(cancelled)
	for i := range all {
		all[i].unreplaced = unreplaced
	}
	return err
}

// plan returns all of a month's instalments, or, once some stand or are cancelled for good, only those that wait for a replacement.
// After a new declaration it returns all but those cancelled for good.
func plan(c contractMonth) ([]billing.Document, error) {
	if slices.ContainsFunc(c.Earlier, billing.Summary.Settles) {
		return nil, nil
	}
	if c.isRedeclared {
		docs, err := billing.Plan(c.Inputs)
		return slices.DeleteFunc(docs, func(doc billing.Document) bool {
			return slices.ContainsFunc(c.documents, func(old billing.Summary) bool {
				return old.Kind == billing.Planned && old.Part == doc.Part && slices.Contains(c.unreplaced, old.Number)
			})
		}), err
	}
	issued, done := map[int]bool{}, map[int]bool{}
	for _, doc := range c.documents {
		if doc.Kind != billing.Planned || doc.Extra() {
			continue
		}
		issued[doc.Part] = true
		if doc.Cancelled == 0 || slices.Contains(c.unreplaced, doc.Number) {
			done[doc.Part] = true
		}
	}
	if len(done) > 0 && len(done) == len(issued) {
		return nil, nil
	}
	docs, err := billing.Plan(c.Inputs)
	return slices.DeleteFunc(docs, func(doc billing.Document) bool { return len(done) > 0 && (done[doc.Part] || !issued[doc.Part]) }), err
}
