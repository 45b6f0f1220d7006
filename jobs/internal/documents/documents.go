package documents

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Selection chooses documents. Its zero value chooses all.
type Selection struct {
	Contract billing.ContractID
	Month    billing.Month
}

// Summaries returns the chosen documents' figures, by number.
func Summaries(ctx context.Context, env *work.Env, selection Selection) ([]billing.Summary, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Summary, error) {
		ids, err := work.OnlyContract(tx, selection.Contract)
		if err != nil {
			return nil, err
		}
		return tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: selection.Month, LastMonth: selection.Month})
	})
}

// EachDocuments gives visit the chosen documents by number, a batch at a time.
func EachDocuments(ctx context.Context, env *work.Env, selection Selection, visit func([]billing.Document) error) error {
	filter := sql.DocumentFilter{FirstMonth: selection.Month, LastMonth: selection.Month, Limit: work.BatchSize}
	var err error
	filter.Contracts, err = work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.ContractID, error) { return work.OnlyContract(tx, selection.Contract) })
	for err == nil {
		var docs []billing.Document
		docs, err = work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Document, error) { return tx.Documents(filter) })
		if len(docs) == 0 {
			break
		}
		filter.After, err = docs[len(docs)-1].Number, visit(docs)
	}
	return err
}

// Explanation is a document with its hours loaded, and why it was cancelled if it was.
type Explanation struct {
	billing.Document
	CancelledFor string
	Receipt      billing.Receipt // zero where none is recorded
}

// Explain returns all that a document kept. It reads no offer file and no current rate.
func Explain(ctx context.Context, env *work.Env, number billing.Number) (Explanation, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (e Explanation, err error) {
		if e.Document, err = work.FindDocument(tx, number); err != nil {
			return e, err
		}
		if e.CancelledFor, err = tx.CancellationReason(number); err != nil {
			return e, err
		}
		receipts, err := tx.Receipts([]billing.ContractID{e.Contract})
		e.Receipt = receipts[number]
		return e, cmp.Or(err, tx.LoadHours([]billing.Document{e.Document}))
	})
}
