package jobs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// withEIC writes the sample points' codes in place of E1 and E2.
var withEIC = strings.NewReplacer("E1", string(sample.EIC(1)), "E2", string(sample.EIC(2)), "E3", string(sample.EIC(3)), "E4", string(sample.EIC(4))).Replace

// flatHours gives a point the same energy in every hour of a month.
func flatHours(point int, month string, kwh int64) string {
	hours := slices.Repeat(billing.Hours{kwh * 1000}, Month(month).Hours())
	return string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(point)), Month(month), hours))
}

func TestATotalAndItsParts(t *testing.T) {
	t.Parallel()
	// A row is kWh, or kWh@day for a part. A kWh costs 5 UAH.
	for files, want := range map[string]string{
		"400@1 600@16":                   "5000.00",
		"600@16|400@1":                   "5000.00",
		"100@1 200@10 700@20|300@10":     "5500.00",
		"400@1 600@16|500@1":             "5500.00",
		"400@1 600@16|1200":              "6000.00",
		"400@1 600@16|1000|700@16":       "5500.00",
		"1200|400@1 600@16":              "5000.00",
		"1200|1000@1":                    "5000.00",
		"400@1 600@16|250@1 850@10":      "5500.00",
		"1000 400@1 600@16":              "5000.00",
		"1000 600@16":                    "5000.00",
		"1200 400@1 600@16":              "held: point E1: its parts add up to 1000.000 kWh but its monthly total is 1200.000 kWh; import the right one again",
		"1000|600@16":                    "held: point E1 has its total for 2025-04 in parts and needs a total of its own for 2025-04-01..2025-04-15: a row with from = 2025-04-01",
		"400@1 600@16|1200|400@1 600@16": "5000.00",
	} {
		t.Run(files, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, "", "")
			w.fixed(1)
			var text string
			for file := range strings.SplitSeq(files, "|") {
				text = "eic,month,kwh,from\n"
				for row := range strings.FieldsSeq(file) {
					kwh, day, isPart := strings.Cut(row, "@")
					if isPart {
						day += ".04.2025"
					}
					text += withEIC("E1,2025-04,") + kwh + "," + day + "\n"
				}
				w.load("meters", text)
			}
			Equal(t, "a repeat", w.load("meters", text).Same, "1")
			Equal(t, "net", w.wouldBill("2025-04"), withEIC(want))
			w.run(jobs.Settle, "2025-05-12")
			w.verify()
		})
	}
}

func TestAPointsNewClassKeepsItsEarlierDays(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourly("all-in")
		w.load("rates", ratesHeader+"purchase_price,2025-04,,4193.77\n")
		w.load("meters", flatHours(1, "2025-04", 100))
		w.load("points", withEIC("eic,contract,group,dso,voltage_class,start\nE1,1,A,zrazok,2,2025-04-16\n"))
		// 36 MWh at 5000 + 450, and 36 at 5000 + 2300.
		Equal(w.t, "net", w.wouldBill("2025-04"), "459000.00")
	})
}

func TestANewMeterChannelDoesNotCutAMonthlyTotal(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.meter("2025-04", 1000)
	w.load("points", withEIC("eic,contract,start,name,sender,code\nE1,1,2025-04-16,Цех,7,71\n"))
	Equal(t, "net", w.wouldBill("2025-04"), "5000.00")
}

func TestEnergyThatNoDocumentBillsIsNamed(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		named := func() string {
			verified := Must(w.Verify(t.Context(), nil))(t)
			Equal(t, "verify and status", verified.Unbilled, fmt.Sprint(w.status().Unbilled))
			return fmt.Sprint(verified.Unbilled)
		}
		w.fixed(2)
		w.load("points", withEIC("eic,contract,group,start\nE1,1,A,\n"))
		w.load("points", withEIC("eic,contract,start\nE1,1,2025-04-16\n"))
		w.load("contracts", "contract,end\n2,2025-04-20\n")
		w.load("meters", flatHours(1, "2025-04", 1))
		w.load("meters", withEIC("eic,month,kwh,from\nE2,2025-04,200,2025-04-01\nE2,2025-04,90,2025-04-21\n"))
		Equal(t, "billed", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 2160.00; 2 final 2 1200.00")
		const beyondTerm = "point E2, 2025-04: 90.000 kWh metered on 2025-04-21..2025-04-30 are not billed, as they are outside the term of contract 2"
		Equal(t, "outside", named(), withEIC("[point E1, 2025-04: 360.000 kWh metered on 2025-04-01..2025-04-15 are not billed, "+
			"as contract 1 does not have the point on those days "+beyondTerm+"]"))

		Must(w.DismissUnbilled(t.Context(), sample.EIC(2), 0, "the next supplier's"))(t)
		w.load("points", withEIC("eic,contract,start\nE1,1,\n"))
		Equal(t, "mended, and not yet corrected", named(), withEIC("[point E1, 2025-04: 360.000 kWh of contract 1 are metered but not billed yet]"))
		w.run(jobs.Settle, "2025-05-13")
		w.approve("1", "2025-04")
		w.run(jobs.Settle, "2025-05-13")
		Equal(t, "corrected", named(), "[]")

		w.load("meters", withEIC("eic,month,kwh,from\nE2,2025-04,95,2025-04-21\nE2,2025-05,300,\n"))
		w.at("2025-06-02 10:00")
		Contains(t, named(), "95.000 kWh metered on 2025-04-21", "300.000 kWh metered on 2025-05-01..2025-05-31")
	})
}

