package overview_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/worktest"
)

func TestAHoldShowsInTheStatusAndAlertsOnce(t *testing.T) {
	site, ctx := worktest.New(t, withAlerts), t.Context()
	report := site.SettleApril()
	status := Must(overview.ReadStatus(ctx, site.Env))(t)
	Equal(t, "April", fmt.Sprintf("%+v", status.Months), "[{Month:2025-04 Closed:false Contracts:2 Settled:1 Held:1 Due:0}]")
	Equal(t, "the cure", status.Holds[0].Cure, "rakhunok import meters FILE")
	Equal(t, "faults", Must(overview.Verify(ctx, site.Env, nil))(t).Faults, "[]")

	for range 2 {
		NoError(t, overview.AlertOfRun(ctx, site.Env, joblist.Settle, report, nil))
	}
	Equal(t, "alerts", queuedAlerts(t, site), "[2025-04: 1 of 2 contracts are settled contract 2 is held for 2025-04]")
}
