package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	"rakhunok/cmd/rakhunok/internal/demo"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

func TestEveryCommandThatTheDemoSuggestsWorks(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	output := string(Must(demoOutput())(t))
	Contains(t, output, "all made up", "dam-indexed", "fixed-price", "imbalance-share", "cost-plus", "all-in", "pays late", "correction")
	suggested := regexp.MustCompile(`(?m)^  \S*rakhunok (.*?) +#`).FindAllStringSubmatch(output, -1)
	Equal(t, "suggestions", len(suggested), "10")
	for _, line := range suggested {
		if line[1] != "daemon" && i.run(strings.Fields(line[1])...) == "" {
			t.Errorf("%s printed nothing", line[1])
		}
	}
}

func TestTheManualListsEveryCommand(t *testing.T) {
	t.Parallel()
	i := &installation{t: t, dir: t.TempDir()}
	manual := string(Must(os.ReadFile("../../docs/server/commands.md"))(t))
	listed := regexp.MustCompile(`(?m)^  ([a-z][a-z-]+)  `).FindAllStringSubmatch(i.run("--help"), -1)
	if len(listed) < 29 {
		t.Fatalf("the help lists %d commands", len(listed))
	}
	for _, command := range listed {
		Contains(t, manual, "`"+command[1]+"`")
		Contains(t, i.run(command[1], "--help"), "Usage: rakhunok "+command[1])
	}
}

func TestAFirstMonthFromInitToInvoice(t *testing.T) {
	t.Parallel()
	i := &installation{t: t, dir: t.TempDir()}
	refused := func(status int, args ...string) string {
		t.Helper()
		out, errOut := i.exits(status, args...)
		return out + errOut
	}
	settle := []string{"run", "settle", "--date", "2025-05-12"}
	Contains(t, refused(exitFailed, "status"), "rakhunok init")
	i.run("init")
	Contains(t, refused(exitFailed, settle...), "config.yaml", "placeholder")
	Contains(t, refused(exitWrongCall, "run", "setle"), "settle")
	Contains(t, refused(exitWrongCall, "run", "settle", "--date", "2025-02-30"), "2025-02-30")

	i.write("config.yaml", sample.Config(Month("2025-04"))+"guardd: {factor: 2}\n")
	Contains(t, refused(exitFailed, "status"), "config.yaml:13", `"guard"`)
	i.write("config.yaml", sample.Config(Month("2025-04")))
	const header = "contract,offer,name,edrpou,start\n"
	good := "7,fixed-price,ТОВ Сім," + string(sample.TaxCode(7)) + ",2025-04-01\n"
	Contains(t, refused(exitFailed, "import", "contracts", i.write("bad.csv", header+good+"8,fixed-prise,ТОВ,12345670,2025-04-01\n")), "bad.csv", "row 3", "fixed-price", "12345670")
	Equal(t, "contracts after a refusal", strings.TrimSpace(i.run("contracts", "--json")), "[]")

	i.load("contracts", header+good)
	i.load("points", "eic,contract,group,dso,voltage_class\n"+string(sample.EIC(7))+",7,B,zrazok,2\n")
	Contains(t, refused(exitHeld, settle...), string(sample.EIC(7)), "rakhunok import meters")
	i.load("meters", "eic,month,kwh\n"+string(sample.EIC(7))+",2025-04,1000\n")
	// 1 MWh × (3500 + 686.23) × 1.2 = 5023.476
	Contains(t, i.run(append(settle, "--dry-run")...), "5023.48")
	Equal(t, "documents after a dry run", len(i.documents()), "0")
	Contains(t, i.run(settle...), "2025-000001", "5023.48")
	Contains(t, i.run("explain", "2025-000001"), "3500", "686.23", "4186.23")
}

func TestTheRegisterAgreesWithTheLedger(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	docs := i.documents()
	month := docs[len(docs)-1].Issued.Month() - 1
	i.run("register", "--month", month.String(), "--out", "register.csv")
	rows := Must(csv.NewReader(strings.NewReader(i.read("register.csv"))).ReadAll())(t)
	total := func(column string) (sum billing.Money) {
		for _, row := range rows[1:] {
			sum = sum.Add(Money(row[slices.Index(rows[0], column)]))
		}
		return sum
	}
	owed := func(day billing.Date) (sum billing.Money) {
		for _, balance := range decode[[]billing.Balance](t, i.run("balance", "--date", day.String(), "--json")) {
			sum = sum.Add(balance.Energy)
		}
		return sum
	}
	var charged billing.Money
	for _, doc := range docs {
		if doc.Issued.Month() == month && doc.Account == billing.EnergyAccount {
			charged = charged.Add(doc.Charge)
		}
	}
	Equal(t, "opening", total("opening"), owed(month.First()-1).String())
	Equal(t, "closing", total("closing"), owed(month.Last()).String())
	Equal(t, "net and VAT", total("net").Add(total("vat")), charged.String())
	Equal(t, "movement", total("opening").Add(charged).Sub(total("payments")).Add(total("entries")), total("closing").String())

	i.run("register", "--month", month.String(), "--out", "register.xlsx")
	book := Must(excelize.OpenFile(i.path("register.xlsx")))(t)
	defer book.Close()
	Contains(t, Must(book.GetRows(book.GetSheetName(0), excelize.Options{RawCellValue: true}))(t), rows[1][1], strings.TrimRight(total("closing").String(), "0."))
}

func TestCompareAndParallelAgreeWithWhatWasBilledAndIssueNothing(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	docs := i.documents()
	final := docs[slices.IndexFunc(docs, func(doc billing.Summary) bool { return doc.Contract == "101" && doc.Kind == billing.Final })]
	cost := func(offer string, flags ...string) billing.Money {
		type row struct {
			Offer string
			Month billing.Month
			Total *billing.Money
		}
		rows := decode[[]row](t, i.run(append([]string{"compare", "--contract", "101", "--json"}, flags...)...))
		return *rows[slices.IndexFunc(rows, func(r row) bool { return r.Offer == offer && r.Month == final.Month })].Total
	}
	Equal(t, "under its own offer", cost("dam-indexed"), final.Total.String())
	if dearer := cost("dam-indexed", "--set", "margin=500"); dearer.Sub(final.Total).Sign() <= 0 {
		t.Errorf("a higher margin costs %s against %s", dearer, final.Total)
	}

	totals := "contract,month,total\n"
	for _, doc := range docs {
		if (doc.Kind == billing.Final && !doc.Expected || doc.Kind == billing.Correction && doc.Contract == demo.School) && doc.Month == final.Month {
			totals += fmt.Sprintf("%s,%s,%s\n", doc.Contract, doc.Month, doc.Total)
		}
	}
	i.run("parallel", i.write("old.csv", totals))
	differences, _ := i.exits(exitHeld, "parallel", i.write("old.csv", strings.Replace(totals, final.Total.String(), final.Total.Add(Money("12.34")).String(), 1)))
	Contains(t, differences, "101", "12.34")
	Equal(t, "documents afterwards", len(i.documents()), fmt.Sprint(len(docs)))
}

func TestResendNeedsOneNoticeOrFailed(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	for _, args := range [][]string{{}, {"1", "--failed"}, {"1", "--contract", "101"}} {
		_, refusal := i.exits(exitWrongCall, append([]string{"notices", "resend"}, args...)...)
		Contains(t, refusal, "name one notice or document, or give --failed")
	}
	Contains(t, i.run("notices", "resend", "--failed", "--contract", "101"), "0 failed notices queued again")
}
