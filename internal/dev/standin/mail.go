// Package standin runs real servers on loopback in place of the outside world, for tests.
package standin

import (
	"bytes"
	"crypto/tls"
	"encoding/pem"
	"errors"
	"io"
	"net"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-message/mail"
	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	. "rakhunok/internal/dev/testenv"
)

// Password is what every server here takes.
const Password = "correct horse"

// Email is a message taken apart.
type Email struct {
	To                      []string
	ID, Subject, Text, HTML string
	Headers                 []string // their names
	Files                   map[string][]byte
}

// ParseEmail takes a message apart.
func ParseEmail(raw []byte) (Email, error) {
	reader, err := mail.CreateReader(bytes.NewReader(raw))
	if err != nil {
		return Email{}, err
	}
	e := Email{ID: reader.Header.Get("Message-Id"), To: []string{reader.Header.Get("To")}, Files: map[string][]byte{}}
	for name := range reader.Header.Map() {
		e.Headers = append(e.Headers, name)
	}
	e.Subject, err = reader.Header.Subject()
	for err == nil {
		var part *mail.Part
		var content []byte
		if part, err = reader.NextPart(); err != nil {
			break
		}
		content, err = io.ReadAll(part.Body)
		if attachment, ok := part.Header.(*mail.AttachmentHeader); ok {
			name, _ := attachment.Filename()
			e.Files[name] = content
		} else if strings.HasPrefix(part.Header.Get("Content-Type"), "text/html") {
			e.HTML = string(content)
		} else {
			e.Text = string(content)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return e, err
}

// SMTP is a mail server. It refuses for good any recipient named "nobody", defers any named "busy", and will not relay to any named "far".
type SMTP struct {
	Port   int
	CAFile string
	Down   atomic.Bool

	mutex    sync.Mutex
	received []Email
	manner   Manner
}

// Manner is how a mail server misbehaves.
type Manner struct {
	ToRecipients *smtp.SMTPError // the reply to every recipient
	ToMessages   *smtp.SMTPError // the reply to every message
	NoneIsBusy   bool
	OnMessage    func()        // called before the reply to a message that it has taken
	Delay        time.Duration // of the reply to a message that it has taken
}

// QuotaSpent is Gmail's reply once an account has sent its day's share.
var QuotaSpent = &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 4, 5}, Message: "Daily user sending limit exceeded"}

// Behave changes the server's manner from now on.
func (s *SMTP) Behave(manner Manner) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.manner = manner
}

func (s *SMTP) currentManner() Manner {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.manner
}

// certificate returns TLS settings for 127.0.0.1, and a file with their authority.
func certificate(t testing.TB) (*tls.Config, string) {
	source := httptest.NewTLSServer(nil)
	defer source.Close()
	path := filepath.Join(t.TempDir(), "ca.pem")
	NoError(t, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: source.Certificate().Raw}), 0o600))
	return &tls.Config{Certificates: source.TLS.Certificates}, path
}

func listen(t testing.TB) (net.Listener, int) {
	listener := Must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))(t)
	t.Cleanup(func() { _ = listener.Close() })
	return listener, listener.Addr().(*net.TCPAddr).Port //nolint:forcetypeassert // it listens on TCP
}

// NewSMTP starts a server with security "none", "starttls" or "implicit". With TLS it asks for a login.
func NewSMTP(t testing.TB, security string) *SMTP {
	s := &SMTP{}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) {
		if s.Down.Load() {
			return nil, &smtp.SMTPError{Code: 421, Message: "down for maintenance"}
		}
		return &session{server: s, allowed: security == "none"}, nil
	}))
	server.ErrorLog = quiet{}
	var listener net.Listener
	listener, s.Port = listen(t)
	if security != "none" {
		server.TLSConfig, s.CAFile = certificate(t)
	}
	if security == "implicit" {
		listener = tls.NewListener(listener, server.TLSConfig)
	}
	go server.Serve(listener) //nolint:errcheck // it ends with the test
	return s
}

type quiet struct{}

func (quiet) Printf(string, ...any) {}
func (quiet) Println(...any)        {}

// Received returns the messages so far.
func (s *SMTP) Received() []Email {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.received)
}

type session struct {
	server  *SMTP
	allowed bool
	to      []string
}

func (*session) AuthMechanisms() []string { return []string{sasl.Plain, xoauth2} }

func (s *session) Auth(mechanism string) (sasl.Server, error) {
	if mechanism == xoauth2 {
		return bearerLogin(func(string) error {
			s.allowed = true
			return nil
		}), nil
	}
	return sasl.NewPlainServer(func(_, _, password string) error {
		s.allowed = password == Password
		if !s.allowed {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(string, *smtp.MailOptions) error {
	if !s.allowed {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	switch name, manner := strings.Split(to, "@")[0], s.server.currentManner(); {
	case manner.ToRecipients != nil:
		return manner.ToRecipients
	case name == "nobody":
		return &smtp.SMTPError{Code: 550, Message: "not this mailbox"}
	case name == "busy" && !manner.NoneIsBusy:
		return &smtp.SMTPError{Code: 452, Message: "not this mailbox"}
	case name == "far":
		return &smtp.SMTPError{Code: 554, EnhancedCode: smtp.EnhancedCode{5, 7, 1}, Message: "Relay access denied"}
	}
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	raw, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	manner := s.server.currentManner()
	if manner.ToMessages != nil {
		return manner.ToMessages
	}
	if manner.OnMessage != nil {
		manner.OnMessage()
	}
	defer time.Sleep(manner.Delay)
	email, err := ParseEmail(raw)
	email.To = s.to
	s.server.mutex.Lock()
	defer s.server.mutex.Unlock()
	s.server.received = append(s.server.received, email)
	return err
}

func (s *session) Reset()      { s.to = nil }
func (*session) Logout() error { return nil }
