package sql

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/pressly/goose/v3"
)

// A released migration is never edited. One named for a database runs on that database only.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

func (s *Store) migrate(ctx context.Context) error {
	provider, err := s.migrations()
	if err != nil {
		return err
	}
	sources := provider.ListSources()
	known := sources[len(sources)-1].Version
	if err := whileBusy(ctx, func() error { return s.db.PingContext(ctx) }); err != nil {
		return err
	}
	// A database without the table is new; any other failure comes back from the migration.
	version := func() (stored int64) {
		_ = s.db.GetContext(ctx, &stored, `SELECT MAX(version_id) FROM goose_db_version`)
		return stored
	}
	if version() < known {
		if err := s.migrateUnderLock(ctx, provider); err != nil {
			return fmt.Errorf("migrate: %w", err)
		}
	}
	if stored := version(); stored > known {
		return fmt.Errorf("it has format %d and this rakhunok knows up to %d; install the newer rakhunok, or restore a backup", stored, known)
	}
	return nil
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
		err = whileBusy(ctx, func() error {
			if _, err := s.db.ExecContext(ctx, `PRAGMA journal_mode = WAL`); err != nil {
				return err
			}
			return up()
		})
		if err == nil || errors.Is(err, ctx.Err()) {
			break
		}
		time.Sleep(20 * time.Millisecond)
	}
	return err
}
