package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/joblist"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	// tickEvery bounds how late a job starts, a new leader takes over, and an edited file is noticed.
	tickEvery  = 5 * time.Second
	retryAfter = 15 * time.Minute
	// firstPause follows a run that failed or died. It doubles with each such run, up to retryAfter.
	firstPause = 30 * time.Second
	// secondPollAfter is the longest wait for the poll that takes the files which the inbox has just seen.
	secondPollAfter = 5 * time.Minute
	// lateAfter tells a catch-up from a run on schedule.
	lateAfter = 10 * time.Minute
)

// Daemon runs the jobs on their schedules, one at a time and in their order, so each follows its inputs.
//
// It keeps no timetable in memory. A job is due when its schedule has a time after its last recorded
// run, which makes a catch-up after downtime, or by a daemon that takes over, the ordinary case.
type Daemon struct {
	current atomic.Pointer[Service]
	log     *slog.Logger

	leader    *sql.Lock
	files     string // the state of the settings that were last read
	seen      map[Job]int
	setbacks  map[Job]setback
	checkedOn billing.Date
	helpedAt  time.Time
	// sawFilesAt is set between a poll of the inbox that found new files and the next.
	sawFilesAt time.Time
}

// setback is a job's failed runs in a row. The daemon remembers them itself, since a failing database may record none.
type setback struct {
	count int
	last  time.Time
}

// pauses reports whether the job must still wait.
func (s setback) pauses(now time.Time) bool {
	const mostDoublings = 10
	return s.count > 0 && !now.Before(s.last) && now.Sub(s.last) < min(firstPause<<min(s.count-1, mostDoublings), retryAfter)
}

// NewDaemon refuses settings, offers or templates that could not do the work.
func (s *Service) NewDaemon(log *slog.Logger) (*Daemon, error) {
	d := &Daemon{log: log, files: stateOfSettings(s.env.Dir), seen: map[Job]int{}, setbacks: map[Job]setback{}}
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
	if err := d.reload(ctx); err != nil {
		return err
	}
	if leads, err := d.lead(ctx); err != nil || !leads {
		return errors.Join(err, d.helpSending(ctx))
	}
	for _, entry := range joblist.All() {
		if entry.Job == Notify { // last, so that it sends what this check finds
			if err := d.checkOnceADay(ctx); err != nil {
				return err
			}
		}
		trigger, err := work.Read(ctx, d.Service().env.Store, func(tx *sql.Tx) (sql.Trigger, error) { return d.trigger(tx, entry.Job) })
		if err == nil && trigger != "" {
			err = d.run(ctx, entry.Job, trigger)
		}
		if err != nil || entry.Job == Inbox && d.awaitsSecondPoll() {
			return err
		}
	}
	return nil
}

// awaitsSecondPoll keeps the later jobs from billing, or from demanding money, while a new meter file or statement lies in the inbox.
func (d *Daemon) awaitsSecondPoll() bool {
	return !d.sawFilesAt.IsZero() && d.Service().env.Now().Sub(d.sawFilesAt).Abs() < secondPollAfter
}

// notePoll lets the later jobs wait for one poll only, so that a stream of files cannot stop them.
func (d *Daemon) notePoll(report Report) {
	wasSecond := !d.sawFilesAt.IsZero()
	d.sawFilesAt = time.Time{}
	if report.WaitsForFiles && !wasSecond {
		d.sawFilesAt = d.Service().env.Now()
	}
}

func (d *Daemon) lead(ctx context.Context) (leads bool, err error) {
	if d.leader != nil && !d.leader.Held(ctx) {
		d.log.Warn("the database connection was lost")
		d.Resign()
	}
	if d.leader == nil {
		d.leader, err = d.Service().env.Store.TryLock(ctx, leaderLock)
		if d.leader != nil {
			d.log.Info("this daemon runs the schedule")
		}
	}
	return d.leader != nil, err
}

const leaderLock = "leader"

