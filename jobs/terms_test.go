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
	"rakhunok/jobs"
)

// onExample puts contract 1, with monthly points, on an offer of the manual.
func (w *world) onExample(name string, points int) {
	w.write("offers/"+name+".yaml", string(Must(os.ReadFile(filepath.Join("../docs/examples", name+".yaml")))(w.t)))
	w.Service = w.open()
	w.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,email\n1,%s,ТОВ 1,%s,2025-04-01,c1@example.com\n", name, sample.TaxCode(1)))
	for n := 1; n <= points; n++ {
		w.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class,name\n%s,1,B,zrazok,%d,Цех %[2]d\n", sample.EIC(n), n))
	}
}

func TestAFineHasAnInvoiceOfItsOwn(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.onExample("deviation-fine", 1)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,100000\n")
		w.meter("2025-04", 115_000)
		Equal(t, "issued", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 784699.74; 2 fine 1 500.00")
		Contains(t, w.paper("2025-000002-invoice"), "Штраф за відхилення", sample.GeneralIBAN, "без ПДВ")
		Equal(t, "the general account", w.balance("1", "2025-05-12").SanctionsDue, "500.00")

		w.meter("2025-04", 110_000)
		w.run(jobs.Settle, "2025-05-13")
		w.approve("1", "2025-04")
		Equal(t, "within the tolerance", issued(w.run(jobs.Settle, "2025-05-13").Issued), "3 correction 1 -34117.38; 4 correction 1 -500.00")
		Contains(t, w.paper("2025-000004-invoice"), "Коригування штрафу")

		// 7% of 750,582.36, thirty days after 19 May.
		w.run(jobs.Penalties, "2025-07-14")
		Equal(t, "the fine for delay", w.balance("1", "2025-07-10").Fine, "52540.77")
		Contains(t, w.paper("2025-000005-invoice"), "7% одноразово", "52 540,77")
		NoError(t, w.cancel("2025-000004")) // sanctions do not rest on it
		w.verify()
	})
}

func TestForecastsBySiteAddUpToTheContracts(t *testing.T) {
	t.Parallel()
	const both = "charge 600.00 12000.00" // 30% of 5 MWh at 400, and of 20 at 2,000
	for files, want := range map[string]string{
		"eic,month,kwh\nE1,2025-04,5000\nE2,2025-04,20000":                                                     both,
		"contract,eic,month,kwh\n1,E1,2025-04,5000\n1,E2,2025-04,20000\n1,,2025-04,25000":                      both,
		"Договір;Об'єкт;Місяць;кВт·год\n1;цех 1;04.2025;5000\n1;Цех 2;04.2025;20000":                           both,
		"eic,month,kwh\nE2,2025-04,20000|eic,month,kwh\nE1,2025-04,7|Договір № 1, E1\nmonth,kwh\n2025-04,5000": both,
		"eic,month,kwh\nE1,2025-04,5000\nE2,2025-04,20000|eic,month,kwh\nE1,2025-04,5000\nE2,2025-04,20000":    both,
		"eic,month,kwh\nE1,2025-04,5000":                                                  "counts once it also has E2",
		"contract,group,month,kwh\n1,Б,2025-04,25000":                                     "need the forecast by point",
		"contract,eic,month,kwh\n1,E1,2025-04,5000\n1,E2,2025-04,20000\n1,,2025-04,26000": "its sites add up to 25000.000",
		"contract,site,month,kwh\n1,E1,2025-04,5000\n1,Цех 1,2025-04,5000":                "speak of the same point",
		"contract,site,month,kwh\n1,Склад,2025-04,5000":                                   `has no site "Склад"`,
	} {
		w := newWorld(t, "", "")
		w.onExample("distribution-line", 2)
		w.load("rates", "name,from,value\ndistribution:zrazok:1,2025-01-01,400\ndistribution:zrazok:2,2025-01-01,2000\n")
		var told []any
		for text := range strings.SplitSeq(withEIC(files), "|") {
			imported, err := w.try("forecasts", text+"\n")
			told = append(told, imported.Warnings, err)
		}
		report := w.run(jobs.Invoice, "2025-04-01")
		if len(report.Issued) > 0 {
			lines := Must(w.Explain(t.Context(), report.Issued[0].Number))(t).Lines
			told = append(told, fmt.Sprint("charge ", lines[2].Amount, lines[3].Amount))
			w.verify()
		}
		Contains(t, fmt.Sprint(told, report.Holds), withEIC(want))
	}
}

