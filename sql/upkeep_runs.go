package sql

import (
	"time"

	"rakhunok/billing"
)

// Trigger is why a job ran.
type Trigger string

// The triggers.
const (
	Manual    Trigger = "manual"
	Scheduled Trigger = "schedule"
	CatchUp   Trigger = "catch-up"
	Retry     Trigger = "retry"
	NewData   Trigger = "new-data"
	Helping   Trigger = "helping" // a daemon that is not the leader
)

// Outcome is how a run ended.
type Outcome string

// A run that is Unfinished is still going, or its process died.
const (
	Unfinished Outcome = "unfinished"
	Done       Outcome = "done"
	Held       Outcome = "held"
	Broke      Outcome = "failed"
	Stopped    Outcome = "stopped"
)

// Run is the record of one job's run.
type Run struct {
	ID       int          `json:"id"`
	Job      string       `json:"job"`
	Trigger  Trigger      `json:"trigger"`
	Date     billing.Date `json:"date"`
	Started  time.Time    `json:"started"`
	Finished time.Time    `json:"finished,omitzero"`
	Outcome  Outcome      `json:"outcome"`
	Issued   int          `json:"issued"`
	Held     int          `json:"held"`
	Summary  string       `json:"summary"`
}

// StartRun records that a run began, and returns its ID.
func (tx UpkeepTx) StartRun(r Run) (int, error) {
	return scalar[int](tx.conn, `INSERT INTO runs (id, job, reason, day, started, finished, outcome, issued, held, summary)
		VALUES (`+nextIDOf("runs")+`, ?, ?, ?, ?, '', ?, 0, 0, '') RETURNING id`, r.Job, r.Trigger, r.Date, r.Started, Unfinished)
}

// FinishRun records how a run ended.
func (tx UpkeepTx) FinishRun(r Run) error {
	return tx.exec(`UPDATE runs SET finished = ?, outcome = ?, issued = ?, held = ?, summary = ? WHERE id = ?`, r.Finished, r.Outcome, r.Issued, r.Held, r.Summary, r.ID)
}

// RunFilter chooses runs.
type RunFilter struct {
	Job       string
	Triggers  []Trigger
	Outcomes  []Outcome
	Eventful  bool // leaves out runs that had nothing to do
	StartedBy time.Time
	Limit     int
}

// NothingToDo is the summary of an uneventful run.
const NothingToDo = "nothing to do"

// Runs returns the newest of the chosen runs, newest first.
func (tx UpkeepTx) Runs(filter RunFilter) ([]Run, error) {
	var c conditions
	c.add(filter.Job != "", `job = ?`, filter.Job)
	c.add(len(filter.Triggers) > 0, `reason IN (?)`, filter.Triggers)
	c.add(len(filter.Outcomes) > 0, `outcome IN (?)`, filter.Outcomes)
	c.add(!filter.StartedBy.IsZero(), `started <= ?`, filter.StartedBy)
	c.add(filter.Eventful, `summary <> ?`, NothingToDo)
	return list(tx.conn, func(r *Run) row {
		return row{&r.ID, &r.Job, &r.Trigger, &r.Date, &r.Started, &r.Finished, &r.Outcome, &r.Issued, &r.Held, &r.Summary}
	}, `SELECT id, job, reason, day, started, finished, outcome, issued, held, summary FROM runs`+c.where()+`ORDER BY id DESC LIMIT ?`, append(c.args, filter.Limit)...)
}

// LastRun returns the newest of the chosen runs, or the zero Run.
func (tx UpkeepTx) LastRun(filter RunFilter) (Run, error) {
	filter.Limit = 1
	runs, err := tx.Runs(filter)
	if len(runs) == 0 {
		return Run{}, err
	}
	return runs[0], err
}
