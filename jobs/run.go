package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/outdated"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/sources"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
)

// Names lists the jobs in the order that a day runs them.
func Names() []string { return joblist.Names() }

// workOf returns what a job does. The linter sees to it that every job has a case.
func (s *Service) workOf(job Job) func(context.Context, *work.Run) error {
	//exhaustive:enforce
	switch job {
	case Prices:
		return sources.FetchPrices
	case Rates:
		return sources.FetchRates
	case Inbox:
		return intake.EmptyInbox
	case Invoice:
		return closing.Invoice
	case Settle:
		return settle
	case Penalties:
		return sanctions.Accrue
	case VAT:
		return tax.Draft
	case Notify:
		return s.notify
	}
	return nil
}

// settle ends with the unsent documents, since a correction may answer the doubt on one.
func settle(ctx context.Context, r *work.Run) error {
	if err := closing.Settle(ctx, r); err != nil {
		return err
	}
	return reconsider(ctx, r)
}

// notify sends what it can even when the documents or the alerts could not be looked over. A doubted document waits meanwhile.
func (s *Service) notify(ctx context.Context, r *work.Run) error {
	return errors.Join(reconsider(ctx, r), overview.DropCuredAlerts(ctx, r), s.notifier.Notify(ctx, r))
}

func reconsider(ctx context.Context, r *work.Run) error {
	found, err := outdated.Reconsider(ctx, r.Env)
	if len(found) > 0 {
		r.Notef("%s; %s", found[0], found[0].TellCure())
		r.Didf("%s found outdated", message.Count(len(found), "document"))
	}
	return err
}

// Run runs jobs once, in order. Each does everything that is due by its date and not yet done.
// A job that fails does not stop the next, which holds whatever then lacks its input.
func (s *Service) Run(ctx context.Context, jobs []Job, options RunOptions) ([]Report, error) {
	checkSettings := s.env.Settings.HasFirstMonth
	for _, job := range jobs {
		entry, exists := joblist.Find(job)
		if !exists {
			return nil, work.WrongCallf("there is no job %q; %s", job, suggest.Hint(string(job), Names()))
		}
		if entry.NeedsSupplier {
			checkSettings = s.env.Settings.Complete
		}
	}
	r, err := work.NewRun(ctx, s.env, options)
	if err != nil {
		return nil, err
	}
	if slices.Contains(jobs, Notify) && r.NeedsBackdate() {
		return nil, work.WrongCallf("mail is configured, so notices of %s would really go out; add --backdate if you mean that", r.Day)
	}
	if err := checkSettings(); err != nil {
		return nil, err
	}
	var reports []Report
	err = r.KeepUnlessDry(ctx, func() (err error) {
		reports, err = s.runEach(ctx, r, jobs)
		return err
	})
	return reports, err
}

func (s *Service) runEach(ctx context.Context, r *work.Run, jobs []Job) ([]Report, error) {
	var reports []Report
	var failures []error
	for _, job := range jobs {
		report, err := work.Record(ctx, r, job, s.workOf(job))
		if err == nil || !report.DidNothing() || len(report.Notes) > 0 {
			reports = append(reports, report)
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", job, err))
		}
		if _, wrong := errors.AsType[*WrongCallError](err); wrong || ctx.Err() != nil {
			break
		}
	}
	return reports, errors.Join(failures...)
}