func TestAContractWithoutHistoryIsGuarded(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(5)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,1000\n2,2025-04,1000\n3,2025-04,6000000\n")
		planned := w.run(jobs.Invoice, "2025-03-22")
		Contains(t, planned.Holds, "3 2025-04 approval the declared 6000000.000 kWh is above the 5000000.000 kWh")
		w.approve("3", "2025-04")
		Equal(t, "approved", len(w.run(jobs.Invoice, "2025-03-22").Issued), "3")

		w.meter("2025-04", 1_020_000, 1, 6_100_000, 5_000_001, 5_000_000)
		report := w.run(jobs.Settle, "2025-05-12")
		Equal(t, "issued", issued(report.Issued), "10 final 3 600000.00; 11 final 5 30000000.00")
		Contains(t, report.Holds, "1020000.000 kWh is 1020 times the contract's declared 1000.000 kWh", "1.000 kWh is 0.001 times", "5000001.000 kWh is above")
		w.configure("guard: {ceiling_kwh: 6000000}\ncorrections: {automatic: true}\n")
		Equal(t, "under a higher ceiling", issued(w.run(jobs.Settle, "2025-05-12").Issued), "12 final 4 30000006.00")

		w.load("meters", withEIC("eic,month,kwh\n")+string(sample.EIC(5))+",2025-04,5000\n")
		Contains(t, w.run(jobs.Settle, "2025-05-13").Holds, "5 2025-04 approval 5000.000 kWh is 0.001 times")
	})
}

func TestTheSuppliersVolumeLeavesOutWhatTheGuardHoldsAndCanBeRecounted(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, april := w.t, Month("2025-04")
		w.hourly("cost-plus", "fixed-price")
		w.market(april.Days())
		w.load("meters", flatHours(1, "2025-04", 100))
		w.load("meters", flatHours(2, "2025-04", 100_000))
		first := w.run(jobs.Settle, "2025-05-12").Issued
		Equal(t, "frozen", Must(w.Explain(t.Context(), first[0].Number))(t).Basis.SupplierVolume, "72000.000")

		w.load("meters", flatHours(2, "2025-04", 100))
		Equal(t, "late data corrects nobody", len(w.run(jobs.Settle, "2025-05-13").Holds), "0")
		Contains(t, w.status().Warnings, "supplier_volume of 72000.000 kWh, and the meters now show 144000.000")
		Equal(t, "recount", Must(w.RecountSupplierVolume(t.Context(), april, "the file was in MWh"))(t), "{2025-04 72000.000 144000.000}")
		// Half of the fee of 4000, times 1.05, is 29.17 a MWh: 2520 with VAT, to within the price's rounding.
		Contains(t, w.run(jobs.Settle, "2025-05-14").Holds, "a correction of -2520.", "supplier_volume changed from 72000.000 to 144000.000")
		w.verify()
	})
}

func TestAnApprovedVolumeCountsInTheSuppliers(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.hourly("fixed-price")
	w.load("meters", flatHours(1, "2025-04", 1000))
	metered := func() billing.Energy { return Must(w.SupplierVolumeOf(t.Context(), Month("2025-04")))(t).Metered }
	w.run(jobs.Settle, "2025-05-12")
	Equal(t, "held", metered(), "0.000")
	w.approve("1", "2025-04")
	Equal(t, "approved", metered(), "720000.000")
	w.run(jobs.Settle, "2025-05-12")
	w.load("meters", flatHours(1, "2025-04", 1_000_000))
	Equal(t, "billed, and then revised by a slip", metered(), "720000.000")
	w.load("meters", flatHours(1, "2025-04", 110))
	Equal(t, "revised to a likely figure", metered(), "79200.000")
}

func TestTheOperatorsRulingOutlastsEveryFetch(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, disputed := w.t, billing.Period{From: Date("2025-04-07"), To: Date("2025-04-07")}
		site := w.withSite("2025-05-13", "")
		site.Change(inTable(disputed.From, 1_00))
		w.hourly("dam-indexed")
		w.load("meters", hoursFile(1, Month("2025-04"), 1))
		w.run(jobs.Prices, "2025-05-12")
		w.load("prices", pricesOf(disputed, "7000"))
		ruled := w.wouldBill("2025-04")
		for _, outage := range []string{"csv", "data_view", "nothing"} {
			site.Change(failing(outage))
			Equal(t, "troubles", w.run(jobs.Prices, "2025-05-12").Troubles, "[]")
			Equal(t, "without "+outage, w.wouldBill("2025-04"), ruled)
		}
		site.Change(inTable(0, 0))
		Contains(t, w.run(jobs.Prices, "2025-05-12").Notes, "both publications now differ")
		Equal(t, "when both agree", w.wouldBill("2025-04"), ruled)
	})
}

func TestADayOfZeroPricesIsNamed(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	day := billing.Period{From: Date("2025-04-07"), To: Date("2025-04-07")}
	site := w.withSite("2025-05-13", "")
	site.Change(func(p *standin.Publications) {
		p.Prices = func(month billing.Month) billing.Hours {
			prices := sample.Prices(month)
			if month == day.From.Month() {
				clear(prices[day.From.FirstHour():][:24])
			}
			return prices
		}
	})
	Contains(t, w.run(jobs.Prices, "2025-05-12").Troubles, "dam 2025-04-07 is not used: every price is zero")
	Contains(t, w.load("prices", pricesOf(day, "0")).Warnings, "dam 2025-04-07: every price is zero")
	Contains(t, w.status().Warnings, "dam 2025-04-07: every price is zero")
	Contains(t, w.load("prices", pricesOf(day, "5.2")).Warnings, "if they are per kWh")
}

// inTable makes the month table alone show a price in every hour of a day.
func inTable(day billing.Date, kopecks int64) func(*standin.Publications) {
	return func(p *standin.Publications) {
		p.InTable = func(of billing.Date, hours billing.Hours) billing.Hours {
			if of == day {
				return slices.Repeat(billing.Hours{kopecks}, len(hours))
			}
			return hours
		}
	}
}
