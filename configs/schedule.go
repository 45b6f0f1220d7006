package configs

import (
	"errors"
	"slices"
	"time"

	"github.com/robfig/cron/v3"

	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
	"rakhunok/internal/rules/joblist"
)

// Schedule is when a job runs, on Kyiv's clock. Its zero value is never.
type Schedule struct{ spec *cron.SpecSchedule }

func (s *Settings) readSchedules(n yamlnode.Node) {
	fields := n.Fields(slices.Sorted(slices.Values(joblist.Names()))...)
	s.Schedules = map[string]Schedule{}
	for _, entry := range joblist.All() {
		job := string(entry.Job)
		s.Schedules[job], _ = parseSchedule(entry.Schedule) // a test checks the defaults
		if own := fields.Get(job); own.Present() {
			s.Schedules[job] = check(own, parseSchedule)
		}
	}
	if s.VAT == nil {
		s.Schedules[string(joblist.VAT)] = Schedule{}
	}
}

func parseSchedule(text string) (Schedule, error) {
	if text == "off" {
		return Schedule{}, nil
	}
	parsed, err := cron.ParseStandard("TZ=UTC " + text)
	spec, ok := parsed.(*cron.SpecSchedule)
	if err != nil || !ok || spec.Next(time.Unix(0, 0)).IsZero() {
		return Schedule{}, errors.New(`write five cron fields in quotes, like "0 8 * * *" for 08:00 each day, or off`)
	}
	return Schedule{spec: spec}, nil
}

// Next returns the first time after a moment that the job is due, or the zero time for never.
//
// cron itself skips a 03:30 job in spring and repeats it in autumn. So it is asked about readings
// of the clock, which know no such change: the skipped time runs as the clock jumps past it.
// A job that runs in every hour goes by elapsed time instead, and so keeps its pace.
func (s Schedule) Next(after time.Time) time.Time {
	const everyHour = 1<<24 - 1
	if s.spec == nil {
		return time.Time{}
	}
	_, offset := after.In(billing.Kyiv()).Zone()
	shift := time.Duration(offset) * time.Second
	reading := s.spec.Next(after.UTC().Add(shift))
	if soon := reading.Add(-shift); s.spec.Hour&everyHour == everyHour && soon.Sub(after) <= time.Hour {
		return soon
	}
	for {
		if next := firstAt(reading); next.After(after) {
			return next
		}
		reading = s.spec.Next(reading) // after is in autumn's second 03:00 hour, and this reading has passed once
	}
}

// firstAt returns the first moment at which Kyiv's clock shows a reading, or has jumped past it.
func firstAt(reading time.Time) time.Time {
	shows := func(t time.Time) bool {
		local := t.In(billing.Kyiv())
		return local.Hour() == reading.Hour() && local.Minute() == reading.Minute()
	}
	t := time.Date(reading.Year(), reading.Month(), reading.Day(), reading.Hour(), reading.Minute(), 0, 0, billing.Kyiv())
	switch earlier := t.Add(-time.Hour); {
	case shows(earlier):
		return earlier
	case shows(t):
		return t
	}
	return time.Date(reading.Year(), reading.Month(), reading.Day(), reading.Hour()+1, 0, 0, 0, billing.Kyiv())
}
