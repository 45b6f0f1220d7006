package delivery

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

// backoff is the wait after each failed attempt. The last repeats, and a new day always tries again.
var backoff = []time.Duration{0, time.Minute, 5 * time.Minute, 15 * time.Minute, time.Hour}

// giveUpDays is how long a recipient may be deferred, as long as mail servers themselves keep trying. A paused channel has no such end.
const giveUpDays = 5

// attempt is one try at sending a letter.
type attempt struct {
	letter
	envelope send.Envelope
	digests  map[string]string // of the envelope's files, by name
	at       time.Time
	receipt  send.Receipt
	err      error
}

func (l letter) channel() sql.Channel { return l.notices[0].Channel }

// deliver hands a letter to a server, and records that before another goes. It first looks again whether the letter holds, since a batch may take minutes.
func (job *notifyRun) deliver(ctx context.Context, a attempt) error {
	if err := job.reserve.Hold(job.run.Store); err != nil {
		return unrecordable(err)
	}
	if isOvertaken, err := work.Read(ctx, job.run.Store, a.isOvertaken); isOvertaken || err != nil {
		return err
	}
	return job.recordAll(ctx, job.carry(ctx, a))
}

func unrecordable(err error) error {
	return message.Errorf("nothing more is sent, since it could not be recorded: %w", err)
}

func (job *notifyRun) carry(ctx context.Context, a attempt) attempt {
	l, channel := a.letter, a.channel()
	if a.err == nil {
		a.receipt, a.err = job.carrierFor(channel).carry(ctx, job.run, l, a.envelope)
	}
	a.at = job.run.Now()
	if a.err == nil {
		job.sent[channel]++
	}
	if a.failedAs(send.ChannelDown) {
		job.closed[channel] = true
	}
	if n := a.outcome(l.notices[0]); n.Problem != "" {
		job.run.Troublef("%s notice %d to %s: %s; %s", n.Channel, n.ID, message.Or(n.Contract.Message(), message.New("the operator")), n.TellProblem(), a.whatFollows(n))
	}
	return a
}

// recordAll goes on while the process is being stopped, and on a disk that has just filled up: a server has taken the letter.
func (job *notifyRun) recordAll(ctx context.Context, attempts ...attempt) error {
	if len(attempts) == 0 {
		return nil
	}
	record := func() error {
		return job.run.Store.Write(context.WithoutCancel(ctx), func(tx *sql.Tx) error { return job.record(tx, attempts) })
	}
	err := record()
	if err != nil && job.reserve.Release() {
		return cmp.Or(record(), job.reserve.Hold(job.run.Store))
	}
	return err
}

// clearAll rehearses the record of each letter that is for a server, so that none goes which could not be recorded. The outbox
// needs no such proof, since it writes a repeated message over the first. Of its letters, those that no longer hold are left out.
func (job *notifyRun) clearAll(ctx context.Context, attempts []attempt) (cleared []attempt, err error) {
	transact := job.run.Store.Read
	if slices.ContainsFunc(attempts, func(a attempt) bool { return !job.writesToOutbox(a.channel()) }) {
		if err := job.reserve.Hold(job.run.Store); err != nil {
			return nil, unrecordable(err)
		}
		transact = job.run.Store.Rehearse
	}
	err = transact(ctx, func(tx *sql.Tx) error {
		var forServers []attempt
		mayBeOvertaken, err := anyIsTroubled(tx, attempts)
		for i := 0; err == nil && i < len(attempts); i++ {
			a, isOvertaken := attempts[i], false
			if !job.writesToOutbox(a.channel()) {
				forServers = append(forServers, a)
			} else if mayBeOvertaken {
				isOvertaken, err = a.isOvertaken(tx)
			}
			if !isOvertaken {
				cleared = append(cleared, a)
			}
		}
		if err != nil {
			return err
		}
		if err := job.record(tx, forServers); err != nil {
			return unrecordable(err)
		}
		return nil
	})
	return cleared, err
}

func (job *notifyRun) envelope(ctx context.Context, l letter, files documents.Rendered) (send.Envelope, error) {
	first, consumer := l.notices[0], l.facts.Contract.Consumer
	e := send.Envelope{ID: first.Message, Label: fmt.Sprintf("%s-%s-%s", first.Day, cmp.Or(first.Contract, "operator"), first.Kind), Date: job.run.At}
	e.To = channelNamed(first.Channel).addresses(consumer)
	if first.Contract == "" {
		e.To = job.run.Settings.Notices.OperatorEmails
	}
	var err error
	if channelNamed(first.Channel).brief {
		e.Message, err = job.templates.ComposeBrief(l.facts)
	} else {
		e.Message, err = job.templates.Compose(l.facts)
	}
	for _, number := range l.attachments() {
		own, fault := files.Of(number)
		if channelNamed(first.Channel).forSigning {
			own = slices.DeleteFunc(own, func(file papers.File) bool { return !slices.Contains(signedParts, partOf(number, file)) })
		}
		e.Files, err = append(e.Files, own...), cmp.Or(err, fault)
	}
	if paper, fault := job.paperOf(ctx, l); paper.Name != "" || fault != nil {
		e.Files, err = append(e.Files, paper), cmp.Or(err, fault)
	}
	if job.redirects() && len(e.To) > 0 {
		e.Subject = fmt.Sprintf("[%s for %s] %s", first.Channel, strings.Join(e.To, ", "), e.Subject)
		if channelNamed(first.Channel).brief {
			e.Text, e.HTML = e.SMS, ""
		}
		e.To = job.run.Settings.Notices.RedirectTo
	}
	e.To = slices.DeleteFunc(slices.Clone(e.To), func(to string) bool { return slices.Contains(first.Progress.Done, to) })
	if len(e.To) == 0 {
		return e, &send.Failure{Severity: send.Permanent, Err: errNoRecipient}
	}
	return e, err
}

