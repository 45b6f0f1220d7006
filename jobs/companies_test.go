package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

// aprilOfTheFirst issues invoice 1, of 219,000 UAH.
func (w *world) aprilOfTheFirst() {
	w.fixed(1)
	w.meter("2025-04", 36500)
	w.run(jobs.Settle, "2025-05-12")
}

func (w *world) mayOfBeta(kwh int) {
	w.load("contracts", withCodes(toBeta))
	w.meter("2025-05", kwh)
	w.run(jobs.Settle, "2025-06-12")
	w.approve("1", "2025-05")
	w.run(jobs.Settle, "2025-06-12")
}

func TestEachCompanyIsFinedForItsOwnDelayAndSeesOnlyItsOwn(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.withMail(withLinks)
		w.aprilOfTheFirst()
		w.mayOfBeta(73000)
		w.pay("2025-06-12", "219000", 9, "за світло", "")
		w.run(jobs.Penalties, "2025-07-12")
		var owed []string
		for _, o := range Must(w.Owed(t.Context(), "1", 0))(t) {
			owed = append(owed, fmt.Sprint(o.Name, " ", o.Items.On(billing.EnergyAccount).Sum(), " ", len(o.Items.On(billing.GeneralAccount))))
		}
		Equal(t, "energy, and sanctions invoices", owed, "[ТОВ 1 219000.00 1 ТОВ Бета 219000.00 1]")
		Lacks(t, w.page("1"), "2025-000001", "2025-000003", "ТОВ 1")
		NoError(t, w.cancel("2025-3")) // the other company's later invoice does not rest on it
		w.verify()
	})
}

func TestAFinalInvoiceDoesNotTakeTheFormerCompanysPrepaymentsUnasked(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.meter("2025-04", 1000)
	w.load("forecasts", "contract,month,kwh\n1,2025-05,3100\n")
	w.run(jobs.Invoice, "2025-04-22")
	w.load("contracts", withCodes(toBeta))
	w.run(jobs.Settle, "2025-05-12")
	w.approve("1", "2025-04")
	w.meter("2025-05", 1000)
	Contains(t, w.run(jobs.Settle, "2025-06-12").Holds, "the planned invoice 2025-000001 is for ТОВ 1")
	for _, number := range []string{"2025-3", "2025-2", "2025-1"} {
		NoError(t, w.cancel(number))
	}
	Equal(t, "once they are cancelled", issued(w.run(jobs.Settle, "2025-06-12").Issued), "5 final 1 6000.00")
}

func TestWhatTheNewCompanyHadPaidForTheFormerStaysPaid(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.aprilOfTheFirst()
		w.pay("2025-05-12", "219000", 9, "за електроенергію за договором № 1", "")
		w.mayOfBeta(37500)
		Equal(w.t, "states", w.states(), "1 paid 0.00; 2 unpaid 225000.00")
		w.verify()
	})
}

func TestAPaymentThatNamesTheOthersInvoiceKeepsItsRest(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.aprilOfTheFirst()
	w.mayOfBeta(37500)
	w.pay("2025-06-12", "444000", 9, "за рах. № 2025-000001 за договором № 1", "")
	Equal(t, "states", w.states(), "1 paid 0.00; 2 paid 0.00")
	w.at("2025-07-01 10:00")
	for _, turnover := range Must(w.Turnovers(t.Context(), Month("2025-06")))(t) {
		Equal(t, "the books of "+turnover.Contract.Consumer.Name, turnover.Energy.Closing, "0.00")
	}
}
