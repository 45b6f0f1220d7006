package delivery

import (
	"fmt"
	"time"

	"rakhunok/sql"
)

// allowance is how many more messages a channel may take now, under the tightest of its limits.
type allowance struct {
	left  int
	limit string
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
		all[ch.name] = &allowance{limits.PerHour - tried, fmt.Sprintf("%d messages an hour is the limit (notices.per_hour)", limits.PerHour)}
		if limits.PerDay == 0 {
			continue
		}
		sent, err := tx.SentSince(ch.name, now.Add(-24*time.Hour)) // a provider's day is any 24 hours, and what it refused does not count
		if err != nil {
			return nil, err
		}
		if left := limits.PerDay - sent; left <= all[ch.name].left {
			all[ch.name] = &allowance{left, fmt.Sprintf("%d messages in 24 hours is the limit (notices.per_day)", limits.PerDay)}
		}
	}
	return all, nil
}

// admits takes one message off a channel's allowance, and closes the channel when that is spent.
func (job *notifyRun) admits(channel sql.Channel, a *allowance) bool {
	if job.closed[channel] || a == nil {
		return !job.closed[channel]
	}
	if a.left <= 0 {
		job.closed[channel] = true
		job.run.Notef("%s; the remaining %s notices wait for a later run", a.limit, channel)
		return false
	}
	a.left--
	return true
}
