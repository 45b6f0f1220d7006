package sanctions_test

import (
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func TestAccruedSanctionsAreInvoicedOnce(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	report := site.Run("2025-06-12", joblist.Penalties, sanctions.Accrue)
	// 16 to 31 May: 6000 × 2 × 15.5% × 16/365 = 81.53; 6000 × 3% × 16/365 = 7.89; May's inflation of 1.3% = 78.00.
	Equal(t, "May's invoice", report.Issued[0].Total, "167.42")
	Equal(t, "a second run", site.Run("2025-06-12", joblist.Penalties, sanctions.Accrue).Summary(), sql.NothingToDo)

	_, err := sanctions.CreditSanctions(t.Context(), site.Env, "1", work.Dating{}, "")
	Contains(t, err, "give a reason")
}
