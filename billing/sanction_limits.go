package billing

import (
	"cmp"
	"slices"
	"strconv"
)

// CommercialCodeRepealed is the day until which a penalty stopped after six months, unless the contract said otherwise (art. 232(6)).
var CommercialCodeRepealed = dateFrom(2025, 8, 28)

const (
	commercialCodeMonths = 6
	noLimitWord          = "none"
)

// SanctionLimits narrow the days on which a penalty accrues.
type SanctionLimits struct {
	Months    int      `json:"months,omitempty"` // zero for no limit
	Suspended []Period `json:"suspended,omitempty"`
	// Unlimited tells a limit that is stated as none from one that is not stated.
	Unlimited bool `json:"unlimited,omitempty"`
}

// Stated returns penalty_limit_months as a file gives it, or "".
func (l SanctionLimits) Stated() string {
	switch {
	case l.Unlimited:
		return noLimitWord
	case l.Months > 0:
		return strconv.Itoa(l.Months)
	}
	return ""
}

// over returns a contract's limits together with its offer's.
func (l SanctionLimits) over(offer SanctionLimits) SanctionLimits {
	if l.Stated() == "" {
		l.Months, l.Unlimited = offer.Months, offer.Unlimited
	}
	l.Suspended = slices.Concat(l.Suspended, offer.Suspended)
	return l
}

// sanctionTerms takes limits and suspensions as they are today, since a law or an agreement can reach old debts.
func (d Debt) sanctionTerms(contract Contract, offers Offers) (sanctionTerms, error) {
	name := contract.TermsIn(cmp.Or(d.Month, d.Issued.Month())).Offer
	kept, live := offers[d.Terms], offers[name]
	if kept == nil && live == nil {
		_, err := offers.Find(name)
		return sanctionTerms{}, err
	}
	terms := cmp.Or(kept, live).sanctions
	terms.limits = contract.Limits.over(cmp.Or(live, kept).sanctions.limits)
	return terms, nil
}

// lateAfter returns the last day on which the debt bears no sanctions.
func (d Debt) lateAfter(terms sanctionTerms) Date {
	if isPrepayment(d.Kind, d.Month) && (terms.plannedAfterFinal || d.Lapsed) {
		return max(d.Due, cmp.Or(d.FinalDue, forever))
	}
	return d.Due
}

// LackingPenaltyLimit returns the unpaid debts whose penalty runs beyond the Commercial Code's six months
// though they fell due under it, while neither the contract nor its offer says whether it may.
func (l Ledger) LackingPenaltyLimit(contract Contract, offers Offers) []Debt {
	return slices.DeleteFunc(l.Energy.open(), func(d Debt) bool {
		terms, err := d.sanctionTerms(contract, offers)
		due := d.lateAfter(terms)
		isOld := due < CommercialCodeRepealed && due.addMonths(commercialCodeMonths) < l.Through
		return err != nil || !isOld || !d.Kind.Rules().BearsSanctions || !terms.hasPenalty() || terms.limits.Stated() != ""
	})
}
