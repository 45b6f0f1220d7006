// Package joblist is the one table of jobs. The settings, the daemon, the status and the commands all go by it.
package joblist

import (
	"slices"
	"time"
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
	VAT       Job = "vat"
	Notify    Job = "notify"
)

// Entry is all that is known of a job beside its work.
type Entry struct {
	Job      Job
	Schedule string // cron fields on Kyiv's clock, unless config.yaml has others
	// TimeLimit is when the daemon ends a run that hangs, so that the next job can start.
	TimeLimit time.Duration
	// NeedsSupplier is set for a job that puts the supplier's details on a document or a message.
	NeedsSupplier bool
}

// All returns the jobs in the order that a day runs them, so that each follows its inputs.
func All() []Entry {
	return []Entry{
		{Prices, "40 7,13,14,16,19 * * *", 10 * time.Minute, false}, // a day's prices appear the day before, from 12:30 to 14:30
		{Rates, "45 7 * * *", 10 * time.Minute, false},
		{Inbox, "*/5 * * * *", time.Hour, false},
		{Invoice, "0 8 * * *", time.Hour, true},
		{Settle, "0 8 * * *", time.Hour, true},
		{Penalties, "0 8 * * *", time.Hour, true},
		{VAT, "0 8 * * *", time.Hour, true},
		{Notify, "*/5 * * * *", time.Hour, true},
	}
}

// Find returns a job's entry, and whether there is such a job.
func Find(job Job) (Entry, bool) {
	all := All()
	i := slices.IndexFunc(all, func(e Entry) bool { return e.Job == job })
	if i < 0 {
		return Entry{}, false
	}
	return all[i], true
}

// Names lists the jobs' names in order.
func Names() []string {
	var names []string
	for _, entry := range All() {
		names = append(names, string(entry.Job))
	}
	return names
}
