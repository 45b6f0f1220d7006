//go:build unix

package main

import (
	"bytes"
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
)

// installation is a folder, and on PostgreSQL a database, that the binary runs in.
type installation struct {
	bench    *bench
	database database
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

// run runs the binary. Its peak memory is watched in /proc, because the figure that the
// kernel reports at exit starts from the size of this process.
func (in *installation) run(args ...string) (m measurement, output []byte) {
	command := exec.Command(in.bench.Binary, append([]string{"--dir", in.dir()}, args...)...)
	command.Env = append(os.Environ(), "RAKHUNOK_DATABASE_URL="+string(in.url()))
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
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
			if found := highWater.FindSubmatch(status); found != nil {
				kilobytes, _ := strconv.ParseInt(string(found[1]), 10, 64)
				m.peak = kilobytes * 1024
			}
		}
	}
}
