// Package mailbox reads messages from an IMAP folder. It changes nothing there, not even a flag.
package mailbox

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/emersion/go-imap/v2"
	"github.com/emersion/go-imap/v2/imapclient"

	"rakhunok/fetch"
)

// MaxMessageBytes bounds a message, which is held in memory.
const MaxMessageBytes = 64 << 20

// Options say how to reach a folder.
type Options struct {
	Address, User, Password, Folder string
	TLS                             *tls.Config // nil for no encryption
	Implicit                        bool        // TLS from the first byte, rather than by STARTTLS
	AccessToken                     string      // for a login by XOAUTH2 in place of the password
}

// Position is how far a folder has been read. It holds only while the folder keeps its Validity.
type Position struct{ Validity, UID uint32 }

// Folder is an open connection.
type Folder struct {
	client   *imapclient.Client
	validity uint32
	stop     func() bool
}

// Open logs in and opens the folder for reading. Ending ctx cuts the connection.
func Open(ctx context.Context, options Options) (*Folder, error) {
	conn, err := fetch.Dial(ctx, options.Address)
	if err != nil {
		return nil, err
	}
	f := &Folder{stop: context.AfterFunc(ctx, func() { _ = conn.Close() })}
	switch {
	case options.TLS == nil:
		f.client = imapclient.New(conn, nil)
	case options.Implicit:
		f.client = imapclient.New(tls.Client(conn, options.TLS), nil)
	default:
		if f.client, err = imapclient.NewStartTLS(conn, &imapclient.Options{TLSConfig: options.TLS}); err != nil {
			f.stop()
			return nil, fmt.Errorf("STARTTLS: %w", err)
		}
	}
	if err := f.logIn(options); err != nil {
		f.Close()
		return nil, fmt.Errorf("log in as %s: %w", options.User, err)
	}
	selected, err := f.client.Select(options.Folder, &imap.SelectOptions{ReadOnly: true}).Wait()
	if err != nil {
		f.Close()
		return nil, fmt.Errorf("open the folder %s: %w", options.Folder, err)
	}
	f.validity = selected.UIDValidity
	return f, nil
}

func (f *Folder) logIn(options Options) error {
	if options.AccessToken != "" {
		return f.client.Authenticate(xoauth2{options.User, options.AccessToken})
	}
	return f.client.Login(options.User, options.Password).Wait()
}

// xoauth2 is the login of Microsoft and Google, which go-sasl lacks.
type xoauth2 struct{ user, token string }

func (x xoauth2) Start() (mechanism string, response []byte, err error) {
	return "XOAUTH2", fmt.Appendf(nil, "user=%s\x01auth=Bearer %s\x01\x01", x.user, x.token), nil
}

// Next answers the challenge that announces a refusal; the server then gives its reason.
func (xoauth2) Next([]byte) ([]byte, error) { return []byte{}, nil }

// After lists the messages beyond a position, oldest first: all of them, if the folder was rebuilt.
func (f *Folder) After(last Position) ([]Position, error) {
	if last.Validity != f.validity {
		last.UID = 0
	}
	found, err := f.client.UIDSearch(&imap.SearchCriteria{UID: []imap.UIDSet{{{Start: imap.UID(last.UID + 1)}}}}, nil).Wait()
	if err != nil {
		return nil, fmt.Errorf("list messages: %w", err)
	}
	var positions []Position
	for _, uid := range slices.Sorted(slices.Values(found.AllUIDs())) {
		if uint32(uid) > last.UID { // an open range always includes the newest message
			positions = append(positions, Position{Validity: f.validity, UID: uint32(uid)})
		}
	}
	return positions, nil
}

// Fetch returns a message as it came, and when the server received it. One over the limit is a *fetch.Refusal.
func (f *Folder) Fetch(at Position) (raw []byte, arrived time.Time, err error) {
	set, whole := imap.UIDSetNum(imap.UID(at.UID)), &imap.FetchItemBodySection{Peek: true}
	found, err := f.client.Fetch(set, &imap.FetchOptions{InternalDate: true, RFC822Size: true}).Collect()
	if err == nil && len(found) == 1 {
		arrived = found[0].InternalDate
		if found[0].RFC822Size > MaxMessageBytes {
			return nil, arrived, fetch.File{Name: fmt.Sprint("message ", at.UID)}.Refusef(
				"it is larger than the limit of %d bytes; save its files into the inbox folder yourself", MaxMessageBytes)
		}
		found, err = f.client.Fetch(set, &imap.FetchOptions{BodySection: []*imap.FetchItemBodySection{whole}}).Collect()
	}
	if err != nil || len(found) != 1 {
		return nil, arrived, errors.Join(fmt.Errorf("message %d could not be read", at.UID), err)
	}
	return found[0].FindBodySection(whole), arrived, nil
}

// Close ends the connection.
func (f *Folder) Close() {
	f.stop()
	_ = f.client.Close() // nothing was written
}
