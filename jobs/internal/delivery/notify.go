package delivery

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/joblist"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

const (
	// letterBatch is how many contracts' letters are prepared, and their files held in memory, at once.
	letterBatch = 50
	// HelpersWait keeps a second daemon from sending a day's first documents while the leader issues the rest.
	HelpersWait = 2 * time.Minute
)

// backoff is the wait after each failed attempt. The last repeats, and a new day always tries again.
var backoff = []time.Duration{0, time.Minute, 5 * time.Minute, 15 * time.Minute, time.Hour}

// Notifier does the notify job.
type Notifier struct {
	printer   *documents.Printer
	templates func() (*notify.Templates, error) // read on first use, so that a broken one stops only what needs it
}

// NewNotifier takes its templates from the installation in dir.
func NewNotifier(dir string, printer *documents.Printer) *Notifier {
	return &Notifier{printer, sync.OnceValues(func() (*notify.Templates, error) { return notify.LoadTemplates(filepath.Join(dir, "templates")) })}
}

// Load reports whether the templates are valid.
func (n *Notifier) Load() error {
	_, err := n.templates()
	return err
}

// notifyRun is the state of one notify run.
type notifyRun struct {
	run       *work.Run
	printer   *documents.Printer
	templates *notify.Templates
	senders   map[sql.Channel]send.Sender
	closed    map[sql.Channel]bool // nothing more goes through it in this run
	sent      map[sql.Channel]int
	dropped   int
}

// Notify queues what the day causes, and sends all that is due.
//
// A message is recorded as sent only after its server has taken it. So nothing is lost, but a crash
// between the two can repeat that one email. The SMS gateway knows a repeat by its ID.
func (n *Notifier) Notify(ctx context.Context, r *work.Run) error {
	job := notifyRun{run: r, printer: n.printer, closed: map[sql.Channel]bool{}, sent: map[sql.Channel]int{}}
	var err error
	if job.templates, err = n.templates(); err != nil {
		return err
	}
	if job.senders, err = newSenders(r.Env); err != nil {
		return err
	}
	for _, sender := range job.senders {
		defer sender.Close()
	}
	defer job.summarise()
	if err := r.Store.Write(ctx, func(tx *sql.Tx) error { return queueForTheDay(r, tx) }); err != nil {
		return err
	}
	for _, ch := range channels {
		job.closed[ch.name] = !ch.sendsAt(r.Settings, r.At)
	}
	for shard := range sql.Shards {
		if err := job.sendShard(ctx, shard); err != nil {
			return err
		}
	}
	return nil
}

func (job *notifyRun) summarise() {
	verb := "sent"
	if job.run.DryRun {
		verb = "to send"
	}
	for _, ch := range channels {
		if sent := job.sent[ch.name]; sent > 0 {
			job.run.Didf("%s %s", ch.count(sent), verb)
		}
	}
	if job.dropped > 0 {
		job.run.Didf("%s dropped", work.Count(job.dropped, "stale notice"))
	}
}

// sendShard skips a shard that another process is sending.
func (job *notifyRun) sendShard(ctx context.Context, shard int) error {
	ids, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) ([]billing.ContractID, error) { return tx.Addressees(shard) })
	ids = slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !job.run.Covers(id) })
	if err != nil || len(ids) == 0 {
		return err
	}
	lock, err := job.run.Store.TryLock(ctx, fmt.Sprint("notify-", shard))
	if lock == nil {
		return err
	}
	defer lock.Release()
	for i, batch := range slices.Collect(slices.Chunk(ids, letterBatch)) {
		if !slices.ContainsFunc(channels, func(ch channel) bool { return !job.closed[ch.name] }) {
			break
		}
		if !lock.Held(ctx) {
			return cmp.Or(ctx.Err(), errors.New("the database connection was lost"))
		}
		if err := job.sendBatch(ctx, batch); err != nil {
			return err
		}
		work.ReportProgress(job.run.Progress, string(joblist.Notify), shard*len(ids)+i*letterBatch+len(batch), sql.Shards*len(ids))
	}
	return nil
}

