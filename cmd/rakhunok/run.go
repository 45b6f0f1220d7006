package main

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type datingFlags struct {
	Date     billing.Date `placeholder:"YYYY-MM-DD" help:"Act as on the morning of this day; the default is now."`
	Backdate bool         `help:"Allow a past date although mail is configured."`
}

func (f datingFlags) dating() jobs.Dating { return jobs.Dating{Date: f.Date, Backdate: f.Backdate} }

type runCommand struct {
	Jobs []jobs.Job `arg:"" name:"job" help:"In the order to run them: ${jobs}."`

	datingFlags
	Month    billing.Month      `placeholder:"YYYY-MM" help:"Only this month, without waiting for the offer's day."`
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	DryRun   bool               `help:"Show the result and keep nothing. Allows a future date."`
	jsonFlag
}

func (runCommand) Help() string {
	return examples("A rerun and a catch-up are the same thing: nothing is issued twice.",
		"run invoice settle penalties", "run settle --month 2025-03 --contract 101 --dry-run", "run invoice --date 2025-03-22")
}

func (c *runCommand) Run(a *app, service *jobs.Service) error {
	progress := a.newProgress()
	reports, err := service.Run(a.ctx, c.Jobs, jobs.RunOptions{Dating: c.dating(), Month: c.Month, Contract: c.Contract, DryRun: c.DryRun, Progress: progress.report})
	progress.clear()
	if c.JSON && (err == nil || len(reports) > 0) {
		err = cmp.Or(err, printJSON(a.out, reports))
	} else {
		for _, report := range reports {
			a.printReport(report)
			if !c.DryRun {
				err = cmp.Or(err, a.printReviewsOf(service, report.Holds))
			}
		}
	}
	if err == nil && slices.ContainsFunc(reports, jobs.Report.NeedsAttention) {
		return errHeld
	}
	return err
}

func (a *app) printReport(r jobs.Report) {
	dry := ""
	if r.DryRun {
		dry = " (dry run: nothing was kept)"
	}
	a.printf("%s %s: %s%s\n", r.Job, r.Date, r.Summary(), dry)
	if len(r.Issued) > 0 {
		a.printSummaries(r.Issued)
	}
	if len(r.Accruals) > 0 {
		t := newTable("CONTRACT|>ACCRUED SINCE LAST RUN|>PENALTY|>INTEREST|>INFLATION")
		for _, g := range r.Accruals[:min(len(r.Accruals), mostRows)] {
			t.add(string(g.Contract), g.Growth.Sum().String(), unlessZero(g.Total.Penalty), unlessZero(g.Total.Interest), unlessZero(g.Total.Inflation))
		}
		t.print(a.out, "  ")
		a.printMore(len(r.Accruals), mostRows)
	}
	a.printHolds(r.Holds, r.DryRun)
	for _, trouble := range r.Troubles {
		a.printf("  trouble: %s\n", trouble)
	}
	for _, note := range r.Notes {
		a.printf("  note: %s\n", note)
	}
}

func (a *app) printSummaries(docs []billing.Summary) {
	t := newTable(summaryHeadings)
	for _, doc := range docs[:min(len(docs), mostRows)] {
		t.add(summaryCells(doc)...)
	}
	t.print(a.out, "  ")
	a.printMore(len(docs), mostRows)
}

// printHolds leaves out those of a review, which has a summary of its own unless it is a dry run's.
func (a *app) printHolds(holds []jobs.Hold, withReviews bool) {
	holds = slices.DeleteFunc(slices.Clone(holds), func(h jobs.Hold) bool { return h.Cause == billing.NeedsReview && !withReviews })
	for _, hold := range holds[:min(len(holds), mostRows)] {
		a.printf("  held: contract %s, %s: %s\n        → %s\n", hold.Contract, hold.Month, hold.Reason, hold.Cure)
	}
	a.printMore(len(holds), mostRows)
}

func (a *app) printMore(count, shown int) {
	if count > shown {
		a.printf("  … and %d more; --json lists all\n", count-shown)
	}
}
