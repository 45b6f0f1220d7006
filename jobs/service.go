// Package jobs does the work: each job and each operator's command loads from the store,
// asks billing, and saves.
package jobs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/notify"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

const sqliteFile = "rakhunok.db"

// Options say which installation to open.
type Options struct {
	Dir         string
	DatabaseURL string           // of PostgreSQL; empty for the SQLite file in Dir
	Now         func() time.Time // the clock
	Actor       string           // who the audit record names
}

// Service is an open installation.
type Service struct {
	options  Options
	settings configs.Settings
	store    *sql.Store
	// These are read on first use, so that a broken file stops only the commands that need it.
	offers    func() (billing.Offers, error)
	renderer  func() (*papers.Renderer, error)
	templates func() (*notify.Templates, error)
}

// WrongCallError refuses a request that is at fault itself, whatever the files hold.
type WrongCallError struct{ Message string }

func (e *WrongCallError) Error() string { return e.Message }

func wrongCallf(format string, args ...any) error {
	return &WrongCallError{Message: fmt.Sprintf(format, args...)}
}

// Init writes the settings, the offers and the folders that dir lacks. It never overwrites a file.
func Init(dir string) (written, kept []string, err error) {
	if written, kept, err = configs.WriteDefaults(dir); err != nil {
		return nil, nil, err
	}
	folders := []string{"outbox"}
	for _, kind := range ImportKinds() {
		folders = append(folders, filepath.Join("inbox", string(kind)))
	}
	for _, folder := range folders {
		err = errors.Join(err, os.MkdirAll(filepath.Join(dir, folder), 0o750))
	}
	return written, kept, err
}

// Open reads an installation's settings and opens its database.
func Open(ctx context.Context, options Options) (*Service, error) {
	settings, err := configs.Load(options.Dir)
	if err != nil {
		return nil, err
	}
	store, err := sql.Open(ctx, databaseOf(options))
	if err != nil {
		return nil, err
	}
	s := newService(options, settings, store)
	if err := s.seedRates(ctx); err != nil {
		return nil, errors.Join(err, store.Close())
	}
	return s, nil
}

func newService(options Options, settings configs.Settings, store *sql.Store) *Service {
	return &Service{
		options: options, settings: settings, store: store,
		offers:   sync.OnceValues(func() (billing.Offers, error) { return configs.LoadOffers(options.Dir) }),
		renderer: sync.OnceValues(func() (*papers.Renderer, error) { return newRenderer(settings) }),
		templates: sync.OnceValues(func() (*notify.Templates, error) {
			return notify.LoadTemplates(filepath.Join(options.Dir, "templates"))
		}),
	}
}

// databaseOf says where an installation keeps its data.
func databaseOf(o Options) sql.Options {
	return sql.Options{URL: o.DatabaseURL, Path: filepath.Join(o.Dir, sqliteFile)}
}

// Close releases the database.
func (s *Service) Close() error { return s.store.Close() }

// seedRates stores the built-in series: all of them in a new database, and the new rows after an upgrade.
func (s *Service) seedRates(ctx context.Context) error {
	public, err := configs.PublicRates()
	if err != nil {
		return err
	}
	stored, err := read(ctx, s.store, (*sql.Tx).RateRows)
	if fresh, _ := sql.FreshRates(public, stored); err != nil || len(fresh) == 0 {
		return err
	}
	_, err = write(ctx, s.store, func(tx *sql.Tx) (sql.Saved, error) { return tx.SaveRates(public) })
	return err
}

func read[T any](ctx context.Context, store *sql.Store, get func(*sql.Tx) (T, error)) (T, error) {
	return within(ctx, store.Read, get)
}

func write[T any](ctx context.Context, store *sql.Store, change func(*sql.Tx) (T, error)) (T, error) {
	return within(ctx, store.Write, change)
}

// within returns work's result only when its transaction ended well.
func within[T any](ctx context.Context, transact func(context.Context, func(*sql.Tx) error) error, work func(*sql.Tx) (T, error)) (T, error) {
	var result, zero T
	err := transact(ctx, func(tx *sql.Tx) (err error) {
		result, err = work(tx)
		return err
	})
	if err != nil {
		return zero, err
	}
	return result, nil
}

func (s *Service) today() billing.Date { return billing.DateOf(s.options.Now()) }

func (s *Service) audit(tx *sql.Tx, action string, contract billing.ContractID, detail, reason string) error {
	return tx.Audit(sql.Action{At: s.options.Now(), Actor: s.options.Actor, Action: action, Contract: contract, Detail: detail, Reason: reason})
}

// findContract takes a contract's number as people type it.
func findContract(tx *sql.Tx, id billing.ContractID) (billing.Contract, error) {
	contracts, err := tx.Contracts(id)
	if err == nil && len(contracts) == 0 {
		contracts, err = tx.AllContracts()
	}
	if err != nil {
		return billing.Contract{}, err
	}
	contract, err := billing.IndexContracts(contracts).Find(string(id))
	if err != nil {
		return billing.Contract{}, wrongCallf("there is no contract %q; `rakhunok contracts` lists them", id)
	}
	return contract, nil
}

// chosenContracts returns the one contract named, or all of them.
func chosenContracts(tx *sql.Tx, id billing.ContractID) ([]billing.Contract, error) {
	if id == "" {
		return tx.AllContracts()
	}
	contract, err := findContract(tx, id)
	return []billing.Contract{contract}, err
}

// exactID returns a contract's number as it is stored, or "" for "".
func exactID(tx *sql.Tx, id billing.ContractID) (billing.ContractID, error) {
	if id == "" {
		return "", nil
	}
	contract, err := findContract(tx, id)
	return contract.ID, err
}

func idsOf(contracts []billing.Contract) []billing.ContractID {
	ids := make([]billing.ContractID, len(contracts))
	for i, contract := range contracts {
		ids[i] = contract.ID
	}
	return ids
}

// onlyContract returns a filter's list for one contract, or nil for "".
func onlyContract(tx *sql.Tx, id billing.ContractID) ([]billing.ContractID, error) {
	exact, err := exactID(tx, id)
	if exact == "" {
		return nil, err
	}
	return []billing.ContractID{exact}, err
}
