package sql

import (
	"crypto/rand"
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jmoiron/sqlx"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func setMark(tx *Tx) error { return tx.SetMark("a", "b") }

func TestAReaderOfARestoredFileHoldsUpNoWriter(t *testing.T) {
	live, folder := opened(t, optionsFor(t, "")), t.TempDir()
	backup, dumped := filepath.Join(folder, "backup.db"), filepath.Join(folder, "dumped.db")
	NoError(t, live.Backup(t.Context(), backup))
	Must(live.db.Exec(`VACUUM INTO ?`, dumped))(t)
	modeOf := func(path string) (mode string) {
		db := Must(sqlx.Open("sqlite", path))(t)
		defer db.Close()
		NoError(t, db.Get(&mode, `PRAGMA journal_mode`))
		return mode
	}
	Equal(t, "modes", modeOf(backup)+" "+modeOf(dumped), "wal delete")
	Equal(t, "files", len(Must(filepath.Glob(filepath.Join(folder, "*")))(t)), "2")

	restored := opened(t, Options{Path: dumped})
	NoError(t, restored.Read(t.Context(), func(tx *Tx) error {
		Must(tx.Mark("a"))(t)
		return restored.Write(t.Context(), setMark)
	}))
}

func TestTextOfAnotherEncodingIsStoredLegibly(t *testing.T) {
	inTransaction(t, func(t *testing.T, tx *Tx) {
		const raw, clean = "лист: \xc4\xe0\xed\xb3\x00.csv", "лист: Дані.csv"
		NoError(t, tx.SetMark(raw, raw))
		Equal(t, "a value and a key", Must(tx.Mark(raw))(t), clean)
		notice := Notice{Cause: raw, Channel: Email, Ref: raw, Details: billing.NoticeDetails{Text: raw}}
		for _, want := range []string{"1", "0"} {
			Equal(t, "queued", Must(tx.Queue([]Notice{notice}))(t), want)
		}
		Equal(t, "a list of keys", Must(tx.Notices(NoticeFilter{Refs: []string{raw}}))(t)[0].Cause, clean)
		Equal(t, "a named type", Must(tx.Contracts(raw))(t), "[]")
	})
}

func TestALockHoldsBehindATransactionPooler(t *testing.T) {
	t.Parallel()
	options := Options{URL: PgBouncer(t, 5)}
	first, second := opened(t, options), opened(t, options)
	lock := Must(first.TryLock(t.Context(), "it's"))(t)
	for range 5 {
		if Must(second.TryLock(t.Context(), "it's"))(t) != nil {
			t.Fatal("two hold one lock")
		}
	}
	NoError(t, second.Check(t.Context()))
	Equal(t, "held", lock.Held(t.Context()), "true")
	lock.Release()
	lock = Must(second.TryLock(t.Context(), "it's"))(t)
	Equal(t, "taken over", lock != nil, "true")
	lock.Release()
}

func TestTooSmallAPoolIsFound(t *testing.T) {
	t.Parallel()
	store := opened(t, Options{URL: PgBouncer(t, 2)})
	Contains(t, store.checkConnections(t.Context(), 300*time.Millisecond), "3 connections at once", "default_pool_size")
}

func TestAServersDefaultsChangeNothing(t *testing.T) {
	t.Parallel()
	address := Postgres(t)
	opened(t, Options{URL: address})
	store := opened(t, Options{URL: address + "&default_transaction_isolation=repeatable+read&statement_timeout=1000&lock_timeout=1000&idle_in_transaction_session_timeout=1000"})
	lock := Must(store.TryLock(t.Context(), "leader"))(t)
	defer lock.Release()
	var writers sync.WaitGroup
	errs := make([]error, 3)
	for i := range errs {
		writers.Go(func() {
			errs[i] = store.Write(t.Context(), func(tx *Tx) error {
				_, err := tx.StartRun(Run{})
				time.Sleep(1100 * time.Millisecond)
				return err
			})
		})
	}
	writers.Wait()
	Equal(t, "writers that waited their turn", errs, "[<nil> <nil> <nil>]")

	var idle []string
	NoError(t, store.db.Select(&idle, `SELECT COALESCE(backend_xmin::text, 'no view') FROM pg_stat_activity
		WHERE application_name = current_setting('application_name') AND state = 'idle in transaction'`))
	Equal(t, "the lock lasts, and holds up no vacuum", fmt.Sprint(lock.Held(t.Context()), idle), "true [no view]")
}

func TestADatabaseInAnotherEncodingIsRefusedWhileItIsEmpty(t *testing.T) {
	t.Parallel()
	address, name := Must(url.Parse(Postgres(t)))(t), "test_"+strings.ToLower(rand.Text())
	server := opened(t, Options{URL: address.String()})
	Must(server.db.Exec(`CREATE DATABASE ` + name + ` ENCODING 'WIN1251' LOCALE 'C' TEMPLATE template0`))(t)
	t.Cleanup(func() { Must(server.db.Exec(`DROP DATABASE ` + name + ` WITH (FORCE)`))(t) })
	query := address.Query()
	query.Del("search_path")
	address.Path, address.RawQuery = "/"+name, query.Encode()
	_, err := Open(t.Context(), Options{URL: address.String()})
	Contains(t, err, "encoding is WIN1251", "createdb --encoding=UTF8")

	older := &Store{db: Must(sqlx.Open("postgres", address.String()))(t), postgres: true}
	defer older.Close()
	Must(Must(older.migrations())(t).UpTo(t.Context(), 5))(t)
	Contains(t, opened(t, Options{URL: address.String()}).Check(t.Context()), "encoding is WIN1251")
}

func TestAServerWithoutTLSIsExplained(t *testing.T) {
	t.Parallel()
	listener := Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer listener.Close()
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			_, _ = conn.Read(make([]byte, 8)) // the request for TLS
			_, _ = conn.Write([]byte("N"))
			_ = conn.Close()
		}
	}()
	_, err := Open(t.Context(), Options{URL: "postgres://user@" + listener.Addr().String() + "/name"})
	Contains(t, err, "SSL is not enabled", "sslmode=disable")
}
