package documents

import (
	"rakhunok/billing"
	"rakhunok/internal/books"
	"rakhunok/jobs/internal/accounts"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

func loadLeads(env *work.Env, tx *sql.Tx, docs []billing.Document) (map[billing.ContractID]books.Lead, error) {
	contracts, err := tx.Contracts(lists.Distinct(docs, func(d billing.Document) billing.ContractID { return d.Contract })...)
	if err != nil {
		return nil, err
	}
	histories, err := accounts.Histories(tx, contracts, accounts.Resuming{})
	leads := map[billing.ContractID]books.Lead{}
	for _, h := range histories {
		leads[h.Contract] = books.Lead{Movements: env.Settings.Documents.ActDating.Applied(h.Movements)}
	}
	return leads, err
}
