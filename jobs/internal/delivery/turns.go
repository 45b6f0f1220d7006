package delivery

import (
	"rakhunok/billing"
	"rakhunok/sql"
)

// turn is when in a run a notice is sent.
type turn int

// Notices that failed before come later, so that one which pauses its channel every time cannot keep the others back.
const (
	firstAttempts turn = iota
	retries
	firstUploads // which are slow
	repeatedUploads
	turns
)

func turnOf(n sql.Notice) turn {
	first, repeated := firstAttempts, retries
	if channelNamed(n.Channel).forSigning {
		first, repeated = firstUploads, repeatedUploads
	}
	if n.Attempts > 0 {
		return repeated
	}
	return first
}

// choose returns the notices that are due in this turn, and notes those of later ones. A run tries each once.
func (job *notifyRun) choose(queued []sql.Notice, now turn) (chosen []sql.Notice) {
	for _, n := range queued {
		switch its := turnOf(n); {
		case !job.due(n) || job.tried[n.ID]:
		case its <= now:
			job.tried[n.ID], chosen = true, append(chosen, n)
		case job.later[its] == nil:
			job.later[its] = map[billing.ContractID]bool{n.Contract: true}
		default:
			job.later[its][n.Contract] = true
		}
	}
	return chosen
}

func (job *notifyRun) due(n sql.Notice) bool {
	now := job.run.Now()
	waited := job.run.Trigger != sql.Helping || now.Sub(n.QueuedAt) >= HelpersWait
	isOfWrongClock := n.Tried > job.run.Today()
	return !job.closed[n.Channel] && n.Day <= job.run.Day && waited && (!now.Before(n.RetryAt) || n.Tried < job.run.Day || isOfWrongClock)
}
