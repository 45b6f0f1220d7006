package contracts

import (
	"time"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/rules/journal"
)

// readFollowed returns a new contract as the one that it follows leaves it, or false where the row names none.
// It has the same consumer, clauses and last terms, and runs to the end of its year. A tender's own figures do not carry over.
func (r *reader) readFollowed(s *table.Sheet, id billing.ContractID) (next billing.Contract, follows bool) {
	c, isNamed := r.clause(s, "follows")
	if !isNamed || s.Raw(c) == "" {
		return next, false
	}
	old := r.contracts[r.folded[billing.Fold(string(s.Contract(c, r.known)))]]
	if !s.RowOK() {
		return next, true
	}
	end := old.Supplied().To
	if end == 0 {
		s.Failf(c, "contract %s has no end, or renews itself; give it an end first", old.ID)
		return next, true
	}
	next = billing.Contract{ID: id, Consumer: old.Consumer, Limits: old.Limits, Clauses: old.Clauses, Payers: old.Payers, Terms: []billing.Terms{old.TermsOn(end)}}
	next.Terms[0].From, next.Budget, next.BilledBefore, next.Tender = 0, billing.Budget{}, billing.Budget{}, ""
	next.Term.From = end + 1
	next.Term.To, _ = billing.NewDate(next.Term.From.Year(), time.December, 31)
	r.trace.Follows(journal.Succession{Old: old.ID, New: id})
	return next, true
}
