package jobs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestMissingContentIsAskedForAndHoldsNoBill(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("operators: {zrazok: {emergency: диспетчер обленерго}}\n")
		w.owing()
		Contains(t, w.status().Warnings, "bought in 2024", "electrical danger, and there is none for zrazok")
		Equal(t, "check", fmt.Sprint(w.finding("invoices").OK, w.finding("invoices").Optional), "false true")
		Contains(t, w.paper("2025-000001-invoice"), "Диспетчер обленерго; або постачальник,", "діяв до 30.04.2025", "Не ініційовано", "компенсацію не нараховано")

		w.configure("documents: {energy_mix: {year: 2024, shares: {coal: 100}}}\noperators: {zrazok: {emergency: '104'}}\n")
		Contains(t, w.status().Warnings, "environment_url")
		Lacks(t, w.status().Warnings, "bought in", "electrical danger")
		Contains(t, w.paper(w.run(jobs.Penalties, "2025-06-12").Issued[0].Number.String()+"-invoice"), "104. У разі загрози")
		w.configure(sample.DocumentSettings(2025, 2025))
		Equal(t, "with all of it", fmt.Sprint(w.finding("invoices").OK, w.status().Warnings), "true []")
	})
}

func TestABillTellsOfTheContractAsItStands(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(noForecastNotices + sample.DocumentSettings(2025, 2025))
		w.editOffer("fixed-price", "non_renewal_days: 21", "non_renewal_days: 20\n  switch_days: 30\n  switch_fine: 5 000 грн")
		w.fixed(1)
		w.load("contracts", "contract,end,prolong\n1,2025-04-30,quarter\n")
		bill := func(month, day string) string {
			w.meter(month, 1000)
			return w.paper(w.run(jobs.Settle, day).Issued[0].Number.String() + "-invoice")
		}
		Contains(t, bill("2025-04", "2025-05-12"), "до 31.07.2025 включно й продовжується на 3 місяці", "за 20 календарних днів", "30 календарних",
			"01.08.2025", "5 000 грн", "У 2024 РОЦІ", "Атомна енергія 54,2%", "https://example.com/environment", "0 800 000 000")

		w.at("2025-06-02 10:00")
		Must(w.WarnOfDisconnection(t.Context(), jobs.Warning{Contract: "1", Reason: "order 41"}))(t)
		Must(w.enter(billing.Compensation, billing.EnergyAccount, "200"))(t)
		w.at("2025-06-04 10:00")
		_, _, err := w.ReceiveWarning(t.Context(), jobs.Taking{Contract: "1", Reason: "signed"}, collection.ByHand) // two days late, which moves its date
		NoError(t, err)
		Contains(t, bill("2025-05", "2025-06-12"), "№ C1 від 02.06.2025", "з 19.06.2025", "200,00 грн від 02.06.2025")

		w.at("2025-06-20 10:00")
		w.pay("2025-06-20", "5800", 1, "рахунок 2025-000001", "")
		Contains(t, bill("2025-06", "2025-07-12"), "Не ініційовано") // May is overdue, but the warning was not about it
		Contains(t, bill("2025-07", "2025-08-12"), "З 01.07.2025 компенсацію не нараховано", "до 31.10.2025")
	})
}

func TestAnOldDebtIsNamedUntilItsLimitIsStated(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.at("2026-03-02 10:00")
		w.fixed(3)
		w.load("openings", "contract,date,amount,due\n1,2026-03-01,1000,2024-10-20\n2,2026-03-01,2000,2025-08-27\n3,2026-03-01,3000,2025-08-28\n")
		Equal(t, "named", w.status().OldDebts[1].Ref+fmt.Sprint(len(w.status().OldDebts)), "E22")
		stated := w.load("contracts", "contract,penalty_limit_months\n1,6\n2,none\n")
		Equal(t, "once stated", w.status().OldDebts, "[]")
		w.undoImport(stated)
		w.pay("2026-03-02", "1000", 1, "", "")
		Contains(t, w.status().OldDebts, "[contract 2: 2000.00 UAH of E2 fell due on 2025-08-27")
	})
}

