package delivery

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

// channel is a way of reaching consumers.
type channel struct {
	name      sql.Channel
	addresses func(billing.Party) []string
	// connect returns the channel's server, or the outbox where none is configured.
	connect func(settings configs.Settings, outbox string) (send.Sender, error)
	// sendsAt reports whether a message may go out at a moment.
	sendsAt func(configs.Settings, time.Time) bool
	// count writes a number of messages, as in "2 emails".
	count func(int) string
	// brief is set where a message is the short text alone, without files or a link.
	brief bool
}

// channels is the one table of channels. A notice is queued for each in which its consumer has an address.
var channels = []channel{emailChannel, smsChannel}

func channelNamed(name sql.Channel) channel {
	return channels[slices.IndexFunc(channels, func(c channel) bool { return c.name == name })]
}

func newSenders(env *work.Env) (map[sql.Channel]send.Sender, error) {
	senders := map[sql.Channel]send.Sender{}
	for _, c := range channels {
		sender, err := c.connect(env.Settings, filepath.Join(env.Dir, "outbox"))
		if err != nil {
			return nil, err
		}
		senders[c.name] = sender
	}
	return senders, nil
}

// Check tries each channel's server, and sends nothing.
func Check(ctx context.Context, env *work.Env, try work.Try) {
	senders, err := newSenders(env)
	for _, c := range channels {
		try(string(c.name), func() (string, error) {
			if err != nil {
				return "", err
			}
			defer senders[c.name].Close()
			return senders[c.name].Check(ctx)
		})
	}
}
