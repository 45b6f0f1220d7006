package jobs_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// heldAtNine has a daemon whose run of 12 May has held contracts 1 to count for want of April's meter data.
func (w *world) heldAtNine(count int, settings string) *jobs.Daemon {
	w.configure(noSources + quietDays + settings)
	w.fixed(count)
	w.at("2025-05-12 09:00")
	d := w.daemon()
	w.tickThrough("2025-05-12 09:00", d)
	return d
}

func (w *world) tickThrough(moment string, daemons ...*jobs.Daemon) {
	w.t.Helper()
	w.tick(time.Minute, moment, daemons...)
}

func TestAHoldIsRetriedOnceItsOwnInputsAreQuiet(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, d := w.t, w.heldAtNine(3, "")
		wrong := w.meter("2025-04", 20000, 500)
		w.tickThrough("2025-05-12 09:09", d)
		Equal(t, "within the quiet time", issued(w.documents()), "")
		Must(w.undo(wrong.ID))(t)
		w.load("meters", total(1, 10000))
		w.tickThrough("2025-05-12 09:15", d)
		w.load("meters", total(3, 700))
		w.tickThrough("2025-05-12 09:18", d)
		Equal(t, "the undo started the time anew", issued(w.documents()), "")
		w.tickThrough("2025-05-12 09:24", d)
		Equal(t, "another contract's file did not", issued(w.documents()), "1 final 1 60000.00")
		w.tickThrough("2025-05-12 10:00", d)
		Equal(t, "documents", issued(w.documents()), "1 final 1 60000.00; 2 final 3 4200.00")
		Equal(t, "runs", w.runs(jobs.Settle), "[05-12 09:00 catch-up 05-12 09:19 new-data 05-12 09:25 new-data]")
	})
}

func TestARetryLeavesAllElseToTheSchedule(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, d := w.t, w.heldAtNine(3, "")
		w.meter("2025-04", 1000, 1000)
		w.runWith(jobs.Settle, jobs.RunOptions{})
		w.load("meters", total(2, 1100))
		Contains(t, w.runWith(jobs.Settle, jobs.RunOptions{}).Holds, "a correction of 600.00 UAH")
		NoError(t, w.cancel("2025-1"))
		NoError(t, w.cancel("2025-2")) // its month is held, for the correction
		w.load("rates", "name,from,value\ndistribution:zrazok:2,2025-01-01,1000\n")
		w.load("meters", total(3, 500))
		w.tickThrough("2025-05-12 09:30", d)
		Equal(t, "after the retry", issued(w.documents()[2:]), "3 final 3 3000.00")
		w.at("2025-05-13 08:00")
		w.tickThrough("2025-05-13 08:00", d)
		Equal(t, "after the schedule", issued(w.documents()[3:]), "4 final 1 6000.00; 5 final 2 6600.00")
	})
}

func TestARetryBillsOnlyTheMonthThatWasHeld(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(noSources + quietDays)
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.at("2025-06-12 09:00")
		d := w.daemon()
		w.tickThrough("2025-06-12 09:00", d)
		NoError(w.t, w.cancel("2025-1"))
		w.meter("2025-05", 1100)
		w.tickThrough("2025-06-12 09:11", d)
		finals := slices.DeleteFunc(w.documents(), func(doc billing.Summary) bool { return doc.Kind != billing.Final })
		Equal(w.t, "finals", fmt.Sprint(len(finals), " ", finals[1].Month), "2 2025-05")
	})
}

func TestEveryKindOfCureIsRetried(t *testing.T) {
	for name, c := range map[string]struct{ hold, cure func(*world) }{
		"a forecast": {
			func(w *world) { w.at("2025-05-22 09:00") },
			func(w *world) {
				path := w.write("f.csv", "contract,month,kwh\n1,2025-06,900\n")
				Must(w.ImportFile(w.t.Context(), "forecasts", path, jobs.ImportOptions{Consent: "declaration"}))(w.t)
			},
		},
		"an approval": {func(w *world) { w.meter("2025-04", 6_000_000) }, func(w *world) { w.approve("1", "2025-04") }},
		"prices": {
			func(w *world) {
				w.meter("2025-04", 1000)
				w.editOffer("fixed-price", "formula: fixed_price", "formula: dam_average(M)")
			},
			func(w *world) { w.market(days("2025-04-01", "2025-04-30")) },
		},
		"an edit of the settings": {
			func(w *world) { w.meter("2025-04", 6_000_000) },
			func(w *world) { w.configure(noSources + quietDays + "guard: {factor: 0}\n") },
		},
		"a payment that was not ours": {
			func(w *world) {
				w.load("contracts", "contract,end\n1,2025-04-30\n")
				w.meter("2025-04", 36500)
				w.run(jobs.Settle, "2025-05-12")
				w.at("2025-06-12 09:00")
				w.pay("2025-05-14", "100", 1, "за електроенергію, рах. 1", sample.GeneralIBAN)
			},
			func(w *world) { w.assign(1) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				w.configure(noSources + quietDays)
				w.fixed(1)
				w.at("2025-05-12 09:00")
				c.hold(w)
				d := w.daemon()
				NoError(w.t, d.Tick(w.t.Context()))
				before := len(w.documents())
				c.cure(w)
				issuedWithin := func(wait time.Duration) bool {
					w.tickThrough(w.now().Add(wait).In(billing.Kyiv()).Format("2006-01-02 15:04"), d)
					return len(w.documents()) > before
				}
				Equal(w.t, "issued after 9 minutes, and after 10", fmt.Sprint(issuedWithin(9*time.Minute), issuedWithin(time.Minute)), "false true")
			})
		})
	}
}

