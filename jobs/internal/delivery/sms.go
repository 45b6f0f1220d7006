package delivery

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

var smsChannel = channel{
	name:      sql.SMS,
	addresses: func(consumer billing.Party) []string { return strings.Fields(consumer.Phone) },
	connect:   connectSMS,
	sendsAt:   func(settings configs.Settings, at time.Time) bool { return settings.Notices.SMSHours(at) },
	count:     func(n int) message.Text { return message.New("%d SMS", n) },
	brief:     true,
}

// trackingTime is how long the gateway is asked about a message.
const trackingTime = 3 * 24 * time.Hour

// The gateway's final statuses.
var (
	deliveredStatuses   = []string{"Delivered", "Read"}
	undeliveredStatuses = []string{"Expired", "Undelivered", "Rejected", "Failed", "Cancelled"}
)

func connectSMS(env *work.Env) (carrier, error) {
	sms := env.Settings.SMS
	if sms == nil {
		return newOutbox(env, nil), nil
	}
	token, err := sms.Token.Value()
	if err != nil {
		return nil, err
	}
	return gateway{send.TurboSMS{URL: sms.URL, Sender: sms.Sender, Token: token}}, nil
}

type gateway struct{ send.TurboSMS }

// carry gives a letter a new ID when its old one only brings back a refusal. The new one is stored first, so a crash repeats nothing.
func (g gateway) carry(ctx context.Context, r *work.Run, l letter, e send.Envelope) (send.Receipt, error) {
	receipt, err := g.Send(ctx, e)
	if !errors.Is(err, send.ErrSpentID) {
		return receipt, err
	}
	e.ID = messageID(e.ID)
	l.setMessage(e.ID)
	if err := r.Store.Write(ctx, func(tx *sql.Tx) error { return tx.UpdateNotices(l.notices) }); err != nil {
		return send.Receipt{}, &send.Failure{Severity: send.ChannelDown, Err: err}
	}
	return g.Send(ctx, e)
}

func (g gateway) follow(ctx context.Context, r *work.Run) error {
	messages, err := work.Read(ctx, r.Store, (*sql.Tx).MessagesUnderWay)
	if err != nil || len(messages) == 0 {
		return err
	}
	statuses, err := g.Statuses(ctx, lists.Distinct(messages, func(m sql.TrackedMessage) string { return m.Tracking }))
	if err != nil {
		r.Notef("the SMS gateway does not say which messages were delivered: %s", err)
	}
	var changed []sql.TrackedMessage
	for _, m := range messages {
		was := m.Status
		m.Status = cmp.Or(statuses[m.Tracking], was)
		m.Finished = slices.Contains(deliveredStatuses, m.Status) || slices.Contains(undeliveredStatuses, m.Status) || r.Now().Sub(m.At) >= trackingTime
		if m.Finished || m.Status != was {
			changed = append(changed, m)
		}
	}
	return r.Store.Write(ctx, func(tx *sql.Tx) error { return errors.Join(tx.Track(changed...), failUndelivered(r, tx, changed)) })
}

func failUndelivered(r *work.Run, tx *sql.Tx, messages []sql.TrackedMessage) error {
	for _, m := range messages {
		if !slices.Contains(undeliveredStatuses, m.Status) {
			continue
		}
		notices, err := tx.Notices(sql.NoticeFilter{Contracts: []billing.ContractID{m.Contract}})
		if err != nil {
			return err
		}
		notices = slices.DeleteFunc(notices, func(n sql.Notice) bool { return n.Message != m.Message })
		for i := range notices {
			notices[i].State = sql.Failed
			notices[i].SetProblem(message.New("it did not reach the phone: %s", m.Status))
		}
		r.Troublef("an SMS to %s did not reach the phone: %s; see `rakhunok notices`", m.Contract, m.Status)
		if err := tx.UpdateNotices(notices); err != nil {
			return err
		}
	}
	return nil
}
