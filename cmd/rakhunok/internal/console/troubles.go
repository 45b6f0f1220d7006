package console

import (
	"strings"

	"rakhunok/jobs"
)

// troublesOf names all that is not well, the gravest first. The sections below it have the details.
func troublesOf(status jobs.Status, hasLeader bool) (troubles []string) {
	add := func(applies bool, trouble string) {
		if applies {
			troubles = append(troubles, trouble)
		}
	}
	var broken, failing, stale []string
	for _, job := range status.Jobs {
		if job.Broke() {
			broken = append(broken, string(job.Job))
		}
	}
	for _, source := range status.Sources {
		if source.Problem != "" {
			failing = append(failing, source.Name)
		} else if source.Stale {
			stale = append(stale, source.Name)
		}
	}
	findings := -len(status.Notices)
	for _, list := range status.Concerns() {
		findings += len(list.Items)
	}
	add(status.Stopped != "", "the clock has jumped, so nothing runs")
	add(!hasLeader && status.Stopped == "", "no daemon runs the schedule")
	add(len(status.Notices) > 0, jobs.Count(len(status.Notices), "notice")+" did not go out")
	add(len(broken) > 0, "the last run failed for "+strings.Join(broken, ", "))
	add(len(failing) > 0, "fetching fails for "+strings.Join(failing, ", "))
	add(len(stale) > 0, "there is no fresh data for "+strings.Join(stale, ", "))
	add(len(status.Holds) > 0, jobs.Count(len(status.Holds), "contract-month")+" held")
	add(findings > 0, jobs.Count(findings, "finding")+" to look at")
	return troubles
}
