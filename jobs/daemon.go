package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// tickEvery bounds how late a job starts, a new leader takes over, and an edited file is noticed.
const tickEvery = 5 * time.Second

// Daemon runs the jobs on their schedules, one at a time and in their order, so each follows its inputs.
//
// It keeps no timetable in memory. A job is due when its schedule has a time after its last recorded
// run, which makes a catch-up after downtime, or by a daemon that takes over, the ordinary case.
type Daemon struct {
	current atomic.Pointer[Service]
	log     *slog.Logger

	leader    *sql.Lock
	files     string // the state of the settings that were last read
	noted     string // that state as the database was last told of it
	isRefused bool   // that state is not the one in force
	clock     clockWatch
	setbacks  map[Job]setback
	checkedOn billing.Date
	helpedAt  time.Time
	// sawFilesAt is set between a poll of the inbox that found new files and the next.
	sawFilesAt time.Time
}

// NewDaemon refuses settings, offers or templates that could not do the work.
func (s *Service) NewDaemon(log *slog.Logger) (*Daemon, error) {
	d := &Daemon{log: log, files: work.StateOfSettings(s.env.Dir), clock: clockWatch{step: stepAgainstMonotonic}, setbacks: map[Job]setback{}}
	d.current.Store(s)
	return d, s.checkFiles()
}

// Service returns the installation under its newest good settings.
func (d *Daemon) Service() *Service { return d.current.Load() }

// Run works until ctx ends. A transaction in hand is then rolled back, and the next start redoes it.
func (d *Daemon) Run(ctx context.Context) {
	defer d.Resign()
	for ticker := time.NewTicker(tickEvery); ; {
		if err := d.Tick(ctx); err != nil && ctx.Err() == nil {
			d.log.Error("the daemon could not do its round, and will try again", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

// Resign lets another daemon lead.
func (d *Daemon) Resign() {
	if d.leader != nil {
		d.leader.Release()
		d.leader = nil
	}
}

// Tick does all that is due now. A job's own failure is recorded and reported, and is not Tick's.
func (d *Daemon) Tick(ctx context.Context) error {
	return pool.Safely(func() error { return d.tick(ctx) })
}

func (d *Daemon) tick(ctx context.Context) error {
	if err := d.Service().Ready(ctx); err != nil {
		return err
	}
	if err := d.reload(ctx); err != nil {
		return err
	}
	s, err := d.believedClock(ctx)
	if s == nil {
		return err
	}
	if leads, err := d.lead(ctx); err != nil || !leads {
		return errors.Join(err, d.helpSending(ctx, s))
	}
	if err := d.noteSettings(ctx, s); err != nil {
		return err
	}
	for _, entry := range joblist.All() {
		if entry.Job == Notify { // last, so that it sends what this check finds
			if err := d.checkOnceADay(ctx, s); err != nil {
				return err
			}
		}
		trigger, err := work.Read(ctx, s.env.Store, func(tx *sql.Tx) (sql.Trigger, error) { return d.trigger(tx, s.env, entry.Job) })
		if err == nil && trigger != "" {
			err = d.run(ctx, s, entry.Job, trigger)
		}
		if err != nil || entry.Job == Inbox && d.awaitsSecondPoll(s.env.Now()) {
			return err
		}
	}
	return nil
}

func (d *Daemon) lead(ctx context.Context) (leads bool, err error) {
	if d.leader != nil && !d.leader.Held(ctx) {
		d.log.Warn("the database connection was lost")
		d.Resign()
	}
	if d.leader == nil {
		d.leader, err = d.Service().env.Store.TryLock(ctx, work.LeaderLock)
		if d.leader != nil {
			d.log.Info("this daemon runs the schedule")
		}
	}
	return d.leader != nil, err
}

// helpSending renders and sends beside the leader while notices are queued.
func (d *Daemon) helpSending(ctx context.Context, s *Service) error {
	now := s.env.Now()
	if s.env.Settings.Schedules[string(Notify)].Next(now).IsZero() || now.Sub(d.helpedAt).Abs() < delivery.HelpersWait {
		return nil
	}
	vitals, err := overview.ReadVitals(ctx, s.env)
	if err != nil || vitals.QueueAge < delivery.HelpersWait || vitals.Queued <= vitals.InTrouble {
		return err
	}
	d.helpedAt = now
	return d.run(ctx, s, Notify, sql.Helping)
}

func (d *Daemon) run(ctx context.Context, s *Service, job Job, trigger sql.Trigger) error {
	entry, _ := joblist.Find(job) // the daemon takes its jobs from the table
	limit := entry.TimeLimit
	limited, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("it took more than %s", limit))
	defer cancel()
	started := time.Now()
	reports, failure := s.Run(limited, []Job{job}, RunOptions{Trigger: trigger})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if failure == nil {
		delete(d.setbacks, job)
	} else {
		d.setbacks[job] = setback{count: d.setbacks[job].count + 1, last: s.env.Now()}
	}
	var report Report
	if len(reports) > 0 {
		report = reports[0]
	}
	if job == Inbox {
		d.notePoll(report, s.env.Now())
	}
	log := d.log.With("job", job, "trigger", trigger, "took", time.Since(started).Round(time.Millisecond))
	switch {
	case failure != nil:
		log.Error("job failed", "error", failure)
	case report.NeedsAttention():
		log.Warn("job done, with something held", "summary", report.Summary(), "troubles", report.Troubles[:min(len(report.Troubles), 5)])
	case report.DidNothing():
		log.Debug("job done", "summary", report.Summary())
	default:
		log.Info("job done", "summary", report.Summary())
	}
	return overview.AlertOfRun(ctx, s.env, job, report, failure)
}

// checkOnceADay waits for the morning, by when the day's fetching has had its chance.
func (d *Daemon) checkOnceADay(ctx context.Context, s *Service) error {
	if today := s.env.Today(); d.checkedOn == today || s.env.Now().Before(today.At(work.MorningHour, 0)) {
		return nil
	}
	d.checkedOn = s.env.Today() // a failure here must not keep notices from going out for the rest of the day
	return overview.AlertOfTheDay(ctx, s.env)
}
