package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Backup writes a consistent copy of the SQLite database to a new file. The daemon may be running.
func (s *Service) Backup(ctx context.Context, path string) error {
	err := s.env.Store.Backup(ctx, path)
	if errors.Is(err, sql.ErrNotSQLite) {
		return work.WrongCallf("%s; back it up with: pg_dump --format=custom --file=%s \"$RAKHUNOK_DATABASE_URL\"", err, ShellWord(path))
	}
	return err
}

// MoveToPostgres copies the SQLite database in options.Dir into the empty PostgreSQL one that options name,
// and counts the rows. The SQLite file is left as it is.
func MoveToPostgres(ctx context.Context, options Options) (int, error) {
	if options.DatabaseURL == "" {
		return 0, work.WrongCallf("set RAKHUNOK_DATABASE_URL to the new, empty PostgreSQL database")
	}
	if _, err := os.Stat(work.DatabaseOf(options).Path); err != nil {
		return 0, fmt.Errorf("%w; name the installation's folder with --dir", err)
	}
	source, err := work.OpenStore(ctx, Options{Dir: options.Dir, Now: options.Now})
	if err != nil {
		return 0, err
	}
	defer source.Close()
	lock, err := source.TryLock(ctx, work.LeaderLock)
	if lock == nil {
		return 0, errors.Join(err, errors.New("a daemon is running on the SQLite file; stop it first"))
	}
	defer lock.Release()
	target, err := sql.Open(ctx, work.DatabaseOf(options))
	if err != nil {
		return 0, err
	}
	defer target.Close()
	return source.CopyTo(ctx, target)
}

// StartAnew lets an installation whose database is lost open a new, empty one.
func StartAnew(ctx context.Context, options Options) error { return work.ForgetData(ctx, options) }

// Ready reports whether the database answers, and still has its data.
func (s *Service) Ready(ctx context.Context) error {
	return cmp.Or(work.CheckData(ctx, s.env.Options, s.env.Store), work.CheckMoved(ctx, s.env))
}

// ConfirmClock records a person's word that the clock is right, and reports whether that ends a jump.
func (s *Service) ConfirmClock(ctx context.Context, reason string) (bool, error) {
	jump, err := work.ConfirmClock(ctx, s.env, reason)
	return jump.Stands(), err
}
