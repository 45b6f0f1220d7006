package closing_test

import (
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/worktest"
)

func TestAHeldContractStopsNoOtherAndACorrectionWaitsForApproval(t *testing.T) {
	site := worktest.New(t, "")
	first := site.SettleApril()
	Equal(t, "the first run", first.Summary(), "1 document issued, charging 6000.00 UAH; 1 held")
	Equal(t, "contract 2 lacks", first.Holds[0].Cause, "meter-data")

	site.Meter(1, 1100)
	site.Meter(2, 500)
	Equal(t, "the second", site.Run("2025-05-13", joblist.Settle, closing.Settle).Summary(), "1 document issued, charging 3000.00 UAH; 1 held")
	Contains(t, Must(closing.ListUnbilled(t.Context(), site.Env))(t), "100.000 kWh of contract 1")

	Must(closing.Approve(t.Context(), site.Env, closing.Approval{Contract: "1", Month: Month("2025-04"), Reason: "a new reading"}))(t)
	Equal(t, "the third", site.Run("2025-05-13", joblist.Settle, closing.Settle).Summary(), "1 document issued, charging 600.00 UAH")
}
