package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// Settling skips a month that is closed, so each kind of late input must open it again.
func TestALateInputOpensASettledMonth(t *testing.T) {
	t.Parallel()
	april := Month("2025-04")
	for name, c := range map[string]struct {
		offer      string
		kind       jobs.ImportKind
		text, want string
	}{
		"a contract":        {"dam-indexed", "contracts", "contract,margin\n1,150\n", "margin changed"},
		"a point":           {"all-in", "points", withEIC("eic,contract,voltage_class\nE1,1,2\n"), "distribution:zrazok:2 changed"},
		"a point that left": {"all-in", "points", withEIC("eic,contract,end\nE1,1,2025-04-20\n"), "the kWh of point"},
		"a forecast":        {"imbalance-share", "forecasts", "contract,month,kwh\n1,2025-04,60000\n", "the forecast was revised"},
		"a contract's rate": {"all-in", "rates", "name,from,value,contract\npurchase_price,2025-04,4000,1\n", "purchase_price changed"},
		"everyone's rate":   {"all-in", "rates", ratesHeader + "purchase_price,2025-04,,4000\n", "purchase_price changed"},
		"a reading":         {"all-in", "meters", hoursFile(1, april, 7), "the kWh of point"},
		"market hours":      {"all-in", "prices", pricesOf(billing.Period{From: april.First(), To: april.First()}, "900"), "the series dam of 2025-04 was revised"},
	} {
		t.Run(name, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				w.hourly(c.offer)
				w.market(april.Days())
				w.load("meters", hoursFile(1, april, 1))
				Equal(w.t, "settled", len(w.run(jobs.Settle, "2025-05-12").Issued), "1")
				options := jobs.ImportOptions{}
				if c.kind == "forecasts" {
					options.Consent = billing.AcceptedAsDeclaration
				}
				Must(w.ImportFile(w.t.Context(), c.kind, w.write("late.csv", c.text), options))(w.t)
				Contains(w.t, w.run(jobs.Settle, "2025-05-13").Holds, "a correction of", c.want)
			})
		})
	}
}

func TestARemovedPointOpensASettledMonth(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE2,1,B,zrazok,2\n"))
		w.meter("2025-04", 1000, 500)
		w.run(jobs.Settle, "2025-05-12")
		NoError(w.t, w.RemovePoint(w.t.Context(), sample.EIC(2), "1", "not theirs"))
		Contains(w.t, w.run(jobs.Settle, "2025-05-13").Holds, "a correction of -3000.00")
	})
}

func TestAnAddedPointOpensASettledMonth(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE2,1,B,zrazok,2\n"))
		Contains(w.t, w.run(jobs.Settle, "2025-05-13").Holds, "has no monthly total for 2025-04")
	})
}

func TestTheMonthBeforeOpensOneThatTookItsMeans(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourly("all-in")
		w.load("contracts", "contract,start\n1,2025-05-01\n")
		w.load("rates", ratesHeader+"purchase_price,2025-05,,3743.77\n")
		w.load("meters", flatHours(1, "2025-04", 100))
		gapped := sample.Load(1, Month("2025-05"), 100)
		gapped[40] = billing.Missing
		w.load("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(1)), Month("2025-05"), gapped)))
		NoError(w.t, w.RecordFault(w.t.Context(), billing.Fault{EIC: sample.EIC(1), Month: Month("2025-05"), Reason: "act 14"}))
		w.run(jobs.Settle, "2025-06-12")
		w.load("meters", flatHours(1, "2025-04", 110))
		Contains(w.t, w.run(jobs.Settle, "2025-06-13").Holds, "a correction of 60.00 UAH") // 10 kWh in one hour
	})
}

func TestLateMarketHoursOpenAMonthSettledOnThePublishedAverage(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		site := w.withSite("2025-05-11", "")
		site.Change(failing("csv"))
		site.Change(func(p *standin.Publications) { p.Average = "4 213,77" })
		w.fixed(1)
		w.load("contracts", "contract,offer\n1,dam-indexed\n")
		w.meter("2025-04", 1000)
		w.run(jobs.Prices, "2025-05-12")
		Equal(w.t, "settled", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 6000.00")
		Equal(w.t, "only volumes are new", w.load("prices", string(sample.PricesCSV(Month("2025-04").Days()))).Changed, "0")
		Contains(w.t, w.run(jobs.Settle, "2025-05-13").Holds, "dam_average changed from 4213.77")
	})
}

