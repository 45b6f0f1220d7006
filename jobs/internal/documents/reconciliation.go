package documents

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/accounts"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// Reconciliation returns a contract's reconciliation act for a period as a PDF.
func (printer *Printer) Reconciliation(ctx context.Context, env *work.Env, id billing.ContractID, days billing.Period) (papers.File, error) {
	renderer, err := printer.renderer()
	if err = cmp.Or(err, env.Settings.Complete()); err != nil {
		return papers.File{}, err
	}
	owners, err := work.Read(ctx, env.Store, func(tx *sql.Tx) (companies.History, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return companies.History{}, err
		}
		return companies.Of(tx, contract)
	})
	if err != nil {
		return papers.File{}, err
	}
	contract := owners.Contract
	statements, err := accounts.Statements(ctx, env, id, days)
	if err != nil {
		return papers.File{}, err
	}
	if days.From == 0 { // an act must name its first day
		first := min(contract.Term.From, statements[0].Days.To)
		for _, statement := range statements {
			if len(statement.Rows) > 0 {
				first = min(first, statement.Rows[0].Date)
			}
		}
		return printer.Reconciliation(ctx, env, id, billing.Period{From: first, To: days.To})
	}
	return renderer.Reconciliation(papers.Parties{Supplier: env.Settings.Supplier, Consumer: owners.On(statements[0].Days.To), Contract: contract.ID}, env.Today(), statements)
}
