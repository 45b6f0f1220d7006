package main

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/sample"
)

// checkSpringTaxes drafts the spring case by both methods, and exports it by the cash method.
func checkSpringTaxes(t *testing.T, i *installation) {
	statuses := "contract,vat_number\n"
	for n, contract := range decode[[]billing.Contract](t, i.do("contracts --json")) {
		statuses += fmt.Sprintf("%s,%s\n", contract.ID, []string{sample.VATNumber(contract.Consumer.Code), "none"}[n/6])
	}
	i.load("contracts", statuses)
	settings := i.read("config.yaml")
	for _, method := range []string{"first_event", "cash"} {
		i.write("config.yaml", settings+sample.VATSettings(method))
		i.do("run vat --date 2025-07-31")
		Contains(t, i.do("verify"), "tax documents checked", ": 0 faults")
	}
	var taxed billing.Money
	for _, doc := range decode[[]vat.Document](t, i.do("vat --json")) {
		taxed = taxed.Add(doc.Total())
	}
	var received billing.Money
	for _, month := range []string{"02", "03", "04", "05", "06", "07"} {
		for _, row := range decode[[]struct{ Advance, Debt billing.Money }](t, i.do("sales --part payments --json --month 2025-"+month)) {
			received = received.Add(row.Advance).Add(row.Debt)
		}
	}
	Equal(t, "taxed by the cash method", taxed, received.String())
	i.do("vat export --to vat")
	ValidTaxFiles(t, i.path("vat"))
}

func TestTaxDocumentsFromTheCommandLine(t *testing.T) {
	i := twoContracts(t)
	Contains(t, i.do("run vat"), "no vat section")
	Contains(t, i.refuses(exitWrongCall, "vat export --to out"), "no vat section")
	i.write("config.yaml", i.read("config.yaml")+sample.VATSettings("first_event"))
	Contains(t, i.refuses(exitWrongCall, "vat export --to out"), "run vat")
	i.load("contracts", "contract,vat_number\n1,"+sample.VATNumber(sample.TaxCode(1))+"\n")
	out, _ := i.exits(exitHeld, "run", "vat", "--date", "2025-05-12")
	Contains(t, out, "1 tax document drafted", "not stated whether")
	Contains(t, i.do("vat"), "ПН 1", "2025-04-30", "5000.00", "act 2025-000001", "2025-05-18")
	sameRecords(t, i.do("vat cases --json"), `[{"contract":"2","date":"2025-04-30","deadline":"2025-05-18"}]`)
	Contains(t, i.refuses(exitWrongCall, "vat done --month 2025-04 --reason x"), "--contract ID or --all")

	Contains(t, i.do("vat export --to out --new"), "Wrote 1 tax document", "not drafted")
	Contains(t, i.do("vat export --to out --new"), "nothing was written")
	book := Must(excelize.OpenFile(i.path("out/list.xlsx")))(t)
	Contains(t, Must(book.GetRows(book.GetSheetName(0)))(t), "=ТОВ Один", "Акт 2025-000001", "Продавець", "J1201016100000000110420252655.xml", "проєкти")
	for _, number := range []string{"1", "ПН-1", "пн 1"} {
		Contains(t, i.run("explain", number), "ПН 1 of 2025-04-30", "frozen: exported on", "1000", "6000.00 with VAT")
	}
	Contains(t, i.refuses(exitWrongCall, "explain 9"), "no tax document 9")
}

func TestTheDemoExportsAMonthOfTaxInvoices(t *testing.T) {
	t.Parallel()
	months := Must(filepath.Glob(copyOfDemo(t).path("vat/*")))(t)
	ValidTaxFiles(t, months[len(months)-1])
}
