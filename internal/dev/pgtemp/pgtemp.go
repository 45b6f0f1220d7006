//go:build unix

// Package pgtemp starts a throwaway PostgreSQL cluster from installed binaries.
package pgtemp

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// ErrNotInstalled means that no PostgreSQL server was found.
var ErrNotInstalled = errors.New("PostgreSQL's initdb is not installed")

// Cluster listens on a socket in its own private folder, and on no network address.
type Cluster struct {
	URL string

	bin, dir string
	owner    *syscall.Credential
}

// Start makes a cluster with PostgreSQL's default settings, and any given as "-c name=value".
func Start(settings string) (*Cluster, error) {
	bin, err := findBinaries()
	if err != nil {
		return nil, err
	}
	c := &Cluster{bin: bin}
	if c.dir, err = os.MkdirTemp("", "rakhunok-pg-"); err != nil {
		return nil, err
	}
	if os.Geteuid() == 0 { // PostgreSQL refuses to run as root
		err = c.handOver()
	}
	if err == nil {
		err = c.run("initdb", "--pgdata=data", "--username=rakhunok", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync")
	}
	if err == nil {
		err = c.run("pg_ctl", "start", "--wait", "--pgdata=data", "--log=log", "--options=-c listen_addresses='' -k '"+c.dir+"' "+settings)
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(c.dir))
	}
	c.URL = "postgres:///postgres?" + url.Values{"host": {c.dir}, "port": {"5432"}, "user": {"rakhunok"}, "sslmode": {"disable"}}.Encode()
	return c, nil
}

func findBinaries() (string, error) {
	if path, err := exec.LookPath("initdb"); err == nil {
		path, err = filepath.EvalSymlinks(path)
		return filepath.Dir(path), err
	}
	if debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(debian) > 0 {
		return filepath.Dir(debian[len(debian)-1]), nil
	}
	return "", ErrNotInstalled
}

func (c *Cluster) handOver() error {
	account, err := user.Lookup("nobody")
	if err != nil {
		return err
	}
	uid, _ := strconv.Atoi(account.Uid)
	gid, _ := strconv.Atoi(account.Gid)
	c.owner = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	return os.Chown(c.dir, uid, gid)
}

func (c *Cluster) run(program string, args ...string) error {
	command := exec.Command(filepath.Join(c.bin, program), args...)
	command.Dir, command.Env = c.dir, append(os.Environ(), "PGPORT=5432")
	command.SysProcAttr = &syscall.SysProcAttr{Credential: c.owner}
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, output)
	}
	return nil
}

// Stop ends the cluster and removes it.
func (c *Cluster) Stop() error {
	return errors.Join(c.run("pg_ctl", "stop", "--wait", "--pgdata=data", "--mode=immediate"), os.RemoveAll(c.dir))
}
