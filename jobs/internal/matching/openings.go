package matching

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Openings are the opening balances that stand, by contract.
type Openings map[billing.ContractID][]billing.Entry

// LoadOpenings loads them all.
func LoadOpenings(tx *sql.Tx) (Openings, error) {
	entries, err := tx.Entries(sql.EntryFilter{Openings: true})
	return lists.GroupBy(entries, func(e billing.Entry) billing.ContractID { return e.Contract }), err
}

func (all Openings) invoices() (numbered []billing.Entry) {
	for _, entries := range all {
		for _, e := range entries {
			if e.OldNumber != "" {
				numbered = append(numbered, e)
			}
		}
	}
	slices.SortFunc(numbered, func(a, b billing.Entry) int { return cmp.Compare(a.ID, b.ID) })
	return numbered
}

// ProbablyHas returns the first opening of a share's account, if the payment is older than both that and the contract's first document.
func (all Openings) ProbablyHas(tx *sql.Tx, p billing.Payment, share billing.Allocation) (first billing.Entry, has bool, err error) {
	for _, e := range all[share.Contract] {
		if e.Account == share.Account && (first.ID == 0 || e.Date < first.Date) {
			first = e
		}
	}
	if p.Date >= first.Date {
		return first, false, nil
	}
	issued, err := tx.FirstIssued(share.Contract)
	return first, issued == 0 || p.Date < issued, err
}

// checked makes a payment wait that an opening probably has. One that is booked to the contract already stays.
func (all Openings) checked(tx *sql.Tx, p billing.Payment, placement billing.Placement) (billing.Placement, error) {
	for _, share := range placement.Allocations {
		opening, has, err := all.ProbablyHas(tx, p, share)
		if err != nil {
			return placement, err
		}
		if has && !slices.ContainsFunc(p.Allocations, func(a billing.Allocation) bool { return a.Contract == share.Contract }) {
			return billing.Placement{State: billing.Waiting, Allocations: []billing.Allocation{}}.Because(message.New(
				"it is older than the opening balance of contract %s, of %s, which probably has it; set it aside, or assign it if that balance lacks it", share.Contract, opening.Date)), nil
		}
	}
	return placement, nil
}

// RematchForEntries follows new entries. An opening may have a number that payments name.
func RematchForEntries(env *work.Env, tx *sql.Tx, entries []billing.Entry) ([]Move, error) {
	var named []Move
	if numbered := slices.DeleteFunc(slices.Clone(entries), func(e billing.Entry) bool { return e.OldNumber == "" }); len(numbered) > 0 {
		payments, err := tx.Payments(sql.PaymentFilter{States: automatic})
		if err != nil {
			return nil, err
		}
		quoting := billing.Matcher{}.WithOpenings(numbered)
		if named, err = Rematch(env, tx, slices.DeleteFunc(payments, func(p billing.Payment) bool { return p.State != billing.Waiting && !quoting.Concerns(p) })); err != nil {
			return nil, err
		}
	}
	weighed, err := RematchWeighed(env, tx, slices.MinFunc(entries, func(a, b billing.Entry) int { return cmp.Compare(a.Date, b.Date) }).Date)
	return append(named, weighed...), err
}