func TestAPriceOnTheSuppliersVolumeWaitsForEveryonesMeters(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.editOffer("fixed-price", "formula: transmission\n  due", "formula: transmission + 100 / supplier_volume\n  due")
		d := w.heldAtNine(2, "")
		w.meter("2025-04", 1000)
		w.tickThrough("2025-05-12 09:08", d)
		w.load("meters", total(2, 1000))
		w.tickThrough("2025-05-12 09:17", d)
		Equal(w.t, "while a meter file is fresh", issued(w.documents()), "")
		w.tickThrough("2025-05-12 09:18", d)
		Equal(w.t, "documents", issued(w.documents()), "1 final 1 6060.00; 2 final 2 6060.00")
	})
}

// prospects writes "job month time ready/to approve/held total" for each.
func prospects(result jobs.Imported) (all []string) {
	for _, p := range result.Prospects {
		all = append(all, fmt.Sprintf("%s %s %s %d/%d/%d %s", p.Job, p.Month, p.At.In(billing.Kyiv()).Format("01-02 15:04"), p.Ready+p.Unchecked, p.ToApprove, p.Held, p.Total))
	}
	return all
}

func TestAnImportSaysWhatWillBeIssuedAndWhen(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, d := w.t, w.heldAtNine(3, "")
		Equal(t, "held contracts", prospects(w.meter("2025-04", 1000, 6_000_000)), "[settle 2025-04 05-12 09:10 1/1/0 6000.00]")
		Equal(t, "a repeat", prospects(w.meter("2025-04", 1000)), "[]")
		w.tickThrough("2025-05-12 09:10", d)
		Equal(t, "as it said", issued(w.documents()), "1 final 1 6000.00")
		Equal(t, "a revision", prospects(w.meter("2025-04", 1100)), "[settle 2025-04 05-13 08:00 0/1/0 0.00]")
		Equal(t, "a forecast", prospects(w.load("forecasts", "contract,month,kwh\n1,2025-06,3000\n")), "[invoice 2025-06 05-22 08:00 1/0/0 18000.00]")
		w.at("2025-05-13 07:55")
		Equal(t, "the schedule comes first", prospects(w.load("meters", total(3, 500))), "[settle 2025-04 05-13 08:00 1/0/0 3000.00]")
		w.at("2025-06-03 10:00")
		Equal(t, "before the offer's day", prospects(w.meter("2025-05", 1000)), "[settle 2025-05 06-12 08:00 1/0/0 6000.00]")

		catchesUp := func(kwh int) bool { return w.meter("2025-05", kwh).Prospects[0].CatchesUp }
		Equal(t, "caught up before its day", catchesUp(1001), "false")
		w.at("2025-06-12 10:00")
		Equal(t, "caught up once the daemon has missed its day", catchesUp(1002), "true")
		w.tickThrough("2025-06-12 10:00", d)
		Contains(t, issued(w.documents()), "6012.00")
		Equal(t, "caught up after the daemon has run", catchesUp(1003), "false")
	})
}

func TestALargeImportCountsItsContractsAndItsDryRunWorksThemOut(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(101)
	w.at("2025-05-05 10:00")
	text := "eic,month,kwh\n"
	for n := range 101 {
		text += fmt.Sprintf("%s,2025-04,1000\n", sample.EIC(n+1))
	}
	Equal(t, "tried", prospects(w.tryFiles("meters", text)[0]), "[settle 2025-04 05-12 08:00 101/0/0 606000.00]")
	Equal(t, "unchecked", w.load("meters", text).Prospects[0].Unchecked, "101")
}
