package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

func order(kwh billing.Energy, month string) jobs.Ordering {
	return jobs.Ordering{Contract: "1", Month: Month(month), Order: billing.Order{Volume: kwh * 1000, Reason: "заявка № 7"}}
}

func TestAnExtraPrepaymentBearsSanctionsAndIsDeducted(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,30000\n")
		w.at("2025-03-20 10:00")
		extra := Must(w.InvoiceExtra(t.Context(), order(36500, "2025-04")))(t)
		Equal(t, "the extra invoice", fmt.Sprint(extra.Total, extra.Due), "219000.00 2025-03-27")
		Equal(t, "the usual ones still come", len(w.run(jobs.Invoice, "2025-03-22").Issued), "3")
		Equal(t, "two days' penalty", w.balance("1", "2025-03-29").Penalty, "372.00")
		Contains(t, w.paper("2025-000001-invoice"), "додатково замовлений обсяг", "заявка № 7", "Сплатіть до 27.03.2025")

		w.at("2025-04-15 10:00")
		second := order(1000, "2025-04")
		second.Month, second.Due, second.Price = 0, Date("2025-04-16"), new(billing.Price)
		NoError(t, second.Price.UnmarshalText([]byte("7000")))
		Equal(t, "at a stated price", Must(w.InvoiceExtra(t.Context(), second))(t).Total, "8400.00")
		Must(w.Cancel(t.Context(), Number("2025-5"), jobs.Dating{}, "withdrawn"))(t)
		Equal(t, "no job issues it again", issued(w.run(jobs.Invoice, "2025-04-15").Issued), "")
		Must(w.Cancel(t.Context(), Number("2025-4"), jobs.Dating{}, "a slip"))(t)
		Equal(t, "unlike an instalment", issued(w.run(jobs.Invoice, "2025-04-15").Issued), "6 planned 1 60000.00")
		Equal(t, "the third's part", Must(w.InvoiceExtra(t.Context(), second))(t).Part, "1003")

		w.meter("2025-04", 70000)
		Equal(t, "420,000 less all that was invoiced", issued(w.run(jobs.Settle, "2025-05-12").Issued), "8 final 1 12600.00")
		w.verify()
	})
}

func TestAnExtraPrepaymentIsReturnedWhenItsContractEndsFirst(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.at("2025-04-25 10:00")
		Must(w.InvoiceExtra(w.t.Context(), order(100, "2025-05")))(w.t)
		unpaid := func() string { return w.reconciliation(jobs.Reconciling{Contract: "1", Days: Month("2025-04").Days()}) }
		Contains(w.t, unpaid(), "600,00 грн за рахунком")
		w.load("contracts", "contract,end\n1,2025-04-30\n")
		Lacks(w.t, unpaid(), "600,00 грн за рахунком")
		Equal(w.t, "issued", issued(w.run(jobs.Settle, "2025-06-12").Issued), "2 final 1 6000.00; 3 final 1 -600.00")
	})
}

func TestAnOrderThatLooksLikeASlipIsRefused(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.settled(2, "contract,offer,service_fee,end\n1,fixed-price,,2025-05-31\n")
	w.load("contracts", "contract,from,offer,service_fee\n2,2025-05,all-in,100\n")
	Must(w.InvoiceExtra(t.Context(), order(5, "2025-05")))(t)
	perKWh := new(billing.Price)
	NoError(t, perKWh.UnmarshalText([]byte("5.20")))
	for want, change := range map[string]func(*jobs.Ordering){
		"if this is a second order": func(o *jobs.Ordering) { o.Volume = 5000 },
		"volume is in kWh":          func(o *jobs.Ordering) { o.Volume = 500_000_000 },
		"in UAH/MWh":                func(o *jobs.Ordering) { o.Price = perKWh },
		"above zero":                func(o *jobs.Ordering) { o.Volume = 0 },
		"this month or the next":    func(o *jobs.Ordering) { o.Month = Month("2025-04") },
		"leaves out 2025-06":        func(o *jobs.Ordering) { o.Month = Month("2025-06") },
		"before its issue":          func(o *jobs.Ordering) { o.Due = Date("2025-05-11") },
		"give a reason":             func(o *jobs.Ordering) { o.Reason = "" },
		"state the price":           func(o *jobs.Ordering) { o.Contract = "2" },
	} {
		o := order(500, "2025-05")
		change(&o)
		_, err := w.InvoiceExtra(t.Context(), o)
		Contains(t, err, want)
	}
	confirmed := order(5, "2025-05")
	confirmed.Confirmed = true
	Equal(t, "a second order", Must(w.InvoiceExtra(t.Context(), confirmed))(t).Number, "2025-000004")
	w.load("contracts", withCodes(toBeta))
	_, err := w.InvoiceExtra(t.Context(), order(7, "2025-05"))
	Contains(t, err, "ТОВ Бета")
}

func TestAContractThatEndedIsSettledOnRequest(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.load("contracts", "contract,end\n1,2025-04-15\n")
		w.meter("2025-04", 1000, 1000)
		april := jobs.RunOptions{Month: Month("2025-04")}
		w.at("2025-04-15 10:00")
		Contains(t, w.runWith(jobs.Settle, april).Holds, "runs through 2025-04-15; it can be settled from 2025-04-16")
		Equal(t, "unasked", issued(w.run(jobs.Settle, "2025-04-16").Issued), "")
		report := w.runWith(jobs.Settle, april)
		Equal(t, "asked", issued(report.Issued), "1 final 1 6000.00")
		Contains(t, report.Holds, "2025-04 is not over")
		Equal(t, "the act", w.salesActs("2025-04"), "2025-000001 2025-04-15 1000.000 5000.00 1000.00 6000.00")
		Equal(t, "the operator's page stays with a month that is over", Must(w.Glance(t.Context(), 0))(t).Month, "2025-03")
		_, err := w.InvoiceExtra(t.Context(), order(5, "2025-04"))
		Contains(t, err, "already settled")
		Equal(t, "on the usual day", issued(w.run(jobs.Settle, "2025-05-12").Issued), "2 final 2 6000.00")
		w.verify()
	})
}

func TestEndedContractsAreSettledAsTheirDataComes(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("ended_contracts: {settle_early: true}\n")
		w.hourly("fixed-price", "fixed-price", "cost-plus", "fixed-price")
		w.load("contracts", "contract,end\n1,2025-04-15\n2,2025-04-15\n3,2025-04-15\n4,2025-04-30\n")
		w.at("2025-04-16 08:00")
		w.market(billing.Period{From: Date("2025-04-01"), To: Date("2025-04-16")})
		Equal(t, "without data", w.run(jobs.Settle, "2025-04-16").Summary(), "nothing to do")
		for _, point := range []int{1, 3, 4} {
			w.load("meters", flatHours(point, "2025-04", 100))
		}
		settled := func(day string) (ids []billing.ContractID) {
			report := w.run(jobs.Settle, day)
			Equal(t, "holds", report.Holds, "[]")
			for _, doc := range report.Issued {
				ids = append(ids, doc.Contract)
			}
			return ids
		}
		Equal(t, "with data", settled("2025-04-17"), "[1]")
		w.load("meters", flatHours(2, "2025-04", 50))
		Equal(t, "after the month, and before the offer's day", settled("2025-05-02"), "[2]")

		w.at("2025-04-30 10:00")
		Contains(t, w.runWith(jobs.Settle, jobs.RunOptions{Month: Month("2025-04"), Contract: "3"}).Holds, "needs the supplier's volume of all 2025-04")
	})
}
