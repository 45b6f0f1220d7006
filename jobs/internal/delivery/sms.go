package delivery

import (
	"fmt"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

var smsChannel = channel{
	name:      sql.SMS,
	addresses: func(consumer billing.Party) []string { return strings.Fields(consumer.Phone) },
	connect:   connectSMS,
	sendsAt:   func(settings configs.Settings, at time.Time) bool { return settings.Notices.SMSHours(at) },
	count:     func(n int) string { return fmt.Sprintf("%d SMS", n) },
	brief:     true,
}

func connectSMS(settings configs.Settings, outbox string) (send.Sender, error) {
	sms := settings.SMS
	if sms == nil {
		return send.Outbox{Folder: outbox}, nil
	}
	token, err := sms.Token.Value()
	if err != nil {
		return nil, err
	}
	return send.TurboSMS{URL: sms.URL, Sender: sms.Sender, Token: token}, nil
}
