package delivery

import (
	"cmp"
	"errors"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

var emailChannel = channel{
	name:      sql.Email,
	addresses: func(consumer billing.Party) []string { return consumer.Emails },
	connect:   connectEmail,
	sendsAt:   atAnyTime,
	count:     func(n int) message.Text { return message.Count(n, "email") },
}

func connectEmail(env *work.Env) (carrier, error) {
	mail, supplier := env.Settings.Mail, env.Settings.Supplier
	if mail == nil {
		return newOutbox(env, &send.From{Name: supplier.Name, Address: supplier.Emails[0]}), nil
	}
	options := send.SMTPOptions{Host: mail.Host, Port: mail.Port, Implicit: mail.Security == configs.ImplicitTLS, From: send.ParseFrom(mail.From, supplier.Name)}
	options.User = cmp.Or(mail.User, options.From.Address)
	if mail.OAuth != nil {
		options.OAuth = env.OAuthLogin(*mail.OAuth)
	}
	var passwordErr, tlsErr error
	options.Password, passwordErr = mail.Password.Value()
	if mail.Security != configs.NoTLS {
		options.TLS, tlsErr = mail.TLS()
	}
	if err := errors.Join(passwordErr, tlsErr); err != nil {
		return nil, err
	}
	return oneWay{send.NewSMTP(options)}, nil
}