func TestAnOfferWithTooHighAPenaltyLoadsWithAWarning(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.editOffer("fixed-price", "nbu_rate_multiple: 2", "nbu_rate_multiple: 3")
	w.owing()
	Equal(t, "as at twice the rate", issued(w.run(jobs.Penalties, "2025-06-12").Issued), "2 sanctions 1 6111.00")
	Contains(t, w.status().Warnings, "offer fixed-price lets its penalty exceed")
	Contains(t, w.finding("offers").Detail, "offer fixed-price")
}

func TestThreeOffersCountTheirTermsFromReceipt(t *testing.T) {
	t.Parallel()
	// Each is issued on Friday 16 May, past its fixed day, and sent on Friday the 23rd after hours.
	for offer, want := range map[string]string{"dam-indexed": "2025-05-21 2025-05-29", "fixed-price": "2025-05-23 2025-05-30", "cost-plus": "2025-05-21 2025-05-29"} {
		w := newWorld(t, "", quietDays)
		w.hourly(offer)
		w.market(billing.Period{From: Date("2025-03-01"), To: Date("2025-04-30")})
		w.load("meters", hoursFile(1, Month("2025-04"), 0))
		printed := w.run(jobs.Settle, "2025-05-16").Issued[0].Due
		w.notifyAt("2025-05-23 18:00")
		Equal(t, offer+": the printed date, and the first day of delay", fmt.Sprint(printed, w.lateFrom()), want)
	}
}

func TestAPlannedInvoiceThatLostItsDayRunsFromReceipt(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", quietDays)
	w.fixed(1)
	w.load("forecasts", "contract,month,kwh\n1,2025-04,720\n")
	w.run(jobs.Invoice, "2025-04-11") // the first of three was due on the 10th
	w.at("2025-04-14 10:00")
	Equal(t, "undelivered", len(w.status().Undelivered), "1")
	w.notifyAt("2025-04-14 10:00")
	Equal(t, "the first day of delay", w.lateFrom(), "2025-04-22")
}

func TestAllInAsksOnlyForItsHourlyPoints(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.hourly("all-in", "all-in", "dam-indexed")
		w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE2,2,B,zrazok,1\n")+fmt.Sprintf("%s,1,B,zrazok,1\n%s,3,B,zrazok,1\n", sample.EIC(11), sample.EIC(13)))
		w.run(jobs.Notify, "2025-04-08")
		Equal(t, "reminded of May", w.mailed(billing.ForecastNotice), "1")
		Contains(t, w.page("2"), "подавати не потрібно")

		told := w.load("forecasts", withEIC("eic,month,kwh\nE1,2025-05,744\nE3,2025-05,744\n")).Warnings
		Contains(t, told, "contract 3: the forecast for 2025-05 is by point")
		Lacks(t, told, "contract 1")

		may := Month("2025-05")
		w.market(may.Days())
		w.at("2025-06-05 10:00")
		w.load("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(1)), may, slices.Repeat(billing.Hours{1500}, may.Hours()))))
		w.load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-05,50000\n", sample.EIC(11)))
		Lacks(t, w.wouldBill("2025-05"), "held") // the guard does not take the hourly point's forecast for the contract's
		deviations := Must(w.DeviationsReport(t.Context(), may.Days()))(t)
		Equal(t, "the hourly point alone", cells(deviations, "contracts", "contract", "deviation_kwh"), "1 372.000")
	})
}

