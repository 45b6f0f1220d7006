package standin

import (
	"bytes"
	"crypto/ed25519"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-imap/v2"
	"github.com/emersion/go-imap/v2/imapserver"
	"github.com/emersion/go-imap/v2/imapserver/imapmemserver"
	"github.com/emersion/go-message/mail"
	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	. "rakhunok/internal/testenv"
)

// SFTP serves a folder, read-only, to a user with Password.
type SFTP struct {
	Port            int
	Folder, HostKey string
}

// NewSFTP starts a server with a new host key over a new folder.
func NewSFTP(t testing.TB) SFTP {
	_, private, err := ed25519.GenerateKey(nil)
	NoError(t, err)
	signer := Must(ssh.NewSignerFromKey(private))(t)
	config := &ssh.ServerConfig{PasswordCallback: func(_ ssh.ConnMetadata, password []byte) (*ssh.Permissions, error) {
		if string(password) != Password {
			return nil, errors.New("wrong password")
		}
		return &ssh.Permissions{}, nil
	}}
	config.AddHostKey(signer)
	listener, port := listen(t)
	s := SFTP{Port: port, Folder: t.TempDir(), HostKey: strings.TrimSpace(string(ssh.MarshalAuthorizedKey(signer.PublicKey())))}
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go s.serve(conn, config)
		}
	}()
	return s
}

func (s SFTP) serve(conn net.Conn, config *ssh.ServerConfig) {
	defer conn.Close()
	_, channels, requests, err := ssh.NewServerConn(conn, config)
	if err != nil {
		return
	}
	go ssh.DiscardRequests(requests)
	for opening := range channels {
		channel, requests, err := opening.Accept()
		if err != nil {
			return
		}
		go func() {
			for request := range requests {
				_ = request.Reply(request.Type == "subsystem", nil)
			}
		}()
		if server, err := sftp.NewServer(channel, sftp.ReadOnly(), sftp.WithServerWorkingDirectory(s.Folder)); err == nil {
			_ = server.Serve() // it ends when the client hangs up
		}
	}
}

// IMAP is a mailbox behind implicit TLS, for the user "data" with Password.
type IMAP struct {
	Port   int
	CAFile string

	t    testing.TB
	user *imapmemserver.User
}

// NewIMAP starts a server with an empty INBOX.
func NewIMAP(t testing.TB) IMAP {
	m := IMAP{t: t, user: imapmemserver.NewUser("data", Password)}
	NoError(t, m.user.Create("INBOX", nil))
	memory := imapmemserver.New()
	memory.AddUser(m.user)
	server := imapserver.New(&imapserver.Options{Logger: quiet{}, NewSession: func(*imapserver.Conn) (imapserver.Session, *imapserver.GreetingData, error) {
		return memory.NewSession(), nil, nil
	}})
	listener, port := listen(t)
	config, caFile := certificate(t)
	m.Port, m.CAFile = port, caFile
	go server.Serve(tls.NewListener(listener, config)) //nolint:errcheck // it ends with the test
	return m
}

// Deliver puts a message with one attachment into the INBOX. headers are names and values in turn.
func (m IMAP) Deliver(arrived time.Time, name string, content []byte, headers ...string) {
	var header mail.Header
	for i := 0; i < len(headers); i += 2 {
		header.Set(headers[i], headers[i+1])
	}
	var raw bytes.Buffer
	writer := Must(mail.CreateWriter(&raw, header))(m.t)
	var attachment mail.AttachmentHeader
	attachment.SetFilename(name)
	part := Must(writer.CreateAttachment(attachment))(m.t)
	Must(io.Copy(part, bytes.NewReader(content)))(m.t)
	NoError(m.t, errors.Join(part.Close(), writer.Close()))
	Must(m.user.Append("INBOX", bytes.NewReader(raw.Bytes()), &imap.AppendOptions{Time: arrived}))(m.t)
}
