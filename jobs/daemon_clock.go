package jobs

import (
	"cmp"
	"context"
	"time"

	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// clockWatch is what a daemon knows of its clock.
type clockWatch struct {
	last time.Time // the previous reading; zero before the first
	jump work.Jump
	// step returns how far the clock was moved between two readings, beyond the time that passed.
	step func(earlier, later time.Time) time.Duration
}

func stepAgainstMonotonic(earlier, later time.Time) time.Duration {
	return later.Round(0).Sub(earlier.Round(0)) - later.Sub(earlier)
}

// start takes up a jump that outlasted a restart, or else holds the clock against the last sign of a daemon.
func (w *clockWatch) start(tx *sql.Tx, now time.Time) (err error) {
	if w.jump, err = work.StoredJump(tx, now); err != nil || w.jump.Stands() {
		return err
	}
	run, runErr := tx.LastRun(sql.RunFilter{Triggers: work.DaemonsOwn, StartedBy: now})
	confirmed, confirmedErr := work.ClockConfirmed(tx)
	believed := run.Started
	if confirmed.After(believed) && !confirmed.After(now) {
		believed = confirmed
	}
	if run.ID != 0 {
		w.jump = work.Jump{From: believed, To: now.Round(0), Allowed: work.LongestDowntime}
	}
	return cmp.Or(runErr, confirmedErr)
}

// advance takes a later reading.
func (w *clockWatch) advance(tx *sql.Tx, now time.Time) error {
	step, wall := w.step(w.last, now), now.Round(0)
	switch {
	case w.jump.Stands():
		if step.Abs() > work.LongestStep {
			w.jump.To = w.jump.To.Add(step)
		}
		if wall.Before(w.jump.To) {
			w.jump.To = wall
		}
		confirmed, err := work.ClockConfirmed(tx)
		if confirmed.After(w.jump.To.Add(-time.Hour)) && !confirmed.After(now.Add(time.Hour)) { // another machine may have confirmed it
			w.jump = work.Jump{}
		}
		return err
	case step > work.LongestStep:
		w.jump = work.Jump{From: wall.Add(-step), To: wall, Allowed: work.LongestStep}
	default:
		w.jump = work.Jump{From: w.last.Round(0), To: wall, Allowed: work.LongestDowntime}
	}
	return nil
}

// believedClock returns the installation on a clock that no later jump moves, or nil while a jump stands.
func (d *Daemon) believedClock(ctx context.Context) (*Service, error) {
	s := d.Service()
	now, watch := s.env.Now(), d.clock
	err := s.env.Store.Read(ctx, func(tx *sql.Tx) error {
		if watch.last.IsZero() {
			return watch.start(tx, now)
		}
		return watch.advance(tx, now)
	})
	if err == nil {
		err = d.noteJump(ctx, watch.jump)
	}
	if err != nil {
		return nil, err
	}
	watch.last = now
	d.clock = watch
	if watch.jump.Stands() {
		d.Resign() // to a daemon whose clock is right
		return nil, s.notifier.SendAlerts(ctx, s.env)
	}
	return s.over(s.env.Steady(now)), nil
}

// noteJump records and tells of a jump that has begun or ended, also while no daemon ran.
func (d *Daemon) noteJump(ctx context.Context, jump work.Jump) error {
	env := d.Service().env
	if isFirst := d.clock.last.IsZero(); jump.Stands() == d.clock.jump.Stands() && !isFirst {
		return nil
	}
	if !jump.Stands() {
		if d.clock.jump.Stands() {
			d.log.Info("the clock is believed again")
		}
		return env.Store.Write(ctx, func(tx *sql.Tx) error { return work.StoreJump(tx, work.Jump{}) })
	}
	d.log.Error(jump.String(), "cure", jump.Cure().English)
	return cmp.Or(env.Store.Write(ctx, func(tx *sql.Tx) error { return work.StoreJump(tx, jump) }), overview.AlertOfJump(ctx, env, jump))
}
