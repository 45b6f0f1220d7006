package main

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// The database was made under format 5, whose rules misread its files. Each contract has 1,000 kWh in April 2025:
//
//  1. Its total came in two parts, and only the second was billed.
//  2. Its own transmission rate had an exception for ten days, and did not resume after it.
//  3. It has no email address.
//  4. A new voltage class from the 16th dropped the point's first 15 days.
func TestWhatFormat5MisreadIsOfferedAsCorrectionsAndNeverReissuedUnasked(t *testing.T) {
	t.Parallel()
	kept := &installation{t: t, dir: "testdata/misread-by-format-5"}
	EachDatabase(t, func(t *testing.T, url string) {
		i := kept.unpacked(t, url)
		Contains(t, i.read("config.yaml"), "corrections: {automatic: true}")
		found, _ := i.exits(exitHeld, "verify")
		Contains(t, found, ": 0 faults", "600.000 kWh of contract 1 are metered but not billed", "400.000 kWh metered on 2025-04-01..2025-04-15 are not billed")
		Contains(t, i.run("status"), "document 2025-000003 of contract 3 is not sent")

		before := i.books()
		offered, _ := i.exits(exitHeld, "run", "settle")
		Contains(t, offered, "contract 1, 2025-04: a correction of 3600.00 UAH is ready", "contract 2, 2025-04: a correction of 40.00 UAH is ready")
		Equal(t, "books before any approval", i.books(), before)

		i.run("approve", "--month", "2025-04", "--contract", "1", "--reason", "both parts")
		i.run("approve", "--month", "2025-04", "--contract", "2", "--reason", "the rate resumes")
		i.load("points", "eic,contract,group,dso,voltage_class,start,end\n62Z0000000000045,4,B,zrazok,2,2025-04-01,2025-04-15\n")
		i.run("run", "settle")
		totals := map[billing.ContractID]billing.Money{}
		for _, doc := range i.documents() {
			if doc.Account == billing.EnergyAccount {
				totals[doc.Contract] = totals[doc.Contract].Add(doc.Charge)
			}
		}
		Equal(t, "billed", totals, "map[1:6000.00 2:6160.00 3:6000.00 4:6000.00]")
		Contains(t, i.run("verify"), ": 0 faults")

		i.load("contracts", "contract,email\n3,three@example.com\n")
		i.run("run", "notify")
		Contains(t, i.run("notices", "log", "--contract", "3"), "document  three@example.com  sent")
	})
}

// april returns an installation with contract 7, whose one point is billed by the month at 6 UAH a kWh with VAT.
func april(t *testing.T, pointStart string) (i *installation, eic string) {
	i, eic = install(t, "", sample.Config(Month("2025-04"))), string(sample.EIC(7))
	i.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,end,fixed_price\n7,fixed-price,ТОВ Сім,%s,2025-04-01,2025-04-30,4313.77\n", sample.TaxCode(7)))
	i.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class,start\n%s,7,B,zrazok,2,%s\n", eic, pointStart))
	return i, eic
}

func TestAnImportSaysWhatItReplacedAndAsksToConfirmASlip(t *testing.T) {
	t.Parallel()
	i, eic := april(t, "")
	slip := i.write("rates.csv", "name;from;value\ntransmission;2025-04-01;0,78\n")
	_, refusal := i.exits(exitFailed, "import", "rates", slip)
	Contains(t, refusal, "rates.csv", "row 2", "kWh", "--confirm")
	Contains(t, i.run("import", "rates", slip, "--confirm"), "replaced:", "686.23", "0.78")

	Contains(t, i.run("import", "points", i.write("class.csv", "eic,contract,voltage_class,start\n"+eic+",7,1,2025-04-16\n")), "from 2025-04-16: voltage_class was 2, now 1")
	Contains(t, i.run("contracts"), "2025-04-30       1  fixed-price") // still one point

	type imported struct{ Replaced []string }
	terms := i.write("terms.csv", "contract,fixed_price\n7,4400\n")
	result := decode[[]imported](t, i.run("import", "contracts", terms, "--json"))
	Contains(t, strings.Join(result[0].Replaced, "\n"), "fixed_price", "4313.77", "4400")
}

func TestUnbilledEnergyAndPossibleRefundsAreShownUntilTheOperatorAnswers(t *testing.T) {
	t.Parallel()
	i, eic := april(t, "2025-04-16")
	i.load("meters", fmt.Sprintf("eic,month,from,kwh\n%s,2025-04,2025-04-01,400\n%[1]s,2025-04,2025-04-16,600\n", eic))
	Contains(t, i.run("run", "settle", "--date", "2025-05-12"), "3600.00")
	const headings = "Наш IBAN;Операція;Код контрагента;Найменування контрагента;Призначення платежу;Дата проведення;Номер документа;Сума;Валюта\n"
	i.load("payments", headings+fmt.Sprintf("%s;Дебет;%s;;повернення;14.05.2025;1;250;UAH\n", sample.EnergyIBAN, sample.TaxCode(7)))

	const energy, money = "400.000 kWh metered on 2025-04-01..2025-04-15", "250.00 UAH went to the consumer of contract 7"
	s := i.serve("--no-jobs")
	Contains(t, i.run("status"), energy, money)
	Contains(t, s.get(s.operator+"/"), energy, money)
	found, _ := i.exits(exitHeld, "verify")
	Contains(t, found, energy)
	Contains(t, i.run("unbilled"), eic, "400.000", "outside-point")
	Contains(t, i.run("payments", "left-out"), "L1", "250.00", "повернення")

	Contains(t, i.run("unbilled", "dismiss", eic, "--month", "2025-04", "--reason", "the last supplier's days"), energy)
	i.run("payments", "dismiss", "L1", "--reason", "rent")
	if status := i.run("status"); strings.Contains(status, energy) || strings.Contains(status, money) {
		t.Errorf("dismissed, and still shown:\n%s", status)
	}
	Contains(t, i.run("verify"), ": 0 faults")
}

func TestTheSuppliersVolumeIsShownAndRecounted(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	docs := i.documents()
	month := (docs[0].Month + 1).String()
	shown := func() jobs.SupplierVolume {
		return decode[jobs.SupplierVolume](t, i.run("supplier-volume", "--month", month, "--json"))
	}
	before := shown()
	frozen := before.Frozen

	i.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start\n7,fixed-price,ТОВ Сім,%s,%s-01\n", sample.TaxCode(777), month))
	i.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,7,B,zrazok,2\n", sample.EIC(777)))
	i.load("meters", fmt.Sprintf("eic,month,kwh\n%s,%s,50000\n", sample.EIC(777), month))
	late := shown()
	Equal(t, "frozen after late data", late.Frozen, frozen.String())
	Equal(t, "late kWh", late.Metered-before.Metered, "50000.000")

	Contains(t, i.run("supplier-volume", "recount", "--month", month, "--reason", "a late contract"), fmt.Sprintf("was %s kWh, now %s", frozen, late.Metered))
	Equal(t, "frozen after the recount", shown().Frozen, late.Metered.String())
}
