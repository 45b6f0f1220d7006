package send

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"slices"
	"strings"
	"time"

	"github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

const smtpTimeout = 30 * time.Second

// SMTPOptions say how to reach a mail server.
type SMTPOptions struct {
	Host     string
	Port     int
	TLS      *tls.Config // nil for no encryption
	Implicit bool        // TLS from the first byte, rather than by STARTTLS
	User     string
	Password string // empty for no authentication
	From     From
}

// SMTP sends email over one connection, which it opens when needed.
type SMTP struct {
	options SMTPOptions
	conn    net.Conn
	client  *smtp.Client
}

// NewSMTP returns a sender that has not connected yet.
func NewSMTP(options SMTPOptions) *SMTP { return &SMTP{options: options} }

func (s *SMTP) connect(ctx context.Context) error {
	if s.client != nil && s.client.UpdateDeadline(smtpTimeout) == nil && s.client.Reset() == nil {
		return nil
	}
	s.hangUp()
	o, policy := s.options, mail.NoTLS
	if o.TLS != nil && !o.Implicit {
		policy = mail.TLSMandatory
	}
	// Our own dialler keeps the connection, so that ending ctx can cut a server that hangs.
	stop := func() bool { return false }
	dial := func(dialling context.Context, network, address string) (conn net.Conn, err error) {
		if conn, err = new(net.Dialer).DialContext(dialling, network, address); err != nil {
			return nil, err
		}
		plain := conn
		s.conn, stop = plain, context.AfterFunc(ctx, func() { _ = plain.Close() })
		if o.Implicit {
			conn = tls.Client(conn, o.TLS)
		}
		return conn, nil
	}
	defer func() { stop() }()
	client, err := mail.NewClient(o.Host, mail.WithPort(o.Port), mail.WithTLSPolicy(policy), mail.WithTimeout(smtpTimeout), mail.WithDialContextFunc(dial))
	if err == nil && o.TLS != nil {
		err = client.SetTLSConfig(o.TLS)
	}
	if err == nil {
		s.client, err = client.DialToSMTPClientWithContext(ctx)
	}
	if err == nil && o.Password != "" {
		err = s.client.Auth(s.authentication())
	}
	if err != nil {
		s.hangUp()
		return &Failure{ChannelDown, fmt.Errorf("mail server %s:%d: %w", o.Host, o.Port, err)}
	}
	return nil
}

// authentication refuses to send the password unencrypted, except to this machine.
func (s *SMTP) authentication() smtp.Auth {
	o := s.options
	if _, mechanisms := s.client.Extension("AUTH"); !slices.Contains(strings.Fields(mechanisms), "PLAIN") {
		return smtp.LoginAuth(o.User, o.Password, o.Host, false)
	}
	return smtp.PlainAuth("", o.User, o.Password, o.Host, false)
}

// Send delivers to every recipient that the server takes. One that it only defers holds back
// the whole message, since a second attempt could not leave the others out.
func (s *SMTP) Send(ctx context.Context, e Envelope) (Receipt, error) {
	raw, err := compose(s.options.From, e)
	if err == nil {
		err = s.connect(ctx)
	}
	if err != nil {
		return Receipt{}, err
	}
	// A message in hand gets a moment to finish, so that a stop does not leave its fate unknown.
	const grace = 3 * time.Second
	conn := s.conn
	defer context.AfterFunc(ctx, func() { _ = conn.SetDeadline(time.Now().Add(grace)) })()
	if err := s.client.Mail("<" + s.options.From.Address + ">"); err != nil {
		return Receipt{}, &Failure{ChannelDown, fmt.Errorf("the mail server refuses the sender %s: %w", s.options.From.Address, err)}
	}
	var receipt Receipt
	for _, to := range e.To {
		switch err := s.client.Rcpt("<" + to + ">"); {
		case err == nil:
			receipt.Accepted = append(receipt.Accepted, to)
		case severityOf(err) == Permanent:
			receipt.Refused = append(receipt.Refused, to+": "+err.Error())
		default:
			return Receipt{}, &Failure{severityOf(err), fmt.Errorf("%s: %w", to, err)}
		}
	}
	if len(receipt.Accepted) == 0 {
		return Receipt{}, &Failure{Permanent, errors.New(strings.Join(receipt.Refused, "; "))}
	}
	response, err := s.transmit(raw)
	if err != nil {
		return Receipt{}, &Failure{severityOf(err), err}
	}
	receipt.Detail = fmt.Sprintf("<%s> %s", s.options.From.messageID(e.ID), response)
	return receipt, nil
}

func (s *SMTP) transmit(raw []byte) (response string, err error) {
	data, err := s.client.Data()
	if err != nil {
		return "", err
	}
	if _, err := data.Write(raw); err != nil {
		return "", err
	}
	if err := data.Close(); err != nil {
		return "", err
	}
	if closed, ok := data.(*smtp.DataCloser); ok {
		response = closed.ServerResponse()
	}
	return response, nil
}

func severityOf(err error) Severity {
	const closing, needsLogin = 421, 530
	switch reply, answered := errors.AsType[*textproto.Error](err); {
	case !answered || reply.Code == closing || reply.Code == needsLogin:
		return ChannelDown
	case reply.Code >= 500:
		return Permanent
	}
	return Temporary
}

// Check connects and logs in.
func (s *SMTP) Check(ctx context.Context) (string, error) {
	return fmt.Sprintf("%s:%d accepts the connection", s.options.Host, s.options.Port), s.connect(ctx)
}

// Close ends the connection politely.
func (s *SMTP) Close() {
	if s.client != nil && s.client.UpdateDeadline(time.Second) == nil {
		_ = s.client.Quit() // all that was sent is already accepted
	}
	s.hangUp()
}

func (s *SMTP) hangUp() {
	if s.conn != nil {
		_ = s.conn.Close()
	}
	s.conn, s.client = nil, nil
}
