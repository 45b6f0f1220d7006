package closing_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/worktest"
)

func TestPlannedInvoicesComeOnceAndTheFinalOneDeductsThem(t *testing.T) {
	site := worktest.New(t, "")
	Equal(t, "before the offer's day", worktest.Causes(site.Run("2025-03-10", joblist.Invoice, closing.Invoice)), "")
	planned := site.PlanApril()
	// The 20th is a Sunday and the 30th is the month's last working day, so both step back.
	Equal(t, "three parts", worktest.Rows(planned.Issued, func(d billing.Summary) []any { return []any{d.Volume, d.Total, d.Due} }),
		"300.000 1800.00 2025-04-10; 300.000 1800.00 2025-04-18; 300.000 1800.00 2025-04-29")
	Equal(t, "held", worktest.Causes(planned), "2 forecast")
	Equal(t, "a second run", worktest.Charges(site.Run("2025-03-25", joblist.Invoice, closing.Invoice)), "")

	site.At("2025-04-15")
	order := closing.Ordering{Contract: "1", Order: billing.Order{Volume: 200_000, Reason: "an order"}}
	Equal(t, "an extra 200 kWh", Must(closing.InvoiceExtra(t.Context(), site.Env, order))(t).Total, "1200.00")
	Equal(t, "6000 less 5400 and 1200", worktest.Charges(site.SettleApril()), "1 final -600.00")
}

func TestAFinalInvoiceWaitsForItsDayAndIsRoundedAsTheManualSays(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-05-05")
	site.Load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-04,1234.567\n", sample.EIC(1)))
	Equal(t, "on the 11th", worktest.Charges(site.Settle("2025-05-11")), "")
	doc := site.Settle("2025-05-16").Issued[0]
	Equal(t, "net, VAT, total and due", fmt.Sprint(doc.Net, doc.VAT, doc.Total, doc.Due), "6172.84 1234.57 7407.41 2025-05-23")
}

func TestAnUnusualVolumeWaitsAndItsApprovalLapsesWhenTheFigureMoves(t *testing.T) {
	site := worktest.New(t, "")
	site.PlanApril()
	site.At("2025-05-12")
	for _, kwh := range []int{2800, 2900} { // over three times the declared 900
		site.Meter(1, kwh)
		Equal(t, fmt.Sprint(kwh), worktest.Causes(site.Settle("2025-05-12")), "1 approval; 2 meter-data")
		site.Approve("1")
	}
	Equal(t, "17400 less 5400", worktest.Charges(site.Settle("2025-05-12")), "1 final 12000.00")
}

func TestARevisedRateCorrectsASettledMonth(t *testing.T) {
	site := worktest.New(t, "corrections: {automatic: true}\n")
	site.SettleApril()
	site.Load("rates", "name,from,to,value\ntransmission,2025-04-16,2025-04-30,786.23\n")
	Equal(t, "100 more for half of 1 MWh, with VAT", worktest.Charges(site.Settle("2025-05-13")), "1 correction 60.00")
	Equal(t, "a second run", worktest.Charges(site.Settle("2025-05-14")), "")
}

func TestADocumentBeyondTheContractsLimitIsHeld(t *testing.T) {
	site := worktest.New(t, "")
	site.Load("contracts", "contract,limit_uah\n1,5999.99\n")
	Equal(t, "a kopeck over", worktest.Causes(site.SettleApril()), "1 limit; 2 meter-data")
	site.Load("contracts", "contract,limit_uah\n1,6000\n")
	Equal(t, "at the limit", worktest.Charges(site.Settle("2025-05-12")), "1 final 6000.00")
}