func TestACancellationOpensAClosedMonth(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure("corrections: {automatic: true}\n")
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.meter("2025-04", 1100)
		w.run(jobs.Settle, "2025-05-13")
		Must(w.Cancel(w.t.Context(), Number("2025-2"), jobs.Dating{}, "wrong address"))(w.t)
		Equal(w.t, "a correction again", issued(w.run(jobs.Settle, "2025-05-14").Issued), "3 correction 1 600.00")
		Must(w.Cancel(w.t.Context(), Number("2025-3"), jobs.Dating{}, "wrong address"))(w.t)
		Must(w.Cancel(w.t.Context(), Number("2025-1"), jobs.Dating{}, "wrong address"))(w.t)
		// The cancellation's review would open the month too, and hide a fault in the other safeguard.
		Must(w.database().Exec(`DELETE FROM reviews`))(w.t)
		Equal(w.t, "a final invoice again", issued(w.run(jobs.Settle, "2025-05-15").Issued), "4 final 1 6600.00")
	})
}

// The daily job goes on from a checkpoint, so each kind of late fact must void that.
func TestALateFactVoidsTheCheckpoint(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]func(*world){
		"a cancellation": func(w *world) { Must(w.Cancel(w.t.Context(), Number("2025-1"), jobs.Dating{}, "a slip"))(w.t) },
		"an entry": func(w *world) {
			credit := billing.Entry{Kind: billing.ManualCredit, Contract: "1", Account: billing.EnergyAccount, Amount: Money("1000"), Reason: "quality"}
			Must(w.Enter(w.t.Context(), credit, jobs.Dating{Date: Date("2025-05-16")}))(w.t)
		},
		"a contract's edit":     func(w *world) { w.load("contracts", "contract,penalty_suspended\n1,2025-05-16..2025-05-18\n") },
		"a payment moved away":  func(w *world) { w.assign(1) },
		"a payment moved here":  func(w *world) { w.assign(2, "1") },
		"a payment that's late": func(w *world) { w.pay("2025-05-17", "1000", 1, "", "") },
	} {
		t.Run(name, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				w.configure("sanctions: {minimum: 1000000}\n")
				w.owing()
				w.at("2025-05-20 10:00")
				w.pay("2025-05-20", "219000", 1, "", "") // the debt is paid, and folded into the checkpoint
				w.pay("2025-05-16", "1000", 9, "", "")
				before := w.run(jobs.Penalties, "2025-06-12").Accruals[0].Total
				change(w)
				after := w.run(jobs.Penalties, "2025-06-13").Accruals
				if len(after) != 1 {
					w.t.Fatalf("the accrual stays at %v, and the facts give %v", before, w.balance("1", "2025-06-13").Accrued)
				}
				Equal(w.t, "accrual", after[0].Total, fmt.Sprint(w.balance("1", "2025-06-13").Accrued))
			})
		})
	}
}

// checkCaches wipes all that only saves work, and checks that the day's runs then come to the same.
func (w *world) checkCaches(day string) {
	t := w.t
	t.Helper()
	w.run(jobs.Settle, day)
	w.run(jobs.Penalties, day)
	db := w.database()
	accruals := func() (all []string) {
		rows := Must(db.Query(`SELECT contract || ' ' || accrued FROM accruals ORDER BY contract`))(t)
		defer rows.Close()
		for rows.Next() {
			var row string
			NoError(t, rows.Scan(&row))
			all = append(all, row)
		}
		NoError(t, rows.Err())
		return all
	}
	cached, balances, docs := accruals(), Must(w.Balances(t.Context(), "", 0))(t), len(w.documents())
	for _, wipe := range []string{
		`DELETE FROM accruals`, `DELETE FROM marks WHERE name LIKE 'closed %'`, `DELETE FROM reviews`,
		`INSERT INTO reviews (month, contract) SELECT DISTINCT month, contract FROM documents WHERE kind = 'final'`,
	} {
		Must(db.Exec(wipe))(t)
	}
	Equal(t, "settling without caches", w.run(jobs.Settle, day).Summary(), "nothing to do")
	w.run(jobs.Penalties, day)
	Equal(t, "accruals without caches", accruals(), fmt.Sprint(cached))
	Equal(t, "balances and documents without caches", fmt.Sprint(Must(w.Balances(t.Context(), "", 0))(t), len(w.documents())), fmt.Sprint(balances, docs))
}
