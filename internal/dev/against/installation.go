package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"rakhunok/billing"
)

// installation is a folder and the binary that runs in it.
type installation struct {
	binary, dir string
	log         []byte
	err         error // the first failure; later commands then do nothing
}

// command is a line of arguments without spaces in them, and a file to write first.
type command struct{ line, file, content string }

func (c command) String() string { return c.line }

type result struct {
	status    int
	printed   []byte
	complaint string
}

// refused is false for status 3, which means done with something held.
func (r result) refused() bool { return r.status != 0 && r.status != 3 }

func (in *installation) run(c command) result {
	in.err = cmp.Or(in.err, os.MkdirAll(in.dir, 0o750))
	if c.file != "" {
		in.write(c.file, []byte(c.content))
	}
	if in.err != nil {
		return result{}
	}
	process := exec.Command(in.binary, strings.Fields(c.line)...)
	var complaint bytes.Buffer
	// The caller's environment could name a real database. A process this short is quicker on one thread and without collecting garbage.
	process.Dir, process.Env, process.Stderr = in.dir, []string{"USER=against", "GOMAXPROCS=1", "GOGC=off"}, &complaint
	printed, err := process.Output()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		in.err = err
	}
	r := result{process.ProcessState.ExitCode(), printed, strings.Join(strings.Fields(complaint.String()), " ")}
	in.log = fmt.Appendf(in.log, "%s # %d %s\n", c, r.status, r.complaint)
	in.write("commands.log", in.log)
	return r
}

func (in *installation) write(name string, content []byte) {
	in.err = cmp.Or(in.err, os.WriteFile(filepath.Join(in.dir, name), content, 0o600))
}

// These have only what a history needs, so that they read any release's lists.
type (
	document struct {
		Number, Contract string
		Kind             billing.Kind
		Account          billing.Account
		Due              billing.Date
		Consumer         struct{ Code string }
		Charge           billing.Money
	}
	row struct {
		ID, Ref, Kind, Contract, State string
		Energy, Penalty, Unpaid        billing.Money
		Excess                         struct{ Penalty billing.Money }
	}
)

func list[T document | row](in *installation, line string) (all []T) {
	r := in.run(command{line: line + " --json"})
	if err := json.Unmarshal(r.printed, &all); err != nil && in.err == nil {
		in.err = fmt.Errorf("%s: %w: %s", line, err, r.complaint)
	}
	return all
}
