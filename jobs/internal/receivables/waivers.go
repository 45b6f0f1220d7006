package receivables

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// TrimWaivers takes back what a contract's waivers forgive beyond its accrual, as they do once their debt is cancelled.
// Left standing, that part would forgive the next debt's sanctions.
func TrimWaivers(env *work.Env, tx *sql.Tx, id billing.ContractID, day billing.Date, reason string) error {
	waivers, err := tx.Entries(sql.EntryFilter{Contracts: []billing.ContractID{id}})
	waivers = slices.DeleteFunc(waivers, func(e billing.Entry) bool { return e.Kind != billing.Waiver || e.Reversed != 0 || e.Date > day })
	if err != nil || len(waivers) == 0 {
		return err
	}
	p, err := PositionOf(env, tx, id, day)
	if err != nil {
		return err
	}
	var entries []billing.Entry
	for _, own := range p.Companies() {
		entries = append(entries, trimmed(own.ownEntries(waivers), own.Claim(), day, reason)...)
	}
	return AddAudited(env, tx, entries)
}

func trimmed(waivers []billing.Entry, claim billing.Claim, day billing.Date, reason string) (entries []billing.Entry) {
	for _, sanction := range billing.AllSanctions() {
		excess := claim.Waived.Of(sanction).Sub(claim.Accrued.Of(sanction))
		for _, waiver := range slices.Backward(waivers) {
			if waiver.Sanction != sanction || excess.Sign() <= 0 {
				continue
			}
			entries, excess = append(entries, reversalOf(waiver, day, reason)), excess.Sub(waiver.Amount)
			if excess.Sign() < 0 {
				waiver.ID, waiver.Date, waiver.Amount = 0, day, excess.Neg()
				entries = append(entries, waiver)
			}
		}
	}
	return entries
}
