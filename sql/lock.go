package sql

import (
	"context"
	stdsql "database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/lib/pq"
)

// Lock is a named piece of work that one process holds. It ends with the process, however that ends.
type Lock struct {
	conn *stdsql.Conn
	file *stdsql.DB // on SQLite, the small database whose write lock this is
	name string
}

// TryLock returns the lock, or nil when another holds it.
func (s *Store) TryLock(ctx context.Context, name string) (*Lock, error) {
	take := s.lockFile
	if s.postgres {
		take = s.lockTransaction
	}
	lock := &Lock{name: name}
	taken, err := take(ctx, lock)
	if err != nil || !taken {
		lock.Release()
		if err != nil {
			err = fmt.Errorf("take the lock %s: %w", name, s.withCure(err))
		}
		return nil, err
	}
	return lock, nil
}

// lockTransaction holds the lock in a transaction that stays open, because a pooler such as PgBouncer gives a client
// its server connection for no longer than that. The transaction reads no table, and so holds up no vacuum.
func (s *Store) lockTransaction(ctx context.Context, lock *Lock) (taken bool, err error) {
	// The server probes the connection, so that a machine that dies silently loses its locks within a minute.
	const probe = `SET LOCAL tcp_keepalives_idle = 20; SET LOCAL tcp_keepalives_interval = 10; SET LOCAL tcp_keepalives_count = 3`
	if lock.conn, err = s.db.Conn(ctx); err != nil {
		return false, err
	}
	if _, err := lock.conn.ExecContext(ctx, `BEGIN ISOLATION LEVEL READ COMMITTED; `+withoutTimeLimits+`; `+probe); err != nil {
		return false, err
	}
	// A statement with a parameter would keep its view of the data until the next one.
	err = lock.conn.QueryRowContext(ctx, `SELECT pg_try_advisory_xact_lock(`+lockKey+`, hashtext(`+pq.QuoteLiteral(lock.name)+`) | 1)`).Scan(&taken)
	return taken, err
}

func (s *Store) lockFile(ctx context.Context, lock *Lock) (taken bool, err error) {
	folder := filepath.Join(filepath.Dir(s.path), ".locks")
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return false, err
	}
	address, err := fileAddress(filepath.Join(folder, lock.name))
	if err != nil {
		return false, err
	}
	if lock.file, err = stdsql.Open("sqlite", address+"?_pragma=journal_mode(off)"); err != nil {
		return false, err
	}
	if lock.conn, err = lock.file.Conn(ctx); err == nil {
		_, err = lock.conn.ExecContext(ctx, `BEGIN IMMEDIATE`)
	}
	if busy(err) {
		return false, nil
	}
	return err == nil, err
}

// Held reports whether the lock is still ours. A broken connection or transaction loses it.
func (l *Lock) Held(ctx context.Context) bool {
	_, err := l.conn.ExecContext(ctx, `SELECT 1`)
	return err == nil
}

// Release gives the lock up.
func (l *Lock) Release() {
	if l.conn != nil {
		// Closing alone would free a server's lock only a moment later. A connection that cannot unlock is dropped.
		if l.file == nil {
			if _, err := l.conn.ExecContext(context.Background(), `ROLLBACK`); err != nil {
				_ = l.conn.Raw(func(any) error { return errors.Join(err, driver.ErrBadConn) })
			}
		}
		_ = l.conn.Close()
	}
	if l.file != nil {
		_ = l.file.Close()
	}
}
