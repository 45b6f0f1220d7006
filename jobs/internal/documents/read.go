package documents

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ReadDocument refuses a number that no document has.
func ReadDocument(ctx context.Context, env *work.Env, number billing.Number) (billing.Document, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (billing.Document, error) { return work.FindDocument(tx, number) })
}

// Listed is a document's figures, and how far it is paid today.
type Listed struct {
	billing.Summary
	Standing billing.Standing
}

// PageOfDocuments returns the chosen documents, the newest first. It takes a contract by its exact number.
func PageOfDocuments(ctx context.Context, env *work.Env, selection Selection, page paging.Page) (all []Listed, hasNext bool, err error) {
	return work.ReadPage(ctx, env.Store, page, func(tx *sql.Tx) (listed []Listed, err error) {
		docs, err := tx.PageOfSummaries(selection.Contract, selection.Month, page)
		if err != nil {
			return nil, err
		}
		standings, err := receivables.Standings(env, tx, docs)
		for _, doc := range docs {
			listed = append(listed, Listed{doc, standings[doc.Number]})
		}
		return listed, err
	})
}

// ReadActs is ActsOf in a transaction of its own.
func ReadActs(ctx context.Context, env *work.Env, docs ...billing.Document) ([]Act, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Act, error) { return ActsOf(env, tx, docs) })
}

// ActEvents returns all that is recorded of a document's act.
func ActEvents(ctx context.Context, env *work.Env, number billing.Number) ([]billing.ActEvent, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.ActEvent, error) {
		events, err := tx.ActEvents([]billing.Number{number})
		return events[number], err
	})
}
