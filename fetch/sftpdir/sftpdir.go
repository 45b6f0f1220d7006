// Package sftpdir reads a distribution operator's SFTP folder. It changes nothing there.
package sftpdir

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"path"
	"slices"
	"time"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	"rakhunok/fetch"
)

// Options say how to reach a folder.
type Options struct {
	Address, User, Folder string
	HostKey               string // as in known_hosts, or its SHA256: fingerprint
	KeyFile, Password     string
}

// Folder is an open connection.
type Folder struct {
	client *sftp.Client
	conn   net.Conn
	path   string
	stop   func() bool
}

// Open connects to a server that shows the pinned key, and to no other. Ending ctx cuts the connection.
func Open(ctx context.Context, options Options) (*Folder, error) {
	key, err := pin(options.HostKey)
	if err != nil {
		return nil, err
	}
	logins, err := options.logins()
	if err != nil {
		return nil, err
	}
	// A server shows one of its keys to each connection, and a fingerprint does not say which kind to ask for.
	for {
		shown := len(key.others)
		folder, err := connect(ctx, options, &ssh.ClientConfig{User: options.User, Auth: logins, HostKeyAlgorithms: key.algorithms, HostKeyCallback: key.check})
		if key.matched || len(key.others) == 0 {
			return folder, err
		}
		if len(key.others) == shown || len(key.algorithms) == 0 {
			return nil, key.mismatch()
		}
	}
}

func connect(ctx context.Context, options Options, config *ssh.ClientConfig) (*Folder, error) {
	conn, err := fetch.Dial(ctx, options.Address)
	if err != nil {
		return nil, err
	}
	f := &Folder{conn: conn, path: options.Folder, stop: context.AfterFunc(ctx, func() { _ = conn.Close() })}
	secure, channels, requests, err := ssh.NewClientConn(conn, options.Address, config)
	if err == nil {
		f.client, err = sftp.NewClient(ssh.NewClient(secure, channels, requests))
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// List returns the folder's plain files, oldest first.
func (f *Folder) List() ([]fs.FileInfo, error) {
	entries, err := f.client.ReadDir(f.path)
	if err != nil {
		return nil, fmt.Errorf("list %s: %w", f.path, err)
	}
	entries = slices.DeleteFunc(entries, func(e fs.FileInfo) bool { return !e.Mode().IsRegular() })
	slices.SortFunc(entries, func(a, b fs.FileInfo) int {
		return cmp.Or(a.ModTime().Compare(b.ModTime()), cmp.Compare(a.Name(), b.Name()))
	})
	return entries, nil
}

// ErrStillWritten means that a file changed while it was being read.
var ErrStillWritten = errors.New("the file is still being written")

// Fetch copies a listed file aside, after it has stayed the same for quiet.
func (f *Folder) Fetch(listed fs.FileInfo, quiet time.Duration) (file fetch.File, release func(), err error) {
	if listed.Size() > fetch.MaxFileBytes {
		return file, nil, fetch.File{Name: listed.Name()}.Refusef("it is larger than the limit of %d bytes; ask for it in parts", int64(fetch.MaxFileBytes))
	}
	remote, err := f.client.Open(path.Join(f.path, listed.Name()))
	if err != nil {
		return file, nil, fmt.Errorf("open %s: %w", listed.Name(), err)
	}
	defer remote.Close()
	if file, release, err = fetch.Spool(listed.Name(), remote, fetch.MaxFileBytes); err != nil {
		return file, nil, err
	}
	time.Sleep(min(quiet, time.Until(listed.ModTime().Add(quiet))))
	now, err := remote.Stat()
	if err == nil && (now.Size() != file.Size || now.Size() != listed.Size() || !now.ModTime().Equal(listed.ModTime())) {
		err = ErrStillWritten
	}
	if err != nil {
		release()
	}
	return file, release, err
}

// Close ends the connection.
func (f *Folder) Close() {
	f.stop()
	_ = f.conn.Close() // nothing was written
}
