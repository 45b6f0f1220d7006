package delivery

import (
	"cmp"
	"time"

	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// allowance is how many more messages a channel may take now, under the tightest of its limits.
type allowance struct {
	left  int
	limit message.Text
}

// allowances leaves out the channels that write to the outbox.
func (job *notifyRun) allowances(tx *sql.Tx) (map[sql.Channel]*allowance, error) {
	limits, now := job.run.Settings.Notices, job.run.Now()
	all := map[sql.Channel]*allowance{}
	for _, ch := range channels {
		if job.writesToOutbox(ch.name) {
			continue
		}
		tried, err := tx.AttemptsSince(ch.name, now.Add(-time.Hour))
		if err != nil {
			return nil, err
		}
		all[ch.name] = &allowance{limits.PerHour - tried, message.New("%d messages an hour is the limit (notices.per_hour)", limits.PerHour)}
		if limits.PerDay == 0 {
			continue
		}
		sent, err := tx.SentSince(ch.name, now.Add(-24*time.Hour)) // a provider's day is any 24 hours, and what it refused does not count
		if err != nil {
			return nil, err
		}
		if left := limits.PerDay - sent; left <= all[ch.name].left {
			all[ch.name] = &allowance{left, message.New("%d messages in 24 hours is the limit (notices.per_day)", limits.PerDay)}
		}
	}
	return all, nil
}

// admits takes one message off a channel's allowance, and closes the channel when that is spent.
func (job *notifyRun) admits(channel sql.Channel, a *allowance) bool {
	if job.closed[channel] || a == nil {
		return !job.closed[channel]
	}
	if channelNamed(channel).forSigning && job.uploading.spent(job.run) {
		job.closed[channel] = true
		job.run.Notef("the remaining %s notices wait for the next run, so that other jobs can have their turn", channel)
		return false
	}
	if a.left <= 0 {
		job.closed[channel] = true
		job.run.Notef("%s; the remaining %s notices wait for a later run", a.limit, channel)
		return false
	}
	a.left--
	return true
}

// timeShare is how long the daemon gives to slow work in one run. A run by hand has no limit.
type timeShare struct{ started time.Time }

// spent starts the time when it is first called.
func (s *timeShare) spent(r *work.Run) bool {
	const longest = 10 * time.Minute
	s.started = cmp.Or(s.started, r.Now())
	return !r.ByHand() && r.Now().Sub(s.started) >= longest
}
