package intake

import (
	"context"

	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// PageOfImports returns the record of imports, the newest first.
func PageOfImports(ctx context.Context, env *work.Env, page paging.Page) (imports []journal.Import, hasNext bool, err error) {
	return work.ReadPage(ctx, env.Store, page, func(tx *sql.Tx) ([]journal.Import, error) { return tx.PageOfImports(page) })
}

// ReadImport returns one import's record, if there is such an import.
func ReadImport(ctx context.Context, env *work.Env, id journal.ID) (found journal.Import, exists bool, err error) {
	if id < 1 { // the store takes 0 for all
		return found, false, nil
	}
	all, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]journal.Import, error) { return tx.Imports(id) })
	if len(all) == 0 {
		return found, false, err
	}
	return all[0], true, nil
}

// TimesUndone counts the imports of a file that have been undone.
func TimesUndone(ctx context.Context, env *work.Env, sha256 string) (int, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (int, error) { return tx.TimesUndone(sha256) })
}
