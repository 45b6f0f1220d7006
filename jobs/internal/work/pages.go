package work

import (
	"context"

	"rakhunok/internal/rules/paging"
	"rakhunok/sql"
)

// ReadPage is Read for a query that ends in a page's clause.
func ReadPage[T any](ctx context.Context, store *sql.Store, page paging.Page, get func(*sql.Tx) ([]T, error)) (items []T, hasNext bool, err error) {
	found, err := Read(ctx, store, get)
	items, hasNext = paging.Trim(page, found)
	return items, hasNext, err
}
