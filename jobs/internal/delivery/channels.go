package delivery

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

// channel is a way of reaching consumers.
type channel struct {
	name      sql.Channel
	addresses func(billing.Party) []string
	// connect returns the channel's server, or the outbox where none is configured.
	connect func(*work.Env) (carrier, error)
	// sendsAt reports whether a message may go out at a moment.
	sendsAt func(configs.Settings, time.Time) bool
	// count writes a number of messages, as in "2 emails".
	count func(int) message.Text
	// brief is set where a message is the short text alone, without files or a link.
	brief bool
	// forSigning is set where only a document's invoice and act go, each document by itself, after all other channels.
	forSigning bool
	// unused reports whether `check` has nothing to say of the channel. It may be nil.
	unused func(context.Context, *work.Env) bool
}

// channels is the one table of channels. A notice is queued for each in which its consumer has an address.
var channels = []channel{emailChannel, smsChannel, vchasnoChannel}

func channelNamed(name sql.Channel) channel {
	return channels[slices.IndexFunc(channels, func(c channel) bool { return c.name == name })]
}

func atAnyTime(configs.Settings, time.Time) bool { return true }

// carrier is a channel's connection to its server.
type carrier interface {
	// carry hands over a letter in its envelope. Its errors are *send.Failure.
	carry(context.Context, *work.Run, letter, send.Envelope) (send.Receipt, error)
	// follow records what has become of earlier letters. A server that does not answer is no error of the run.
	follow(context.Context, *work.Run) error
	Check(context.Context) (string, error)
	Close()
}

// oneWay is a server that says nothing more once it has taken a message.
type oneWay struct{ send.Sender }

func (w oneWay) carry(ctx context.Context, _ *work.Run, _ letter, e send.Envelope) (send.Receipt, error) {
	return w.Send(ctx, e)
}

func (oneWay) follow(context.Context, *work.Run) error { return nil }

// outbox is the folder that stands in for a server that is not configured.
type outbox struct{ oneWay }

func newOutbox(env *work.Env, from *send.From) outbox {
	return outbox{oneWay{send.Outbox{Folder: filepath.Join(env.Dir, "outbox"), From: from}}}
}

// Check tries each channel's server, and sends nothing.
func Check(ctx context.Context, env *work.Env, try work.Try) {
	for _, c := range channels {
		if c.unused != nil && c.unused(ctx, env) {
			continue
		}
		try(string(c.name), func() (string, error) {
			server, err := c.connect(env)
			if err != nil {
				return "", err
			}
			defer server.Close()
			return server.Check(ctx)
		})
	}
}
