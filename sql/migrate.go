package sql

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/pressly/goose/v3"
	sqlite3 "modernc.org/sqlite/lib"
)

// A released migration is never edited. One named for a database runs on that database only.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

func (s *Store) migrate(ctx context.Context, hasHeldData bool) error {
	provider, err := s.migrations()
	if err != nil {
		return err
	}
	sources := provider.ListSources()
	known := sources[len(sources)-1].Version
	if err := whileBusy(ctx, func() error { return s.db.PingContext(ctx) }); err != nil {
		return err
	}
	if err := s.useWAL(ctx); err != nil {
		return err
	}
	// A database without the table is new; any other failure comes back from the migration.
	version := func() (newest int64) {
		_ = s.db.GetContext(ctx, &newest, `SELECT MAX(version_id) FROM goose_db_version`)
		return newest
	}
	stored := version()
	if stored == 0 && hasHeldData { // before any table is made, which would be in a restore's way
		return ErrEmptied
	}
	if s.postgres && stored == 0 { // one that holds data still opens, and `check` reports it
		if err := s.checkEncoding(ctx); err != nil {
			return err
		}
	}
	if stored < known {
		if err := s.migrateUnderLock(ctx, provider); err != nil {
			return fmt.Errorf("migrate: %w", err)
		}
		stored = version() // a newer rakhunok may have had the lock first
	}
	if stored > known {
		return fmt.Errorf("it has format %d and this rakhunok knows up to %d; install the newer rakhunok, or restore a backup", stored, known)
	}
	return nil
}

// useWAL keeps SQLite's readers and its writer out of each other's way. A file restored from a dump or an older backup lacks that mode.
func (s *Store) useWAL(ctx context.Context) error {
	if s.postgres {
		return nil
	}
	err := whileBusy(ctx, func() error {
		_, err := s.db.ExecContext(ctx, `PRAGMA journal_mode = WAL`)
		return err
	})
	if sqliteCode(err) == sqlite3.SQLITE_READONLY { // a backup can be looked at where it lies
		return nil
	}
	return err
}

func (s *Store) migrations() (*goose.Provider, error) {
	files, err := fs.Sub(migrationFiles, "migrations")
	if err != nil {
		return nil, err
	}
	dialect, foreign := goose.DialectSQLite3, "*.postgres.sql"
	if s.postgres {
		dialect, foreign = goose.DialectPostgres, "*.sqlite.sql"
	}
	excluded, err := fs.Glob(files, foreign)
	if err != nil {
		return nil, err
	}
	return goose.NewProvider(dialect, s.db.DB, files, goose.WithExcludeNames(excluded))
}

func (s *Store) migrateUnderLock(ctx context.Context, provider *goose.Provider) error {
	up := func() error {
		_, err := provider.Up(ctx)
		return err
	}
	if s.postgres {
		return s.Write(ctx, func(*Tx) error { return up() }) // goose works on connections of its own meanwhile
	}
	// Each migration holds SQLite's write lock. A process that loses a race for one finds it
	// already applied, fails without a trace, and starts again from the new version.
	const attempts = 20
	var err error
	for range attempts {
		err = whileBusy(ctx, up)
		if err == nil || errors.Is(err, ctx.Err()) {
			break
		}
		time.Sleep(20 * time.Millisecond)
	}
	return err
}
