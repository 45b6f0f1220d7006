package jobs_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"log/slog"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

const noSources = "schedule: {prices: off, rates: off}\n"

var discard = slog.New(slog.DiscardHandler)

func (w *world) daemon() *jobs.Daemon {
	d := Must(w.open().NewDaemon(discard))(w.t)
	w.t.Cleanup(d.Resign)
	return d
}

// tick runs daemons every so often, from the clock's time through a moment.
func (w *world) tick(every time.Duration, through string, daemons ...*jobs.Daemon) {
	w.t.Helper()
	for at := w.now(); !at.After(Moment(through)); at = at.Add(every) {
		w.clock.Store(at.Unix())
		for _, d := range daemons {
			NoError(w.t, d.Tick(w.t.Context()))
		}
	}
}

func (w *world) runs(job jobs.Job) (all []string) {
	for _, run := range slices.Backward(Must(w.Runs(w.t.Context(), job, true, 100))(w.t)) {
		all = append(all, fmt.Sprint(run.Started.In(Moment("2025-01-01 00:00").Location()).Format("01-02 15:04 "), run.Trigger))
	}
	return all
}

func TestTheDaemonCatchesUpOnceAndTakesAHeldContractUpWhenItsDataComes(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noSources + noForecastNotices)
		w.fixed(2)
		w.meter("2025-04", 1000)
		w.at("2025-05-09 07:00")
		d := w.daemon()
		w.tick(time.Hour, "2025-05-10 10:00", d)
		Contains(t, server.Received(), "contract 2 would be held on 2025-05-12 for 2025-04", "day-ahead prices: known through nothing yet")
		d.Resign()

		w.at("2025-05-14 11:00")
		d = w.daemon()
		w.tick(time.Hour, "2025-05-15 09:00", d)
		w.drop("meters/late.csv", total(2, 2000))
		w.at("2025-05-15 09:05")
		w.tick(5*time.Minute, "2025-05-15 09:20", d)
		Equal(t, "runs", w.runs(jobs.Settle), "[05-09 07:00 catch-up 05-09 08:00 schedule 05-10 08:00 schedule 05-14 11:00 catch-up 05-15 08:00 schedule 05-15 09:20 new-data]")
		Equal(t, "documents", issued(w.documents()), "1 final 1 6000.00; 2 final 2 12000.00")
		all := fmt.Sprint(server.Received())
		Contains(t, all, "2025-04: 1 of 2 contracts are settled", "2025-04 is closed", "18000.00 UAH in all")
		Equal(t, "the hold was told of once, beforehand", strings.Contains(all, "contract 2 is held for 2025-04"), "false")
	})
}

func TestAFailingJobIsRetriedAndToldOfOnce(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		site := w.withSite("2025-04-10", "")
		server := w.withMail(site.Settings())
		site.Change(failing("NBU"))
		w.at("2025-04-02 07:00")
		d := w.daemon()
		w.tick(15*time.Minute, "2025-04-02 07:30", d)
		site.Change(failing("nothing"))
		w.at("2025-04-02 07:45")
		w.tick(15*time.Minute, "2025-04-02 08:30", d)
		Equal(w.t, "runs", w.runs(jobs.Rates), "[04-02 07:00 catch-up 04-02 07:15 retry 04-02 07:30 retry 04-02 07:45 schedule]")
		Equal(w.t, "emails", subjects(server.Received()), "[billing@example.com: rakhunok: the rates job failed]")
		Equal(w.t, "the other jobs went on", w.source("day-ahead prices").KnownThrough, "2025-04-10")
	})
}

func TestABadEditIsRefusedWithItsLineAndAGoodOneIsTakenUp(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(noSources)
		good := sample.Config(Month("2025-04")) + fmt.Sprintf("mail: {host: 127.0.0.1, port: %d, from: b@example.com, ca_file: %q}\n", server.Port, server.CAFile)
		w.at("2025-03-02 06:00")
		d := w.daemon()
		w.write("config.yaml", good+"schedule: {prices: off, rates: off, settle: \"61 * * * *\"}\n")
		w.tick(5*time.Minute, "2025-03-02 06:10", d)
		Contains(w.t, server.Received(), `config.yaml:14: settle is "61 * * * *"`)
		w.write("config.yaml", good+"schedule: {prices: off, rates: off, settle: \"20 6 * * *\"} # mended\n")
		w.tick(5*time.Minute, "2025-03-02 06:30", d)
		Equal(w.t, "runs and emails", fmt.Sprint(w.runs(jobs.Settle), len(server.Received())), "[03-02 06:00 catch-up 03-02 06:20 schedule] 1")
	})
}

