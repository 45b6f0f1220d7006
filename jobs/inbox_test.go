package jobs_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// drop puts a file into the inbox as if it had come a minute ago.
func (w *world) drop(name, text string) {
	arrived := w.now().Add(-time.Minute)
	NoError(w.t, os.Chtimes(w.write("inbox/"+name, text), arrived, arrived))
}

func (w *world) inboxFiles() (names []string) {
	NoError(w.t, fs.WalkDir(os.DirFS(filepath.Join(w.dir, "inbox")), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	}))
	return names
}

func total(point, kwh int) string {
	return fmt.Sprintf("eic,month,kwh\n%s,2025-04,%d\n", sample.EIC(point), kwh)
}

func TestTheInboxFilesEachFileUnderDoneOrRejected(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(4)
		w.at("2025-05-05 10:00")
		w.drop("meters/z.csv", total(1, 999))
		w.at("2025-05-06 10:00")
		w.drop("meters/a.csv", total(1, 1000)) // it came later, so it revises z.csv
		w.drop("meters/good.zip", ZipOf(t, total(2, 2000), total(3, 3000)))
		w.drop("meters/bad.zip", ZipOf(t, total(4, 4000), total(4, -1)))
		w.drop("meters/next.csv.part", total(4, 5))
		w.drop("rates/old.xls", "\xd0\xcf\x11\xe0")

		before := w.inboxFiles()
		w.runWith(jobs.Inbox, jobs.RunOptions{DryRun: true})
		Equal(t, "after a dry run", w.inboxFiles(), fmt.Sprint(before))

		Equal(t, "report", w.run(jobs.Inbox, "2025-05-06").Summary(), "3 files imported; 2 troubles")
		w.drop("meters/a.csv", total(1, 1000))
		w.run(jobs.Inbox, "2025-05-07")
		Equal(t, "files", w.inboxFiles(), "[meters/done/a.2.csv meters/done/a.csv meters/done/a.csv.report.txt meters/done/good.zip meters/done/z.csv meters/next.csv.part "+
			"meters/rejected/bad.zip meters/rejected/bad.zip.report.txt rates/rejected/old.xls rates/rejected/old.xls.report.txt]")
		Contains(t, string(Must(os.ReadFile(filepath.Join(w.dir, w.status().Rejected[0])))(t)), "Nothing from bad.zip was stored", `bad.zip: ../1.csv: row 2, column kwh is "-1"`)
		Contains(t, string(Must(os.ReadFile(filepath.Join(w.dir, "inbox/meters/done/a.csv.report.txt")))(t)), "the total was 999.000 kWh, now 1000.000 kWh")
		Equal(t, "billed", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 6000.00; 2 final 2 12000.00; 3 final 3 18000.00")
	})
}

func TestAnArchiveThatWouldUnpackTooLargeIsRefusedUnread(t *testing.T) {
	t.Parallel()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	Must(archive.CreateRaw(&zip.FileHeader{Name: "huge.csv", Method: zip.Deflate, UncompressedSize64: 1 << 40}))(t)
	NoError(t, archive.Close())
	_, err := newWorld(t, "", "").try("meters", packed.String())
	Contains(t, err, "the archive holds more than")
}

func TestAFileThatIsStillBeingWrittenWaits(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	file := Must(os.OpenFile(w.write("inbox/meters/slow.csv", total(1, 1)), os.O_APPEND|os.O_WRONLY, 0))(t)
	defer file.Close()
	reports := make(chan []jobs.Report)
	go func() {
		report, _ := w.Run(t.Context(), []jobs.Job{jobs.Inbox}, jobs.RunOptions{})
		reports <- report
	}()
	for {
		select {
		case report := <-reports:
			Contains(t, report, "still being written")
			Equal(t, "files", w.inboxFiles(), "[meters/slow.csv]")
			return
		case <-time.After(20 * time.Millisecond):
			Must(file.WriteString("\n"))(t)
		}
	}
}