var errNoRecipient = message.Errorf("the contract no longer has an address for it")

func (a attempt) failedAs(severity send.Severity) bool {
	failure, isFailure := errors.AsType[*send.Failure](a.err)
	return isFailure && failure.Severity == severity
}

// outcome returns a notice as the attempt leaves it.
func (a attempt) outcome(n sql.Notice) sql.Notice {
	var open []message.Text // why some recipients still lack it
	switch {
	case a.err == nil:
		n.Progress = a.progress(n.Progress)
		for _, d := range a.receipt.Deferred {
			open = append(open, message.New("%s: %s", d.To, d.Reason))
		}
	case !errors.Is(a.err, errNoRecipient) || len(n.Progress.Done) == 0:
		open = []message.Text{message.Of(a.err)}
	}
	ends := len(open) == 0 || a.failedAs(send.Permanent)
	if len(a.receipt.Deferred) > 0 || a.failedAs(send.Temporary) {
		n.Progress.DeferredSince = cmp.Or(n.Progress.DeferredSince, a.at)
		if a.at.Sub(n.Progress.DeferredSince) >= giveUpDays*24*time.Hour {
			ends, open = true, append(open, message.New("given up after %d days", giveUpDays))
		}
	}
	switch {
	case !ends:
		n.State = sql.Queued
	case a.err == nil || len(n.Progress.Done) > 0:
		n.State = sql.Sent
	default:
		n.State = sql.Failed
	}
	var refused []message.Text
	for _, refusal := range n.Progress.Refused {
		refused = append(refused, message.Plain(refusal))
	}
	n.SetProblem(message.Join(append(refused, open...), "; "))
	if ends {
		n.Progress = sql.NoticeProgress{}
	}
	n.RetryAt = a.at.Add(backoff[min(n.Attempts, len(backoff)-1)])
	n.Attempts++
	return n
}

// progress adds what the server has taken, or refused for good, to that of earlier attempts.
func (a attempt) progress(earlier sql.NoticeProgress) sql.NoticeProgress {
	done := slices.DeleteFunc(slices.Clone(a.envelope.To), func(to string) bool {
		return slices.ContainsFunc(a.receipt.Deferred, func(d send.Deferral) bool { return d.To == to })
	})
	earlier.Done, earlier.Refused = slices.Concat(earlier.Done, done), slices.Concat(earlier.Refused, a.receipt.Refused)
	return earlier
}

// entry returns the attempt's line in the delivery log.
func (a attempt) entry(n sql.Notice) sql.Delivery {
	d := sql.Delivery{
		At: a.at, Message: n.Message, Channel: n.Channel, Kind: n.Kind, Contract: n.Contract,
		Recipients: strings.Join(a.receipt.Accepted, ", "), Subject: a.envelope.Subject, Files: a.digests, Outcome: sql.Sent, Detail: a.receipt.Detail,
	}
	if channelNamed(n.Channel).brief {
		d.Subject = a.envelope.SMS
	}
	if a.err != nil {
		d.Recipients, d.Outcome, d.Detail = strings.Join(a.envelope.To, ", "), sql.Failed, a.err.Error()
		if n.State == sql.Queued {
			d.Outcome = sql.Queued
		}
	}
	return d
}

func digestsOf(files []papers.File) map[string]string {
	digests := map[string]string{}
	for _, file := range files {
		sum := sha256.New()
		sum.Write(file.Shared)
		sum.Write(file.Own)
		digests[file.Name] = hex.EncodeToString(sum.Sum(nil))
	}
	return digests
}

// whatFollows ends the report of a problem.
func (a attempt) whatFollows(n sql.Notice) message.Text {
	switch {
	case a.failedAs(send.ChannelDown):
		return message.New("every %s notice waits, and the next run tries again", n.Channel)
	case n.State == sql.Queued && len(n.Progress.Done) > 0:
		return message.New("the other recipients got it, and it will be tried again for the rest")
	case n.State == sql.Queued:
		return message.New("it will be tried again")
	case n.State == sql.Sent:
		return message.New("the other recipients got it")
	}
	return message.New("see `rakhunok notices`")
}
