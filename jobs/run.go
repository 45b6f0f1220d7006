package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Job names a job.
type Job string

// The jobs.
const (
	Prices    Job = "prices"
	Rates     Job = "rates"
	Inbox     Job = "inbox"
	Invoice   Job = "invoice"
	Settle    Job = "settle"
	Penalties Job = "penalties"
	Notify    Job = "notify"
)

// morningHour is the time of day that a run for a date acts at.
const morningHour = 9

type jobEntry struct {
	name   Job
	do     func(*run, context.Context) error
	issues bool // needs the supplier's details
}

func allJobs() []jobEntry {
	return []jobEntry{
		{Prices, (*run).prices, false}, {Rates, (*run).rates, false}, {Inbox, (*run).inbox, false},
		{Invoice, (*run).invoice, true}, {Settle, (*run).settle, true}, {Penalties, (*run).penalties, true}, {Notify, (*run).notify, true},
	}
}

// Names lists the jobs in the order that a day runs them.
func Names() []string {
	var names []string
	for _, job := range allJobs() {
		names = append(names, string(job.name))
	}
	return names
}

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

// reportProgress does nothing for a nil Progress.
func reportProgress(p Progress, what string, done, total int) {
	if p != nil {
		p(what, done, total)
	}
}

// run is one job's state.
type run struct {
	*Service
	RunOptions
	store  *sql.Store // the dry run's, in one
	offers billing.Offers
	at     time.Time
	day    billing.Date
	report *Report
	memo   *memo
}

// Run runs jobs once, in order. Each does everything that is due by its date and not yet done.
// A job that fails does not stop the next, which holds whatever then lacks its input.
func (s *Service) Run(ctx context.Context, jobs []Job, options RunOptions) ([]Report, error) {
	var entries []jobEntry
	for _, job := range jobs {
		i := slices.IndexFunc(allJobs(), func(e jobEntry) bool { return e.name == job })
		if i < 0 {
			return nil, wrongCallf("there is no job %q; %s", job, billing.DidYouMean(string(job), Names()))
		}
		entries = append(entries, allJobs()[i])
	}
	r, err := s.newRun(ctx, options)
	if err != nil {
		return nil, err
	}
	if slices.Contains(jobs, Notify) && r.needsBackdate() {
		return nil, wrongCallf("mail is configured, so notices of %s would really go out; add --backdate if you mean that", r.day)
	}
	var reports []Report
	runAll := func(store *sql.Store) error {
		var failures []error
		for _, job := range entries {
			r.store, r.report = store, &Report{Job: job.name, Date: r.day, DryRun: r.DryRun, Issued: []billing.Summary{}, Holds: []Hold{}}
			err := r.record(ctx, job)
			if err == nil || r.report.Summary() != sql.NothingToDo || len(r.report.Notes) > 0 {
				reports = append(reports, *r.report)
			}
			if err != nil {
				failures = append(failures, fmt.Errorf("%s: %w", job.name, err))
			}
			if _, wrong := errors.AsType[*WrongCallError](err); wrong || ctx.Err() != nil {
				break
			}
		}
		return errors.Join(failures...)
	}
	if slices.ContainsFunc(entries, func(e jobEntry) bool { return e.issues }) {
		err = s.settings.Complete()
	} else {
		err = s.settings.HasFirstMonth()
	}
	switch {
	case err != nil:
	case options.DryRun:
		err = s.store.DryRun(ctx, runAll)
	default:
		err = runAll(s.store)
	}
	return reports, err
}

// record runs one job between its two entries in the record of runs. A panic ends that job only.
func (r *run) record(ctx context.Context, job jobEntry) (err error) {
	entry := sql.Run{Job: string(job.name), Trigger: cmp.Or(r.Trigger, sql.Manual), Date: r.day, Started: r.options.Now()}
	if entry.ID, err = write(ctx, r.store, func(tx *sql.Tx) (int, error) { return tx.StartRun(entry) }); err != nil {
		return err
	}
	err = inParallel(1, func(int) error { return job.do(r, ctx) })[0]
	entry.Finished, entry.Issued, entry.Held, entry.Summary = r.options.Now(), len(r.report.Issued), len(r.report.Holds), r.report.Summary()
	switch entry.Outcome = sql.Done; {
	case errors.Is(ctx.Err(), context.Canceled) && err != nil:
		entry.Outcome = sql.Stopped
	case err != nil:
		entry.Outcome, entry.Summary = sql.Broke, err.Error()
	case r.report.NeedsAttention():
		entry.Outcome = sql.Held
	}
	const lastWords = 5 * time.Second
	ending, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(lastWords, cancel) })()
	return cmp.Or(err, r.store.Write(ending, func(tx *sql.Tx) error { return tx.FinishRun(entry) }))
}

func (s *Service) newRun(ctx context.Context, options RunOptions) (*run, error) {
	r := &run{Service: s, RunOptions: options, store: s.store, at: s.options.Now(), memo: newMemo()}
	if options.Date > billing.DateOf(r.at) && !options.DryRun {
		return nil, wrongCallf("%s is in the future; only `run --dry-run` may look ahead", options.Date)
	}
	if options.Date != 0 {
		r.at = options.Date.At(morningHour, 0)
	}
	r.day = billing.DateOf(r.at)
	var err error
	if r.offers, err = s.offers(); err != nil {
		return nil, err
	}
	r.Contract, err = read(ctx, s.store, func(tx *sql.Tx) (billing.ContractID, error) { return exactID(tx, options.Contract) })
	return r, err
}

// needsBackdate reports whether the run would reach real consumers under a past date without the operator's word.
func (r *run) needsBackdate() bool {
	return r.settings.Mail != nil && r.Date != 0 && r.day < r.today() && !r.Backdate && !r.DryRun
}

func (r *run) didf(format string, args ...any) {
	r.report.Did = append(r.report.Did, fmt.Sprintf(format, args...))
}

func (r *run) troublef(format string, args ...any) {
	r.report.Troubles = append(r.report.Troubles, fmt.Sprintf(format, args...))
}

func (r *run) notef(format string, args ...any) {
	r.report.Notes = append(r.report.Notes, fmt.Sprintf(format, args...))
}

// months returns the months from first to last that are billed, or the one that the run was given.
func (r *run) months(first, last billing.Month) []billing.Month {
	if r.Month != 0 {
		if first, last = r.Month, r.Month; r.Month < r.settings.FirstMonth {
			r.notef("%s is before first_month, %s, and is not billed", r.Month, r.settings.FirstMonth)
		}
	}
	var months []billing.Month
	for month := max(first, r.settings.FirstMonth); month <= last; month++ {
		months = append(months, month)
	}
	return months
}

func (r *run) covers(id billing.ContractID) bool { return r.Contract == "" || r.Contract == id }
