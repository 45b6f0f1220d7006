package tax

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Verify checks every tax document's arithmetic, and drafts again the contracts that have had no new fact. It counts the documents.
func Verify(env *work.Env, tx *sql.Tx) (count int, faults []string, err error) {
	day, dayErr := draftedThrough(env, tx)
	contracts, contractsErr := tx.ContractOutlines()
	if err := cmp.Or(dayErr, contractsErr); err != nil || day == 0 {
		return 0, nil, err
	}
	for ids := range slices.Chunk(work.IDsOf(contracts), work.BatchSize) {
		docs, err := tx.TaxDocuments(sql.TaxFilter{Contracts: ids})
		if err != nil {
			return 0, nil, err
		}
		count += len(docs)
		byContract := lists.GroupBy(docs, func(d vat.Document) billing.ContractID { return d.Contract })
		for _, id := range ids {
			faults = append(faults, vat.Check(byContract[id])...)
		}
	}
	if env.Settings.VAT == nil {
		return count, faults, nil
	}
	stale, err := (&job{settings: *env.Settings.VAT, day: day}).staleAccounts(tx, work.IDsOf(contracts))
	return count, append(faults, stale...), err
}

func (j *job) staleAccounts(tx *sql.Tx, all []billing.ContractID) (faults []string, err error) {
	undrafted, err := tx.Undrafted(j.rules())
	if err != nil {
		return nil, err
	}
	waits := lists.GroupBy(undrafted, func(id billing.ContractID) billing.ContractID { return id })
	for ids := range slices.Chunk(slices.DeleteFunc(all, func(id billing.ContractID) bool { return waits[id] != nil }), batchSize) {
		accounts, err := draftAccounts(tx, j.settings, j.day, ids, nil)
		if err != nil {
			return nil, err
		}
		for _, a := range accounts {
			gone := a.keepNumbers()
			if fresh, replacing := a.changed(); len(gone)+len(fresh)+len(replacing) > 0 {
				faults = append(faults, fmt.Sprintf("contract %s: its tax documents are not those that its facts give", a.id))
			}
		}
	}
	return faults, nil
}