func TestOneSitesFileIsUndoneAndItsSiblingsStand(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.onExample("deviation-fine", 2)
		w.load("forecasts", withEIC("eic,month,kwh\nE1,2025-04,600\nE2,2025-04,400\n"))
		w.load("forecasts", withEIC("eic,month,kwh\nE1,2025-04,60\n"))
		Must(w.undo(w.lastImport().ID))(w.t)
		w.meter("2025-04", 1200, 1200) // within the guard's reach of the sum, and not of one site
		// (1.4 MWh − 0.1) × 100.
		Equal(w.t, "issued", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 16376.34; 2 fine 1 130.00")
		w.verify()
	})
}

func TestThePreviousPriceIsTheLatestSettledOne(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.onExample("last-months-price", 1)
		w.load("rates", "name,from,value\ndam_average,2025-04,4213.77\n")
		w.load("forecasts", "contract,month,kwh\n1,2025-06,1000\n")
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.at("2025-05-22 10:00")
		Equal(w.t, "June at April's 5,000", issued(w.runWith(jobs.Invoice, jobs.RunOptions{Month: Month("2025-06")}).Issued), "2 planned 1 6000.00")
		w.verify()
	})
}

func TestOwnRatesAndSeriesAreImportedRevisedAndUndone(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.onExample("residual-profile", 1)
		w.editOffer("residual-profile", "formula: margin}", "formula: \"fee + if(given(extra), sum(extra) / 720, 0)\"}")
		w.editOffer("residual-profile", "series: [profile]", "series: [profile, extra]\nrates: {fee: monthly}")
		w.load("prices", pricesOf(Month("2025-04").Days(), "4000"))
		w.meter("2025-04", 1000)
		Contains(t, w.run(jobs.Settle, "2025-05-12").Holds, "the series profile lacks", "rakhunok import series FILE")
		seriesOf := func(name, value string) string {
			return strings.Replace(pricesOf(Month("2025-04").Days(), value), "price_uah_mwh", name, 1)
		}
		w.load("series", seriesOf("profile", "0.5"))
		w.load("rates", "name,from,value\nfee,2025-03,313.77\n")
		Contains(t, w.wouldBill("2025-04"), "held", "fee")
		Contains(t, w.refusal("rates", "name,from,value\nfea,2025-04,1\n"), `"fee"`)
		w.load("rates", "name,from,value\nfee,2025-04,313.77\n")
		Equal(t, "issued", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 6000.00")

		w.load("series", seriesOf("extra", "100"))
		Contains(t, w.run(jobs.Settle, "2025-05-13").Holds, "a correction of 120.00 UAH")
		Contains(t, w.load("series", seriesOf("extra", "100.25")).Replaced, "was 100", "100.25")
		Must(w.undo(w.lastImport().ID))(t)
		Contains(t, w.run(jobs.Settle, "2025-05-13").Holds, "a correction of 120.00 UAH")
		w.verify()
	})
}

