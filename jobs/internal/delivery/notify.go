package delivery

import (
	"cmp"
	"context"
	"path/filepath"
	"sync"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify"
	"rakhunok/sql"
)

// HelpersWait keeps a second daemon from sending a day's first documents while the leader issues the rest.
const HelpersWait = 2 * time.Minute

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
	run        *work.Run
	printer    *documents.Printer
	templates  *notify.Templates
	carriers   map[sql.Channel]carrier
	closed     map[sql.Channel]bool                 // nothing more goes through it in this run
	tried      map[int]bool                         // by notice
	later      map[turn]map[billing.ContractID]bool // who has notices for a later turn
	sent       map[sql.Channel]int
	dropped    int
	uploading  timeShare
	reserve    sql.Reserve
	onlyAlerts bool
}

// Notify queues what the day causes, and sends all that is due.
//
// A message is recorded as sent only after its server has taken it. So nothing is lost, but a crash
// between the two can repeat that one email. The SMS gateway knows a repeat by its ID.
// A message that could not be recorded is not sent.
func (n *Notifier) Notify(ctx context.Context, r *work.Run) error { return n.notify(ctx, r, false) }

// SendAlerts sends what is queued for the operator, and nothing else. It is recorded as no run.
func (n *Notifier) SendAlerts(ctx context.Context, env *work.Env) error {
	queued, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Notice, error) {
		return tx.Notices(sql.NoticeFilter{Contracts: []billing.ContractID{""}, Queued: true})
	})
	if err != nil || len(queued) == 0 {
		return err
	}
	r := work.RunNow(env)
	r.Report = &work.Report{}
	return n.notify(ctx, r, true)
}

func (n *Notifier) notify(ctx context.Context, r *work.Run, onlyAlerts bool) error {
	job := notifyRun{
		run: r, printer: n.printer, carriers: map[sql.Channel]carrier{}, closed: map[sql.Channel]bool{}, onlyAlerts: onlyAlerts,
		tried: map[int]bool{}, later: map[turn]map[billing.ContractID]bool{}, sent: map[sql.Channel]int{},
	}
	defer job.reserve.Release()
	var err error
	if job.templates, err = n.templates(); err != nil {
		return err
	}
	for _, ch := range channels {
		if job.carriers[ch.name], err = ch.connect(r.Env); err != nil {
			return err
		}
		defer job.carriers[ch.name].Close()
		job.closed[ch.name] = !ch.sendsAt(r.Settings, r.At)
	}
	defer job.summarise()
	if err := job.catchUp(ctx); err != nil {
		return err
	}
	for now := range turns {
		if now != firstAttempts && job.later[now] == nil {
			continue
		}
		if err := job.sendTurn(ctx, now); err != nil {
			return err
		}
	}
	return nil
}

// catchUp learns what the day has brought, before anything is sent.
func (job *notifyRun) catchUp(ctx context.Context) error {
	if job.onlyAlerts {
		return nil
	}
	r := job.run
	err := r.Store.Write(ctx, func(tx *sql.Tx) error {
		waiting, err := ListOutdated(tx)
		if len(waiting) > 0 {
			r.Notef("outdated documents that wait for a person: %d; `rakhunok status` lists them", len(waiting))
		}
		return cmp.Or(err, queueForTheDay(r, tx))
	})
	if err != nil {
		return err
	}
	return job.follow(ctx)
}

// follow asks the servers about earlier messages, unless another process is doing so.
func (job *notifyRun) follow(ctx context.Context) error {
	if job.run.DryRun {
		return nil
	}
	lock, err := job.run.Store.TryLock(ctx, "notify-follow")
	if lock == nil {
		return err
	}
	defer lock.Release()
	for _, ch := range channels {
		if err := job.carriers[ch.name].follow(ctx, job.run); err != nil {
			return err
		}
	}
	return nil
}

func (job *notifyRun) summarise() {
	for _, ch := range channels {
		if sent := job.sent[ch.name]; sent > 0 {
			job.run.Didf("%s %s", ch.count(sent), job.fateIn(ch.name))
		}
	}
	if job.dropped > 0 {
		job.run.Didf("%s dropped", message.Count(job.dropped, "stale notice"))
	}
}

// fateIn says what sending through a channel comes to.
func (job *notifyRun) fateIn(channel sql.Channel) message.Text {
	fate, toDo := message.New("sent"), message.New("to send")
	if job.writesToOutbox(channel) {
		fate, toDo = message.New("written"), message.New("to write")
	}
	if job.run.DryRun {
		fate = toDo
	}
	switch {
	case job.writesToOutbox(channel):
		return message.New("%s to outbox/", fate)
	case job.redirects():
		return message.New("%s to redirect_to", fate)
	}
	return fate
}

func (job *notifyRun) redirects() bool { return len(job.run.Settings.Notices.RedirectTo) > 0 }

// carrierFor sends whatever is redirected as an email.
func (job *notifyRun) carrierFor(channel sql.Channel) carrier {
	if job.redirects() {
		return job.carriers[sql.Email]
	}
	return job.carriers[channel]
}

func (job *notifyRun) writesToOutbox(channel sql.Channel) bool {
	_, is := job.carrierFor(channel).(outbox)
	return is
}
