package sanctions_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
)

func accrue(site *worktest.Site, day string) work.Report {
	return site.Run(day, joblist.Penalties, sanctions.Accrue)
}

func TestSanctionsGrowDailyUntilThePaymentAndAreInvoicedOnThe12th(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	Equal(t, "on the due date", len(accrue(site, "2025-05-15").Accruals), "0")
	// A day's penalty is 6000 × 31% / 365, and a day's interest 6000 × 3% / 365.
	total := accrue(site, "2025-05-20").Accruals[0].Total
	Equal(t, "5 days", fmt.Sprint(total.Penalty, total.Interest), "25.48 2.47")
	site.Pay("2025-05-25", 1, "6000", "за електроенергію")
	Equal(t, "on the 11th", worktest.Charges(accrue(site, "2025-06-11")), "")
	Equal(t, "10 days' penalty of 50.96, and 9 days' interest of 4.44", worktest.Charges(accrue(site, "2025-06-12")), "1 sanctions 55.40")
}

func TestLessThanTenHryvniasIsNotInvoiced(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	site.Pay("2025-05-16", 1, "6000", "за електроенергію")
	Equal(t, "issued", worktest.Charges(accrue(site, "2025-06-12")), "")
	Equal(t, "a day's penalty", site.Balance("1").Penalty, "5.10")
}

func TestALateStatementLeavesAnExcessThatIsCredited(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	accrue(site, "2025-06-12")
	site.Load("payments", fmt.Sprintf("date,amount,edrpou,purpose\n2025-05-25,6000,%s,за електроенергію\n", sample.TaxCode(1)))
	Equal(t, "55.40 accrued, less 167.42 invoiced", Must(sanctions.CreditSanctions(t.Context(), site.Env, "1", work.Dating{}, "paid in May"))(t).Charge, "-112.02")
	Equal(t, "left to pay", site.Balance("1").SanctionsDue, "55.40")
}

func TestTheInvoiceWaitsWithItsPayersMoney(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	site.Pay("2025-06-02", 1, "100", "за електроенергію")
	site.Pay("2025-06-02", 1, "100", "оплата за е/е") // a suspected repeat
	Equal(t, "held", worktest.Causes(accrue(site, "2025-06-12")), "1 payment")
	Must(matching.Assign(t.Context(), site.Env, matching.Assignment{Payment: 2, Reason: "a repeat"}))(t)
	Equal(t, "then", len(accrue(site, "2025-06-12").Issued), "1")
}