func TestALimitWarnsAndThenHolds(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.load("contracts", "Договір;Ліміт, грн;Пролонгація\n1;11 000,00;квартал\n")
		Equal(t, "a repeat", w.load("contracts", "contract,limit_uah,prolong\n1,11000,3\n").Same, "1")
		Contains(t, w.refusal("contracts", "contract,limit_kwh\n1,-5\n"), "above zero")
		w.meter("2025-04", 1000)
		w.meter("2025-05", 1000)
		w.run(jobs.Settle, "2025-05-12")
		Contains(t, w.status().NearLimit, "6000.00 of its 11000.00 UAH")
		Contains(t, w.run(jobs.Settle, "2025-06-12").Holds, "1000.00 beyond its limit_uah", "with its new limit")
		Contains(t, w.load("contracts", "contract,limit_uah\n1,12000\n").Replaced, "limit_uah", "11000.00")
		Must(w.undo(w.lastImport().ID))(t)
		Equal(t, "undone", len(w.run(jobs.Settle, "2025-06-12").Holds), "1")
		w.load("contracts", "contract,limit_uah\n1,12000\n")
		Equal(t, "amended", issued(w.run(jobs.Settle, "2025-06-12").Issued), "2 final 1 6000.00")
	})
}

func TestAnExemptContractPaysNoVAT(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("http: {public_url: \"https://example.com\"}\n")
		w.fixed(2)
		Contains(t, w.refusal("rates", "name,from,value\nvat,2025-01-01,0.2\n"), "vat is a percentage")
		w.load("rates", "name,from,value,contract\nСтавка ПДВ,2025-01-01,без ПДВ,1\n")
		w.meter("2025-04", 1000, 1000)
		Equal(t, "issued", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 5000.00; 2 final 2 6000.00")
		Contains(t, w.paper("2025-000001-invoice"), "Усього (без ПДВ)")
		Lacks(t, w.paper("2025-000001-invoice")+w.page("1"), "ПДВ 20%", "у т.ч. ПДВ")
		w.load("rates", "name,from,value\nvat,2025-04-01,22\n")
		Contains(t, w.run(jobs.Settle, "2025-05-13").Holds, "a correction of 100.00 UAH")
		w.verify()
	})
}

func TestARefundHasItsOffersDeadline(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.at("2025-04-07 10:00")
		w.pay("2025-04-01", "900", 1, "за електроенергію", "")
		_, err := w.enter(billing.RefundRequest, billing.EnergyAccount, "901")
		Contains(t, err, "900.00 UAH credit")
		Must(w.enter(billing.RefundRequest, billing.EnergyAccount, "900"))(t)
		Contains(t, w.status().Owed, "is owed 900.00 UAH as the refund asked for in E1; it is due on 2025-04-28") // day 20 is a Sunday
		Must(w.enter(billing.Refund, billing.EnergyAccount, "200"))(t)
		w.pay("2025-04-07", "5000", 1, "за електроенергію", "")
		Contains(t, w.status().Owed, "is owed 700.00 UAH")
		Must(w.enter(billing.ManualCharge, billing.EnergyAccount, "5600"))(t)
		Contains(t, w.status().Owed, "is owed 100.00 UAH")
		w.verify()
	})
}

func TestALaterStatementMayBringThePaymentsTime(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.editOffer("fixed-price", "  refund_days:", "  credited_by: \"15:00\"\n  refund_days:")
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.at("2025-05-16 10:00")
		w.pay("2025-05-15", "6000", 1, "рах. 1", "")
		w.run(jobs.Penalties, "2025-05-16")
		Contains(w.t, w.load("payments", fmt.Sprintf("date,time,amount,edrpou,purpose\n2025-05-15,15:20,6000,%s,рах. 1\n", sample.TaxCode(1))).Replaced, "came at 15:20:00")
		Contains(w.t, w.run(jobs.Penalties, "2025-05-17").Accruals, "5.10") // 6,000 × 31% / 365
	})
}

func TestAnOfferWithoutAForecastAsksForNone(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.onExample("budget", 1)
		for day := Date("2025-04-01"); day <= Date("2025-05-01"); day += 2 {
			w.run(jobs.Notify, day.String())
		}
		Equal(w.t, "reminders", w.mailed(billing.ForecastNotice), "0")
	})
}