func TestAnOperatorsSFTPFolder(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, server := w.t, standin.NewSFTP(w.t)
		pin := func(key string) {
			w.configure(fmt.Sprintf("operators:\n  zrazok:\n    sftp: {host: 127.0.0.1, port: %d, user: u, host_key: %q}\n", server.Port, key))
		}
		put := func(name, text, at string) {
			path := filepath.Join(server.Folder, name)
			NoError(t, os.WriteFile(path, []byte(text), 0o600))
			NoError(t, os.Chtimes(path, Moment(at), Moment(at)))
		}
		w.fixed(2)
		w.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,2,B,other,2\n", sample.EIC(2)))
		put("april.csv", total(1, 1000), "2025-05-04 10:00")
		put("foreign.csv", total(2, 1000), "2025-05-04 10:00")

		pin(standin.NewSFTP(t).HostKey)
		w.at("2025-05-05 10:00")
		_, err := w.Run(t.Context(), []jobs.Job{jobs.Inbox}, jobs.RunOptions{})
		Contains(t, err, "SFTP of zrazok", "host_key pins")
		Equal(t, "from a server with another key", w.inboxFiles(), "[]")

		pin(server.HostKey)
		report := w.run(jobs.Inbox, "2025-05-05")
		Equal(t, "pulled", report.Summary(), "1 file imported; 1 trouble")
		Contains(t, report.Troubles, "foreign.csv", "no such point")
		Equal(t, "again", w.run(jobs.Inbox, "2025-05-05").Summary(), "nothing to do")
		put("april.csv", total(1, 1500), "2025-05-06 10:00")
		w.run(jobs.Inbox, "2025-05-07")
		Equal(t, "the changed file", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 9000.00")
		Equal(t, "fresh", w.source("SFTP of zrazok").KnownThrough, "2025-05-07")
	})
}

func TestTheMailboxTrustsListedSendersWithTheirOwnDataOnly(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, box := w.t, w.withMailbox()
		w.fixed(2)
		forecast := func(id, kwh int) []byte { return fmt.Appendf(nil, "contract,month,kwh\n%d,2025-04,%d\n", id, kwh) }
		early := Moment("2025-03-15 08:59")
		box.Deliver(early, "f.csv", forecast(1, 3000), "From", "Бухгалтер <C1@example.com>")
		box.Deliver(early, "other.csv", forecast(2, 9), "From", "c1@example.com")
		box.Deliver(early, "f.csv", forecast(1, 9), "From", "stranger@example.com")
		box.Deliver(early, "f.csv", forecast(1, 9), "From", "c1@example.com", "Authentication-Results", "mx; dmarc=fail")
		box.Deliver(Moment("2025-03-15 09:01"), "../late.csv", forecast(1, 6000), "From", "c1@example.com")
		box.Deliver(early, "m.csv", []byte(total(1, 4000)), "From", "meters@example.com")

		report := w.run(jobs.Inbox, "2025-03-20")
		Equal(t, "report", report.Summary(), "3 files imported; 4 troubles")
		Contains(t, report.Troubles, "forecast of [1] only", `"stranger@example.com" is neither`, "DMARC failed", "before the month was over")
		Contains(t, report.Notes, "so this is an amendment")
		Equal(t, "a name stays a name", strings.Contains(fmt.Sprint(w.inboxFiles()), "forecasts/done/___late.csv"), "true")
		Equal(t, "again", w.run(jobs.Inbox, "2025-03-20").Summary(), "nothing to do")

		planned := w.run(jobs.Invoice, "2025-03-22")
		Equal(t, "the time of arrival decides", fmt.Sprint(planned.Issued[0].Volume, planned.Holds[0].Contract, planned.Holds[0].Cause == billing.NeedsForecast), "1000.0002true")
		Equal(t, "the operator's data", issued(w.run(jobs.Settle, "2025-05-12").Issued), "4 final 1 6000.00")
	})
}
