package jobs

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

	"rakhunok/billing"
	"rakhunok/notify"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

const (
	// letterBatch is how many contracts' letters are prepared, and their files held in memory, at once.
	letterBatch = 50
	// helpersWait keeps a second daemon from sending a day's first documents while the leader issues the rest.
	helpersWait = 2 * time.Minute
)

// backoff is the wait after each failed attempt. The last repeats, and a new day always tries again.
var backoff = []time.Duration{0, time.Minute, 5 * time.Minute, 15 * time.Minute, time.Hour}

// courier is the state of one notify run.
type courier struct {
	*run
	templates *notify.Templates
	senders   map[sql.Channel]send.Sender
	closed    map[sql.Channel]bool // nothing more goes through it in this run
	sent      map[sql.Channel]int
	dropped   int
}

// notify queues what the day causes, and sends all that is due.
//
// A message is recorded as sent only after its server has taken it. So nothing is lost, but a crash
// between the two can repeat that one email. The SMS gateway knows a repeat by its ID.
func (r *run) notify(ctx context.Context) error {
	c := courier{run: r, closed: map[sql.Channel]bool{}, sent: map[sql.Channel]int{}}
	var err error
	if c.templates, err = r.templates(); err != nil {
		return err
	}
	if c.senders, err = r.newSenders(); err != nil {
		return err
	}
	for _, sender := range c.senders {
		defer sender.Close()
	}
	defer c.summarise()
	if err := r.store.Write(ctx, r.queueForTheDay); err != nil {
		return err
	}
	for _, ch := range channels {
		c.closed[ch.name] = !ch.sendsAt(r.settings, r.at)
	}
	for shard := range sql.Shards {
		if err := c.sendShard(ctx, shard); err != nil {
			return err
		}
	}
	return nil
}

func (c *courier) summarise() {
	verb := "sent"
	if c.DryRun {
		verb = "to send"
	}
	for _, ch := range channels {
		if sent := c.sent[ch.name]; sent > 0 {
			c.didf("%s %s", ch.count(sent), verb)
		}
	}
	if c.dropped > 0 {
		c.didf("%s dropped", Count(c.dropped, "stale notice"))
	}
}

// sendShard skips a shard that another process is sending.
func (c *courier) sendShard(ctx context.Context, shard int) error {
	ids, err := read(ctx, c.store, func(tx *sql.Tx) ([]billing.ContractID, error) { return tx.Addressees(shard) })
	if ids = slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !c.covers(id) }); err != nil || len(ids) == 0 {
		return err
	}
	lock, err := c.store.TryLock(ctx, fmt.Sprint("notify-", shard))
	if lock == nil {
		return err
	}
	defer lock.Release()
	for i, batch := range slices.Collect(slices.Chunk(ids, letterBatch)) {
		if !slices.ContainsFunc(channels, func(ch channel) bool { return !c.closed[ch.name] }) {
			break
		}
		if !lock.Held(ctx) {
			return cmp.Or(ctx.Err(), errors.New("the database connection was lost"))
		}
		if err := c.sendBatch(ctx, batch); err != nil {
			return err
		}
		reportProgress(c.Progress, string(Notify), shard*len(ids)+i*letterBatch+len(batch), sql.Shards*len(ids))
	}
	return nil
}

func (c *courier) sendBatch(ctx context.Context, ids []billing.ContractID) error {
	allowance := map[sql.Channel]int{}
	letters, err := write(ctx, c.store, func(tx *sql.Tx) ([]letter, error) {
		notices, err := tx.Notices(sql.NoticeFilter{Contracts: ids, Queued: true})
		if notices = slices.DeleteFunc(notices, func(n sql.Notice) bool { return !c.due(n) }); err != nil || len(notices) == 0 {
			return nil, err
		}
		for channel := range c.senders {
			used, err := tx.AttemptsSince(channel, c.options.Now().Add(-time.Hour))
			if err != nil {
				return nil, err
			}
			allowance[channel] = c.settings.Notices.PerHour - used
		}
		letters, dropped, err := c.prepareLetters(tx, notices)
		if c.dropped += dropped; err != nil {
			return nil, err
		}
		return letters, c.addLinks(tx, letters)
	})
	if err != nil {
		return err
	}
	files, err := c.renderFor(ctx, letters)
	for i := 0; err == nil && i < len(letters); i++ {
		channel := letters[i].notices[0].Channel
		if _, toFolder := c.senders[channel].(send.Outbox); !c.closed[channel] && !toFolder && allowance[channel] <= 0 {
			c.closed[channel] = true
			c.notef("%d messages an hour is the limit (notices.per_hour); the remaining %s notices wait for a later run", c.settings.Notices.PerHour, channel)
		}
		if !c.closed[channel] {
			allowance[channel]--
			err = cmp.Or(c.deliver(ctx, letters[i], files), ctx.Err())
		}
	}
	return err
}

func (c *courier) due(n sql.Notice) bool {
	now := c.options.Now()
	waited := c.Trigger != sql.Helping || now.Sub(n.QueuedAt) >= helpersWait
	return !c.closed[n.Channel] && n.Day <= c.day && waited && (!now.Before(n.RetryAt) || n.Tried < c.day)
}

