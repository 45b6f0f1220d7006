package work

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rakhunok/internal/text/message"
	"rakhunok/internal/whole"
	"rakhunok/sql"
)

const (
	sqliteFile = "rakhunok.db"
	// witnessFile has a line for each database in which the installation has held data. It lies outside them, and so outlasts their loss.
	witnessFile = ".databases"
)

// DatabaseOf says where an installation keeps its data.
func DatabaseOf(o Options) sql.Options {
	return sql.Options{URL: o.DatabaseURL, Path: filepath.Join(o.Dir, sqliteFile)}
}

// witnessName leaves the folder out, so that an installation can be moved.
func witnessName(o Options) string {
	if o.DatabaseURL == "" {
		return sqliteFile
	}
	return DatabaseOf(o).String()
}

func witnessed(dir string) ([]string, error) {
	text, err := os.ReadFile(filepath.Join(dir, witnessFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' }), err
}

// mustHaveData is false for a new installation, and for a new PostgreSQL database that an intact SQLite file is about to be moved into.
func mustHaveData(o Options, known []string) bool {
	file, err := os.Stat(DatabaseOf(o).Path)
	isMove := o.DatabaseURL != "" && err == nil && file.Size() > 0 && !slices.Contains(known, witnessName(o))
	return len(known) > 0 && !isMove
}

// OpenStore opens an installation's database. It refuses to make a new one in place of one that has held data.
func OpenStore(ctx context.Context, o Options) (*sql.Store, error) {
	known, err := witnessed(o.Dir)
	if err != nil {
		return nil, err
	}
	database := DatabaseOf(o)
	database.HasHeldData = mustHaveData(o, known)
	store, err := sql.Open(ctx, database)
	if errors.Is(err, sql.ErrEmptied) {
		return nil, lossOf(o, known)
	}
	if err != nil {
		return nil, err
	}
	if err := CheckData(ctx, o, store); err != nil {
		return nil, errors.Join(err, store.Close())
	}
	return store.WithClock(o.Now), nil
}

// CheckData fails when an open database has lost its data, and takes note of one that has got its first.
func CheckData(ctx context.Context, o Options, store *sql.Store) error {
	known, err := witnessed(o.Dir)
	if err != nil {
		return err
	}
	hasData, err := store.HasData(ctx)
	switch {
	case err != nil:
		return fmt.Errorf("the database %s: %w", DatabaseOf(o), err)
	case !hasData && mustHaveData(o, known):
		return lossOf(o, known)
	case hasData && !slices.Contains(known, witnessName(o)):
		lines := strings.Join(append(known, witnessName(o)), "\n") + "\n"
		_ = whole.Write(filepath.Join(o.Dir, witnessFile), []byte(lines)) // a folder that cannot be written to may still be looked at
	}
	return nil
}

// CheckMoved fails for a PostgreSQL database that is still empty beside a SQLite file with data. A daemon would bill nobody from it.
func CheckMoved(ctx context.Context, env *Env) error {
	known, err := witnessed(env.Dir)
	if err != nil || env.DatabaseURL == "" || !slices.Contains(known, sqliteFile) || slices.Contains(known, witnessName(env.Options)) {
		return err
	}
	if hasData, err := env.Store.HasData(ctx); err != nil || hasData {
		return err
	}
	return message.Errorf("the database %s has no data, and %s in this folder has; run `rakhunok move-to-postgres`, or unset RAKHUNOK_DATABASE_URL",
		DatabaseOf(env.Options).String(), sqliteFile)
}

func lossOf(o Options, known []string) error {
	const anew = "to start from nothing, with documents numbered from 1 again, run `rakhunok init --anew`"
	if !slices.Contains(known, witnessName(o)) {
		return fmt.Errorf("the database %s has no data, and this installation kept its data in %s; check RAKHUNOK_DATABASE_URL, or restore a backup; %s",
			DatabaseOf(o), known[len(known)-1], anew)
	}
	return fmt.Errorf("the database %s has held data, and is now missing or empty; restore a backup; %s", DatabaseOf(o), anew)
}

// ForgetData lets an installation whose database is lost start from nothing. It refuses while there is data.
func ForgetData(ctx context.Context, o Options) error {
	database := DatabaseOf(o)
	database.HasHeldData = true
	store, err := sql.Open(ctx, database)
	if err != nil && !errors.Is(err, sql.ErrEmptied) {
		return err
	}
	if err == nil {
		defer store.Close()
		if hasData, err := store.HasData(ctx); err != nil || hasData {
			return cmp.Or(err, WrongCallf("the database %s has data, and --anew removes none; to start from nothing, use another folder", database))
		}
	}
	return os.RemoveAll(filepath.Join(o.Dir, witnessFile))
}
