package jobs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

// mailboxSettings go under "sources:".
func mailboxSettings(box *standin.IMAP, folder, more string) string {
	return fmt.Sprintf("  mailbox: {host: 127.0.0.1, port: %d, user: data, folder: %s, ca_file: %q%s}\noperators:\n  zrazok: {senders: [Meters@example.com]}\n",
		box.Port, folder, box.CAFile, more)
}

func (w *world) withMailbox() *standin.IMAP {
	box := standin.NewIMAP(w.t)
	w.configure("sources:\n" + mailboxSettings(box, "INBOX", ""))
	return box
}

func mailTotal(box *standin.IMAP, arrived string, point, kwh int, headers ...string) {
	box.Deliver(Moment(arrived), "m.csv", []byte(total(point, kwh)), append(headers, "From", "meters@example.com")...)
}

func TestOldMailIsNotReplayedOverACorrection(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, box := w.t, w.withMailbox()
		w.fixed(3)
		mailTotal(box, "2025-05-04 10:00", 1, 9, "Message-Id", "<1@example.com>")
		mailTotal(box, "2025-05-04 10:01", 2, 9)
		w.run(jobs.Inbox, "2025-05-05")
		w.meter("2025-04", 1000, 2000)

		box.Renumber()
		mailTotal(box, "2025-05-04 10:02", 3, 3000)
		report := w.run(jobs.Inbox, "2025-05-06")
		Contains(t, fmt.Sprint(report.Did, report.Notes), "1 file imported", "2 messages read before")

		moved := standin.NewIMAP(t) // it does not keep the times of arrival
		mailTotal(moved, "2025-05-07 09:00", 1, 9, "Message-Id", "<1@example.com>")
		mailTotal(moved, "2025-05-07 09:00", 2, 9)
		w.configure("sources:\n" + mailboxSettings(moved, "inbox", ""))
		Equal(t, "on another server", w.run(jobs.Inbox, "2025-05-07").Summary(), "nothing to do")
		Equal(t, "billed", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 6000.00; 2 final 2 12000.00; 3 final 3 18000.00")

		mailTotal(moved, "2025-05-13 09:00", 1, 9, "Message-Id", "<1@example.com>")
		Equal(t, "a copy", w.run(jobs.Inbox, "2025-05-13").Summary(), "nothing to do")
		mailTotal(moved, "2025-05-14 09:00", 1, 9, "Message-Id", "<2@example.com>")
		mailTotal(moved, "2025-05-14 09:00", 2, 9)
		Equal(t, "the same files, sent again", w.run(jobs.Inbox, "2025-05-14").Summary(), "2 files imported")
	})
}

func TestMailThatAnEarlierReleaseReadIsKnownToo(t *testing.T) {
	t.Parallel()
	for _, renumberedFirst := range []bool{false, true} {
		w := newWorld(t, "", "")
		box := w.withMailbox()
		w.fixed(2)
		mailTotal(box, "2025-05-04 10:00", 1, 9)
		w.run(jobs.Inbox, "2025-05-05")
		Must(w.database().Exec(`DELETE FROM marks WHERE name LIKE 'mail %' OR name = 'mailbox digests'`))(t)
		w.meter("2025-04", 1000)
		if renumberedFirst {
			box.Renumber()
		}
		mailTotal(box, "2025-05-06 09:00", 2, 2000)
		Equal(t, "after the upgrade", w.run(jobs.Inbox, "2025-05-06").Summary(), "1 file imported")
		box.Renumber()
		w.run(jobs.Inbox, "2025-05-07")
		Equal(t, "billed", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 6000.00; 2 final 2 12000.00")
	}
}

func TestAnOperatorsMailThatYieldsNothingIsATroubleAndAForwardedOneIsRead(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		box, arrived := w.withMailbox(), Moment("2025-05-04 10:00")
		w.fixed(1)
		forwarded := "Content-Type: message/rfc822\r\n\r\nFrom: meters@example.com\r\nContent-Type: text/csv; name=\xe4\xe0\xed\xb3.csv\r\n\r\n"
		box.Append(arrived, []byte("From: meters@example.com\r\n\r\nДані за посиланням"))
		box.Append(arrived, []byte("From: c1@example.com\r\n\r\nДякуємо"))
		box.Append(arrived, []byte("From: meters@example.com\r\n"+forwarded+total(1, 1000)))
		box.Append(arrived, []byte("From: stranger@example.com\r\n"+forwarded+total(1, 9)))
		report := w.run(jobs.Inbox, "2025-05-05")
		Contains(w.t, fmt.Sprint(report.Summary(), report.Troubles), "1 file imported; 2 troubles", "neither a file nor a макет", `"stranger@example.com" is neither`)
		Contains(w.t, w.inboxFiles(), "mail/rejected/message-1.eml ", "meters/done/дані.csv")
	})
}

