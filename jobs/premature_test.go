package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// hourlyPoint adds contract 1 with an hourly point, which a макет knows as code 11 of sender 1.
func (w *world) hourlyPoint() {
	w.fixed(1)
	w.load("points", fmt.Sprintf("eic,contract,group,sender,code\n%s,1,A,1,11\n", sample.EIC(1)))
}

// paddedApril writes April in each shape, with 10 kWh in its first hours and zeros in the rest.
func paddedApril(metered int) map[string]string {
	list, grid, maket := "eic,date,hour,kwh\n", fmt.Sprintf("%s, кВт·год\nДата", sample.EIC(1)), ""
	for hour := 1; hour <= 24; hour++ {
		grid += fmt.Sprint(";", hour)
	}
	for day := 1; day <= 30; day++ {
		var figures []string
		for hour := 1; hour <= 24; hour++ {
			kwh := "0"
			if (day-1)*24+hour <= metered {
				kwh = "10"
			}
			figures = append(figures, kwh)
			list += fmt.Sprintf("%s,2025-04-%02d,%d,%s\n", sample.EIC(1), day, hour, kwh)
		}
		grid += fmt.Sprintf("\n%02d.04.2025;%s", day, strings.Join(figures, ";"))
		maket += fmt.Sprintf("((//30817:04%02d:1:++\n(11)::%s:\n==))\n", day, strings.Join(figures, ":"))
	}
	return map[string]string{"list": list, "grid": grid, "maket": maket}
}

func (w *world) wouldSettleApril() string {
	w.at("2025-05-12 10:00")
	return issued(w.runWith(jobs.Settle, jobs.RunOptions{DryRun: true}).Issued)
}

func (w *world) undoImport(i jobs.Imported) {
	Must(w.UndoImport(w.t.Context(), jobs.Undo{Import: i.ID, Reason: "a trial"}))(w.t)
}

func TestZerosForHoursStillToComeAreNoReadings(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourlyPoint()
		for shape, padded := range paddedApril(25*24 + 1) { // through the hour that is running
			w.at("2025-04-26 00:30")
			first := w.load("meters", padded)
			Contains(w.t, first.Warnings[0], "left out 120 hours from hour 1 of 2025-04-26 on")
			Equal(w.t, shape+" alerts", first.Alerts, "[]")
			Equal(w.t, shape, w.wouldSettleApril(), "")

			again := w.load("meters", padded)
			Contains(w.t, again.Warnings, "left out 120 hours", "this very file came before")
			Equal(w.t, shape+" again", w.wouldSettleApril(), "")

			whole := w.load("meters", paddedApril(720)[shape])
			Equal(w.t, shape+" replaced, and warnings", fmt.Sprint(whole.Replaced, whole.Warnings), "[] []")
			Equal(w.t, shape+" filled in", w.wouldSettleApril(), "0 final 1 43200.00")

			w.undoImport(whole)
			Equal(w.t, shape+" undone", w.wouldSettleApril(), "")
			w.undoImport(again)
			w.undoImport(first)
		}
	})
}

func TestZerosThatProvedRightAreTakenWhenConfirmedOrAfterAnUndo(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourlyPoint()
		w.at("2025-05-05 10:00")
		path := w.write("april.csv", paddedApril(25 * 24)["list"])
		load := func(options jobs.ImportOptions) jobs.Imported {
			return Must(w.ImportFile(w.t.Context(), "meters", path, options))(w.t)
		}
		early := load(jobs.ImportOptions{ReceivedAt: Moment("2025-04-27 00:00")})
		Contains(w.t, early.Warnings, "left out 96 hours from hour 1 of 2025-04-27 on")
		confirmed := load(jobs.ImportOptions{Confirmed: true})
		Equal(w.t, "confirmed", w.wouldSettleApril(), "0 final 1 36000.00")
		w.undoImport(confirmed)
		w.undoImport(early)
		load(jobs.ImportOptions{})
		Equal(w.t, "after an undo", w.wouldSettleApril(), "0 final 1 36000.00")
	})
}

func TestTheInboxDatesZerosByTheFilesOwnTime(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourlyPoint()
		w.at("2025-04-26 00:30")
		w.drop("meters/april.csv", paddedApril(25 * 24)["grid"])
		Contains(w.t, w.run(jobs.Inbox, "2025-05-05"), "left out 120 hours")
		Equal(w.t, "billed", w.wouldSettleApril(), "")
	})
}

func TestEnergyAheadOfTheReceiptIsAWarning(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourlyPoint()
		w.at("2025-04-30 21:30")
		Contains(w.t, w.load("meters", paddedApril(720)["list"]).Alerts, "came in hour 22 of 2025-04-30, yet has energy for 3 hours")
		Equal(w.t, "billed", w.wouldSettleApril(), "0 final 1 43200.00")
		w.at("2025-04-29 21:30")
		_, err := w.try("meters", paddedApril(720)["maket"])
		Contains(w.t, err, "2025-04-30 had not begun when the file came on 2025-04-29")
	})
}

func TestAMaketsZerosForNextMonthAreNotLastYears(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourlyPoint()
		for day, now := range map[string]string{"0501": "2026-04-30 23:30", "0101": "2026-12-31 23:30"} {
			w.at(now)
			result := w.load("meters", "((//30817:"+day+":1:++\n(11)::"+strings.Repeat("0:", 24)+"\n==))\n")
			Contains(w.t, result.Warnings, "left out 24 hours")
			Equal(w.t, day+" stored", result.New, "0")
		}
	})
}

func TestATotalBeforeItsMonthIsOver(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(3)
		w.at("2025-04-26 10:00")
		result := w.meter("2025-04", 0, 1000)
		Contains(w.t, result.Warnings, "left out 1 monthly total of zero")
		Contains(w.t, result.Alerts, "came on 2025-04-26, before the month was over, with 1 monthly total")
		parts := w.load("meters", fmt.Sprintf("eic,month,from,kwh\n%s,2025-04,2025-04-01,0\n%[1]s,2025-04,2025-04-20,500\n", sample.EIC(3)))
		Lacks(w.t, parts.Warnings, "left out")
		Equal(w.t, "billed", w.wouldSettleApril(), "0 final 2 6000.00; 0 final 3 3000.00")
	})
}

func TestWhatWasLeftOutIsToldAmongManyWarnings(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(40)
	w.at("2025-04-01 01:30")
	text := "eic,date,hour,kwh\n"
	for n := 1; n <= 40; n++ {
		text += fmt.Sprintf("%s,2025-04-01,1,0\n%[1]s,2025-04-02,1,0\n", sample.EIC(n))
	}
	warnings := w.load("meters", text).Warnings
	Contains(t, warnings[0], "left out 40 hours from hour 2 of 2025-04-01 on")
	Equal(t, "the last", warnings[30:], "[… and 11 more]")
}