func (job *notifyRun) sendBatch(ctx context.Context, ids []billing.ContractID) error {
	allowance := map[sql.Channel]int{}
	letters, err := work.Write(ctx, job.run.Store, func(tx *sql.Tx) ([]letter, error) {
		notices, err := tx.Notices(sql.NoticeFilter{Contracts: ids, Queued: true})
		notices = slices.DeleteFunc(notices, func(n sql.Notice) bool { return !job.due(n) })
		if err != nil || len(notices) == 0 {
			return nil, err
		}
		for channel := range job.senders {
			used, err := tx.AttemptsSince(channel, job.run.Now().Add(-time.Hour))
			if err != nil {
				return nil, err
			}
			allowance[channel] = job.run.Settings.Notices.PerHour - used
		}
		letters, dropped, err := prepareLetters(job.run, tx, notices)
		job.dropped += dropped
		if err != nil {
			return nil, err
		}
		return letters, job.addLinks(tx, letters)
	})
	if err != nil {
		return err
	}
	files, err := job.renderFor(ctx, letters)
	for i := 0; err == nil && i < len(letters); i++ {
		channel := letters[i].notices[0].Channel
		if _, toFolder := job.senders[channel].(send.Outbox); !job.closed[channel] && !toFolder && allowance[channel] <= 0 {
			job.closed[channel] = true
			job.run.Notef("%d messages an hour is the limit (notices.per_hour); the remaining %s notices wait for a later run", job.run.Settings.Notices.PerHour, channel)
		}
		if !job.closed[channel] {
			allowance[channel]--
			err = cmp.Or(job.deliver(ctx, letters[i], files), ctx.Err())
		}
	}
	return err
}

func (job *notifyRun) due(n sql.Notice) bool {
	now := job.run.Now()
	waited := job.run.Trigger != sql.Helping || now.Sub(n.QueuedAt) >= HelpersWait
	return !job.closed[n.Channel] && n.Day <= job.run.Day && waited && (!now.Before(n.RetryAt) || n.Tried < job.run.Day)
}

func (job *notifyRun) addLinks(tx *sql.Tx, letters []letter) (err error) {
	for i := 0; err == nil && i < len(letters); i++ {
		if n := letters[i].notices[0]; !channelNamed(n.Channel).brief && n.Contract != "" && job.run.Settings.HTTP.PublicURL != "" {
			letters[i].facts.Link, err = addLink(job.run.Env, tx, n.Contract)
		}
	}
	return err
}

func (job *notifyRun) renderFor(ctx context.Context, letters []letter) (documents.Rendered, error) {
	var numbers []billing.Number
	for _, l := range letters {
		numbers = append(numbers, l.attachments()...)
	}
	if job.run.DryRun || len(numbers) == 0 {
		return documents.Rendered{}, nil
	}
	return job.printer.Render(ctx, job.run.Env, lists.Distinct(numbers, func(n billing.Number) billing.Number { return n }))
}

func (l letter) attachments() []billing.Number {
	if n := l.notices[0]; n.Kind != billing.DocumentNotice || channelNamed(n.Channel).brief {
		return nil
	}
	return lists.Distinct(l.facts.Invoices, func(i notify.Invoice) billing.Number { return i.Number })
}

