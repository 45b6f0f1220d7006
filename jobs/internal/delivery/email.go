package delivery

import (
	"cmp"
	"errors"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

var emailChannel = channel{
	name:      sql.Email,
	addresses: func(consumer billing.Party) []string { return consumer.Emails },
	connect:   connectEmail,
	sendsAt:   func(configs.Settings, time.Time) bool { return true },
	count:     func(n int) string { return work.Count(n, "email") },
}

func connectEmail(settings configs.Settings, outbox string) (send.Sender, error) {
	mail, supplier := settings.Mail, settings.Supplier
	if mail == nil {
		return send.Outbox{Folder: outbox, From: &send.From{Name: supplier.Name, Address: supplier.Emails[0]}}, nil
	}
	options := send.SMTPOptions{Host: mail.Host, Port: mail.Port, Implicit: mail.Security == configs.ImplicitTLS, From: send.ParseFrom(mail.From, supplier.Name)}
	options.User = cmp.Or(mail.User, options.From.Address)
	var passwordErr, tlsErr error
	options.Password, passwordErr = mail.Password.Value()
	if mail.Security != configs.NoTLS {
		options.TLS, tlsErr = mail.TLS()
	}
	if err := errors.Join(passwordErr, tlsErr); err != nil {
		return nil, err
	}
	return send.NewSMTP(options), nil
}
