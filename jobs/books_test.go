package jobs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs"
	"rakhunok/notify/register"
)

// cells writes some columns of one of a report's tables, with "; " between the rows.
func cells(report tabular.Report, table string, keys ...string) string {
	var rows []string
	for _, t := range report.Tables {
		for _, row := range t.Rows {
			values := map[string]string{}
			for i, cell := range row {
				values[t.Columns[i].Key] = cell.English
			}
			var chosen []string
			for _, key := range keys {
				chosen = append(chosen, values[key])
			}
			if t.Name == table {
				rows = append(rows, strings.TrimSpace(strings.Join(chosen, " ")))
			}
		}
	}
	return strings.Join(rows, "; ")
}

func (w *world) sales(month string) tabular.Report {
	return Must(w.Sales(w.t.Context(), Month(month)))(w.t).Report()
}

func (w *world) salesActs(month string) string {
	return cells(w.sales(month), "acts", "number", "date", "kwh", "net", "vat", "total", "mark", "own_date")
}

func (w *world) salesBalances(month string) string {
	return cells(w.sales(month), "balances", "contract", "opening", "sales", "payments", "entries", "closing")
}

func (w *world) reconciliation(asked jobs.Reconciling) string {
	return PDFText(w.t, Must(w.Reconcile(w.t.Context(), asked))(w.t).Bytes())
}

// paper returns the words of one of contract 1's files, such as 2025-000001-act.
func (w *world) paper(name string) string {
	folder := w.t.TempDir()
	Must(w.Export(w.t.Context(), jobs.Selection{Contract: "1"}, folder, nil))(w.t)
	return PDFText(w.t, Must(os.ReadFile(filepath.Join(folder, "1_"+name+".pdf")))(w.t))
}

// reports returns the bytes of all that closing a month fixes.
func (w *world) reports(month string, contracts ...billing.ContractID) string {
	t := w.t
	turnovers := Must(w.Turnovers(t.Context(), Month(month)))(t)
	all := string(Must(w.sales(month).Workbook())(t)) + string(Must(register.Workbook(Month(month), billing.Supplier{}, turnovers))(t))
	for _, id := range contracts {
		all += string(Must(w.Reconciliation(t.Context(), id, Month(month).Days()))(t).Bytes())
	}
	return all
}

func (w *world) closeBooks(month string) {
	w.t.Helper()
	Must(w.CloseBooks(w.t.Context(), Month(month)))(w.t)
}

// prepaidApril issues three planned invoices of 6,000 UAH, of which the first is paid, and settles 3,500 kWh by 2025-000004.
func (w *world) prepaidApril() {
	w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n")
	w.run(jobs.Invoice, "2025-03-22")
	w.at("2025-04-09 10:00")
	w.pay("2025-04-08", "6000", 1, "", "")
	w.meter("2025-04", 3500)
	w.run(jobs.Settle, "2025-05-12")
}

func TestTheSaleIsTheActOfItsMonth(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("corrections: {automatic: true}\n")
		w.fixed(1)
		w.prepaidApril()
		w.at("2025-05-21 10:00")
		w.pay("2025-05-20", "16000", 1, "", "")
		Equal(t, "March, which has only invoices", w.salesBalances("2025-03"), "")
		Equal(t, "April's acts", w.salesActs("2025-04"), "2025-000004 2025-04-30 3500.000 17500.00 3500.00 21000.00")
		Equal(t, "April's balance", w.salesBalances("2025-04"), "1 0.00 21000.00 6000.00 0.00 15000.00")
		Equal(t, "April's payment", cells(w.sales("2025-04"), "payments", "amount", "advance", "debt"), "6000.00 6000.00 0.00")
		Equal(t, "May's payment", cells(w.sales("2025-05"), "payments", "amount", "advance", "debt"), "16000.00 1000.00 15000.00")

		w.meter("2025-04", 3400)
		w.run(jobs.Settle, "2025-05-22")
		Must(w.enter(billing.Refund, billing.EnergyAccount, "1600"))(t)
		Equal(t, "the correction, on its own day", w.salesActs("2025-05"), "2025-000005 2025-05-22 -100.000 -500.00 -100.00 -600.00")
		Equal(t, "May's balance", w.salesBalances("2025-05"), "1 15000.00 -600.00 16000.00 1600.00 0.00")
		Contains(t, w.paper("2025-000005-act"), "від 22 травня 2025 р. за квітень")
	})
}

func TestACancelledActAndASlipOfAnEntryNeverWere(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.settled(1, "")
	Must(w.Cancel(t.Context(), Number("2025-1"), jobs.Dating{}, "a slip"))(t)
	w.meter("2025-04", 900)
	w.run(jobs.Settle, "2025-05-13")
	slip := Must(w.enter(billing.ManualCharge, billing.EnergyAccount, "77"))(t)
	Must(w.Reverse(t.Context(), slip.Entry.ID, 0, "a slip"))(t)
	Equal(t, "acts", w.salesActs("2025-04"), "2025-000002 2025-04-30 900.000 4500.00 900.00 5400.00")
	Equal(t, "entries", cells(w.sales("2025-05"), "entries", "entry"), "")
}

