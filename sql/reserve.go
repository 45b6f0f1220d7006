package sql

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// reserveBytes is several times what recording one message adds to SQLite's log.
const reserveBytes = 2 << 20

// Reserve is room on a SQLite file's disk, kept for a write that must not fail because something
// has already been done outside the database. Its zero value holds none yet.
type Reserve struct{ file *os.File }

// Hold makes sure that the store can take one more small write, if need be after Release.
// PostgreSQL's disk is out of reach, so there it does nothing.
func (r *Reserve) Hold(s *Store) error {
	if s.postgres {
		return nil
	}
	if err := r.hold(s.path); err != nil {
		r.Release()
		folder, _ := filepath.Abs(filepath.Dir(s.path)) // Open has resolved it before
		return fmt.Errorf("the disk that holds %s is nearly full; free some space and run it again (%w)", folder, errors.Unwrap(err))
	}
	return nil
}

func (r *Reserve) hold(database string) (err error) {
	if r.file == nil {
		if r.file, err = os.CreateTemp(filepath.Dir(database), ".reserve"); err != nil {
			return err
		}
		_ = os.Remove(r.file.Name()) // so that a killed process leaves nothing; where that fails, Release tries again
		if _, err := r.file.Write(make([]byte, reserveBytes)); err != nil {
			return err
		}
	}
	size := int64(reserveBytes)
	if log, err := os.Stat(database + "-wal"); err == nil {
		size += log.Size()
	}
	return r.file.Truncate(size) // this takes no room, and finds a limit on the size of a file
}

// Release gives the room back, and reports whether any was held.
func (r *Reserve) Release() bool {
	if r.file == nil {
		return false
	}
	_, _ = r.file.Close(), os.Remove(r.file.Name()) // nothing in it matters, and its name is usually gone
	r.file = nil
	return true
}
