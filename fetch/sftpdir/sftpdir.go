// Package sftpdir reads a distribution operator's SFTP folder. It changes nothing there.
package sftpdir

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path"
	"slices"
	"strings"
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
	config, err := options.config()
	if err != nil {
		return nil, err
	}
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

func (o Options) config() (*ssh.ClientConfig, error) {
	config, pinned := &ssh.ClientConfig{User: o.User}, o.HostKey
	if !strings.HasPrefix(pinned, "SHA256:") {
		key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(o.HostKey))
		if err != nil {
			return nil, errors.New("host_key is neither a public key like `ssh-ed25519 AAAA…` nor a SHA256: fingerprint")
		}
		// A server has several keys; ask for the kind that is pinned.
		pinned, config.HostKeyAlgorithms = ssh.FingerprintSHA256(key), []string{key.Type()}
		if key.Type() == ssh.KeyAlgoRSA {
			config.HostKeyAlgorithms = []string{ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256}
		}
	}
	config.HostKeyCallback = func(_ string, _ net.Addr, key ssh.PublicKey) error {
		if shown := ssh.FingerprintSHA256(key); shown != pinned {
			return fmt.Errorf("the server's key is %s, and host_key pins %s; ask the operator before you change it", shown, pinned)
		}
		return nil
	}
	if o.KeyFile != "" {
		pem, err := os.ReadFile(o.KeyFile)
		if err != nil {
			return nil, err
		}
		signer, err := ssh.ParsePrivateKey(pem)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", o.KeyFile, err)
		}
		config.Auth = append(config.Auth, ssh.PublicKeys(signer))
	}
	if o.Password != "" {
		config.Auth = append(config.Auth, ssh.Password(o.Password))
	}
	return config, nil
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
