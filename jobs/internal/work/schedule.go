package work

import (
	"time"

	"rakhunok/configs"
	"rakhunok/sql"
)

// DaemonsOwn are the triggers of the runs that keep a job's schedule.
var DaemonsOwn = []sql.Trigger{sql.Scheduled, sql.CatchUp, sql.Retry}

// IsBehind reports whether the daemon has a run of a job to catch up, given the last of its own.
func IsBehind(schedule configs.Schedule, last sql.Run, now time.Time) bool {
	const lateAfter = 10 * time.Minute // which tells a catch-up from a run on schedule
	return last.ID == 0 || last.Outcome == sql.Unfinished || last.Outcome == sql.Stopped || now.Sub(schedule.Next(last.Started)) > lateAfter
}
