// Package sql stores billing values in SQLite or PostgreSQL. All of the product's SQL is here.
//
// Writers take turns: each write transaction holds one lock for the whole installation, so what it
// reads stays true until it commits. Unique keys stand behind that. Readers never wait.
package sql

import (
	"cmp"
	"context"
	stdsql "database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jmoiron/sqlx"
	sqlite3 "modernc.org/sqlite/lib"

	"rakhunok/billing"
)

// Options say where the data lives.
type Options struct {
	URL  string // of PostgreSQL; wins over Path
	Path string // of the SQLite file
	// HasHeldData makes a database that is missing or empty an ErrEmptied, rather than a new one.
	HasHeldData bool
}

// Store is an open, migrated database.
type Store struct {
	db       *sqlx.DB
	postgres bool
	path     string      // of the SQLite file
	file     os.FileInfo // as it was opened
	clock    *clock
	outer    *Tx // set inside Atomically
}

const (
	longestLockWait = 15 * time.Minute
	// lockKey keeps installations in different schemas of one database out of each other's way.
	lockKey = `hashtext('rakhunok.' || current_schema())`
	// planByIndex is needed because a month's rows arrive at once, long before statistics know of them. Left to guess,
	// PostgreSQL scans or joins a whole table, or starts workers, for each batch. Every query here has an index to use.
	planByIndex = `SET LOCAL enable_seqscan = off; SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off;
		SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL jit = off`
	// withoutTimeLimits lifts a server's defaults: a writer waits its turn for as long as it takes, and jobs have limits of their own.
	withoutTimeLimits = `SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`
)

// Open opens a database, creating or migrating it as needed.
func Open(ctx context.Context, options Options) (*Store, error) {
	driver, source, err := options.dataSource()
	if err != nil {
		return nil, err
	}
	if options.HasHeldData && options.URL == "" && isMissingOrEmpty(options.Path) {
		return nil, ErrEmptied
	}
	if options.URL == "" {
		createPrivately(options.Path)
	}
	db, err := sqlx.Open(driver, source)
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	db.SetConnMaxIdleTime(time.Minute)
	s := &Store{db: db, postgres: options.URL != "", path: options.Path}
	if err := s.migrate(ctx, options.HasHeldData); err != nil {
		return nil, errors.Join(fmt.Errorf("open the database %s: %w", options, s.withCure(err)), db.Close())
	}
	if !s.postgres {
		s.file, err = os.Stat(s.path)
	}
	return s, err
}

// createPrivately forestalls SQLite, which would let every user read a new file. Its log takes the file's mode.
func createPrivately(path string) {
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o640); err == nil { // any fault is for SQLite to tell
		_ = file.Close()
	}
}

// WithClock returns the store with another clock than the system's. It dates changes of inputs, and tells what lies in the future.
func (s *Store) WithClock(now func() time.Time) *Store {
	other := *s
	other.clock = &clock{now}
	return &other
}

// clock is nil for the system's. It is a pointer because Store was released as comparable.
type clock struct{ read func() time.Time }

func (c *clock) now() time.Time {
	if c == nil {
		return time.Now()
	}
	return c.read()
}

func (tx *conn) today() billing.Date { return billing.DateOf(tx.now()) }

func (o Options) dataSource() (driver, source string, err error) {
	if o.URL == "" {
		address, err := fileAddress(o.Path)
		// Large pages hold several months of packed hours each. The page size applies to a new file only.
		// A larger cache is slower: a batch's pages fit in this one, and the system keeps the rest.
		return "sqlite", address +
			"?_txlock=immediate&_pragma=busy_timeout(500)&_pragma=foreign_keys(1)&_pragma=page_size(32768)&_pragma=cache_size(-8000)", err
	}
	// The parser's own error would quote the password.
	address, err := url.Parse(o.URL)
	if err != nil || address.Scheme != "postgres" && address.Scheme != "postgresql" {
		return "", "", errors.New("the database URL must look like postgres://user:password@host/database, with special characters percent-encoded")
	}
	query := address.Query()
	if !query.Has("connect_timeout") {
		query.Set("connect_timeout", "10")
	}
	query.Set("binary_parameters", "yes") // a statement then takes one exchange rather than two, and bytes go as they are
	address.RawQuery = query.Encode()
	return "postgres", address.String(), nil
}

func fileAddress(path string) (string, error) {
	path, err := filepath.Abs(path)
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String(), err
}