func (job *notifyRun) deliver(ctx context.Context, l letter, files documents.Rendered) error {
	first := l.notices[0]
	envelope, channel, err := job.envelope(l, files)
	if job.run.DryRun {
		job.sent[first.Channel]++
		return nil
	}
	var receipt send.Receipt
	if err == nil {
		receipt, err = job.senders[channel].Send(ctx, envelope)
	}
	delivery := sql.Delivery{
		At: job.run.Now(), Message: first.Message, Channel: first.Channel, Kind: first.Kind, Contract: first.Contract,
		Recipients: strings.Join(receipt.Accepted, ", "), Subject: envelope.Subject, Files: map[string]string{}, Outcome: sql.Sent, Detail: receipt.Detail,
	}
	if channelNamed(channel).brief {
		delivery.Subject = envelope.SMS
	}
	for _, file := range envelope.Files {
		sum := sha256.Sum256(file.Bytes())
		delivery.Files[file.Name] = hex.EncodeToString(sum[:])
	}
	problem := strings.Join(receipt.Refused, "; ")
	if err == nil {
		job.sent[first.Channel]++
	} else {
		problem, delivery.Recipients, delivery.Outcome, delivery.Detail = err.Error(), strings.Join(envelope.To, ", "), sql.Queued, err.Error()
		if failure, ok := errors.AsType[*send.Failure](err); ok && failure.Severity == send.Permanent {
			delivery.Outcome = sql.Failed
		} else if ok && failure.Severity == send.ChannelDown {
			job.closed[first.Channel] = true
		}
	}
	if problem != "" {
		next := map[sql.NoticeState]string{sql.Sent: "the other recipients got it", sql.Queued: "it will be tried again", sql.Failed: "see `rakhunok notices`"}
		job.run.Troublef("%s notice %d to %s: %s; %s", first.Channel, first.ID, cmp.Or(first.Contract, "the operator"), problem, next[delivery.Outcome])
	}
	// What a server has taken must be recorded even while the process is being stopped.
	return job.run.Store.Write(context.WithoutCancel(ctx), func(tx *sql.Tx) error { return job.record(tx, l, delivery, problem) })
}

// envelope also returns the channel that it takes: whatever is redirected goes as an email.
func (job *notifyRun) envelope(l letter, files documents.Rendered) (send.Envelope, sql.Channel, error) {
	first, consumer := l.notices[0], l.facts.Contract.Consumer
	e := send.Envelope{ID: first.Message, Label: fmt.Sprintf("%s-%s-%s", first.Day, cmp.Or(first.Contract, "operator"), first.Kind), Date: job.run.At}
	e.To = channelNamed(first.Channel).addresses(consumer)
	if first.Contract == "" {
		e.To = job.run.Settings.Notices.OperatorEmails
	}
	if len(e.To) == 0 {
		return e, first.Channel, &send.Failure{Severity: send.Permanent, Err: errors.New("the contract no longer has an address for it")}
	}
	var err error
	e.Message, err = job.templates.Compose(l.facts)
	for _, number := range l.attachments() {
		own, fault := files.Of(number)
		e.Files, err = append(e.Files, own...), cmp.Or(err, fault)
	}
	if to := job.run.Settings.Notices.RedirectTo; len(to) > 0 {
		e.Subject = fmt.Sprintf("[%s for %s] %s", first.Channel, strings.Join(e.To, ", "), e.Subject)
		if channelNamed(first.Channel).brief {
			e.Text, e.HTML = e.SMS, ""
		}
		e.To = to
		return e, sql.Email, err
	}
	return e, first.Channel, err
}

func (job *notifyRun) record(tx *sql.Tx, l letter, delivery sql.Delivery, problem string) error {
	for i := range l.notices {
		n := &l.notices[i]
		n.State, n.Problem, n.Tried, n.RetryAt = delivery.Outcome, problem, job.run.Day, delivery.At.Add(backoff[min(n.Attempts, len(backoff)-1)])
		n.Attempts++
	}
	if err := errors.Join(tx.UpdateNotices(l.notices), tx.LogDelivery(delivery)); err != nil {
		return err
	}
	if delivery.Outcome != sql.Sent || l.attachments() == nil || len(job.run.Settings.Notices.RedirectTo) > 0 {
		return nil
	}
	for _, invoice := range l.facts.Invoices {
		if invoice.Settles() {
			received := job.run.Day
			if offer := job.run.Offers[l.facts.Contract.TermsIn(invoice.Month).Offer]; offer != nil {
				received = offer.Receipt(job.run.At, job.run.Settings.Calendar)
			}
			if err := tx.AddActEvent(invoice.Number, billing.ActEvent{State: billing.ActSent, Date: received}); err != nil {
				return err
			}
		}
	}
	return nil
}