func TestMailAndTheMailboxLogInByOAuth(t *testing.T) {
	w, box, server := newWorld(t, "", ""), standin.NewIMAP(t), standin.NewSMTP(t, "starttls")
	oauth := fmt.Sprintf(", oauth: {token_url: %q, client_id: app, scope: mail}", standin.NewTokenServer(t))
	mail := fmt.Sprintf("mail: {host: 127.0.0.1, port: %d, from: b@example.com, ca_file: %q%s}\n", server.Port, server.CAFile, oauth)
	w.configure(mail + quietDays + "sources:\n" + mailboxSettings(box, "INBOX", oauth))
	t.Setenv("RAKHUNOK_MAIL_PASSWORD", "no longer taken")
	t.Setenv("RAKHUNOK_MAILBOX_PASSWORD", "no longer taken")
	t.Setenv("RAKHUNOK_MAILBOX_REFRESH_TOKEN", standin.Password)
	w.fixed(1)
	mailTotal(box, "2025-05-04 10:00", 1, 1000)
	w.run(jobs.Inbox, "2025-05-05")
	w.run(jobs.Settle, "2025-05-12")
	Contains(t, w.notifyAt("2025-05-12 10:00").Troubles, "set RAKHUNOK_MAIL_CLIENT_SECRET")
	t.Setenv("RAKHUNOK_MAIL_CLIENT_SECRET", "old")
	Contains(t, w.notifyAt("2025-05-12 11:00").Troubles, "invalid_client The secret has expired", "every email notice waits")
	t.Setenv("RAKHUNOK_MAIL_CLIENT_SECRET", standin.Password)
	Equal(t, "report", w.notifyAt("2025-05-12 12:00").Summary(), "1 email sent")
}

func TestTheDaemonTakesAFileOnceTwoPollsHaveSeenItTheSame(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, server := w.t, standin.NewSFTP(w.t)
		w.configure(noSources + fmt.Sprintf("operators:\n  zrazok:\n    sftp: {host: 127.0.0.1, port: %d, user: u, host_key: %q}\n", server.Port, server.HostKey))
		w.fixed(2)
		upload := func(cut int) {
			for point, path := range []string{filepath.Join(server.Folder, "a.csv"), filepath.Join(w.dir, "inbox", "meters", "b.csv")} {
				text := total(point+1, 7776)
				NoError(t, os.WriteFile(path, []byte(text[:len(text)-cut]), 0o600))
				NoError(t, os.Chtimes(path, Moment("2025-05-01 10:00"), Moment("2025-05-01 10:00"))) // a server's clock says nothing
			}
		}
		upload(len("76\n"))
		w.clock.Store(Moment("2025-05-05 10:00").Unix() - 5) // a catch-up, just before the scheduled poll
		d := w.daemon()
		w.tick(5*time.Second, "2025-05-05 10:01", d)
		upload(0)
		w.tick(time.Minute, "2025-05-05 10:09", d)
		Equal(t, "while they may still grow", w.inboxFiles(), "[meters/b.csv]")
		w.tick(time.Minute, "2025-05-05 10:10", d)
		Equal(t, "then", w.inboxFiles(), "[meters/done/a.csv meters/done/b.csv]")
		Equal(t, "billed", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 46656.00; 2 final 2 46656.00")
	})
}

func TestBillingWaitsOnePollForTheFilesThatHaveJustBeenSeen(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", strings.Replace(noSources, "}", `, inbox: "0 3 * * *"}`, 1))
	w.fixed(1)
	w.meter("2025-04", 9)
	w.at("2025-05-12 11:00")
	w.drop("meters/revised.csv", total(1, 1000))
	d := w.daemon()
	w.tick(time.Minute, "2025-05-12 11:04", d)
	w.drop("meters/another.csv", total(1, 1000))
	w.at("2025-05-12 11:05")
	w.tick(time.Minute, "2025-05-12 11:05", d)
	Equal(t, "documents", issued(w.documents()), "1 final 1 6000.00")
}
