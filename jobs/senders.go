package jobs

import (
	"cmp"
	"errors"
	"path/filepath"

	"rakhunok/configs"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

// newSenders returns each channel's server, or the outbox where none is configured.
func (s *Service) newSenders() (map[sql.Channel]send.Sender, error) {
	outbox, supplier := filepath.Join(s.options.Dir, "outbox"), s.settings.Supplier
	senders := map[sql.Channel]send.Sender{
		sql.Email: send.Outbox{Folder: outbox, From: &send.From{Name: supplier.Name, Address: supplier.Emails[0]}},
		sql.SMS:   send.Outbox{Folder: outbox},
	}
	if mail := s.settings.Mail; mail != nil {
		options := send.SMTPOptions{Host: mail.Host, Port: mail.Port, Implicit: mail.Security == configs.ImplicitTLS, From: send.ParseFrom(mail.From, supplier.Name)}
		options.User = cmp.Or(mail.User, options.From.Address)
		var noPassword, noTLS error
		if options.Password, noPassword = mail.Password.Value(); mail.Security != configs.NoTLS {
			options.TLS, noTLS = mail.TLS()
		}
		if err := errors.Join(noPassword, noTLS); err != nil {
			return nil, err
		}
		senders[sql.Email] = send.NewSMTP(options)
	}
	if sms := s.settings.SMS; sms != nil {
		token, err := sms.Token.Value()
		if err != nil {
			return nil, err
		}
		senders[sql.SMS] = send.TurboSMS{URL: sms.URL, Sender: sms.Sender, Token: token}
	}
	return senders, nil
}
