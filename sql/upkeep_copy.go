package sql

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/jmoiron/sqlx"

	"rakhunok/billing"
)

// tables lists every table with the column to order its rows by. A table comes after the tables that it refers to.
var tables = []struct{ name, order string }{
	{"contracts", "id"}, {"points", "eic"}, {"readings", "month"}, {"faults", "month"}, {"filings", "contract"}, {"market", "month"},
	{"rates", "id"}, {"supplier_volumes", "month"}, {"kept_texts", "digest"}, {"cancellations", "number"}, {"documents", "number"},
	{"reviews", "month"}, {"holds", "job"}, {"approvals", "month"}, {"audit", "id"}, {"payments", "id"}, {"allocations", "payment"},
	{"entries", "id"}, {"accruals", "contract"}, {"file_openings", "digest"}, {"files", "number"}, {"notices", "id"}, {"deliveries", "id"},
	{"act_events", "id"}, {"links", "digest"}, {"marks", "name"}, {"runs", "id"}, {"sources", "name"}, {"responses", "id"}, {"disputed_days", "series"},
	{"supplier_recounts", "id"}, {"entry_offers", "entry"}, {"left_out_rows", "id"},
	{"imports", "id"}, {"import_parts", "id"}, {"withdrawn_filings", "contract"}, {"withdrawn_rates", "id"},
	{"tracked_messages", "message"}, {"e_documents", "number"}, {"signed_archives", "id"},
	{"book_closings", "id"}, {"book_pages", "contract"}, {"agreements", "id"}, {"receipts", "number"},
	{"tax_documents", "number"}, {"tax_handlings", "contract"}, {"tax_drafted", "contract"}, {"tax_upgrades", "contract"}, {"tax_checkpoints", "contract"},
	{"staff", "folded"}, {"logins", "digest"}, {"sent_forms", "id"},
	{"doubts", "number"}, {"unreplaced", "number"}, {"unwritten_tax_documents", "number"}, {"fresh_declarations", "month"}, {"collection_steps", "id"}, {"addenda", "id"},
	{"api_tokens", "id"}, {"seen_versions", "token"}, {"seen_items", "token"},
}

// ErrNotSQLite refuses what only a SQLite file can do.
var ErrNotSQLite = errors.New("the data is in PostgreSQL")

// Backup writes a consistent copy of a SQLite database to a new file, while others go on working.
func (s *Store) Backup(ctx context.Context, path string) error {
	if s.postgres {
		return ErrNotSQLite
	}
	if _, err := os.Stat(path); err == nil {
		return fmt.Errorf("%s exists; name a new file", path)
	}
	unfinished := path + ".unfinished"
	_ = os.Remove(unfinished) // left by a backup that was killed
	defer os.Remove(unfinished)
	if _, err := s.db.ExecContext(ctx, `VACUUM INTO ?`, unfinished); lacksSpace(err) {
		return fmt.Errorf("write %s: its disk is full or failing; free some space, or name a file elsewhere (%w)", path, err)
	} else if err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	if err := markAsWAL(ctx, unfinished); err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	file, err := os.OpenFile(unfinished, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if err := errors.Join(file.Chmod(0o640), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(unfinished, path)
}

// markAsWAL spares the first command after a restore the change of mode, which must wait for every reader.
func markAsWAL(ctx context.Context, path string) error {
	address, err := fileAddress(path)
	if err != nil {
		return err
	}
	db, err := sqlx.Open("sqlite", address)
	if err != nil {
		return err
	}
	return errors.Join((&Store{db: db}).useWAL(ctx), db.Close())
}

// CopyTo copies every row into an empty database, all or nothing, and counts them. Writers wait meanwhile.
func (s *Store) CopyTo(ctx context.Context, target *Store) (copied int, err error) {
	err = s.Write(ctx, func(from *Tx) error {
		return target.Write(ctx, func(to *Tx) error {
			if err := to.removeBuiltInRates(); err != nil {
				return err
			}
			for _, table := range tables {
				if rows, err := scalar[int](to.conn, `SELECT COUNT(*) FROM `+table.name); err != nil || rows > 0 {
					return errors.Join(err, fmt.Errorf("the target already has rows in %s; give a new, empty database", table.name))
				}
				rows, err := copyTable(from, to, table.name, table.order)
				copied += rows
				if err != nil {
					return fmt.Errorf("copy %s: %w", table.name, err)
				}
			}
			return nil
		})
	})
	return copied, err
}

// removeBuiltInRates takes out what any command leaves in a new PostgreSQL database. The copy brings its own, under the numbers that it refers to.
func (tx UpkeepTx) removeBuiltInRates() error {
	if !tx.postgres {
		return nil
	}
	return cmp.Or(
		tx.exec(`ALTER TABLE rates DISABLE TRIGGER immutable`),
		tx.exec(`DELETE FROM rates WHERE origin = ?`, billing.BuiltIn),
		tx.exec(`ALTER TABLE rates ENABLE TRIGGER immutable`),
	)
}

func copyTable(from, to *Tx, table, order string) (copied int, err error) {
	const rowsAtOnce = 500
	source, err := from.tx.QueryxContext(from.ctx, `SELECT * FROM `+table+` ORDER BY `+order)
	if err != nil {
		return 0, err
	}
	defer source.Close()
	columns, err := source.Columns()
	var batch []row
	for more := true; more && err == nil; {
		more = source.Next()
		if more {
			var values row
			values, err = source.SliceScan()
			batch = append(batch, values)
		}
		if err == nil && (len(batch) == rowsAtOnce || !more) {
			err = to.insert(table, strings.Join(columns, ", "), batch)
			copied, batch = copied+len(batch), nil
		}
	}
	return copied, errors.Join(err, source.Err())
}

// NumberGaps names each year whose documents are not numbered from 1 without a gap.
func (tx UpkeepTx) NumberGaps() ([]string, error) {
	var gaps []string
	err := each(tx.conn, func(c *[3]int) row { return row{&c[0], &c[1], &c[2]} }, func(c [3]int) {
		gaps = append(gaps, fmt.Sprintf("%d has %d documents, but its numbers run to %d", c[0], c[1], c[2]))
	}, `SELECT year, COUNT(*), MAX(serial) FROM documents GROUP BY year HAVING COUNT(*) <> MAX(serial)`)
	return gaps, err
}
