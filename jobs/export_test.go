package jobs

import "time"

// MeasureStepsBy stands in for the monotonic clock, which a test cannot part from the other.
func (d *Daemon) MeasureStepsBy(step func(earlier, later time.Time) time.Duration) {
	d.clock.step = step
}
