package feed

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// This file has the lists whose items have numbers of their own. A place is such a number, wide enough to sort as text.

// Document is a document's figures, and how far it is paid today.
type Document struct {
	Key string `json:"key"`
	billing.Summary
	billing.Standing
}

// Payment is one that a statement has brought, with where it went.
type Payment struct {
	Key string `json:"key"`
	billing.Payment
}

// The lists by number.
var (
	Documents = List[Document]{"documents", readDocuments}
	Payments  = List[Payment]{"payments", readPayments}
)

const documentPlace, paymentPlace = "%04d-%09d", "%012d"

func readDocuments(env *work.Env, tx *sql.Tx, q Query, after string) (c chunk[Document], err error) {
	filter := sql.DocumentFilter{FirstMonth: q.Month, LastMonth: q.Month, Limit: q.Limit}
	if _, err := fmt.Sscanf(after, documentPlace, &filter.After.Year, &filter.After.Serial); err != nil && after != "" {
		return c, errCursor
	}
	if q.Contract != "" {
		filter.Contracts = []billing.ContractID{q.Contract}
	}
	docs, err := tx.Summaries(filter)
	if err != nil {
		return c, err
	}
	standings, err := receivables.Standings(env, tx, docs)
	for _, doc := range docs {
		place := fmt.Sprintf(documentPlace, doc.Number.Year, doc.Number.Serial)
		if c.add(place, doc.Number.String(), Document{doc.Number.String(), doc, standings[doc.Number]}); len(c.entries) == q.Limit {
			c.through = place
		}
	}
	return c, err
}

func readPayments(_ *work.Env, tx *sql.Tx, q Query, after string) (c chunk[Payment], err error) {
	var last int
	if _, err := fmt.Sscanf(after, paymentPlace, &last); err != nil && after != "" {
		return c, errCursor
	}
	payments, err := tx.PaymentsAfter(billing.PaymentID(last), q.Contract, q.Month, q.Limit)
	for _, p := range payments {
		place := fmt.Sprintf(paymentPlace, int(p.ID))
		if c.add(place, p.ID.String(), Payment{p.ID.String(), p}); len(c.entries) == q.Limit {
			c.through = place
		}
	}
	return c, err
}
