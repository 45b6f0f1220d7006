package jobs

import (
	"context"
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
	Invoice   Job = "invoice"
	Settle    Job = "settle"
	Penalties Job = "penalties"
)

// morningHour is the time of day that a run for a date acts at.
const morningHour = 9

type jobEntry struct {
	name Job
	do   func(*run, context.Context) error
}

func allJobs() []jobEntry {
	return []jobEntry{{Invoice, (*run).invoice}, {Settle, (*run).settle}, {Penalties, (*run).penalties}}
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

	supplierVolumes map[billing.Month]billing.Energy
}

// Run runs jobs once, in order. Each does everything that is due by its date and not yet done.
// It stops at the first job that fails, and returns what was done until then.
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
	var reports []Report
	runAll := func(store *sql.Store) error {
		for _, job := range entries {
			r.store, r.report = store, &Report{Job: job.name, Date: r.day, DryRun: r.DryRun, Issued: []billing.Summary{}, Holds: []Hold{}}
			err := job.do(r, ctx)
			if err == nil || len(r.report.Issued) > 0 {
				reports = append(reports, *r.report)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", job.name, err)
			}
		}
		return nil
	}
	if options.DryRun {
		err = s.store.DryRun(ctx, runAll)
	} else {
		err = runAll(s.store)
	}
	return reports, err
}

func (s *Service) newRun(ctx context.Context, options RunOptions) (*run, error) {
	r := &run{Service: s, RunOptions: options, store: s.store, at: s.options.Now(), supplierVolumes: map[billing.Month]billing.Energy{}}
	if options.Date > billing.DateOf(r.at) && !options.DryRun {
		return nil, wrongCallf("%s is in the future; only `run --dry-run` may look ahead", options.Date)
	}
	if options.Date != 0 {
		r.at = options.Date.At(morningHour, 0)
	}
	r.day = billing.DateOf(r.at)
	if err := s.settings.Complete(); err != nil {
		return nil, err
	}
	var err error
	if r.offers, err = s.offers(); err != nil {
		return nil, err
	}
	r.Contract, err = read(ctx, s.store, func(tx *sql.Tx) (billing.ContractID, error) { return exactID(tx, options.Contract) })
	return r, err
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
