package work

import (
	"context"
	"errors"
	"sync"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// Options say which installation to open.
type Options struct {
	Dir         string
	DatabaseURL string           // of PostgreSQL; empty for the SQLite file in Dir
	Now         func() time.Time // the clock
	Actor       string           // who the audit record names
	Note        string           // what the audit record says beside each reason, for colleagues only
}

// Env is an open installation: its settings, its clock and its one store.
type Env struct {
	Options
	Settings configs.Settings
	Store    *sql.Store
	// LoadOffers reads the offers on first use, so that a broken one stops only the commands that need them.
	LoadOffers func() (billing.Offers, error)

	// afterDryRun is set within a dry run, and gathers the writes that must last all the same.
	afterDryRun *[]func(*sql.Tx) error
}

// Open reads an installation's settings and opens its database.
func Open(ctx context.Context, options Options) (*Env, error) {
	settings, err := configs.Load(options.Dir)
	if err != nil {
		return nil, err
	}
	store, err := OpenStore(ctx, options)
	if err != nil {
		return nil, err
	}
	if err := seedRates(ctx, store); err != nil {
		return nil, errors.Join(err, store.Close())
	}
	return NewEnv(options, settings, store), nil
}

// NewEnv puts settings over a store that is open already.
func NewEnv(options Options, settings configs.Settings, store *sql.Store) *Env {
	loadOffers := sync.OnceValues(func() (billing.Offers, error) { return configs.LoadOffers(options.Dir) })
	return &Env{Options: options, Settings: settings, Store: store, LoadOffers: loadOffers}
}

// WithStore returns the installation as seen through another handle of its store, such as one enclosing transaction.
func (env *Env) WithStore(store *sql.Store) *Env {
	other := *env
	other.Store = store
	return &other
}

// WithNote returns the installation with another Note.
func (env *Env) WithNote(note string) *Env {
	other := *env
	other.Note = note
	return &other
}

// seedRates stores the built-in series: all of them in a new database, and the new rows after an upgrade.
func seedRates(ctx context.Context, store *sql.Store) error {
	public, err := configs.PublicRates()
	if err != nil {
		return err
	}
	stored, err := Read(ctx, store, (*sql.Tx).RateRows)
	if fresh, _ := sql.FreshRates(public, stored); err != nil || len(fresh) == 0 {
		return err
	}
	_, err = Write(ctx, store, func(tx *sql.Tx) (sql.Saved, error) { return tx.SaveRates(public) })
	return err
}

// Today is the date in Kyiv by the clock, whatever date a run acts for.
func (env *Env) Today() billing.Date { return billing.DateOf(env.Now()) }

// Audit records who did what, and why.
func (env *Env) Audit(tx *sql.Tx, action message.Text, contract billing.ContractID, detail message.Text, reason string) error {
	return tx.Audit(sql.Action{
		At: env.Now(), Actor: env.Actor, Action: action.English, Contract: contract, Detail: detail.English, Reason: reason, Note: env.Note,
		Said: message.Keep(action, detail),
	})
}
