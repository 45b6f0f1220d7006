package jobs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// awaitingSettlement has a daemon that last ran on 5 May, and an invoice that is due on the 12th.
func (w *world) awaitingSettlement() (*jobs.Daemon, *standin.SMTP) {
	server := w.withMail(noSources + quietDays)
	w.fixed(1)
	w.load("contracts", "contract,end\n1,2025-04-30\n")
	w.meter("2025-04", 1000)
	d := w.daemon()
	w.tickAt("2025-05-05 07:00", d)
	return d, server
}

func (w *world) tickAt(moment string, d *jobs.Daemon) {
	w.t.Helper()
	w.at(moment)
	NoError(w.t, d.Tick(w.t.Context()))
}

func TestAJumpAheadStopsTheDaemonUntilTheClockIsRight(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		d, server := w.awaitingSettlement()
		w.tickAt("2026-05-05 07:00", d)
		d.Resign()
		d = w.daemon()
		w.tickAt("2026-05-05 07:10", d)
		Equal(t, "documents and mail", fmt.Sprint(len(w.documents()), subjects(server.Received())), "0 [billing@example.com: rakhunok: the clock has jumped ahead]")
		Contains(t, w.meter("2025-05", 1).Warnings, "the daemon issues and sends nothing")
		Contains(t, w.status().Stopped, "the clock has jumped from 2025-05-05 to 2026-05-05", "rakhunok clock confirm")
		Contains(t, w.cancel("2025-1"), "the clock has jumped")

		w.tickAt("2025-05-12 08:00", d)
		Equal(t, "documents", issued(w.documents()), "1 final 1 6000.00")
		w.at("2026-06-01 08:00")
		Lacks(t, w.status().Warnings, "the clock")
	})
}

func TestAJumpThatARestartMendsIsOverForGood(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		d, _ := w.awaitingSettlement()
		d.MeasureStepsBy(func(earlier, later time.Time) time.Duration { return later.Sub(earlier) })
		w.tickAt("2025-06-05 07:00", d)
		w.tickAt("2025-05-12 08:00", w.daemon())
		Equal(w.t, "documents", len(w.documents()), "1")
		w.at("2025-06-10 08:00")
		Lacks(w.t, w.status().Warnings, "the clock")
	})
}

func TestAStepOfDaysIsAJumpAndAWeekendsDowntimeIsNone(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		d, _ := w.awaitingSettlement()
		var step time.Duration
		d.MeasureStepsBy(func(_, _ time.Time) time.Duration { return step })
		for _, c := range []struct {
			at   string
			step time.Duration
		}{{"2025-05-15 07:00", 240 * time.Hour}, {"2025-05-25 07:00", 0}, {"2025-05-20 07:00", -120 * time.Hour}} {
			step = c.step
			w.tickAt(c.at, d)
			Equal(w.t, "documents at "+c.at, len(w.documents()), "0")
		}
		step = -120 * time.Hour
		w.tickAt("2025-05-15 07:00", d)
		Equal(w.t, "once all of it is taken back", len(w.documents()), "1")

		d.Resign()
		w.tickAt("2025-08-12 07:00", w.daemon())
		Equal(w.t, "after 89 days", w.runs(jobs.Settle)[2:], "[08-12 07:00 catch-up]")
	})
}

func TestAfterALongDowntimeTheDaemonWaitsForAConfirmation(t *testing.T) {
	for _, restarts := range []bool{false, true} {
		t.Run(fmt.Sprint("restarts ", restarts), func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				d, _ := w.awaitingSettlement()
				d.Resign()
				d = w.daemon()
				w.tickAt("2025-08-04 07:00", d)
				w.tickAt("2025-08-05 07:00", d)
				Equal(w.t, "before", len(w.documents()), "0")
				Equal(w.t, "it ends a jump", Must(w.ConfirmClock(w.t.Context(), "the server was off"))(w.t), "true")
				if restarts {
					d = w.daemon()
				}
				w.tickAt("2025-08-05 07:01", d)
				Equal(w.t, "after", issued(w.documents()), "1 final 1 6000.00")
			})
		})
	}
}

func TestWhatAWrongClockLeftIsCancelledAndBillingGoesOn(t *testing.T) {
	for _, wrong := range []string{"2025-11-20", "2026-05-05"} {
		t.Run(wrong, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				t := w.t
				w.taxed("first_event")
				w.configure(noSources + noForecastNotices + sample.VATSettings("first_event"))
				w.load("contracts", withCodes("contract,offer,name,edrpou,start,end\n2,fixed-price,ТОВ 2,C2,2025-04-01,2025-04-30\n"))
				w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE2,2,B,zrazok,2\n"))
				w.meter("2025-04", 1000)
				d := w.daemon()
				w.tickAt(wrong+" 09:00", d) // its first round, so it has nothing to go by
				d.Resign()

				w.at("2025-05-12 09:00")
				w.load("meters", total(2, 1000))
				Contains(t, w.status().Warnings, "documents dated in the future: 1")
				_, err := w.Run(t.Context(), []jobs.Job{jobs.Settle}, jobs.RunOptions{DryRun: true})
				Contains(t, err, "check the clock", "documents cancel --future")
				Equal(t, "cancelled", len(Must(w.CancelFuture(t.Context(), "the clock"))(t)), "1")
				w.tickAt("2025-05-12 09:00", w.daemon())
				for range 2 { // the replacement is replaced in turn
					docs := slices.DeleteFunc(w.documents(), func(doc billing.Summary) bool { return doc.Contract != "1" || doc.Cancelled != 0 })
					Equal(t, "contract 1's invoice", fmt.Sprint(len(docs), " ", docs[0].Issued), "1 2025-05-12")
					NoError(t, w.cancel(docs[0].Number.String()))
					replacement := w.runWith(jobs.Settle, jobs.RunOptions{}).Issued[0].Number
					Contains(t, w.paper(replacement.String()+"-invoice"), docs[0].Number.String())
				}
				w.runWith(jobs.VAT, jobs.RunOptions{})
				Equal(t, "the debt, now and later", fmt.Sprint(w.balance("1", "2025-05-12").Energy, w.balance("1", "2026-06-01").Energy), "6000.00 6000.00")
				Equal(t, "tax invoices", strings.Count(w.taxes(), "6000.00"), "1")
				Equal(t, "holds of months still to come", slices.ContainsFunc(w.status().Holds, func(h jobs.Hold) bool { return h.Since > Date("2025-05-12") }), "false")
				Equal(t, "the cancellation is told", w.mailed(billing.CancellationNotice), "1")
				w.verify()
			})
		})
	}
}
