package send

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

// patience is how long a server may take.
type patience struct{ login, command, message time.Duration }

// usualPatience follows RFC 5321, 4.5.3.2. To give up on the final reply sooner is to send the message twice.
var usualPatience = patience{login: 30 * time.Second, command: 5 * time.Minute, message: 10 * time.Minute}

// SMTPOptions say how to reach a mail server.
type SMTPOptions struct {
	Host     string
	Port     int
	TLS      *tls.Config // nil for no encryption
	Implicit bool        // TLS from the first byte, rather than by STARTTLS
	User     string
	Password string // empty for no authentication
	From     From
	// OAuth, when set, gives the token for a login by XOAUTH2 in place of the password.
	OAuth interface {
		AccessToken(context.Context) (string, error)
	}
}

// SMTP sends email over one connection, which it opens when needed.
type SMTP struct {
	options  SMTPOptions
	patience patience
	conn     net.Conn
	client   *smtp.Client
}

// NewSMTP returns a sender that has not connected yet.
func NewSMTP(options SMTPOptions) *SMTP { return &SMTP{options: options, patience: usualPatience} }

func (s *SMTP) connect(ctx context.Context) error {
	if s.client != nil && s.client.UpdateDeadline(s.patience.login) == nil && s.client.Reset() == nil {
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
	client, err := mail.NewClient(o.Host, mail.WithPort(o.Port), mail.WithTLSPolicy(policy), mail.WithTimeout(s.patience.login), mail.WithDialContextFunc(dial))
	if err == nil && o.TLS != nil {
		err = client.SetTLSConfig(o.TLS)
	}
	if err == nil {
		s.client, err = client.DialToSMTPClientWithContext(ctx)
	}
	if err == nil {
		err = s.logIn(ctx)
	}
	if err != nil {
		s.hangUp()
		return &Failure{ChannelDown, fmt.Errorf("mail server %s:%d: %w", o.Host, o.Port, readable(err))}
	}
	return nil
}

// logIn refuses to send a password unencrypted, except to this machine.
func (s *SMTP) logIn(ctx context.Context) error {
	o := s.options
	_, mechanisms := s.client.Extension("AUTH")
	switch {
	case o.OAuth != nil:
		token, err := o.OAuth.AccessToken(ctx)
		if err != nil {
			return err
		}
		return errors.Join(s.client.UpdateDeadline(s.patience.login), s.client.Auth(smtp.XOAuth2Auth(o.User, token)))
	case o.Password == "":
		return nil
	case slices.Contains(strings.Fields(mechanisms), "PLAIN"):
		return s.client.Auth(smtp.PlainAuth("", o.User, o.Password, o.Host, false))
	}
	return s.client.Auth(smtp.LoginAuth(o.User, o.Password, o.Host, false))
}

// Send delivers to every recipient that the server takes, and names the others in the receipt.
func (s *SMTP) Send(ctx context.Context, e Envelope) (Receipt, error) {
	email, err := compose(s.options.From, e)
	if err == nil {
		err = s.connect(ctx)
	}
	if err != nil {
		return Receipt{}, err
	}
	defer closeSoonAfter(ctx, s.conn)()
	if err := cmp.Or(s.client.UpdateDeadline(s.patience.command), s.client.Mail("<"+s.options.From.Address+">")); err != nil {
		return Receipt{}, &Failure{ChannelDown, fmt.Errorf("the mail server refuses the sender %s: %w", s.options.From.Address, readable(err))}
	}
	receipt, err := s.address(e.To)
	if err != nil {
		return Receipt{}, err
	}
	response, err := s.transmit(email)
	if err != nil {
		return Receipt{}, &Failure{severityOf(err), readable(err)}
	}
	receipt.Detail = fmt.Sprintf("<%s> %s", s.options.From.messageID(e.ID), response)
	return receipt, nil
}

// closeSoonAfter gives a message in hand a moment to finish once ctx ends, so that a stop seldom leaves its fate unknown.
func closeSoonAfter(ctx context.Context, conn net.Conn) (stop func() bool) {
	const grace = 3 * time.Second
	return context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { _ = conn.Close() }) })
}

// address names the recipients to the server. It fails when none is taken, in the way that leaves most hope.
func (s *SMTP) address(recipients []string) (Receipt, error) {
	var receipt Receipt
	var reasons []string
	severity := Permanent
	for _, to := range recipients {
		err := cmp.Or(s.client.UpdateDeadline(s.patience.command), readable(s.client.Rcpt("<"+to+">")))
		switch {
		case err == nil:
			receipt.Accepted = append(receipt.Accepted, to)
			continue
		case connectionFails(err):
			return Receipt{}, &Failure{ChannelDown, fmt.Errorf("%s: %w", to, err)}
		case severityOf(err) == Permanent:
			receipt.Refused = append(receipt.Refused, to+": "+err.Error())
		default:
			receipt.Deferred = append(receipt.Deferred, Deferral{to, err})
			if severity != ChannelDown {
				severity = severityOf(err)
			}
		}
		reasons = append(reasons, to+": "+err.Error())
	}
	if len(receipt.Accepted) == 0 {
		return Receipt{}, &Failure{severity, errors.New(strings.Join(reasons, "; "))}
	}
	return receipt, nil
}

func (s *SMTP) transmit(email []piece) (response string, err error) {
	if err := s.client.UpdateDeadline(s.patience.message); err != nil {
		return "", err
	}
	data, err := s.client.Data()
	if err != nil {
		return "", err
	}
	for _, p := range email {
		to := io.Writer(data)
		if p.isBase64 { // no such line starts with a dot, and looking for one a byte at a time costs more than rendering the invoice
			to = s.client.Text.W
		}
		if _, err := to.Write(p.lines); err != nil {
			return "", err
		}
	}
	if err := cmp.Or(s.client.UpdateDeadline(s.patience.message), data.Close()); err != nil {
		return "", err
	}
	if closed, ok := data.(*smtp.DataCloser); ok {
		response = closed.ServerResponse()
	}
	return response, nil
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
