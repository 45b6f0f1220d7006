package tax_test

import (
	"path/filepath"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/worktest"
)

func newSite(t *testing.T, method string) *worktest.Site {
	site := worktest.New(t, sample.VATSettings(method))
	site.Load("contracts", "contract,vat_number\n1,"+sample.VATNumber(sample.TaxCode(1))+"\n")
	return site
}

// drafts runs the job on a day, and returns every tax document's date, total and deadline.
func drafts(t *testing.T, site *worktest.Site, day string) string {
	site.Run(day, joblist.VAT, tax.Draft)
	return worktest.Rows(Must(tax.List(t.Context(), site.Env, tax.Selection{}))(t), func(d vat.Document) []any { return []any{d.Date, d.Total(), d.Deadline} })
}

func TestTheMethodDecidesWhenVATArises(t *testing.T) {
	for method, want := range map[string]string{"cash": "2025-05-13 2400.00 2025-06-05", "first_event": "2025-04-30 6000.00 2025-05-18"} {
		t.Run(method, func(t *testing.T) {
			site := newSite(t, method)
			site.SettleApril()
			site.Pay("2025-05-13", 1, "2400", "за електроенергію")
			Equal(t, "drafts", drafts(t, site, "2025-05-13"), want)
		})
	}
}

func TestAnAdvanceIsRepricedByTheFinalInvoice(t *testing.T) {
	site := newSite(t, "cash")
	site.PlanApril()
	site.Pay("2025-03-25", 1, "1800", "за рах. 2025-000001")
	site.Load("contracts", "contract,fixed_price\n1,5313.77\n")
	site.SettleApril()
	Equal(t, "drafts", drafts(t, site, "2025-05-12"), "2025-03-25 1800.00 2025-04-18; 2025-04-30 0.00 2025-05-18")
	lines := Must(tax.Chain(t.Context(), site.Env, 1))(t)[1].Lines
	Equal(t, "1500 UAH at 5 a kWh, then at 6", worktest.Rows(lines, func(l vat.Line) []any { return []any{l.Quantity, l.Net, l.VAT} }), "-300 -1500.00 -300.00; 250 1500.00 300.00")
}

func TestADraftFollowsTheFactsAndAnExportedDocumentIsCorrected(t *testing.T) {
	site, ctx := newSite(t, "cash"), t.Context()
	site.SettleApril()
	site.Pay("2025-05-13", 1, "2400", "за електроенергію")
	drafts(t, site, "2025-05-13")
	folder := t.TempDir()
	Equal(t, "frozen", Must(tax.Export(ctx, site.Env, tax.Selection{New: true}, folder))(t).Frozen, "1")
	Equal(t, "files", len(Must(filepath.Glob(filepath.Join(folder, "*J1201016*.xml")))(t)), "1")
	Equal(t, "still new", len(Must(tax.List(ctx, site.Env, tax.Selection{New: true}))(t)), "0")

	site.Pay("2025-05-14", 1, "600", "за електроенергію")
	Contains(t, drafts(t, site, "2025-05-14"), "2025-05-14 600.00")
	site.At("2025-05-20")
	for _, id := range []billing.PaymentID{1, 2} {
		Must(matching.Assign(ctx, site.Env, matching.Assignment{Payment: id, Reason: "rent"}))(t)
	}
	Equal(t, "a decrease has 18 days", drafts(t, site, "2025-05-20"), "2025-05-13 2400.00 2025-06-05; 2025-05-20 -2400.00 2025-06-07")
}

func TestAnUnstatedStatusAndAnOpeningBalanceAreLeftToAPerson(t *testing.T) {
	site, ctx := newSite(t, "cash"), t.Context()
	site.At("2025-05-05")
	site.Load("openings", "contract,date,amount\n1,2025-04-01,-500\n")
	site.Meter(2, 500)
	site.Settle("2025-05-12")
	site.Pay("2025-05-13", 2, "3000", "за електроенергію")
	Equal(t, "held", worktest.Causes(site.Run("2025-05-13", joblist.VAT, tax.Draft)), "1 accountant; 2 vat-number")
	site.Load("contracts", "contract,vat_number\n2,none\n")
	Must(tax.Handle(ctx, site.Env, tax.Handling{Contract: "1", Month: Month("2025-04"), Reason: "taxed in the old system"}))(t)
	Equal(t, "drafts", drafts(t, site, "2025-05-13"), "2025-05-13 3000.00 2025-06-05")
	Equal(t, "cases", len(Must(tax.Cases(ctx, site.Env, "", 0))(t)), "0")
}
