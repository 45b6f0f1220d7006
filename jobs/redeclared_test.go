package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/testenv"
	"rakhunok/jobs"
)

// invoicedOnACarriedForecast leaves 2025-000001 for May, 4,464 UAH, while declarations are taken through 28 April.
func (w *world) invoicedOnACarriedForecast(settings string) {
	w.configure(quietDays + settings)
	w.editOffer("imbalance-share", "formula: dam_average(M-1, 1, 20) * factors", "formula: 4313.77")
	w.fixed(1)
	w.load("contracts", "contract,offer,start,fixed_price\n1,imbalance-share,2025-04-01,\n")
	w.load("forecasts", "contract,month,kwh\n1,2025-04,720\n")
	w.at("2025-04-22 10:00")
	Equal(w.t, "carried over", issued(w.runWith(jobs.Invoice, jobs.RunOptions{Month: Month("2025-05")}).Issued), "1 planned 1 4464.00")
	w.run(jobs.Notify, "2025-04-22")
}

func (w *world) declareMay(day string, kwh int) jobs.Imported {
	w.at(day + " 09:00")
	return w.load("forecasts", fmt.Sprintf("contract,month,kwh\n1,2025-05,%d\n", kwh))
}

func (w *world) invoiceMay(day string) jobs.Report {
	w.at(day + " 10:00")
	return w.runWith(jobs.Invoice, jobs.RunOptions{Month: Month("2025-05")})
}

func TestATimelyDeclarationReplacesThePlannedInvoice(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.invoicedOnACarriedForecast("")
		w.at("2025-04-23 10:00")
		w.pay("2025-04-23", "4464", 1, "рахунок 2025-000001", "")
		w.declareMay("2025-04-24", 9000)
		report := w.invoiceMay("2025-04-24")
		Equal(t, "issued", issued(report.Issued), "2 planned 1 54000.00")
		Contains(t, report.Notes, "2025-000001 of contract 1 is cancelled")
		Equal(t, "it inherits the payment", w.states(), "1 replaced 0.00; 2 part-paid 49536.00")
		Equal(t, "again", w.invoiceMay("2025-04-25").Summary(), "nothing to do")
		w.run(jobs.Notify, "2025-04-25")
		Equal(t, "told", fmt.Sprint(w.mailed(billing.CancellationNotice), w.mailed(billing.DocumentNotice)), "1 2")

		w.declareMay("2025-04-28", 500)
		Equal(t, "a lower one on the last day", issued(w.invoiceMay("2025-04-28").Issued), "3 planned 1 3000.00")
		w.declareMay("2025-04-29", 7000)
		Equal(t, "a late one is an amendment", w.invoiceMay("2025-04-29").Summary(), "nothing to do")
		Equal(t, "owed", w.balance("1", "2025-04-29").Energy, "-1464.00")
		w.verify()
	})
}

func TestADeclarationThatChangesNoVolumeOrIsUndoneLeavesTheInvoice(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.invoicedOnACarriedForecast("")
	w.undoImport(w.declareMay("2025-04-23", 9000))
	Equal(t, "undone", w.invoiceMay("2025-04-23").Summary(), "nothing to do")
	w.declareMay("2025-04-24", 744)
	Equal(t, "the same", w.invoiceMay("2025-04-24").Summary(), "nothing to do")
	w.declareMay("2025-04-25", 0)
	w.invoiceMay("2025-04-25")
	Equal(t, "nothing is declared", w.states(), "1 cancelled 0.00")
}

func TestThePlannedInvoiceStandsWhileItsReplacementIsHeld(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.invoicedOnACarriedForecast("")
	w.configure(quietDays + "issuing: {review: [invoice]}\n")
	w.declareMay("2025-04-24", 9000)
	Equal(t, "held", w.invoiceMay("2025-04-24").Summary()+"; "+w.states(), "1 held; 1 unpaid 4464.00")
	w.approveReview(jobs.Invoice, "2025-05")
	Equal(t, "approved", issued(w.invoiceMay("2025-04-24").Issued), "2 planned 1 54000.00")
}

func TestAnInvoiceThatWasCancelledForGoodIsNotBroughtBack(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.invoicedOnACarriedForecast("")
	NoError(t, w.cancelForGood("2025-000001"))
	w.declareMay("2025-04-24", 9000)
	Equal(t, "the run", w.invoiceMay("2025-04-24").Summary(), "nothing to do")
}
