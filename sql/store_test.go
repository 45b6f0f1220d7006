package sql

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/jmoiron/sqlx"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func optionsFor(t *testing.T, url string) Options {
	return Options{URL: url, Path: filepath.Join(t.TempDir(), "rakhunok.db")}
}

func opened(t *testing.T, options Options) *Store {
	store := Must(Open(t.Context(), options))(t)
	t.Cleanup(func() { NoError(t, store.Close()) })
	return store
}

func TestManyProcessesMigrateAtOnce(t *testing.T) {
	EachDatabase(t, func(t *testing.T, url string) {
		options, errs := optionsFor(t, url), make([]error, 4)
		var group sync.WaitGroup
		for i := range errs {
			group.Go(func() {
				var store *Store
				if store, errs[i] = Open(t.Context(), options); errs[i] == nil {
					errs[i] = store.Close()
				}
			})
		}
		group.Wait()
		Equal(t, "errors", errs, "[<nil> <nil> <nil> <nil>]")
	})
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	EachDatabase(t, func(t *testing.T, url string) {
		options := optionsFor(t, url)
		Must(opened(t, options).db.Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (999, true)`))(t)
		_, err := Open(t.Context(), options)
		Contains(t, err, "format 999", "install the newer rakhunok")
	})
}

func TestAnUpgradeLooksAgainAtMonthsWhoseTotalCameInParts(t *testing.T) {
	options := optionsFor(t, "")
	older := &Store{db: Must(sqlx.Open("sqlite", options.Path))(t)}
	Must(Must(older.migrations())(t).UpTo(t.Context(), 17))(t)
	for n, totals := range []string{`{"":10}`, `{"2025-04-01":7,"2025-04-16":3}`} {
		Must(older.db.Exec(`INSERT INTO points (eic, contract, first_day, last_day, name, metering, dso, voltage_class, sender, code, multiplier)
				VALUES (?1, ?1, '', '', '', 'B', '', '', '', '', '');
			INSERT INTO readings (month, eic, version, totals, hours) VALUES ('2025-04', ?1, 1, ?2, '');
			INSERT INTO documents (number, year, serial, kind, account, contract, month, part, first_day, last_day, issued, due, volume, net, vat, total, charge,
				sanctions, supplier, offer, dictionary, body) VALUES (?1, 2025, ?1, 'final', 'energy', ?1, '2025-04', 1, '', '', '', '', 0, 0, 0, 0, 0, '', '', '', '', '')`, n+1, totals))(t)
	}
	NoError(t, older.Close())
	NoError(t, opened(t, options).Read(t.Context(), func(tx *Tx) error {
		ids, err := tx.ReviewedByUpgrade(Month("2025-04"), []billing.ContractID{"1", "2"})
		Equal(t, "reviewed", ids, "[2]")
		return err
	}))
}

func TestAMoveCopiesEveryTable(t *testing.T) {
	var stored, copied []string
	NoError(t, opened(t, optionsFor(t, "")).db.Select(&stored,
		`SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN ('goose_db_version', 'sqlite_sequence') ORDER BY name`))
	for _, table := range tables {
		copied = append(copied, table.name)
	}
	slices.Sort(copied)
	Equal(t, "tables", copied, fmt.Sprint(stored))
}

func TestHoursSurvivePacking(t *testing.T) {
	for _, hours := range []billing.Hours{nil, {0}, {billing.Missing}, {1000, billing.Missing, -3000}, {10, 20}, {1, -1, 1<<63 - 1, -1<<63 + 1}} {
		Equal(t, "hours", Must(unpackHours(packHours(hours)))(t), fmt.Sprint(hours))
	}
	for bits := range 62 { // each length of a varint, in the middle and at the end
		hours := billing.Hours{1<<bits - 1, -1 << bits, 1 << bits, 1}
		Equal(t, "hours", Must(unpackHours(packHours(hours)))(t), fmt.Sprint(hours))
	}
	Equal(t, "the stored form", packHours(billing.Hours{1000, billing.Missing, -3000}), "[1 232 7 3 0 6]")
	for _, damaged := range [][]byte{nil, {2}, {1, 1, 0x80}} {
		_, err := unpackHours(damaged)
		Contains(t, err, "restore a backup")
	}
}

func TestKeysInAListStayText(t *testing.T) {
	EachDatabase(t, func(t *testing.T, url string) {
		ids := []billing.ContractID{`1,2`, `NULL`, `a"b`, `{3}`, `a\"`, `x') --`, ` 4 `, `?`, `$1`}
		NoError(t, opened(t, optionsFor(t, url)).Write(t.Context(), func(tx *Tx) error {
			contracts := []billing.Contract{{ID: "1"}, {ID: "2"}, {ID: "3"}, {ID: "4"}}
			for _, id := range ids {
				contracts = append(contracts, billing.Contract{ID: id})
			}
			NoError(t, tx.SaveContracts(contracts))
			for _, id := range ids {
				found := Must(tx.Contracts(id, "absent"))(t)
				Equal(t, "found", fmt.Sprint(len(found), found[0].ID), fmt.Sprint(1, id))
			}
			return nil
		}))
	})
}

func TestANewFileIsNotForEveryUserToRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rakhunok.db")
	opened(t, Options{Path: path})
	for _, file := range []string{path, path + "-wal"} {
		Equal(t, "others' rights to "+file, int(Must(os.Stat(file))(t).Mode().Perm()&0o007), "0")
	}
}