func TestOneDaemonLeadsAndAnotherHelpsAndTakesOver(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(noSources + noForecastNotices)
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.at("2025-05-12 07:00")
		first, second := w.daemon(), w.daemon()
		w.tick(time.Minute, "2025-05-12 07:00", first, second)
		w.at("2025-05-12 07:01")
		Must(w.Resend(w.t.Context(), "2025-1"))(w.t)
		w.tick(time.Minute, "2025-05-12 07:03", second) // the leader is busy elsewhere
		Equal(w.t, "notify", fmt.Sprint(w.runs(jobs.Notify), len(server.Received())), "[05-12 07:00 catch-up 05-12 07:03 helping] 3")
		first.Resign()
		w.at("2025-05-12 08:00")
		w.tick(time.Minute, "2025-05-12 08:01", second, first)
		Equal(w.t, "settle", w.runs(jobs.Settle), "[05-12 07:00 catch-up 05-12 08:00 schedule]")
	})
}

func TestALostDatabaseConnectionIsRegained(t *testing.T) {
	t.Parallel()
	w := newWorld(t, Postgres(t), noSources)
	w.at("2025-03-02 07:00")
	d := w.daemon()
	NoError(t, d.Tick(t.Context()))

	var ended int
	NoError(t, w.database().QueryRow(`SELECT COUNT(pg_terminate_backend(pid, 5000)) FROM pg_stat_activity WHERE application_name = $1 AND pid <> pg_backend_pid()`,
		Must(url.Parse(w.url))(t).Query().Get("application_name")).Scan(&ended))
	Equal(t, "connections were ended", ended > 1, "true")

	w.at("2025-03-02 08:00")
	for range 3 {
		_ = d.Tick(t.Context()) // a round may fail on a dead connection; the next must not
	}
	NoError(t, d.Tick(t.Context()))
	w.Service = w.open()
	Equal(t, "settle", w.runs(jobs.Settle), "[03-02 07:00 catch-up 03-02 08:00 schedule]")
}

func TestARunThatLeavesNoOutcomeIsRetriedWithGrowingPauses(t *testing.T) {
	t.Parallel()
	for want, restarts := range map[string]bool{"[07:00:00 07:00:30 07:01:30 07:03:30]": false, "[07:00:00 07:00:05 07:00:35 07:01:35 07:03:35]": true} {
		w := newWorld(t, "", noSources)
		Must(w.database().Exec(`CREATE TRIGGER stuck BEFORE UPDATE ON runs WHEN OLD.job = 'settle' BEGIN SELECT RAISE(ABORT, 'no'); END`))(t)
		d := w.daemon()
		for at := Moment("2025-03-02 07:00"); at.Before(Moment("2025-03-02 07:05")); at = at.Add(5 * time.Second) {
			w.clock.Store(at.Unix())
			if restarts {
				d.Resign()
				d = Must(w.NewDaemon(discard))(t)
			}
			NoError(t, d.Tick(t.Context()))
		}
		d.Resign()
		var starts []string
		for _, run := range slices.Backward(Must(w.Runs(t.Context(), jobs.Settle, true, 100))(t)) {
			starts = append(starts, run.Started.In(billing.Kyiv()).Format(time.TimeOnly))
		}
		Equal(t, "starts", starts, want)
	}
}

func TestSendersBehindAPoolerMailEachInvoiceOnce(t *testing.T) {
	t.Parallel()
	w := newWorld(t, PgBouncer(t, 10), "")
	server := w.withMail(noForecastNotices)
	w.fixed(8)
	w.meter("2025-04", slices.Repeat([]int{1000}, 8)...)
	w.run(jobs.Settle, "2025-05-12")
	w.notifyAtOnce(3)
	Equal(t, "emails", len(server.Received()), "8")
	w.verify()
}

func TestARefusedEditIsForgottenOnceADaemonTakesTheSameFilesUp(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.withMail(noSources)
		w.at("2025-03-02 06:00")
		d := w.daemon()
		w.write("config.yaml", sample.Config(Month("2025-04"))+noSources+"documents: {logo: logo.png}\n")
		w.tick(time.Minute, "2025-03-02 06:02", d)
		Contains(w.t, Must(w.Status(w.t.Context()))(w.t).Warnings, "an edit of the settings was refused", "logo")

		var logo bytes.Buffer
		NoError(w.t, png.Encode(&logo, image.NewGray(image.Rect(0, 0, 8, 8))))
		w.write("logo.png", logo.String())
		d.Resign()
		w.tick(time.Minute, "2025-03-02 06:04", w.daemon())
		Lacks(w.t, Must(w.Status(w.t.Context()))(w.t).Warnings, "was refused")
	})
}
