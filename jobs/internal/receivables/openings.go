package receivables

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// CheckPrepaying refuses to enter or reverse an old system's planned invoice where a document of ours would then be wrong.
func CheckPrepaying(env *work.Env, tx *sql.Tx, entries []billing.Entry) error {
	for _, e := range entries {
		kind := e.Kind
		if e.Prepays != 0 && e.Reverses != 0 {
			reversed, err := FindEntry(tx, e.Reverses)
			if err != nil {
				return err
			}
			kind = reversed.Kind
		}
		if e.Prepays == 0 || kind != billing.OpeningDebt {
			continue
		}
		contract, contractErr := work.FindContract(tx, e.Contract)
		docs, docsErr := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{e.Contract}, FirstMonth: e.Prepays, LastMonth: e.Prepays})
		if err := cmp.Or(contractErr, docsErr); err != nil {
			return err
		}
		isNew := e.Kind != billing.Reversal
		if isNew && (e.Prepays < env.Settings.FirstMonth || !contract.Supplied().Overlaps(e.Prepays.Days())) {
			return work.WrongCallf("contract %s gets no final invoice here for %s, so nothing would deduct that planned invoice; enter it as a plain debt", e.Contract, e.Prepays)
		}
		for _, doc := range slices.Backward(docs) {
			if doc.Cancelled == 0 && (doc.Kind == billing.Final || isNew && doc.Kind == billing.Planned && !doc.Extra()) {
				return work.WrongCallf("contract %s has our invoice %s for %s, which was worked out without this change of the old system's planned invoice; cancel it first", e.Contract, doc.Number, e.Prepays)
			}
		}
	}
	return nil
}

// checkOldNumber refuses an invoice that the contract has already.
func checkOldNumber(tx *sql.Tx, entry billing.Entry) error {
	if entry.OldNumber == "" {
		return nil
	}
	openings, err := tx.Entries(sql.EntryFilter{Contracts: []billing.ContractID{entry.Contract}, Openings: true})
	for _, other := range openings {
		if billing.Fold(other.OldNumber) == billing.Fold(entry.OldNumber) {
			return work.WrongCallf("%s is invoice %s already; reverse it first, or import the invoice anew", other.ID, other.OldNumber)
		}
	}
	return err
}

// PaidBeforeOpenings names the booked payments that some new openings probably have in them.
func PaidBeforeOpenings(tx *sql.Tx, openings []billing.Entry) (remarks []message.Text, err error) {
	if len(openings) == 0 {
		return nil, nil
	}
	last := slices.MaxFunc(openings, func(a, b billing.Entry) int { return cmp.Compare(a.Date, b.Date) }).Date
	payments, paymentsErr := tx.Payments(sql.PaymentFilter{Days: billing.Period{To: last - 1}, States: []billing.PaymentState{billing.Matched, billing.Assigned}})
	stored, storedErr := matching.LoadOpenings(tx)
	if err := cmp.Or(paymentsErr, storedErr); err != nil {
		return nil, err
	}
	given := lists.GroupBy(openings, func(e billing.Entry) billing.ContractID { return e.Contract })
	for _, p := range payments {
		for _, a := range p.Allocations {
			opening, isIn, err := stored.ProbablyHas(tx, p, a)
			if err != nil {
				return nil, err
			}
			if isIn && given[a.Contract] != nil {
				remarks = append(remarks, message.New("contract %s: payment %s of %s UAH on %s is older than the opening balance of %s, and stays booked; if that balance has it, run `rakhunok payments not-ours %[2]s --reason TEXT`",
					a.Contract, p.ID, a.Amount, p.Date, opening.Date))
			}
		}
	}
	return remarks, nil
}
