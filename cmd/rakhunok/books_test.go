package main

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

// twoContracts returns an installation where one company has contracts 1 and 2 at 6 UAH a kWh with VAT,
// and invoices 2025-000001 and 2025-000002 settle April's 1,000 and 2,000 kWh.
func twoContracts(t *testing.T) *installation {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-04")))
	i.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,fixed_price\n1,fixed-price,=ТОВ Один,%s,2025-04-01,4313.77\n2,fixed-price,=ТОВ Один,%[1]s,2025-04-01,4313.77\n", sample.TaxCode(1)))
	i.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,1,B,zrazok,2\n%s,2,B,zrazok,2\n", sample.EIC(1), sample.EIC(2)))
	i.load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-04,1000\n%s,2025-04,2000\n", sample.EIC(1), sample.EIC(2)))
	i.run("run", "settle", "--date", "2025-05-12")
	return i
}

func (i *installation) pays(day, amount, purpose string) {
	i.load("payments", fmt.Sprintf("date,amount,edrpou,purpose\n%s,%s,%s,%s\n", day, amount, sample.TaxCode(1), purpose))
}

// do runs a command whose arguments have no spaces.
func (i *installation) do(line string) string {
	i.t.Helper()
	return i.run(strings.Fields(line)...)
}

func (i *installation) refuses(status int, line string) string {
	i.t.Helper()
	_, refusal := i.exits(status, strings.Fields(line)...)
	return refusal
}

func TestSalesInEachForm(t *testing.T) {
	i := twoContracts(t)
	i.pays("2025-04-20", "500", "договір 1")
	rows := Must(csv.NewReader(strings.NewReader(i.do("sales --month 2025-04"))).ReadAll())(t)
	Equal(t, "CSV", rows[1], "[2025-000001 2025-04-30 1 '=ТОВ Один 90000015  final 2025-04 1000.000 5000.00 1000.00 6000.00  ]")
	sameRecords(t, i.do("sales --month 2025-04 --json"), `[{"number":"2025-000001","name":"=ТОВ Один","net":"5000.00"},{"number":"2025-000002","vat":"2000.00"}]`)
	sameRecords(t, i.do("sales --month 2025-04 --part payments --json"), `[{"contract":"1","advance":"500.00","debt":"0.00"}]`)
	Equal(t, "a month without acts", strings.TrimSpace(i.do("sales --month 2025-05 --json")), "[]")
	Equal(t, "a month without purchases", strings.TrimSpace(i.do("sales --month 2025-04 --part purchases --json")), "[]")

	i.do("sales --month 2025-04 --out april.xlsx")
	book := Must(excelize.OpenFile(i.path("april.xlsx")))(t)
	defer book.Close()
	Equal(t, "sheets", book.GetSheetList(), "[Акти Платежі Інші операції Сальдо Купівля у споживачів]")
	Equal(t, "the height of three lines of headings", Must(book.GetRowHeight(book.GetSheetName(3), 2))(t), "48")
	Contains(t, Must(book.GetRows(book.GetSheetName(0), excelize.Options{RawCellValue: true}))(t), "=ТОВ Один", "3000.000 15000.00 3000.00 18000.00")
	Contains(t, i.refuses(exitWrongCall, "sales --month 2025-04 --out april.pdf"), ".xlsx")
	Contains(t, i.refuses(exitWrongCall, "sales --month 2025-04 --part hand-over --json"), "--out FILE.xlsx")
	Contains(t, i.do("register --help"), "`sales` goes by acts")
}

func TestClosingTheBooksFromTheCommandLine(t *testing.T) {
	i := twoContracts(t)
	Contains(t, i.do("books"), "No month's books are closed")
	Contains(t, i.do("books close --month 2025-05"), "closed through 2025-05", "2 acts not yet issued")
	may := i.do("register --month 2025-05")
	i.pays("2025-05-14", "500", "договір 1")
	Equal(t, "May's register", i.do("register --month 2025-05"), may)
	_, note := i.exits(exitDone, "register", "--month", "2025-06")
	Contains(t, note, "contract 1: payment P1 of 2025-05-14, a closed month, came late")

	i.url = Postgres(t)
	i.do("move-to-postgres")
	Equal(t, "May's register after a move", i.do("register --month 2025-05"), may)
	sameRecords(t, i.do("books --json"), `[{"through":"2025-05"}]`)
	Contains(t, i.refuses(exitWrongCall, "books reopen --month 2025-05"), "--reason")
	i.do("books reopen --month 2025-05 --reason late")
	sameRecords(t, i.do("sales --month 2025-05 --part payments --json"), `[{"date":"2025-05-14","mark":""}]`)
}

func TestTheClerksTasksFromTheCommandLine(t *testing.T) {
	i := twoContracts(t)
	const agree = "agreements add 2025-2 --contract 2 --date 2025-05-13 --reason letter "
	Contains(t, i.refuses(exitWrongCall, agree+"--instalment 2025-06-30"), "2025-06-30=40000.50")
	Contains(t, i.refuses(exitWrongCall, agree+"--instalment 2025-06-30=5000"), "12000.00")
	Contains(t, i.do(agree+"--instalment 2025-06-30=5000 --due 2025-07-31"), "A1", "2025-06-30=5000.00 2025-07-31=7000.00")
	sameRecords(t, i.do("reports debtors --date 2025-06-01 --json"), `[{"contract":"1","overdue":"6000.00"},{"contract":"2","overdue":"0.00","deferred":"12000.00"}]`)
	Contains(t, i.do("reports expected --date 2025-06-01"), "2025-07-31", "7000.00", "=ТОВ Один")
	i.do("agreements cancel A1 --reason broken")
	Contains(t, i.do("agreements"), "A1", "cancelled")

	i.pays("2025-05-14", "6500", "договір 1")
	Contains(t, i.do("entries transfer --contract 1 --to 2 --amount 500 --date 2025-05-14 --reason letter"), "E1 and E2: 500.00 UAH")
	i.do("entries add opening-debt --contract 1 --amount 9 --date 2025-04-01 --due 2025-02-01 --sanctions-from 2025-04-01 --reason old")
	Contains(t, i.do("entries"), "transfer-out", "with 2", "sanctions from 2025-04-01")

	Contains(t, i.do("documents extra --contract 1 --kwh 100 --price 5100.50 --date 2025-05-20 --reason order"), "2025-000003", "612.06 UAH")
	explained := i.do("explain 2025-3")
	Contains(t, explained, "as the operator gave it", "Price  = 5100.50 → 5100.50")
	Lacks(t, explained, "components")
	for _, list := range []string{"documents", "acts", "balance"} {
		Contains(t, i.do(list), "=ТОВ Один")
	}
	Contains(t, i.do("documents cancel 2025-3 --reason slip --reissue"), "is cancelled", "`rakhunok documents extra` makes another")
}

func TestAnUnknownActDateIsRefusedWithItsLine(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-04"))+"documents: {act_date: last_day}\n")
	Contains(t, i.refuses(exitFailed, "status"), "config.yaml:13", "period_end or issue_day")
}