func TestAnActKeepsTheDateThatItWasIssuedWith(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("documents: {act_date: issue_day, place: м. Львів}\n")
		w.settled(1, "contract,Дата договору,ІПН\n1,14.03.2025,990010126551\n")
		w.configure("")
		w.meter("2025-05", 1000)
		w.run(jobs.Settle, "2025-06-12")
		Equal(t, "May's acts", cells(w.sales("2025-05"), "acts", "month", "date"), "2025-04 2025-05-12; 2025-05 2025-05-31")
		Contains(t, w.paper("2025-000001-act"), "від 12 травня 2025 р.", "Місце складення: м. Львів")
		Contains(t, w.paper("2025-000002-act"), "від 31 травня 2025 р.", "Місце складення: "+w.Supplier().Address)
		for _, part := range []string{"invoice", "act", "reconciliation"} {
			Contains(t, w.paper("2025-000002-"+part), "№ 1 від 14.03.2025", "ІПН 990010126551")
		}
	})
}

func TestTheReconciliationActGoesByActs(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n1,2025-05,3100\n")
	w.run(jobs.Invoice, "2025-03-22")
	w.run(jobs.Invoice, "2025-04-22")
	w.pay("2025-04-08", "19000", 1, "", "")
	w.at("2025-05-05 10:00")
	Contains(t, w.reconciliation(jobs.Reconciling{Contract: "1"}), "01.04.2025 – 05.05.2025") // no month is settled yet
	w.meter("2025-04", 3500)
	w.run(jobs.Settle, "2025-05-12")
	w.at("2025-06-05 10:00") // May is over, and not settled
	for _, text := range []string{w.reconciliation(jobs.Reconciling{Contract: "1"}), w.paper("2025-000007-reconciliation")} {
		Contains(t, text, "01.04.2025 – 30.04.2025", "30.04.2025 Акт № 2025-000007 за квітень 2025 р.: 3 500,000 кВт·год", "заборгованість Споживача становить 2 000,00 грн",
			"5 000,00 грн за рахунком № 2025-000004", "6 600,00 грн за рахунком № 2025-000006")
		Lacks(t, text, "2025-000001", "Плановий рахунок")
	}
	_, err := w.Reconciliation(t.Context(), "1", billing.Period{From: Date("2025-05-02"), To: Date("2025-05-01")})
	Contains(t, err, "before it starts")
}

func TestEachCompanyOfAContractHasItsOwnBooks(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.settled(1, "")
	w.load("contracts", withCodes(toBeta))
	w.meter("2025-05", 2000)
	w.run(jobs.Settle, "2025-06-12")
	w.approve("1", "2025-05")
	w.run(jobs.Settle, "2025-06-12")
	w.at("2025-07-01 10:00")
	Equal(t, "balances", cells(w.sales("2025-05"), "balances", "name", "closing"), "ТОВ 1 6000.00; ТОВ Бета 12000.00")
	Contains(t, w.paper("2025-000002-reconciliation"), "становить 12 000,00 грн")
	Contains(t, w.reconciliation(jobs.Reconciling{Contract: "1"}), "ТОВ Бета", "становить 12 000,00 грн")
	Contains(t, w.reconciliation(jobs.Reconciling{Contract: "1", Days: Month("2025-04").Days()}), "ТОВ 1", "становить 6 000,00 грн")
	Contains(t, w.reconciliation(jobs.Reconciling{Contract: "1", Company: sample.TaxCode(1)}), "ТОВ 1", "становить 6 000,00 грн")
	_, err := w.Reconcile(t.Context(), jobs.Reconciling{Contract: "1", Company: sample.TaxCode(5)})
	Contains(t, err, "had no company with the code")
}

