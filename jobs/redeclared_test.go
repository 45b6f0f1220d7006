package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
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
		lower := w.invoiceMay("2025-04-28").Issued
		Equal(t, "a lower one on the last day", fmt.Sprint(issued(lower), " ", lower[0].Due), "3 planned 1 3000.00 2025-04-25")
		w.declareMay("2025-04-29", 7000)
		Equal(t, "a late one is an amendment", w.invoiceMay("2025-04-29").Summary(), "nothing to do")
		Equal(t, "owed", fmt.Sprint(w.balance("1", "2025-04-29").Energy, w.balance("1", "2025-04-29").Penalty), "-1464.00 0.00")
		w.verify()
	})
}

func TestDeclaringAnewGainsNoDays(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.invoicedOnACarriedForecast("")
		follow := func(day string, kwh int) string {
			w.declareMay(day, kwh)
			w.invoiceMay(day)
			return fmt.Sprint(w.states(), ", late from ", w.lateFrom())
		}
		Equal(t, "higher", follow("2025-04-26", 1000), "1 overdue 4464.00; 2 unpaid 1536.00, late from 2025-04-26")
		Equal(t, "higher again", follow("2025-04-27", 2000), "1 overdue 4464.00; 2 cancelled 0.00; 3 unpaid 7536.00, late from 2025-04-26")
		Equal(t, "lower", follow("2025-04-28", 700), "1 replaced 0.00; 2 cancelled 0.00; 3 cancelled 0.00; 4 overdue 4200.00, late from 2025-04-26")
		Contains(t, w.paper("2025-000004-invoice"), "4 200,00", "25.04.2025")
		w.verify()
	})
}

func TestAReissueTakesInTheInvoiceForAnIncrease(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.invoicedOnACarriedForecast("")
	w.declareMay("2025-04-26", 1000)
	w.invoiceMay("2025-04-26")
	NoError(t, w.cancel("2025-000001"))
	w.invoiceMay("2025-04-27")
	Equal(t, "the month", w.states(), "1 replaced 0.00; 2 cancelled 0.00; 3 unpaid 6000.00")
}

func TestUndoingADeclarationBringsBackTheVolumeBefore(t *testing.T) {
	for _, day := range []string{"2025-04-23", "2025-04-26"} {
		t.Run(day, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				w.invoicedOnACarriedForecast("")
				wrong := w.declareMay(day, 9000)
				w.invoiceMay(day)
				w.run(jobs.Notify, day)
				w.undoImport(wrong)
				w.invoiceMay("2025-04-27")
				Equal(w.t, "owed", w.balance("1", "2025-04-27").Energy, "4464.00")
			})
		})
	}
}

func TestInstalmentsFollowADeclarationThatOnlyMovesEnergyBetweenTariffs(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", quietDays)
	w.editOffer("fixed-price", "formula: transmission", "formula: distribution")
	w.fixed(1)
	w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE2,1,B,zrazok,1\n"))
	w.load("rates", string(sample.RatesCSV(Date("2025-01-01"))))
	for i, kwh := range [][2]int{{720, 7200}, {7200, 720}, {720, 7200}} {
		w.at(fmt.Sprintf("2025-03-0%d 10:00", i+5))
		w.load("forecasts", withEIC(fmt.Sprintf("eic,month,kwh\nE1,2025-04,%d\nE2,2025-04,%d\n", kwh[0], kwh[1])))
		options := jobs.RunOptions{}
		if i == 0 { // ahead of the offer's day
			options.Month = Month("2025-04")
		}
		report := w.runWith(jobs.Invoice, options)
		Equal(t, "issued and cancelled", fmt.Sprint(len(report.Issued), report.Superseded), fmt.Sprint(3, min(i, 1)*3))
	}
	w.verify()
}

func TestADeclarationOfNothingIsReviewedAndNotBackdated(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.invoicedOnACarriedForecast("")
	w.withMail(quietDays + "issuing: {review: [invoice]}\n")
	w.declareMay("2025-04-23", 0)
	Contains(t, w.invoiceMay("2025-04-23").Holds, "2025-000001 would be cancelled")
	w.approveReview(jobs.Invoice, "2025-05")
	w.at("2025-04-28 10:00")
	_, err := w.Run(t.Context(), []jobs.Job{jobs.Invoice}, jobs.RunOptions{Month: Month("2025-05"), Dating: jobs.Dating{Date: Date("2025-04-23")}})
	Contains(t, err, "--backdate")
	Equal(t, "today", w.invoiceMay("2025-04-28").Summary(), "1 cancelled")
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