// helpSending renders and sends beside the leader while notices are queued.
func (d *Daemon) helpSending(ctx context.Context) error {
	s := d.Service()
	now := s.env.Now()
	if s.env.Settings.Schedules[string(Notify)].Next(now).IsZero() || now.Sub(d.helpedAt) < delivery.HelpersWait {
		return nil
	}
	vitals, err := overview.ReadVitals(ctx, s.env)
	if err != nil || vitals.QueueAge < delivery.HelpersWait || vitals.Queued <= vitals.InTrouble {
		return err
	}
	d.helpedAt = now
	return d.run(ctx, Notify, sql.Helping)
}

// trigger returns why a job is due, or "".
func (d *Daemon) trigger(tx *sql.Tx, job Job) (sql.Trigger, error) {
	s := d.Service()
	now, schedule := s.env.Now(), s.env.Settings.Schedules[string(job)]
	const lookBack = 8 // enough for the pause to reach its longest
	runs, err := tx.Runs(sql.RunFilter{Job: string(job), Triggers: []sql.Trigger{sql.Scheduled, sql.CatchUp, sql.Retry}, Limit: lookBack})
	if err != nil || schedule.Next(now).IsZero() || d.setbacks[job].pauses(now) || crashesOf(runs).pauses(now) {
		return "", err
	}
	var last sql.Run
	if len(runs) > 0 {
		last = runs[0]
	}
	actions, err := tx.LastAction()
	if err != nil {
		return "", err
	}
	news := actions != d.seen[job]
	d.seen[job] = actions
	switch next := schedule.Next(last.Started); {
	case last.ID == 0 || last.Outcome == sql.Unfinished || last.Outcome == sql.Stopped || now.Sub(next) > lateAfter:
		return sql.CatchUp, nil
	case !next.After(now):
		return sql.Scheduled, nil
	case last.Outcome == sql.Broke && now.Sub(last.Finished) >= retryAfter:
		return sql.Retry, nil
	case job == Inbox && !d.sawFilesAt.IsZero() && !d.awaitsSecondPoll():
		return sql.NewData, nil
	case !news || last.Date != s.env.Today():
		return "", nil
	}
	// Something was imported or approved since today's run: what that run held need not wait for tomorrow's.
	holds, err := tx.Holds()
	for _, hold := range holds {
		if hold.Job == string(job) {
			return sql.NewData, err
		}
	}
	return "", err
}

// crashesOf counts the newest runs whose process died, but for the first: one death is most often a restart, and is made up for at once.
func crashesOf(newestFirst []sql.Run) setback {
	died := slices.IndexFunc(newestFirst, func(r sql.Run) bool { return r.Outcome != sql.Unfinished })
	if died < 0 {
		died = len(newestFirst)
	}
	if died == 0 {
		return setback{}
	}
	return setback{count: died - 1, last: newestFirst[0].Started}
}

func (d *Daemon) run(ctx context.Context, job Job, trigger sql.Trigger) error {
	s := d.Service()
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
		d.notePoll(report)
	}
	log := d.log.With("job", job, "trigger", trigger, "took", time.Since(started).Round(time.Millisecond))
	switch {
	case failure != nil:
		log.Error("job failed", "error", failure)
	case report.NeedsAttention():
		log.Warn("job done, with something held", "summary", report.Summary(), "troubles", report.Troubles[:min(len(report.Troubles), 5)])
	case report.Summary() == sql.NothingToDo:
		log.Debug("job done", "summary", report.Summary())
	default:
		log.Info("job done", "summary", report.Summary())
	}
	return overview.AlertOfRun(ctx, s.env, job, report, failure)
}

// checkOnceADay waits for the morning, by when the day's fetching has had its chance.
func (d *Daemon) checkOnceADay(ctx context.Context) error {
	s := d.Service()
	if today := s.env.Today(); d.checkedOn == today || s.env.Now().Before(today.At(work.MorningHour, 0)) {
		return nil
	}
	d.checkedOn = s.env.Today() // a failure here must not keep notices from going out for the rest of the day
	return overview.AlertOfTheDay(ctx, s.env)
}
