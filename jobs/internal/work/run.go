package work

import (
	"context"
	"errors"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// MorningHour is the time of day that a run for a date acts at.
const MorningHour = 9

// Dating says under which date something is issued.
type Dating struct {
	Date     billing.Date // zero for now
	Backdate bool         // allows a past date once mail is configured
}

// RunOptions narrow or shift a run.
type RunOptions struct {
	Dating
	Month    billing.Month // only this month, without waiting for the offer's day
	Contract billing.ContractID
	DryRun   bool
	Trigger  sql.Trigger // empty for manual
	Progress Progress
}

// Progress hears how much of a long piece of work is done. It may be nil.
type Progress func(what string, done, total int)

// ReportProgress does nothing for a nil Progress.
func ReportProgress(p Progress, what string, done, total int) {
	if p != nil {
		p(what, done, total)
	}
}

// Run is the state that the jobs of one call share. Its Env has the only store that they may use.
type Run struct {
	*Env
	RunOptions
	Offers billing.Offers
	At     time.Time    // the moment that it acts at
	Day    billing.Date // of At
	Report *Report      // of the job in hand
	Cache  *Cache

	retried map[billing.ContractID]bool // nil but in a retry
}

// RunNow returns a run of the present moment, without offers.
func RunNow(env *Env) *Run {
	now := env.Now()
	return &Run{Env: env, At: now, Day: billing.DateOf(now), Cache: &Cache{naming: map[int][]billing.PaymentID{}}}
}

// NewRun checks the options and loads the offers.
func NewRun(ctx context.Context, env *Env, options RunOptions) (*Run, error) {
	r := RunNow(env)
	r.RunOptions = options
	if options.Date > r.Day && !options.DryRun {
		return nil, WrongCallf("%s is in the future; only `run --dry-run` may look ahead", options.Date)
	}
	if options.Date != 0 {
		r.At, r.Day = options.Date.At(MorningHour, 0), options.Date
	}
	var err error
	if r.Offers, err = env.LoadOffers(); err != nil {
		return nil, err
	}
	r.Contract, err = Read(ctx, env.Store, func(tx *sql.Tx) (billing.ContractID, error) { return ExactID(tx, options.Contract) })
	return r, err
}

// KeepUnlessDry calls do. In a dry run the store is meanwhile one that keeps nothing.
func (r *Run) KeepUnlessDry(ctx context.Context, do func() error) error {
	if !r.DryRun {
		return do()
	}
	lasting := r.Env
	defer func() { r.Env = lasting }()
	var writes []func(*sql.Tx) error
	err := lasting.Store.DryRun(ctx, func(store *sql.Store) error {
		r.Env = lasting.WithStore(store)
		r.afterDryRun = &writes
		return do()
	})
	for _, write := range writes {
		err = errors.Join(err, lasting.Store.Write(context.WithoutCancel(ctx), write))
	}
	return err
}

// NeedsBackdate reports whether the run would reach real consumers under a past date without the operator's word.
func (r *Run) NeedsBackdate() bool {
	return r.Settings.Mail != nil && r.Date != 0 && r.Day < r.Today() && !r.Backdate && !r.DryRun
}

// ByHand reports whether a person or a script started the run, rather than the daemon.
func (r *Run) ByHand() bool { return r.Trigger == "" || r.Trigger == sql.Manual }

// Didf reports work that was done, in a few words.
func (r *Run) Didf(format string, args ...any) {
	r.Report.Did = append(r.Report.Did, r.Report.Said.Add(message.New(format, args...))...)
}

// Troublef reports something that needs a person.
func (r *Run) Troublef(format string, args ...any) {
	r.Report.Troubles = append(r.Report.Troubles, r.Report.Said.Add(message.New(format, args...))...)
}

// Notef reports something that is only good to know.
func (r *Run) Notef(format string, args ...any) {
	r.Report.Notes = append(r.Report.Notes, r.Report.Said.Add(message.New(format, args...))...)
}

// Months returns the months from first to last that are billed, or the one that the run was given.
func (r *Run) Months(first, last billing.Month) []billing.Month {
	if r.Month != 0 {
		first, last = r.Month, r.Month
		if r.Month < r.Settings.FirstMonth {
			r.Notef("%s is before first_month, %s, and is not billed", r.Month, r.Settings.FirstMonth)
		}
	}
	var months []billing.Month
	for month := max(first, r.Settings.FirstMonth); month <= last; month++ {
		months = append(months, month)
	}
	return months
}

// Covers reports whether a contract is among those that the run is for.
func (r *Run) Covers(id billing.ContractID) bool {
	return (r.Contract == "" || r.Contract == id) && (r.retried == nil || r.retried[id])
}
