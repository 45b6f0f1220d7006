//go:build unix

package main

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"

	_ "modernc.org/sqlite"
)

// installation is a folder, and on PostgreSQL a database, that the binary runs in.
type installation struct {
	bench    *bench
	database database
	binary   string
	name     string
	err      error // the first failure; later steps then do nothing
}

type measurement struct {
	took   time.Duration
	peak   int64 // bytes of memory
	stored int64 // bytes of database afterwards
}

func (in *installation) dir() string {
	return filepath.Join(in.bench.work, in.name+"-"+string(in.database))
}

func (in *installation) url() server {
	if in.database == postgres {
		return in.bench.Postgres.sibling(in.name)
	}
	return ""
}

// do runs a step unless one has failed.
func (in *installation) do(step func() error) {
	if in.err == nil {
		in.err = step()
	}
}

// create starts the installation anew: empty, or as a copy of original.
func (in *installation) create(original *installation) {
	in.do(func() error { return os.RemoveAll(in.dir()) })
	template := ""
	if original == nil {
		in.do(func() error { return os.MkdirAll(in.dir(), 0o750) })
	} else {
		template = original.name
		in.do(func() error { return os.CopyFS(in.dir(), os.DirFS(original.dir())) })
	}
	if in.database == postgres {
		in.do(func() error { return in.bench.Postgres.create(in.name, template) })
	}
	syscall.Sync() // or the first commit would wait for the copy to reach the disk
}

func (in *installation) remove() error {
	err := os.RemoveAll(in.dir())
	if in.database == postgres {
		err = errors.Join(err, in.bench.Postgres.drop(in.name))
	}
	return err
}

func (in *installation) size() (size int64) {
	if in.database == sqlite {
		return sizeOf(filepath.Join(in.dir(), "rakhunok.db")) + sizeOf(filepath.Join(in.dir(), "rakhunok.db-wal"))
	}
	in.do(func() (err error) {
		size, err = in.url().size()
		return err
	})
	return size
}

var highWater = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakOf reads /proc, because the figure that the kernel reports at exit starts from the size of this process.
func peakOf(process *os.Process) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.Pid))
	found := highWater.FindSubmatch(status)
	if found == nil {
		return 0
	}
	kilobytes, _ := strconv.ParseInt(string(found[1]), 10, 64)
	return kilobytes * 1024
}

func (in *installation) command(args ...string) *exec.Cmd {
	command := exec.Command(in.binary, append([]string{"--dir", in.dir()}, args...)...)
	command.Env = append(os.Environ(), "RAKHUNOK_DATABASE_URL="+string(in.url()))
	return command
}

// execute changes the database behind the binary's back.
func (in *installation) execute(statement string) {
	in.do(func() error {
		if in.database == postgres {
			_, err := in.url().psql(nil, statement)
			return err
		}
		db, err := sql.Open("sqlite", filepath.Join(in.dir(), "rakhunok.db"))
		if err == nil {
			_, err = db.Exec(statement)
			err = errors.Join(err, db.Close())
		}
		return err
	})
}

func (in *installation) run(args ...string) (m measurement, output []byte) {
	command := in.command(args...)
	var out, errOut bytes.Buffer
	command.Stdout, command.Stderr = &out, &errOut
	started, ended := time.Now(), make(chan error)
	in.do(command.Start)
	if in.err != nil {
		return m, nil
	}
	go func() { ended <- command.Wait() }()
	for watch := time.NewTicker(10 * time.Millisecond); ; {
		select {
		case err := <-ended:
			m.took = time.Since(started)
			if err != nil {
				in.err = fmt.Errorf("%s: %w\n%.2000s%s", strings.Join(args, " "), err, &out, &errOut)
			}
			return m, out.Bytes()
		case <-watch.C:
			m.peak = max(m.peak, peakOf(command.Process))
		}
	}
}
