package jobs

import (
	"slices"
	"time"

	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	retryAfter = 15 * time.Minute
	// firstPause follows a run that failed or died. It doubles with each such run, up to retryAfter.
	firstPause = 30 * time.Second
	// secondPollAfter is the longest wait for the poll that takes the files which the inbox has just seen.
	secondPollAfter = 5 * time.Minute
)

// trigger returns why a job is due, or "". Runs that a wrong clock put in the future do not count.
func (d *Daemon) trigger(tx *sql.Tx, env *work.Env, job Job) (sql.Trigger, error) {
	now, schedule := env.Now(), env.Settings.Schedules[string(job)]
	const lookBack = 8 // enough for the pause to reach its longest
	runs, err := tx.Runs(sql.RunFilter{Job: string(job), Triggers: work.DaemonsOwn, StartedBy: now, Limit: lookBack})
	if err != nil || schedule.Next(now).IsZero() || d.setbacks[job].pauses(now) || crashesOf(runs).pauses(now) {
		return "", err
	}
	var last sql.Run
	if len(runs) > 0 {
		last = runs[0]
	}
	switch {
	case work.IsBehind(schedule, last, now):
		return sql.CatchUp, nil
	case !schedule.Next(last.Started).After(now):
		return sql.Scheduled, nil
	case last.Outcome == sql.Broke && now.Sub(last.Finished) >= retryAfter:
		return sql.Retry, nil
	case job == Inbox && !d.sawFilesAt.IsZero() && !d.awaitsSecondPoll(now):
		return sql.NewData, nil
	}
	quiet, err := work.QuietHolds(env, tx, job, now)
	if len(quiet) == 0 {
		return "", err
	}
	return sql.NewData, err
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

// awaitsSecondPoll keeps the later jobs from billing, or from demanding money, while a new meter file or statement lies in the inbox.
func (d *Daemon) awaitsSecondPoll(now time.Time) bool {
	return !d.sawFilesAt.IsZero() && now.Sub(d.sawFilesAt).Abs() < secondPollAfter
}

// notePoll lets the later jobs wait for one poll only, so that a stream of files cannot stop them.
func (d *Daemon) notePoll(report Report, now time.Time) {
	wasSecond := !d.sawFilesAt.IsZero()
	d.sawFilesAt = time.Time{}
	if report.WaitsForFiles && !wasSecond {
		d.sawFilesAt = now
	}
}
