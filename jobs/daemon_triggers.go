package jobs

import (
	"slices"
	"time"

	"rakhunok/sql"
)

const (
	retryAfter = 15 * time.Minute
	// firstPause follows a run that failed or died. It doubles with each such run, up to retryAfter.
	firstPause = 30 * time.Second
	// secondPollAfter is the longest wait for the poll that takes the files which the inbox has just seen.
	secondPollAfter = 5 * time.Minute
	// lateAfter tells a catch-up from a run on schedule.
	lateAfter = 10 * time.Minute
)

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
