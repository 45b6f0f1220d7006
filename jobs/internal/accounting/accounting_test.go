package accounting_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/books"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/worktest"
)

func TestSalesGoByActsAndTheRegisterByInvoices(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.PlanApril()
	site.Pay("2025-04-08", 1, "1800", "за електроенергію")
	site.SettleApril()
	site.Pay("2025-05-13", 1, "5000", "за електроенергію")
	for month, want := range map[string][3]string{
		"2025-03": {"", "", "5400.00 5400.00"},
		"2025-04": {"1000.000 6000.00 1000.00", "0.00 1800.00", "0.00 3600.00"},
		"2025-05": {"", "4200.00 800.00", "600.00 -800.00"},
	} {
		sales := Must(accounting.Sales(ctx, site.Env, Month(month)))(t)
		Equal(t, month+", acts", worktest.Rows(sales.Acts, func(l books.Line) []any { return []any{l.Volume, l.Amount, l.VAT} }), want[0])
		Equal(t, month+", debt and advance", worktest.Rows(sales.Payments, func(r books.Receipt) []any { return []any{r.Debt, r.Advance} }), want[1])
		register := Must(accounting.Turnovers(ctx, site.Env, Month(month)))(t)
		Equal(t, month+", invoiced and closing", worktest.Rows(register, func(r billing.Turnover) []any { return []any{r.Energy.Invoiced, r.Energy.Closing} }), want[2])
	}
}

func TestAReconciliationRunsThroughTheLastSettledMonth(t *testing.T) {
	site := worktest.New(t, "")
	site.Pay("2025-03-25", 1, "1800", "за електроенергію")
	site.SettleApril()
	site.Pay("2025-05-13", 1, "100", "за електроенергію")
	act := Must(accounting.Reconcile(t.Context(), site.Env, accounting.Reconciling{Contract: "1"}))(t)
	Equal(t, "days and balance", fmt.Sprint(act.Days, act.Sections[0].Closing), "2025-03-01..2025-04-30 4200.00")
}

func TestAClosedMonthStaysAsItWasUntilItIsReopened(t *testing.T) {
	site, ctx, april := worktest.New(t, ""), t.Context(), Month("2025-04")
	payments := func(month billing.Month) string {
		return worktest.Rows(Must(accounting.Sales(ctx, site.Env, month))(t).Payments, func(r books.Receipt) []any { return []any{r.Date, r.Contract, r.Amount.Neg(), r.OwnDate} })
	}
	site.Pay("2025-04-12", 1, "6000", "за електроенергію")
	site.Pay("2025-04-30", 9, "10", "оплата")
	_, err := accounting.Close(ctx, site.Env, april)
	Contains(t, err, "is not over")
	site.SettleApril()
	closed := Must(accounting.Close(ctx, site.Env, april))(t)
	Equal(t, "unsettled and waiting", []int{closed.Unsettled, closed.Waiting}, "[1 1]")
	Equal(t, "closed twice", Must(accounting.Close(ctx, site.Env, april))(t).Already, "true")

	Must(matching.Assign(ctx, site.Env, matching.Assignment{Payment: 1, Shares: []matching.Share{{Contract: "2"}}, Reason: "a letter"}))(t)
	Equal(t, "April", payments(april), "2025-04-12 1 6000.00")
	Equal(t, "May", payments(april+1), "2025-05-01 1 -6000.00 2025-04-12; 2025-05-01 2 6000.00 2025-04-12")
	NoError(t, accounting.Reopen(ctx, site.Env, april, "a wrong contract"))
	Equal(t, "April, reopened", payments(april), "2025-04-12 2 6000.00")
	Equal(t, "May then", payments(april+1), "")
}