func TestClosedBooksStayAndLateFactsAreMarked(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.meter("2025-04", 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.pay("2025-05-12", "6000", 1, "", "")
		w.at("2025-05-31 23:00")
		_, err := w.CloseBooks(t.Context(), Month("2025-05"))
		Contains(t, err, "not over", "2025-06-01")

		w.at("2025-06-02 10:00")
		closed := func() string { return w.reports("2025-04", "1", "2", "3") + w.reports("2025-05", "1", "2", "3") }
		before := closed()
		Equal(t, "closing", Must(w.CloseBooks(t.Context(), Month("2025-05")))(t), "{2025-05 false 4 0}")
		Equal(t, "again", Must(w.CloseBooks(t.Context(), Month("2025-04")))(t), "{2025-05 true 0 0}")
		Equal(t, "closing changes nothing", closed() == before, "true")

		w.at("2025-06-10 10:00")
		w.assign(1, "2")
		w.pay("2025-05-14", "777", 1, "", "")
		Must(w.Cancel(t.Context(), Number("2025-2"), jobs.Dating{}, "a slip"))(t)
		w.meter("2025-04", 1000, 1100, 500)
		w.run(jobs.Settle, "2025-06-10")
		w.load("contracts", "contract,name,Дата договору\n1,ТОВ Нова назва,2025-03-01\n")
		w.configure("documents: {place: м. Одеса, act_date: issue_day}\n")
		Equal(t, "late facts change nothing", closed() == before, "true")
		Equal(t, "June's acts", w.salesActs("2025-06"), "2025-000002 2025-06-01 -1000.000 -5000.00 -1000.00 -6000.00 withdrawn 2025-04-30; "+
			"2025-000003 2025-06-01 1100.000 5500.00 1100.00 6600.00 late 2025-04-30; 2025-000004 2025-06-01 500.000 2500.00 500.00 3000.00 late 2025-04-30")
		Equal(t, "June's payments", cells(w.sales("2025-06"), "payments", "contract", "amount", "mark", "own_date"),
			"1 -6000.00 withdrawn 2025-05-12; 1 777.00 late 2025-05-14; 2 6000.00 late 2025-05-12")
		Equal(t, "June's balances", w.salesBalances("2025-06"), "1 0.00 0.00 -5223.00 0.00 5223.00; 2 6000.00 600.00 6000.00 0.00 600.00; 3 0.00 3000.00 0.00 0.00 3000.00")
		Equal(t, "the balance goes by true days", w.balance("1", "2025-05-14").Energy, "5223.00")
		Contains(t, w.reconciliation(jobs.Reconciling{Contract: "1", Days: Month("2025-06").Days()}), "Сторно запису від 12.05.2025", "Операція від 14.05.2025")

		w.at("2025-07-01 10:00")
		june := w.reports("2025-06", "1", "2")
		w.closeBooks("2025-06")
		Equal(t, "June is closed with its late rows", w.reports("2025-06", "1", "2") == june, "true")
		Equal(t, "which are not shown again", cells(w.sales("2025-07"), "payments", "amount")+w.salesActs("2025-07"), "")
	})
}

func TestReopeningNeedsAReasonAndKeepsEarlierMonths(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.settled(1, "")
		w.pay("2025-05-12", "100", 1, "", "")
		w.at("2025-07-02 10:00")
		w.closeBooks("2025-05")
		w.closeBooks("2025-06")
		april := w.reports("2025-04", "1")
		w.pay("2025-04-20", "20", 1, "", "")
		w.pay("2025-05-20", "3", 1, "", "")
		Contains(t, w.ReopenBooks(t.Context(), Month("2025-05"), " "), "give a reason")
		Contains(t, w.ReopenBooks(t.Context(), Month("2025-07"), "why not"), "are not closed")
		NoError(t, w.ReopenBooks(t.Context(), Month("2025-05"), "a statement lacked a day"))
		Equal(t, "closed through", Must(w.BookClosings(t.Context()))(t).Through(), "2025-04")
		Equal(t, "April", w.reports("2025-04", "1") == april, "true")
		Equal(t, "May", cells(w.sales("2025-05"), "payments", "date", "amount", "mark"), "2025-05-01 20.00 late; 2025-05-12 100.00; 2025-05-20 3.00")
		Contains(t, Must(w.Actions(t.Context(), ""))(t), "close books", "reopen books", "a statement lacked a day")
		w.closeBooks("2025-06")
		Equal(t, "closed again", w.salesBalances("2025-05"), "1 6000.00 0.00 123.00 0.00 5877.00")
	})
}

func TestClosedBooksKeepARemovedContractAndAWrongCode(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.at("2025-05-02 10:00")
		w.pay("2025-04-10", "500", 1, "", "")
		w.pay("2025-04-10", "40", 3, "договір 3", "")
		w.closeBooks("2025-04")
		april := w.reports("2025-04")
		w.assign(1, "2")
		w.assign(2, "3")
		Must(w.RemoveContract(t.Context(), "1", "entered twice"))(t)
		w.load("contracts", fmt.Sprintf("contract,edrpou\n3,%s\n", sample.TaxCode(9)))
		Equal(t, "April", w.reports("2025-04") == april, "true")
		Equal(t, "May", cells(w.sales("2025-05"), "balances", "contract", "edrpou", "opening", "closing"),
			withCodes("1 C1 -500.00 0.00; 2 C2 0.00 -500.00; 3 "+string(sample.TaxCode(3))+" -40.00 0.00; 3 C9 0.00 -40.00"))
	})
}
