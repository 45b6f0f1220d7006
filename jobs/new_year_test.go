package jobs_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

// intoJanuary has contract 1 pay for distribution by a row of 2025 without an end, and has December settled.
func (w *world) intoJanuary(settings string) {
	w.editOffer("fixed-price", "formula: transmission", "formula: transmission + distribution")
	w.configure(noSources + quietDays + settings)
	w.fixed(1)
	w.load("contracts", "contract,start\n1,2025-12-01\n")
	w.load("rates", "name,from,value\ndistribution:zrazok:2,2025-07-01,1000\n")
	w.at("2026-02-01 10:00")
	w.meter("2025-12", 1000)
	w.meter("2026-01", 1000)
	Equal(w.t, "December's notes", w.runWith(jobs.Settle, jobs.RunOptions{}).Notes, "[]")
}

const staleRow = "distribution:zrazok:2 is 1000 from 2025-07-01 without an end, and prices 2026 too"

func TestLastYearsTariffIsNamedByEveryRunThatUsesIt(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.intoJanuary("")
		w.load("forecasts", "contract,month,kwh\n1,2026-03,1000\n")
		for _, report := range []jobs.Report{w.run(jobs.Settle, "2026-02-12"), w.run(jobs.Invoice, "2026-02-22")} {
			Contains(w.t, report.Notes, staleRow)
			Equal(w.t, "notes, and whether it issued", fmt.Sprint(len(report.Notes), len(report.Issued) > 0), "1 true")
		}
		w.configure("guard: {stale_tariff: hold}\ncorrections: {automatic: true}\n")
		w.meter("2026-01", 1100)
		Equal(w.t, "a settled month is left alone", w.run(jobs.Settle, "2026-02-23").Issued[0].Kind, "correction")
	})
}

func TestAMonthWaitsForItsYearsTariffWhenAsked(t *testing.T) {
	for _, row := range []string{"2026-01-01,,1000", "2025-07-01,2026-12-31,1000"} {
		t.Run(row, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				w.intoJanuary("guard: {stale_tariff: hold}\n")
				d := w.daemon()
				w.tickAt("2026-02-12 09:00", d)
				Contains(w.t, w.status().Holds, staleRow, "rakhunok import rates")
				w.load("rates", "name,from,to,value\ndistribution:zrazok:2,"+row+"\n")
				w.tickAt("2026-02-12 09:10", d)
				Equal(w.t, "January", Must(w.Summaries(w.t.Context(), jobs.Selection{Month: Month("2026-01")}))(w.t)[0].Total, "7232.94")
			})
		})
	}
}

func TestTheNewYearsTariffIsAskedForFromDecember(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		const request = "distribution:zrazok:2 has no row in 2026"
		server := w.withMail(noSources + quietDays)
		w.load("rates", "name,from,value\ndistribution:zrazok:2,2025-07-01,1000\n")
		d := w.daemon()
		w.tickAt("2025-11-30 09:00", d)
		Lacks(w.t, fmt.Sprint(w.status().Warnings, server.Received()), request)
		w.tickAt("2025-12-01 09:00", d)
		Contains(w.t, w.status().Warnings, request)
		Contains(w.t, server.Received(), request)
		w.load("rates", "name,from,value\ndistribution:zrazok:2,2026-01-01,1000\n")
		Lacks(w.t, w.status().Warnings, "has no row")
	})
}

func TestTheGuardKnowsAPointUnderItsEarlierContract(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(2)
		w.load("contracts", withCodes("contract,offer,name,edrpou,start,end\n1,fixed-price,ТОВ 1,C1,2025-04-01,2025-04-30\n2,fixed-price,ТОВ 2,C2,2025-04-01,2025-04-30\n"+
			"11,fixed-price,ТОВ 1,C1,2025-05-01,\n12,fixed-price,ТОВ 2,C2,2025-05-01,\n"))
		// Contract 11 takes one of the two points of 1. Contract 12 adds a new point to that of 2, and declares both.
		w.load("points", withEIC("eic,contract,group,dso,voltage_class,start\nE3,1,B,zrazok,2,\nE1,11,B,zrazok,2,2025-05-01\nE2,12,B,zrazok,2,2025-05-01\nE4,12,B,zrazok,2,2025-05-01\n"))
		w.load("forecasts", "contract,month,kwh\n12,2025-05,50000\n")
		w.meter("2025-04", 9000, 1000, 90000)
		w.run(jobs.Settle, "2025-05-12")
		w.meter("2025-05", 9, 1000, 0, 49000)
		report := w.run(jobs.Settle, "2025-06-12")
		Contains(w.t, report.Holds, "9.000 kWh is 0.001 times the contract's usual 9300.000 kWh")
		Equal(w.t, "issued", report.Issued[0].Contract, "12")
		w.meter("2025-05", 9000)
		Equal(w.t, "in kWh", w.run(jobs.Settle, "2025-06-12").Issued[0].Contract, "11")
	})
}
