package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/notify/register"
)

func (w *world) sites(month string) string {
	return cells(Must(w.SalesReport(w.t.Context(), Month(month), "sites"))(w.t), "sites", "site", "address", "kwh", "net", "vat", "total")
}

func TestAChainsActHasARowOfMoneyForEachSite(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.onExample("chain", 2)
		w.load("contracts", "contract,act_by_site,pay_day\n1,так,25\n")
		w.load("points", withEIC("eic,contract,Назва об'єкта,Адреса\nE1,1,А,Садова 1\nE2,1,Б,Лісова 2\n"))
		w.at("2025-05-05 10:00")
		w.load("meters", withEIC("eic,month,previous,current,multiplier,zone,kwh\nE1,2025-04,1200.0,1250.5,40,,\nE2,2025-04,,,,day,700\nE2,2025-04,,,,night,300\n"))
		docs := w.run(jobs.Settle, "2025-05-12").Issued
		Equal(t, "issued", fmt.Sprintln(issued(docs), docs[0].Due), "1 final 1 22347.28 2025-05-25\n")
		Contains(t, w.page("1"), "Разом, А")
		Equal(t, "sites", w.sites("2025-04"), "А Садова 1 2020.000 12496.18 2499.24 14995.42; Б Лісова 2 1000.000 6126.55 1225.31 7351.86")
		Contains(t, w.paper("2025-000001-act"), "А, Садова 1 2 020,000 6,18623 12 496,18 2 499,24 14 995,42", "6 126,55 1 225,31 7 351,86")

		w.run(jobs.Notify, "2025-05-12")
		w.load("meters", withEIC("eic,month,kwh\nE1,2025-04,2120\n"))
		w.run(jobs.Settle, "2025-05-20")
		w.approve("1", "2025-04")
		w.run(jobs.Settle, "2025-05-20")
		Equal(t, "a correction's sites", w.sites("2025-05"), "А Садова 1 100.000 618.63 123.72 742.35")
		w.verify()
	})
}

func TestAnAddressByItselfStillNamesAPoint(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.load("points", withEIC("eic,contract,Адреса\nE1,1,Садова 1\n"))
	point := Must(w.Contracts(t.Context(), "1"))(t)[0].Points[0]
	Equal(t, "name and address", point.Name+"|"+point.Address, "Садова 1|")
}

func TestAOneOffChargeHasAnInvoiceAndAnAct(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.taxed("cash")
		w.at("2025-04-15 10:00")
		asked := jobs.Charging{Contract: "1", OneOff: billing.OneOff{Title: "Підключення", Net: Money("1250"), Reason: "рахунок ОСР № 77"}}
		Equal(t, "with VAT", Must(w.InvoiceOneOff(t.Context(), asked, false))(t).Total, "1500.00")
		_, err := w.InvoiceOneOff(t.Context(), asked, false)
		Contains(t, err, "if this is a second charge, add --confirm")
		asked.Confirmed, asked.WithoutVAT = true, true
		Equal(t, "without", Must(w.InvoiceOneOff(t.Context(), asked, false))(t).Total, "1250.00")
		Contains(t, w.paper("2025-000001-invoice"), "Підключення", sample.GeneralIBAN, "Оплата послуг", "у т.ч. ПДВ 250,00")
		Contains(t, w.paper("2025-000001-act"), "Акт наданих послуг", "1 500,00")
		Contains(t, w.run(jobs.VAT, "2025-04-15").Holds[0].Reason, "2025-000001 has 250.00 UAH of VAT")

		NoError(t, w.cancel("2025-2"))
		Contains(t, w.page("1"), "Оплата послуг", "у т.ч. ПДВ 250,00")
		w.meter("2025-04", 1000)
		Equal(t, "the month's own invoice", issued(w.run(jobs.Settle, "2025-05-12").Issued), "3 final 1 6000.00")
		w.pay("2025-05-12", "6000", 1, "за рахунком 2025-000003", sample.EnergyIBAN)
		Equal(t, "sanctions on the overdue charge", issued(w.run(jobs.Penalties, "2025-07-12").Issued), "")
		w.pay("2025-07-12", "1500", 1, "за рахунком 2025-000001", sample.GeneralIBAN)
		Equal(t, "open items", w.openItems(), "[]")
		Equal(t, "services sold", cells(Must(w.SalesReport(t.Context(), Month("2025-04"), "services"))(t), "services", "net", "vat"), "1250.00 250.00")
		april := string(Must(register.CSV(Must(w.Turnovers(t.Context(), Month("2025-04")))(t)))(t))
		Contains(t, april, ",services\n", ",0.00,0.00,0.00,0.00,0.00,0.00,0.00,1500.00,0.00,0.00,1500.00,0.00,1500.00\n")
		w.verify()
	})
}

func TestReconciliationActsGoToEveryoneOnce(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.load("contracts", "contract,email\n2,\n")
		w.meter("2025-04", 1000, 2000)
		w.run(jobs.Settle, "2025-05-12")
		server, april := w.withMail(quietDays), Month("2025-04").Days()
		w.run(jobs.Notify, "2025-05-13")
		before := len(server.Received())
		Equal(t, "acts with anything to show", Must(w.ExportReconciliations(t.Context(), april, t.TempDir()))(t), "2")
		Equal(t, "queued", Must(w.SendReconciliations(t.Context(), "", april))(t), "{1 0 [contract 2: it has no email]}")
		Equal(t, "again", Must(w.SendReconciliations(t.Context(), "1", april))(t), "{0 1 []}")
		w.run(jobs.Notify, "2025-05-13")
		sent := server.Received()[before:]
		Contains(t, subjects(sent), "c1@example.com: Акт звірки за договором № 1")
		Contains(t, PDFText(t, sent[0].Files["1_reconciliation.pdf"]), "6 000,00")
	})
}
