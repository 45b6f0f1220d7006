package demo_test

import (
	"testing"
	"time"

	"rakhunok/cmd/rakhunok/internal/demo"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

func TestTheDemoClosesItsMonthsOnAnyDay(t *testing.T) {
	for _, moment := range []string{"2025-01-01 00:10", "2025-11-12 07:00", "2024-03-22 23:50"} {
		t.Run(moment, func(t *testing.T) {
			t.Parallel()
			dir, now := t.TempDir(), Moment(moment)
			result := Must(demo.Run(t.Context(), dir, now, func(string, int, int) {}))(t)
			Equal(t, "the correction's sign", result.Correction.Charge.Sign(), "-1")
			service := Must(jobs.Open(t.Context(), jobs.Options{Dir: dir, Now: func() time.Time { return now }}))(t)
			defer service.Close()
			Equal(t, "holds", Must(service.Status(t.Context()))(t).Holds, "[]")
			Equal(t, "faults", Must(service.Verify(t.Context(), nil))(t).Faults, "[]")
		})
	}
}
