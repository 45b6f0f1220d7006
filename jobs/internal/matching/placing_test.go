package matching_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func places(t *testing.T, site *worktest.Site) string {
	return worktest.Rows(Must(matching.Payments(t.Context(), site.Env, sql.PaymentFilter{}))(t), func(p billing.Payment) []any {
		return []any{p.State, worktest.Rows(p.Allocations, func(a billing.Allocation) []any { return []any{a.Contract, a.Amount} })}
	})
}

func TestAPaymentGoesByItsPayerOrAnInvoicesFullNumber(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	site.Pay("2025-05-13", 2, "10", "за електроенергію")
	site.Pay("2025-05-13", 9, "20", "за рах. 2025-000001")
	site.Pay("2025-05-13", 9, "30", "за рах. 1") // a stranger's short number needs a sum that fits
	Equal(t, "places", places(t, site), "matched 2 10.00; matched 1 20.00; waiting")
}

func TestWaitingMoneyIsMatchedWhenItsContractOrInvoiceComes(t *testing.T) {
	site := worktest.New(t, "")
	site.Pay("2025-05-12", 9, "6000", "за рах. 2025-000001")
	site.Pay("2025-05-12", 3, "20", "за електроенергію")
	Equal(t, "at first", places(t, site), "waiting; waiting")
	site.SettleApril()
	Equal(t, "with the invoice", places(t, site), "matched 1 6000.00; waiting")
	site.Load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start\n3,fixed-price,ТОВ 3,%s,2025-05-01\n", sample.TaxCode(3)))
	Equal(t, "with the contract", places(t, site), "matched 1 6000.00; matched 3 20.00")
}

func TestARememberedPayerPlacesItsOtherMoneyButNotWhatWasSetAside(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	for _, amount := range []string{"10", "20", "30"} {
		site.Pay("2025-05-13", 9, amount, "за електроенергію")
	}
	Must(matching.Assign(ctx, site.Env, matching.Assignment{Payment: 3, Reason: "rent"}))(t)
	Must(matching.Assign(ctx, site.Env, matching.Assignment{Payment: 1, Shares: []matching.Share{{Contract: "2"}}, Remember: true, Reason: "their branch"}))(t)
	Equal(t, "places", places(t, site), "assigned 2 10.00; matched 2 20.00; not-ours")
}

func TestMoneyThatWentToAConsumerIsAPossibleRefundUntilDismissed(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.At("2025-05-13")
	site.Load("payments", fmt.Sprintf("date,credit,debit,edrpou,purpose\n2025-05-13,,50,%s,повернення\n2025-05-13,,70,%s,оренда\n", sample.TaxCode(1), sample.TaxCode(9)))
	refunds := Must(work.Read(ctx, site.Env.Store, matching.PossibleRefunds))(t)
	Equal(t, "refunds", worktest.Rows(refunds, func(r matching.PossibleRefund) []any { return []any{r.Contracts} }), "[1]")
	NoError(t, matching.DismissLeftOut(ctx, site.Env, refunds[0].ID, "for their goods"))
	Equal(t, "left", len(Must(work.Read(ctx, site.Env.Store, matching.PossibleRefunds))(t)), "0")
}