func TestOnlyUneditedOffersTakeTheirNewVersion(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	released := func(name string) string {
		return string(Must(os.ReadFile(filepath.Join("../cmd/rakhunok/testdata/releases/format-5/offers", name+".yaml")))(t))
	}
	w.write("offers/fixed-price.yaml", "\ufeff"+strings.ReplaceAll(released("fixed-price"), "\n", "\r\n"))
	edited := w.write("offers/dam-indexed.yaml", strings.Replace(released("dam-indexed"), "margin: 100", "margin: 120", 1))
	NoError(t, os.Remove(filepath.Join(w.dir, "offers/cost-plus.yaml")))
	states := func() (all []string) {
		for _, offer := range Must(w.ShippedOffers("cost-plus", "dam-indexed", "fixed-price"))(t) {
			all = append(all, string(offer.State))
		}
		return all
	}
	Equal(t, "before", states(), "[missing edited outdated]")
	Contains(t, w.status().Warnings, "a newer version: fixed-price;")

	_, err := w.UpdateOffers(t.Context(), "fixed-price", "dam-indexed")
	Contains(t, err, "dam-indexed.yaml has your own edits")
	_, err = w.UpdateOffers(t.Context(), "fixed-prise")
	Contains(t, err, "fixed-price")
	Must(w.UpdateOffers(t.Context()))(t)
	Equal(t, "after", states(), "[missing edited current]")
	Contains(t, string(Must(os.ReadFile(edited))(t)), "margin: 120")
	Must(w.UpdateOffers(t.Context(), "cost-plus"))(t)
	Equal(t, "a missing one, by its name", states()[0], "current")
}

func TestAnOwnRatesOperatorAndClassAreRead(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.editOffer("fixed-price", "formula: fixed_price", "formula: contract_price")
	w.editOffer("fixed-price", "payment:", "rates: {contract_price: tariff}\npayment:")
	w.fixed(1)
	w.meter("2025-04", 1000)
	told := w.load("rates", "name,from,value,dso,voltage_class\ncontract_price,2025-01-01,4313.77,,\ncontract_price,2025-01-01,5313.77,Zrazok,2 клас\n"+
		"contract_price,2025-01-01,6313.77,zrazk,2\ntransmission,2025-01-01,686.23,zrazok,2\n").Warnings
	Lacks(t, told, "contract_price:zrazok:2")
	Contains(t, told, "contract_price:zrazk:2, so that row prices nothing", "transmission is the same for every operator")
	Equal(t, "the bill", w.wouldBill("2025-04"), "6000.00")
}

func TestAConsumerWhoPaysTransmissionItselfCostsTheSupplierNone(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.market(Month("2025-04").Days())
	w.load("rates", "name,from,value,contract\ntransmission,2025-04-01,0,1\n")
	w.meter("2025-04", 1000)
	w.run(jobs.Settle, "2025-05-12")
	report := Must(w.MarginReport(t.Context(), Month("2025-04")))(t)
	Contains(t, report.Remarks, "import a transmission rate of 0")
	Equal(t, "revenue and transmission", cells(report, "contracts", "revenue", "transmission"), "4313.77 0.00")
}

func TestAWarningThatHasNotGoneOutIsNotOnTheBill(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.owing()
	w.stillSupplied()
	w.at("2025-06-02 10:00")
	Must(w.WarnOfDisconnection(t.Context(), jobs.Warning{Contract: "1", Reason: "order 41"}))(t)
	w.run(jobs.Penalties, "2025-06-12")
	w.at("2025-06-13 10:00")
	Contains(t, w.paper("2025-000002-invoice"), "Не ініційовано")
}

func TestAReceiptThatIsCorrectedTakesItsDateBack(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.allIn("c1@example.com")
		Contains(w.t, w.paper("2025-000001-invoice"), "пізніше 20.07.2025")
		w.notifyAt("2025-07-16 10:00")
		w.run(jobs.Penalties, "2025-08-12")
		Must(w.RecordReceipt(w.t.Context(), Number("2025-000001"), Date("2025-07-10")))(w.t)
		Equal(w.t, "late from", w.lateFrom(), "2025-07-18")
		w.verify()
	})
}
