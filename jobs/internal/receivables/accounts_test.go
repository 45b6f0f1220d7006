package receivables_test

import (
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
)

func TestAnEntryCountsUntilItIsReversed(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.SettleApril()
	credit := billing.Entry{Kind: billing.ManualCredit, Contract: "1", Account: billing.EnergyAccount, Amount: Money("250"), Reason: "an outage"}
	entered := Must(receivables.Enter(ctx, site.Env, credit, work.Dating{}, nil))(t)
	site.At("2025-05-14")
	Must(receivables.Reverse(ctx, site.Env, entered.Entry.ID, 0, "another contract's"))(t)
	for day, want := range map[string]string{"2025-05-11": "0.00", "2025-05-13": "5750.00", "2025-05-14": "6000.00"} {
		Equal(t, day, Must(receivables.Balances(ctx, site.Env, "1", Date(day)))(t)[0].Energy, want)
	}
	_, err := receivables.Reverse(ctx, site.Env, entered.Entry.ID, 0, "again")
	Contains(t, err, "already reversed on 2025-05-14")
}
