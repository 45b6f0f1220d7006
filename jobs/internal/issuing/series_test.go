package issuing_test

import (
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
)

func TestAReplacementTakesTheNextNumberAndWhatWasPaid(t *testing.T) {
	site := worktest.New(t, "")
	first := site.SettleApril().Issued[0].Number
	site.Pay("2025-05-13", 1, "6000", "за рах. 2025-000001")
	Must(issuing.Cancel(t.Context(), site.Env, first, work.Dating{}, "a wrong address"))(t)
	Equal(t, "meanwhile", site.Balance("1").Energy, "-6000.00")
	Equal(t, "its number", site.Settle("2025-05-14").Issued[0].Number, "2025-000002")
	Equal(t, "then", site.Balance("1").Energy, "0.00")
}

func TestADocumentIsCancelledOnlyAfterThoseWorkedOutFromIt(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	planned, final := site.PlanApril().Issued[0].Number, site.SettleApril().Issued[0].Number
	_, err := issuing.Cancel(ctx, site.Env, planned, work.Dating{}, "a slip")
	Contains(t, err, "2025-000004")
	_, err = issuing.CancelForGood(ctx, site.Env, final, work.Dating{}, "a slip")
	Contains(t, err, "another must take its place")
	Must(issuing.Cancel(ctx, site.Env, final, work.Dating{}, "a slip"))(t)
	Must(issuing.Cancel(ctx, site.Env, planned, work.Dating{}, "a slip"))(t)
	Equal(t, "two planned invoices stand", site.Balance("1").Energy, "3600.00")
}

func TestNothingReplacesAnInvoiceThatIsCancelledForGood(t *testing.T) {
	site := worktest.New(t, "")
	planned := site.PlanApril().Issued
	Must(issuing.CancelForGood(t.Context(), site.Env, planned[0].Number, work.Dating{}, "waived"))(t)
	Must(issuing.Cancel(t.Context(), site.Env, planned[1].Number, work.Dating{}, "a slip"))(t)
	again := site.Run("2025-03-25", joblist.Invoice, closing.Invoice).Issued
	Equal(t, "reissued", worktest.Rows(again, func(d billing.Summary) []any { return []any{d.Number, d.Days} }), "2025-000004 2025-04-11..2025-04-20")
}

func TestAReviewedJobIssuesOnlyTheFiguresThatWereApproved(t *testing.T) {
	site := worktest.New(t, "issuing: {review: [settle]}\n")
	Equal(t, "at first", worktest.Causes(site.SettleApril()), "1 review; 2 meter-data")
	site.Approve("1")
	site.Meter(1, 1100)
	Equal(t, "the figure has moved", worktest.Causes(site.Settle("2025-05-12")), "1 review; 2 meter-data")
	site.Approve("1")
	Equal(t, "approved as it is", worktest.Charges(site.Settle("2025-05-12")), "1 final 6600.00")
}
