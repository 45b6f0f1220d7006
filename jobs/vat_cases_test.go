package jobs_test

import (
	"fmt"
	"testing"
	"time"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func (w *world) handleTaxes(month, changedOn string) error {
	handling := jobs.TaxHandling{Contract: "1", Month: Month(month), Reason: "the accountant's word"}
	if changedOn != "" {
		handling.ChangedOn = Date(changedOn)
	}
	_, err := w.HandleTaxCases(w.t.Context(), handling)
	return err
}

func TestAContractIsHeldUntilItsVATStatusIsStated(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(sample.VATSettings("cash"))
		w.fixed(1)
		w.prepaidApril()
		w.run(jobs.VAT, "2025-05-12")
		hold := w.run(jobs.VAT, "2025-05-13").Holds[0]
		Equal(t, "the hold", fmt.Sprint(hold.Cause, " ", hold.Month, " ", hold.Deadline, w.taxes()), "vat-number 2025-04 2025-05-05")
		Contains(t, w.handleTaxes("2025-04", ""), "no such case")
		w.configure("")
		Equal(t, "without the section", fmt.Sprint(w.status().Holds, w.status().VAT), "[] <nil>")

		w.configure(sample.VATSettings("cash"))
		w.stateVAT("none")
		Equal(t, "holds", w.run(jobs.VAT, "2025-05-13").Holds, "[]")
		Equal(t, "documents", w.taxes(), "ПН 1 2025-04-08 6000.00")
	})
}

func TestAChangeOfVATStatusWaitsForItsDay(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.taxed("cash")
		w.prepaidApril()
		w.pay("2025-05-12", "700", 1, "", "")
		w.stateVAT("none")
		Equal(t, "the cause", w.run(jobs.VAT, "2025-05-12").Holds[0].Cause, "vat-change")
		Contains(t, w.handleTaxes("2025-04", ""), "no such case")
		NoError(t, w.handleTaxes("2025-04", "2025-05-01"))
		docs := Must(w.TaxDocuments(t.Context(), jobs.TaxSelection{}))(t)
		Equal(t, "buyers", fmt.Sprint(docs[0].Buyer.VATNumber, "|", docs[1].Buyer.VATNumber, w.status().Holds), sample.VATNumber(sample.TaxCode(1))+"|[]")
	})
}

func TestAnEntryIsTheAccountantsUntilItIsDone(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.taxed("cash")
		w.prepaidApril()
		Must(w.enter(billing.ManualCredit, billing.EnergyAccount, "60"))(t)
		slip := Must(w.enter(billing.ManualCharge, billing.EnergyAccount, "77"))(t)
		Contains(t, w.run(jobs.VAT, "2025-05-12").Holds, "E1 (credit of 60.00 UAH)", "E2 (charge", "vat done --contract 1 --month 2025-05")
		Equal(t, "the rest is drafted", w.taxes(), "ПН 1 2025-04-08 6000.00")
		Must(w.Reverse(t.Context(), slip.Entry.ID, 0, "a slip"))(t)
		Equal(t, "cases", len(Must(w.TaxCases(t.Context(), "", 0))(t)), "1")
		Contains(t, w.handleTaxes("2025-04", ""), "no such case")
		NoError(t, w.handleTaxes("2025-05", ""))
		w.pay("2025-05-12", "700", 1, "", "")
		Equal(t, "holds", w.run(jobs.VAT, "2025-05-13").Holds, "[]")
		w.verify()
	})
}

func TestTheOperatorIsToldBeforeADeadline(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(noSources + quietDays + sample.VATSettings("cash"))
		w.fixed(1)
		w.stateVAT("none")
		w.prepaidApril()
		w.exportAfterRun("2025-05-12")
		w.pay("2025-05-12", "700", 1, "", "")
		w.pay("2025-05-12", "9", 77, "", "")
		Must(w.enter(billing.ManualCredit, billing.EnergyAccount, "60"))(w.t)
		d := w.daemon()
		w.at("2025-05-31 07:00")
		w.tick(time.Hour, "2025-05-31 11:00", d)
		Lacks(w.t, server.Received(), "must be registered by", "not exported yet")
		w.at("2025-06-01 07:00")
		w.tick(time.Hour, "2025-06-01 11:00", d)
		Contains(w.t, server.Received(), "1 tax document to be registered by 2025-06-05, and not exported yet",
			"Contract 1, 2025-05-12: the VAT on entry E1", "P3 of 9.00 UAH on 2025-05-12 has no tax invoice")
	})
}

func (w *world) exportAfterRun(day string) {
	w.run(jobs.VAT, day)
	w.exportTaxes(jobs.TaxSelection{})
}
