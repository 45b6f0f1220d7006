package work

import (
	"fmt"
	"io/fs"
	"os"
	"strings"

	"rakhunok/sql"
)

const refusedEditMark = "refused edit"

// StateOfSettings changes whenever the settings, an offer or a template is edited.
func StateOfSettings(dir string) string {
	var state strings.Builder
	files := os.DirFS(dir)
	for _, pattern := range []string{"config.yaml", "offers/*", "templates/*"} {
		names, _ := fs.Glob(files, pattern) // the patterns are valid
		for _, name := range names {
			if info, err := fs.Stat(files, name); err == nil {
				fmt.Fprintln(&state, name, info.Size(), info.ModTime().UnixNano())
			}
		}
	}
	return state.String()
}

// NoteRefusedEdit keeps why the daemon has not taken up the files in one of their states.
func NoteRefusedEdit(tx *sql.Tx, state string, fault error) error {
	return tx.SetMark(refusedEditMark, Digest(state)+" "+fault.Error())
}

// ForgetRefusedEdit is for a daemon that has taken the files up, as it may once a file that they name is there.
func ForgetRefusedEdit(tx *sql.Tx) error { return tx.SetMark(refusedEditMark, "") }

// RefusedEdit returns that fault while the files stay as they were, and else "".
func RefusedEdit(env *Env, tx *sql.Tx) (string, error) {
	mark, err := tx.Mark(refusedEditMark)
	state, fault, _ := strings.Cut(mark, " ")
	if err != nil || mark == "" || state != Digest(StateOfSettings(env.Dir)) {
		return "", err
	}
	return fault, nil
}
