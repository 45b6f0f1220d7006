package main

import (
	"fmt"
	"strings"

	"rakhunok/jobs"
)

// mostStopped is how many of a run's holds an import's answer gives the reason of.
const mostStopped = 3

// printAftermath says which documents an import has stopped, and what will be issued when.
func (a *app) printAftermath(result jobs.Imported) {
	for _, doc := range result.Outdated[:min(len(result.Outdated), mostItems)] {
		a.printf("  %s\n", withCure(doc))
	}
	a.printMore(len(result.Outdated), mostItems)
	for _, p := range result.Prospects[:min(len(result.Prospects), mostItems)] {
		a.printf("  next: %s of %s, %s: %s\n", p.Job, p.Month, describeWhen(p), describeOutcome(p))
		for _, stopped := range p.Stopped.Items()[:min(len(p.Stopped.Items()), mostStopped)] {
			a.printf("    contract %s: %s\n", stopped.Contract, stopped.Reason)
		}
	}
	a.printMore(len(result.Prospects), mostItems)
}

func describeWhen(p jobs.Prospect) string {
	switch {
	case p.At.IsZero():
		return "when it is run by hand, as its schedule is off"
	case p.CatchesUp:
		return fmt.Sprintf("by the daemon at %s, or as soon as it starts, since it has a run to catch up", clock(p.At))
	case p.AfterQuiet:
		return fmt.Sprintf("by the daemon at %s, if nothing changes until then", clock(p.At))
	}
	return "by the daemon at " + clock(p.At)
}

func describeOutcome(p jobs.Prospect) string {
	var parts []string
	verb, figures := "invoices", fmt.Sprintf("%s kWh and %s UAH", p.Volume, p.Total)
	if p.Corrections {
		verb, figures = "corrects", p.Total.String()+" UAH"
	}
	if p.Reviewed {
		verb = "drafts, for review,"
	}
	if p.Ready > 0 {
		parts = append(parts, fmt.Sprintf("%s %s, for %s", verb, jobs.Count(p.Ready, "contract"), figures))
	}
	if p.Unchecked > 0 {
		parts = append(parts, fmt.Sprintf("%s up to %s; `rakhunok run %s --month %s --dry-run` shows the sums", verb, jobs.Count(p.Unchecked, "contract"), p.Job, p.Month))
	}
	if p.ToApprove > 0 {
		parts = append(parts, fmt.Sprintf("asks for approval of %s, for %s UAH", jobs.Count(p.ToApprove, "contract"), p.TotalToApprove))
	}
	if p.Held > 0 {
		parts = append(parts, fmt.Sprintf("holds %s, unless more arrives", jobs.Count(p.Held, "contract")))
	}
	return strings.Join(parts, "; ")
}
