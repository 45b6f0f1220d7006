package sql

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/lib/pq"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// connectionsNeeded is the least that a daemon holds at once: its lead, a job's lock, and a transaction.
const connectionsNeeded = 3

// Ping reports whether the database answers. HasData also tells whether it is still the same one.
func (s *Store) Ping(ctx context.Context) error { return s.db.PingContext(ctx) }

// Check tries what a daemon needs of the database, and changes nothing.
func (s *Store) Check(ctx context.Context) error {
	if err := s.Write(ctx, func(*Tx) error { return nil }); err != nil || !s.postgres {
		return err
	}
	return errors.Join(s.checkEncoding(ctx), s.checkConnections(ctx, 10*time.Second))
}

// checkEncoding allows SQL_ASCII, which keeps the bytes that it is given.
func (s *Store) checkEncoding(ctx context.Context) error {
	var encoding string
	if err := s.db.GetContext(ctx, &encoding, `SHOW server_encoding`); err != nil || encoding == "UTF8" || encoding == "SQL_ASCII" {
		return err
	}
	return fmt.Errorf("the database's encoding is %s, which cannot hold every name; make one with `createdb --encoding=UTF8 --template=template0`, "+
		"and move any data there with pg_dump and pg_restore", encoding)
}

// checkConnections finds a pooler that would leave the daemon waiting for a connection that it holds itself.
func (s *Store) checkConnections(ctx context.Context, patience time.Duration) error {
	result := make(chan error, 1)
	go func() { result <- s.holdLocks(ctx, connectionsNeeded) }() // the driver's wait in a pooler's queue may outlast ctx
	select {
	case err := <-result:
		return err
	case <-time.After(patience):
		return fmt.Errorf("it did not give %d connections at once; enlarge the pool, which is default_pool_size in PgBouncer", connectionsNeeded)
	}
}

func (s *Store) holdLocks(ctx context.Context, count int) error {
	if count == 0 {
		return nil
	}
	lock, err := s.TryLock(ctx, "check-"+rand.Text())
	if lock == nil {
		return err
	}
	defer lock.Release()
	return s.holdLocks(ctx, count-1)
}

// withCure adds what to do about the faults whose own words do not say.
func (s *Store) withCure(err error) error {
	const diskFull = "53100"
	const cure = "free some space and run it again: what was stored is intact"
	serverFault, fromServer := errors.AsType[*pq.Error](err)
	switch {
	case lacksSpace(err):
		folder, _ := filepath.Abs(filepath.Dir(s.path)) // Open has resolved it before
		return fmt.Errorf("the disk that holds %s, or that of temporary files, is full or failing; %s (%w)", folder, cure, err)
	case fromServer && serverFault.Code == diskFull:
		return fmt.Errorf("the database server's disk is full; %s (%w)", cure, err)
	case isCorrupt(err):
		return fmt.Errorf("the database is damaged; restore a backup (%w)", err)
	case errors.Is(err, pq.ErrSSLNotSupported):
		return fmt.Errorf("%w; turn it on there, or add ?sslmode=disable to the URL if the server is on this machine or a network that you trust", err)
	}
	return err
}

// lacksSpace takes in any I/O error, since that is how SQLite reports a quota, or a full disk under its shared memory file.
func lacksSpace(err error) bool {
	code := sqliteCode(err)
	return code == sqlite3.SQLITE_FULL || code == sqlite3.SQLITE_IOERR
}

func isCorrupt(err error) bool {
	const damagedData, damagedIndex = "XX001", "XX002"
	if fault, fromServer := errors.AsType[*pq.Error](err); fromServer {
		return fault.Code == damagedData || fault.Code == damagedIndex
	}
	return sqliteCode(err) == sqlite3.SQLITE_CORRUPT || sqliteCode(err) == sqlite3.SQLITE_NOTADB
}

// sqliteCode returns an error's primary result code, or 0 when it is not SQLite's.
func sqliteCode(err error) int {
	if fault, isSQLite := errors.AsType[*sqlite.Error](err); isSQLite {
		return fault.Code() & 0xff
	}
	return 0
}
