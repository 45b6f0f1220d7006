package main

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

func TestTheDemosActiveConsumer(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	docs := i.documents()
	purchase := docs[slices.IndexFunc(docs, func(d billing.Summary) bool { return d.Kind == billing.Purchase })]
	Contains(t, i.do("explain "+purchase.Number.String()), "purchase act for", "export_factor * sum(export * dam) / export_volume", "Set off", "(export)")
	Contains(t, i.do("explain --hours "+purchase.Number.String()), "export (kWh)")
	final := billing.Number{Year: purchase.Number.Year, Serial: purchase.Number.Serial - 1}
	Contains(t, i.do("explain "+final.String()), "a charge for energy line 1: Послуги з розподілу", "Sum = volume * distribution")
	Contains(t, i.do("compare --contract 601"), "active-consumer has what it pays for energy fed in taken off")
}

func TestTermsFromTheCommandLine(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-04")))
	i.write("offers/own.yaml", string(Must(os.ReadFile("../../docs/examples/budget.yaml"))(t))+`
purchase: {price: [{label: Відпуск, formula: 3000}], due: {day: 15, month: M+1}}
sanctions: {daily_percent: 0.01, fine: {percent: 7, after_days: 0}}
notice: {termination_days: 20}
`)
	i.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,vat_number,start,email,offset\n1,own,ТОВ Один,%s,none,2025-04-01,a@example.com,no\n", sample.TaxCode(1)))
	i.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,1,B,zrazok,2\n", sample.EIC(1)))
	i.load("rates", "name,from,value\ndam_average,2025-04,3313.77\n")
	i.load("meters", fmt.Sprintf("eic,month,kwh,export_kwh\n%s,2025-04,1000,500\n", sample.EIC(1)))
	Contains(t, i.do("readings --export --month 2025-04 "+string(sample.EIC(1))), "500.000")
	i.do("run settle --date 2025-05-12")

	Contains(t, i.do("status"), "contract 1 is owed 1500.00 UAH", "entries add payout --contract 1 --amount 1500.00 --account purchase", "documents received 2025-000001")
	Contains(t, i.do("balance --date 2025-05-12"), "Contract 1 is owed 1500.00 UAH for energy fed in, due from 2025-05-15")
	Contains(t, i.do("entries add payout --contract 1 --amount 1500 --date 2025-05-14 --reason order"), "on the purchase account")
	i.do("register --month 2025-05 --out may.csv")
	Contains(t, i.read("may.csv"), "purchases_closing", "0.00,1500.00,1500.00,0.00\n")

	Equal(t, "receipt", i.do("documents received 2025-1 --date 2025-05-19"), "2025-000001 was received on 2025-05-19, and is due on 2025-06-02.\n")
	Contains(t, i.do("explain 2025-1"), "2025-05-19, which moves the due date to 2025-06-02")
	Contains(t, i.do("sanctions --contract 1 --date 2025-06-12"), "0.01% a day", "7%, once", "FINE", "426.00")
	Contains(t, i.do("balance --date 2025-06-12"), "FINE", "420.00")
	Contains(t, i.do("notices warn-termination --contract 1 --date 2025-06-12 --reason debt"), "from 2025-07-02")
	i.do("verify")
}
