// Package runs shows a month's board and the schedule, and runs jobs by hand.
package runs

import "rakhunok/jobs/internal/desk/ui"

// Part returns the month's page with its downloads, the schedule, and the forms that run jobs.
func Part() ui.Part {
	return ui.NewPart(ui.Pages{"month": monthPage, "schedule": schedulePage, "download/board": sendBoard, "download/missing-data": sendGaps}, forms())
}
