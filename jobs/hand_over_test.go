package jobs_test

import (
	"errors"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func (w *world) handedOver(month, part string, columns ...string) string {
	return cells(Must(w.SalesReport(w.t.Context(), Month(month), "hand-over"))(w.t), part, columns...)
}

func TestAnActIsHandedOverByLineAndAClosedMonthStaysAsItWas(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("books: {item_codes: {energy: \"00-17\", Плата: \"00-18\"}}\n")
		w.editOffer("fixed-price", "  lines: single\n", "  lines: single\n  charges: [{label: Плата, amount: 0.03}, {label: Збір, amount: 0.03}]\n")
		w.fixed(1)
		lines := func(month string) string {
			return w.handedOver(month, "lines", "key", "corrects", "item_code", "kwh", "price", "net", "vat", "mark")
		}
		workbook := func() string {
			return string(Must(Must(w.SalesReport(t.Context(), Month("2025-04"), "hand-over"))(t).Workbook())(t))
		}
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Notify, "2025-05-12")
		Equal(t, "the act", w.salesActs("2025-04"), "2025-000001 2025-04-30 1000.000 5000.06 1000.01 6000.07")
		Equal(t, "its lines", lines("2025-04"), "2025-000001/1  00-17 1000.000 5000.00 5000.00 999.99; 2025-000001/2  00-18 0.000  0.03 0.01; 2025-000001/3   0.000  0.03 0.01")
		w.closeBooks("2025-04")
		closed := workbook()

		w.configure("books: {item_codes: {energy: \"00-99\"}}\n")
		w.load("contracts", "contract,name,contract_date\n1,ТОВ Нове,2025-03-01\n")
		w.meter("2025-04", 900)
		w.run(jobs.Settle, "2025-05-20")
		w.approve("1", "2025-04")
		w.run(jobs.Settle, "2025-05-20")
		Equal(t, "a correction", lines("2025-05"), "2025-000002/1 2025-000001 00-99 -100.000 5000.00 -500.00 -100.00")
		NoError(t, errors.Join(w.cancel("2025-2"), w.cancel("2025-1")))
		w.run(jobs.Settle, "2025-05-21")
		Contains(t, lines("2025-05"), "2025-000001/1/withdrawn-2025-05  00-17 -1000.000 5000.00 -5000.00 -999.99 withdrawn", "2025-000003/1/late-2025-05  00-17 900.000 5000.00 4500.00 899.99 late")
		Equal(t, "April is the same bytes", workbook() == closed, "true")
	})
}

func TestSanctionsWriteOffsAndSetOffsHaveTheirTables(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.settled(1, "")
	invoiced := w.run(jobs.Penalties, "2025-06-12").Issued[0]
	Must(w.enter(billing.WriteOff, billing.EnergyAccount, "1000"))(t)
	Equal(t, "sanctions", w.handedOver("2025-06", "sanctions", "key", "kind", "amount"), "2025-000002/2025-06-12/1 sanctions "+invoiced.Total.String())
	w.at("2025-06-20 10:00")
	w.pay("2025-06-19", "6000", 1, "за світло", sample.EnergyIBAN)
	Equal(t, "write-offs", w.handedOver("2025-06", "write-offs", "key", "kind", "account", "amount"), "E1/2025-06-12/1 write-off energy 1000.00; E1/2025-06-19/1 recovery energy -1000.00")

	w = newWorld(t, "", "")
	w.solar("")
	w.bothChannels(1, 5)
	w.run(jobs.Settle, "2025-05-10")
	Equal(t, "set-offs", w.handedOver("2025-04", "set-offs", "key", "amount"), "2025-000002/2025-04-30/1 15552.00")
	Equal(t, "purchases", w.handedOver("2025-04", "purchases", "number", "total"), "2025-000002 15552.00")
}

func TestVolumesGoByTheMonthOfDeliveryAndEachClassThatAPointHad(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.load("contracts", "contract,Категорія споживача\n1,бюджет\n2,бюджет\n")
		w.load("points", withEIC("eic,contract,voltage_class,start\nE1,1,1,2025-04-16\n"))
		w.at("2025-05-05 10:00")
		w.load("meters", withEIC("eic,month,from,kwh\nE1,2025-04,2025-04-01,400\nE1,2025-04,2025-04-16,600\nE2,2025-04,,2000\n"))
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Notify, "2025-05-12")
		w.load("meters", withEIC("eic,month,kwh\nE2,2025-04,2100\n"))
		w.run(jobs.Settle, "2025-06-02")
		w.approve("2", "2025-04")
		w.run(jobs.Settle, "2025-06-02")
		report := Must(w.VolumesReport(t.Context(), Month("2025-04"), 0))(t)
		Equal(t, "volumes", cells(report, "volumes", "dso", "voltage_class", "group", "category", "consumers", "points", "kwh", "net", "vat"),
			"zrazok 1 B бюджет 1 1 600.000 3000.00 600.00; zrazok 2 B бюджет 2 2 2500.000 12500.00 2500.00")
		Equal(t, "points", cells(report, "points", "contract", "kwh"), "1 600.000; 1 400.000; 2 2100.000")
		Equal(t, "lacking", cells(report, "lacking", "contract", "lacks"), "3 2025-04 is not settled")
		_, err := w.VolumesReport(t.Context(), Month("2025-04"), Month("2025-03"))
		Contains(t, err, "the earlier one first")
	})
}