func (c *courier) addLinks(tx *sql.Tx, letters []letter) (err error) {
	for i := 0; err == nil && i < len(letters); i++ {
		if n := letters[i].notices[0]; !channelNamed(n.Channel).brief && n.Contract != "" && c.settings.HTTP.PublicURL != "" {
			letters[i].facts.Link, err = c.newLink(tx, n.Contract)
		}
	}
	return err
}

func (c *courier) renderFor(ctx context.Context, letters []letter) (rendered, error) {
	var numbers []billing.Number
	for _, l := range letters {
		numbers = append(numbers, l.attachments()...)
	}
	if c.DryRun || len(numbers) == 0 {
		return rendered{}, nil
	}
	return c.render(ctx, distinct(numbers, func(n billing.Number) billing.Number { return n }))
}

func (l letter) attachments() []billing.Number {
	if n := l.notices[0]; n.Kind != billing.DocumentNotice || channelNamed(n.Channel).brief {
		return nil
	}
	return distinct(l.facts.Invoices, func(i notify.Invoice) billing.Number { return i.Number })
}

func (c *courier) deliver(ctx context.Context, l letter, files rendered) error {
	first := l.notices[0]
	envelope, channel, err := c.envelope(l, files)
	if c.DryRun {
		c.sent[first.Channel]++
		return nil
	}
	var receipt send.Receipt
	if err == nil {
		receipt, err = c.senders[channel].Send(ctx, envelope)
	}
	delivery := sql.Delivery{
		At: c.options.Now(), Message: first.Message, Channel: first.Channel, Kind: first.Kind, Contract: first.Contract,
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
		c.sent[first.Channel]++
	} else {
		problem, delivery.Recipients, delivery.Outcome, delivery.Detail = err.Error(), strings.Join(envelope.To, ", "), sql.Queued, err.Error()
		if failure, ok := errors.AsType[*send.Failure](err); ok && failure.Severity == send.Permanent {
			delivery.Outcome = sql.Failed
		} else if ok && failure.Severity == send.ChannelDown {
			c.closed[first.Channel] = true
		}
	}
	if problem != "" {
		next := map[sql.NoticeState]string{sql.Sent: "the other recipients got it", sql.Queued: "it will be tried again", sql.Failed: "see `rakhunok notices`"}
		c.troublef("%s notice %d to %s: %s; %s", first.Channel, first.ID, cmp.Or(first.Contract, "the operator"), problem, next[delivery.Outcome])
	}
	// What a server has taken must be recorded even while the process is being stopped.
	return c.store.Write(context.WithoutCancel(ctx), func(tx *sql.Tx) error { return c.record(tx, l, delivery, problem) })
}

// envelope also returns the channel that it takes: whatever is redirected goes as an email.
func (c *courier) envelope(l letter, files rendered) (send.Envelope, sql.Channel, error) {
	first, consumer := l.notices[0], l.facts.Contract.Consumer
	e := send.Envelope{ID: first.Message, Label: fmt.Sprintf("%s-%s-%s", first.Day, cmp.Or(first.Contract, "operator"), first.Kind), Date: c.at}
	e.To = channelNamed(first.Channel).addresses(consumer)
	if first.Contract == "" {
		e.To = c.settings.Notices.OperatorEmails
	}
	if len(e.To) == 0 {
		return e, first.Channel, &send.Failure{Severity: send.Permanent, Err: errors.New("the contract no longer has an address for it")}
	}
	var err error
	e.Message, err = c.templates.Compose(l.facts)
	for _, number := range l.attachments() {
		own, fault := files.of(number)
		e.Files, err = append(e.Files, own...), cmp.Or(err, fault)
	}
	if to := c.settings.Notices.RedirectTo; len(to) > 0 {
		if e.Subject = fmt.Sprintf("[%s for %s] %s", first.Channel, strings.Join(e.To, ", "), e.Subject); channelNamed(first.Channel).brief {
			e.Text, e.HTML = e.SMS, ""
		}
		e.To = to
		return e, sql.Email, err
	}
	return e, first.Channel, err
}

func (c *courier) record(tx *sql.Tx, l letter, delivery sql.Delivery, problem string) error {
	for i := range l.notices {
		n := &l.notices[i]
		n.State, n.Problem, n.Tried, n.RetryAt = delivery.Outcome, problem, c.day, delivery.At.Add(backoff[min(n.Attempts, len(backoff)-1)])
		n.Attempts++
	}
	if err := errors.Join(tx.UpdateNotices(l.notices), tx.LogDelivery(delivery)); err != nil {
		return err
	}
	if delivery.Outcome != sql.Sent || l.attachments() == nil || len(c.settings.Notices.RedirectTo) > 0 {
		return nil
	}
	for _, invoice := range l.facts.Invoices {
		if invoice.Settles() {
			received := c.day
			if offer := c.offers[l.facts.Contract.TermsIn(invoice.Month).Offer]; offer != nil {
				received = offer.Receipt(c.at, c.settings.Calendar)
			}
			if err := tx.AddActEvent(invoice.Number, billing.ActEvent{State: billing.ActSent, Date: received}); err != nil {
				return err
			}
		}
	}
	return nil
}
