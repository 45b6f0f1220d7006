package standin

import (
	"bytes"
	"crypto/tls"
	"errors"
	"io"
	"testing"
	"time"

	"github.com/emersion/go-imap/v2"
	"github.com/emersion/go-imap/v2/imapserver"
	"github.com/emersion/go-imap/v2/imapserver/imapmemserver"
	"github.com/emersion/go-message/mail"
	"github.com/emersion/go-sasl"

	. "rakhunok/internal/dev/testenv"
)

// IMAP is a mailbox behind implicit TLS, for the user "data" with Password or an OAuth token.
type IMAP struct {
	Port   int
	CAFile string

	t        testing.TB
	user     *imapmemserver.User
	messages []imapMessage
}

// NewIMAP starts a server with an empty INBOX.
func NewIMAP(t testing.TB) *IMAP {
	m := &IMAP{t: t, user: imapmemserver.NewUser("data", Password)}
	NoError(t, m.user.Create("INBOX", nil))
	memory := imapmemserver.New()
	memory.AddUser(m.user)
	server := imapserver.New(&imapserver.Options{Logger: quiet{}, NewSession: func(*imapserver.Conn) (imapserver.Session, *imapserver.GreetingData, error) {
		return imapSession{memory.NewSession()}, nil, nil
	}})
	listener, port := listen(t)
	config, caFile := certificate(t)
	m.Port, m.CAFile = port, caFile
	go server.Serve(tls.NewListener(listener, config)) //nolint:errcheck // it ends with the test
	return m
}

type imapSession struct{ imapserver.Session }

func (imapSession) AuthenticateMechanisms() []string { return []string{xoauth2} }

func (s imapSession) Authenticate(string) (sasl.Server, error) {
	return bearerLogin(func(user string) error { return s.Login(user, Password) }), nil
}

type imapMessage struct {
	arrived time.Time
	raw     []byte
}

// Append puts a message into the INBOX as it is.
func (m *IMAP) Append(arrived time.Time, raw []byte) {
	m.messages = append(m.messages, imapMessage{arrived, raw})
	Must(m.user.Append("INBOX", bytes.NewReader(raw), &imap.AppendOptions{Time: arrived}))(m.t)
}

// Renumber builds the INBOX anew, as a move to another server does: under another UIDVALIDITY, and with a header added to each message.
func (m *IMAP) Renumber() {
	NoError(m.t, errors.Join(m.user.Delete("INBOX"), m.user.Create("INBOX", nil)))
	moved := m.messages
	m.messages = nil
	for _, message := range moved {
		m.Append(message.arrived, append([]byte("X-Moved: yes\r\n"), message.raw...))
	}
}

// Deliver puts a message with one attachment into the INBOX. headers are names and values in turn.
func (m *IMAP) Deliver(arrived time.Time, name string, content []byte, headers ...string) {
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
	m.Append(arrived, raw.Bytes())
}
