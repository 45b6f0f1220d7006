package main

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/jobs"
	"rakhunok/sql"
)

// mostItems bounds each of the status's lists but holds.
const mostItems = 10

type statusCommand struct {
	All bool `help:"Work out every pending contract for the look ahead, rather than a sample of a large portfolio."`
	jsonFlag
}

func (statusCommand) Help() string {
	return examples("Is the month closed? If not, what is missing, and which command fixes it? It changes nothing.", "status", "status --json")
}

func (c *statusCommand) Run(a *app, service *jobs.Service) error {
	read := service.QuickStatus
	if c.All {
		read = service.Status
	}
	s, err := read(a.ctx)
	if err != nil {
		return err
	}
	if c.JSON {
		return printJSON(a.out, s)
	}
	if s.Stopped != "" {
		a.printf("STOPPED: %s\n\n", s.Stopped)
	}
	for _, m := range s.Months {
		a.printf("%s\n", describeMonth(m))
	}
	if len(s.Months) == 0 {
		a.printf("No billed month is over yet.\n")
	}
	a.printHolds(s.Holds, false)
	if err := a.printReviewsOf(service, s.Holds); err != nil {
		return err
	}
	a.printAhead(s.Ahead)
	a.printAttention(s)
	a.printSourcesAndJobs(s)
	return nil
}

func describeMonth(m jobs.MonthStatus) string {
	if m.Closed {
		return fmt.Sprintf("%s is closed: %s settled.", m.Month, jobs.Count(m.Contracts, "contract"))
	}
	text := fmt.Sprintf("%s is not closed: %d of %s settled, %d held", m.Month, m.Settled, jobs.Count(m.Contracts, "contract"), m.Held)
	if m.Due > 0 {
		text += fmt.Sprintf(", %d due → rakhunok run settle", m.Due)
	}
	return text
}

// printAhead shows one hold of each cause, since a whole portfolio often lacks the same thing.
func (a *app) printAhead(ahead []jobs.Outlook) {
	if len(ahead) > 0 {
		a.printf("\nAhead, if nothing more arrives\n")
	}
	for _, o := range ahead[:min(len(ahead), mostItems)] {
		var unchecked string
		if o.Unchecked > 0 {
			unchecked = fmt.Sprintf("; %d more were not worked out, as --all would", o.Unchecked)
		}
		a.printf("  %s %s of %s: %d of %s would be held%s\n", o.Date, o.Job, o.Month, len(o.Holds), jobs.Count(o.Contracts, "contract"), unchecked)
		for i, hold := range o.Holds {
			same := func(h jobs.Hold) bool { return h.Cause == hold.Cause }
			if slices.IndexFunc(o.Holds, same) < i {
				continue
			}
			others := ""
			if count := len(slices.DeleteFunc(slices.Clone(o.Holds), func(h jobs.Hold) bool { return !same(h) })); count > 1 {
				others = fmt.Sprintf(" (and %d more like it)", count-1)
			}
			a.printf("    contract %s%s: %s\n      → %s\n", hold.Contract, others, hold.Reason, hold.Cure)
		}
	}
	a.printMore(len(ahead), mostItems)
}

func (a *app) printAttention(s jobs.Status) {
	var lines []string
	for _, list := range s.Concerns() {
		for _, c := range list.Items[:min(len(list.Items), mostItems)] {
			lines = append(lines, c.Text.English)
			if !c.Cure.IsZero() {
				lines = append(lines, "  → "+c.Cure.English)
			}
		}
		if more := len(list.Items) - mostItems; more > 0 {
			lines = append(lines, fmt.Sprintf("… and %d more; --json lists all", more))
		}
	}
	if failed := slices.DeleteFunc(slices.Clone(s.Notices), func(n sql.Notice) bool { return n.State != sql.Failed }); len(failed) > 1 {
		lines = append(lines, fmt.Sprintf("%d notices have failed\n    → rakhunok notices resend --failed, once the cause is mended", len(failed)))
	}
	if s.Queued > 0 {
		lines = append(lines, jobs.Count(s.Queued, "notice")+" not sent yet\n    → rakhunok run notify")
	}
	if len(lines) > 0 {
		a.printf("\nNeeds a look\n  %s\n", strings.Join(lines, "\n  "))
	}
}

func withCure(finding interface {
	fmt.Stringer
	Cure() string
}) string {
	return fmt.Sprintf("%s\n    → %s", finding, finding.Cure())
}

func (a *app) printSourcesAndJobs(s jobs.Status) {
	a.printf("\n")
	sources := newTable("SOURCE|KNOWN THROUGH|LAST ANSWER|")
	for _, source := range s.Sources {
		remark := source.Problem
		if source.Stale {
			remark = strings.TrimSpace("stale → " + source.Cure + "  " + remark)
		}
		sources.add(source.Name, source.DescribeKnown(), clock(source.Answered), remark)
	}
	sources.print(a.out, "")
	a.printf("\n")
	runs := newTable("JOB|LAST RUN|NEXT, BY THE DAEMON|OUTCOME")
	for _, job := range s.Jobs {
		last, outcome := "never", ""
		if job.Last != nil {
			last, outcome = clock(job.Last.Started), strings.TrimSuffix(string(job.Last.Outcome)+": "+job.Last.Summary, ": ")
		}
		runs.add(string(job.Job), last, clock(job.Next), outcome)
	}
	runs.print(a.out, "")
}

type runsCommand struct {
	Job   jobs.Job `enum:",${jobsEnum}" default:"" placeholder:"JOB" help:"Only this job's."`
	All   bool     `help:"Also those that had nothing to do."`
	Limit uint16   `default:"30" help:"How many."`
	jsonFlag
}

func (runsCommand) Help() string {
	return examples("An unfinished run is still going, or its process died; the next run does its work.", "runs", "runs --job settle --all --limit 100")
}

func (c *runsCommand) Run(a *app, service *jobs.Service) error {
	runs, err := service.Runs(a.ctx, c.Job, c.All, int(c.Limit))
	if err != nil {
		return err
	}
	return printList(a, c.JSON, runs, "No runs.", "STARTED|FINISHED|JOB|FOR|TRIGGER|OUTCOME|", func(r sql.Run) []string {
		return []string{clock(r.Started), clock(r.Finished), r.Job, r.Date.String(), string(r.Trigger), string(r.Outcome), r.Summary}
	})
}

type responsesCommand struct {
	ID int32 `arg:"" optional:"" help:"Print this answer, byte for byte."`
	jsonFlag
}

func (responsesCommand) Help() string {
	return examples("An answer is kept whenever it differs from the last one to the same request.", "responses", "responses 12 > march.json")
}

func (c *responsesCommand) Run(a *app, service *jobs.Service) error {
	if c.ID != 0 {
		body, err := service.Response(a.ctx, int(c.ID))
		if err == nil {
			_, err = a.out.Write(body)
		}
		return err
	}
	responses, err := service.Responses(a.ctx)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, responses, "No answers are kept yet.", ">ID|RECEIVED|SHA-256|REQUEST", func(r sql.Response) []string {
		return []string{fmt.Sprint(r.ID), clock(r.At), r.SHA256, r.Request}
	})
}