// String names the database without its password.
func (o Options) String() string {
	if address, err := url.Parse(o.URL); o.URL != "" && err == nil {
		return "postgres://" + address.Host + address.Path
	}
	return o.Path
}

// Close releases the database.
func (s *Store) Close() error {
	if err := s.db.Close(); err != nil && !s.postgres { // a server's connection that is already dead loses nothing
		return err
	}
	return nil
}

// Read runs read over one consistent view of the data.
func (s *Store) Read(ctx context.Context, read func(*Tx) error) error {
	if s.outer != nil {
		return read(s.outer)
	}
	options := &stdsql.TxOptions{ReadOnly: true}
	if s.postgres {
		options.Isolation = stdsql.LevelRepeatableRead
	}
	return s.transact(ctx, options, read)
}

// Rehearse is a Write that is undone at the end.
func (s *Store) Rehearse(ctx context.Context, write func(*Tx) error) error {
	return s.DryRun(ctx, func(inner *Store) error { return write(inner.outer) })
}

// Write commits all that write does, or nothing when it fails.
func (s *Store) Write(ctx context.Context, write func(*Tx) error) error {
	if s.outer != nil {
		return s.outer.nest(write)
	}
	if !s.postgres {
		return s.transact(ctx, nil, write)
	}
	// At a stricter level the view would date from before the wait for the lock, and miss the last writer's rows.
	return s.transact(ctx, &stdsql.TxOptions{Isolation: stdsql.LevelReadCommitted}, func(tx *Tx) error {
		if err := tx.exec(`SELECT pg_advisory_xact_lock(` + lockKey + `, 0)`); err != nil {
			return err
		}
		return write(tx)
	})
}

// nest makes write a transaction within this one.
func (tx *Tx) nest(write func(*Tx) error) error {
	if err := tx.exec(`SAVEPOINT nested`); err != nil {
		return err
	}
	tx.done = nil
	err := write(tx)
	tx.done = nil
	if err != nil {
		if lost := tx.exec(`ROLLBACK TO nested`); lost != nil {
			return errors.Join(err, lost)
		}
	}
	if lost := tx.exec(`RELEASE nested`); lost != nil {
		return errors.Join(err, lost)
	}
	return err
}

// Atomically gives work a store whose writes see each other, and are all kept or all undone.
// Other writers wait meanwhile.
func (s *Store) Atomically(ctx context.Context, work func(*Store) error) error {
	return s.Write(ctx, func(tx *Tx) error {
		inner := *s
		inner.outer = tx
		return work(&inner)
	})
}

var errRollBack = errors.New("roll back")

// DryRun is Atomically, with everything undone at the end.
func (s *Store) DryRun(ctx context.Context, try func(*Store) error) error {
	err := s.Atomically(ctx, func(inner *Store) error { return cmp.Or(try(inner), errRollBack) })
	if errors.Is(err, errRollBack) {
		return nil
	}
	return err
}

func (s *Store) transact(ctx context.Context, options *stdsql.TxOptions, work func(*Tx) error) (err error) {
	defer func() { err = s.withCure(err) }()
	var tx *sqlx.Tx
	err = whileBusy(ctx, func() (err error) {
		tx, err = s.db.BeginTxx(ctx, options)
		return err
	})
	if err != nil {
		return fmt.Errorf("begin a transaction: %w", err)
	}
	defer tx.Rollback() //nolint:errcheck // after a commit it has nothing to do
	if s.postgres {
		if _, err := tx.ExecContext(ctx, withoutTimeLimits+"; "+planByIndex); err != nil {
			return fmt.Errorf("begin a transaction: %w", err)
		}
	}
	if err := work(newTx(&conn{ctx: ctx, tx: tx, postgres: s.postgres, clock: s.clock, statements: map[string]*stdsql.Stmt{}})); err != nil {
		return err
	}
	if err := tx.Commit(); err != nil {
		return fmt.Errorf("commit: %w", err)
	}
	return nil
}

// whileBusy waits for another process's SQLite lock in short steps, so that ctx can end the wait.
func whileBusy(ctx context.Context, attempt func() error) error {
	for deadline := time.Now().Add(longestLockWait); ; time.Sleep(10 * time.Millisecond) {
		if err := attempt(); !busy(err) || ctx.Err() != nil || time.Now().After(deadline) {
			return err
		}
	}
}

func busy(err error) bool { return sqliteCode(err) == sqlite3.SQLITE_BUSY }
