package sql

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/lib/pq"
)

// ErrEmptied is the fault of a database that has held data and has none.
var ErrEmptied = errors.New("it has held data, and is now missing or empty")

var errReplaced = errors.New("its file was replaced while it was open; start the daemon again")

func isMissingOrEmpty(path string) bool {
	file, err := os.Stat(path)
	return errors.Is(err, os.ErrNotExist) || err == nil && file.Size() == 0
}

// HasData reports whether anything was ever imported. It also notices a SQLite file that is
// gone from its place, which open connections would go on using.
func (s *Store) HasData(ctx context.Context) (has bool, err error) {
	const undefinedTable = "42P01"
	if !s.postgres && isMissingOrEmpty(s.path) {
		return false, nil
	}
	if file, err := os.Stat(s.path); !s.postgres && err == nil && !os.SameFile(file, s.file) {
		return false, errReplaced
	}
	err = s.db.GetContext(ctx, &has, `SELECT EXISTS (SELECT 1 FROM contracts) OR EXISTS (SELECT 1 FROM imports)`)
	if fault, fromServer := errors.AsType[*pq.Error](err); fromServer && fault.Code == undefinedTable {
		return false, nil
	}
	return has, err
}

// CheckIntegrity runs the database's own check of its pages and indexes, and returns what that finds.
// PostgreSQL has one only with the extension amcheck and the right to call it: without those, ran is false.
func (s *Store) CheckIntegrity(ctx context.Context) (faults []string, ran bool, err error) {
	if s.postgres {
		return s.amcheck(ctx)
	}
	err = s.db.SelectContext(ctx, &faults, `SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check <> 'ok' LIMIT 20`)
	if isCorrupt(err) {
		return []string{err.Error()}, true, nil
	}
	return faults, true, err
}

func (s *Store) amcheck(ctx context.Context) (faults []string, ran bool, err error) {
	const ourRelations = `pg_class c WHERE c.relnamespace = current_schema()::regnamespace`
	var schemas []string
	err = s.db.SelectContext(ctx, &schemas, `SELECT pronamespace::regnamespace::text FROM pg_proc WHERE proname IN ('verify_heapam', 'bt_index_check')
		GROUP BY pronamespace HAVING COUNT(DISTINCT proname) = 2 AND bool_and(has_function_privilege(oid, 'EXECUTE'))`)
	if err != nil || len(schemas) == 0 {
		return nil, false, err
	}
	err = s.Read(ctx, func(tx *Tx) (err error) {
		faults, err = list(tx.conn, itself[string], fmt.Sprintf(`SELECT relname || ': ' || msg FROM (SELECT oid, relname FROM %s AND relkind = 'r' OFFSET 0) t,
			%s.verify_heapam(t.oid) LIMIT 20`, ourRelations, schemas[0]))
		if err != nil || len(faults) > 0 {
			return err
		}
		return tx.exec(fmt.Sprintf(`SELECT %s.bt_index_check(c.oid, TRUE) FROM %s AND relkind = 'i'`, schemas[0], ourRelations))
	})
	if isCorrupt(err) {
		fault, _ := errors.AsType[*pq.Error](err)
		return []string{fault.Message}, true, nil
	}
	return faults, true, err
}
