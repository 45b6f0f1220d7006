package jobs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

// settled issues April's final invoices to count contracts.
func (w *world) settled(count int, contacts string) {
	w.fixed(count)
	if contacts != "" {
		w.load("contracts", contacts)
	}
	w.meter("2025-04", slices.Repeat([]int{1000}, count)...)
	w.run(jobs.Settle, "2025-05-12")
}

func (w *world) notifyAt(moment string) jobs.Report {
	w.t.Helper()
	w.at(moment)
	return w.runWith(jobs.Notify, jobs.RunOptions{})
}

func (w *world) finding(what string) (found jobs.Finding) {
	w.Check(w.t.Context(), func(f jobs.Finding) {
		if f.What == what {
			found = f
		}
	})
	return found
}

// quietDays leaves a document's own notice as the only one.
const quietDays = "notices: {forecast_days_before: 0, expiry_days_before: 0, remind_days_before: 0, overdue_days_after: 0}\n"

func recipients(emails []standin.Email) (all []string) {
	for _, email := range emails {
		all = append(all, email.To...)
	}
	slices.Sort(all)
	return all
}

func TestARefusalOfTheSenderPausesTheChannelForAsLongAsItLasts(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(quietDays)
		w.settled(3, "")
		for day, manner := range []standin.Manner{{ToMessages: standin.QuotaSpent}, {ToRecipients: standin.QuotaSpent}} {
			server.Behave(manner)
			troubles := w.notifyAt(fmt.Sprintf("2025-05-%d 10:00", 12+10*day)).Troubles
			Contains(w.t, fmt.Sprint(len(troubles), troubles), "1 [email notice", "5.4.5", "every email notice waits")
		}
		server.Behave(standin.Manner{})
		Equal(w.t, "report", w.notifyAt("2025-05-22 10:05").Summary(), "3 emails sent")
		Equal(w.t, "left", w.status().Notices, "[]")
	})
}

func TestANoticeThatAlwaysPausesItsChannelKeepsNobodyBack(t *testing.T) {
	t.Parallel()
	for _, far := range []string{"1", "2", "3"} {
		w := newWorld(t, "", "")
		server := w.withMail(quietDays)
		w.settled(3, "contract,email\n"+far+",far@example.com\n")
		w.notifyAt("2025-05-12 10:00")
		w.notifyAt("2025-05-13 10:00")
		Equal(t, "emails", len(server.Received()), "2")
	}
}

func TestADeferredRecipientDelaysNoOtherAndIsNotTriedForEver(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, server := w.t, w.withMail(noForecastNotices)
		w.settled(1, "contract,email\n1,\"busy@example.com, c1@example.com, nobody@example.com\"\n")
		Contains(t, w.notifyAt("2025-05-12 10:00").Troubles, "busy@example.com: 452", "tried again for the rest")
		w.notifyAt("2025-05-12 10:05")
		Equal(t, "at first", recipients(server.Received()), "[c1@example.com]")
		w.notifyAt("2025-05-13 10:00")
		Contains(t, subjects(server.Received()), "c1@example.com: Нагадування")
		server.Behave(standin.Manner{NoneIsBusy: true})
		w.notifyAt("2025-05-13 12:00")
		Equal(t, "each has each once", recipients(server.Received()), "[busy@example.com busy@example.com c1@example.com c1@example.com]")
		Contains(t, w.status().Notices[0], " sent ", "nobody@example.com: 550")

		server.Behave(standin.Manner{})
		w.configure(fmt.Sprintf("mail: {host: 127.0.0.1, port: %d, from: b@example.com, ca_file: %q}\n", server.Port, server.CAFile) + quietDays)
		Must(w.Resend(t.Context(), "2025-1"))(t)
		for day := 14; day <= 19; day++ {
			Equal(t, "waiting", w.status().Queued, "1")
			w.notifyAt(fmt.Sprintf("2025-05-%d 10:00", day))
		}
		Contains(t, fmt.Sprint(w.status().Queued, len(server.Received()), w.status().Notices), "0 5 [", "given up after 5 days")
	})
}

func TestARunTriesANoticeOnceAndARemovedRecipientIsNotWaitedFor(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	server := w.withMail(quietDays)
	w.settled(1, "contract,email\n1,\"busy@example.com, c1@example.com\"\n")
	w.notifyAt("2025-05-12 10:00")
	w.meter("2025-04", 900)
	w.run(jobs.Settle, "2025-05-13")
	w.approve("1", "2025-04")
	w.run(jobs.Settle, "2025-05-13")
	Equal(t, "an old notice and a new one", len(w.notifyAt("2025-05-13 10:00").Troubles), "2")
	w.load("contracts", "contract,email\n1,c1@example.com\n")
	w.notifyAt("2025-05-13 12:00")
	Equal(t, "in the end", fmt.Sprint(len(server.Received()), w.status().Queued, w.status().Notices), "2 0 []")
}

func TestAllFailedNoticesAreResentAtOnce(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, server := w.t, w.withMail(quietDays)
		w.settled(4, "contract,email\n4,\"c4@example.com, nobody@example.com\"\n")
		server.Behave(standin.Manner{ToRecipients: &smtp.SMTPError{Code: 550, Message: "\xcd\xe5\xec\xe0\xba"}})
		for _, id := range []billing.ContractID{"1", "2", "3"} {
			w.runWith(jobs.Notify, jobs.RunOptions{Contract: id})
		}
		Contains(t, w.status().Notices, "550", "Немає")
		server.Behave(standin.Manner{})
		w.notifyAt("2025-05-12 10:05")
		NoError(t, w.Dismiss(t.Context(), "2025-3", "on paper"))
		resend := func(id billing.ContractID) int { return Must(w.ResendFailed(t.Context(), id))(t) }
		Equal(t, "resent", []int{resend("2"), resend(""), resend("")}, "[1 1 0]")
		w.notifyAt("2025-05-12 10:10")
		Equal(t, "emails", recipients(server.Received()), "[c1@example.com c2@example.com c4@example.com]")
	})
}

func TestTheDailyLimitCountsWhatWasSentInAny24Hours(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail("notices: {per_day: 2, forecast_days_before: 0, remind_days_before: 0}\n")
		w.settled(3, "")
		server.Down.Store(true)
		w.notifyAt("2025-05-12 10:00")
		server.Down.Store(false)
		report := w.notifyAt("2025-05-12 10:05")
		Contains(w.t, fmt.Sprint(report.Did, report.Notes), "2 emails sent", "notices.per_day")
		Equal(w.t, "next morning", w.notifyAt("2025-05-13 10:04").Summary(), "nothing to do")
		Equal(w.t, "a day later", w.notifyAt("2025-05-13 10:05").Summary(), "1 email sent")
	})
}

func (w *world) withGateway() *standin.Gateway {
	gateway := standin.NewGateway(w.t)
	w.configure(fmt.Sprintf("sms: {url: %q, sender: Energo}\n", gateway.URL) + quietDays)
	return gateway
}

func (w *world) troubledNotices() (all []string) {
	for _, n := range w.status().Notices {
		all = append(all, fmt.Sprint(n.Contract, " ", n.State))
	}
	return all
}

func TestARefusedSMSBlocksNoOtherAndARepeatedRefusalNotItself(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		gateway := w.withGateway()
		w.settled(4, "contract,phone\n1,0501234501\n2,0501234502\n3,0501234503\n4,0501234504\n")
		gateway.NoBalance.Store(true)
		for minute := range 6 {
			Equal(w.t, "tries in a run", len(w.notifyAt(fmt.Sprintf("2025-05-12 10:%d5", minute)).Troubles), "1")
		}
		w.load("contracts", "contract,phone\n1,0501234428\n2,0501234406\n")
		gateway.NoBalance.Store(false)
		gateway.LoseAnswers.Store(true)
		w.notifyAt("2025-05-12 12:00")
		gateway.LoseAnswers.Store(false)
		w.notifyAt("2025-05-12 14:00")
		Equal(w.t, "sent, and in trouble", fmt.Sprint(len(gateway.Texts()), w.troubledNotices()), "2 [1 queued 2 failed]")
	})
}

func TestTheFateOfAnSMSIsRecorded(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, gateway := w.t, w.withGateway()
		w.settled(3, "contract,phone\n1,0501234567\n2,0501234000\n3,0501234111\n")
		w.notifyAt("2025-05-12 10:00")
		Contains(t, w.notifyAt("2025-05-12 10:05").Troubles, "an SMS to 2 did not reach the phone: Expired")
		for id, want := range map[billing.ContractID]string{"1": "Delivered", "2": "Expired", "3": "Sent"} {
			log := Must(w.Deliveries(t.Context(), id))(t)
			Equal(t, "only the SMS has a fate", log[0].Status+log[1].Status, want)
		}
		Equal(t, "in trouble", w.troubledNotices(), "[2 failed]")
		w.notifyAt("2025-05-15 10:00")
		w.notifyAt("2025-05-15 10:05")
		Equal(t, "one is asked about for three days", gateway.Asked.Load(), "4")
	})
}

func TestCheckTriesTheGatewaysToken(t *testing.T) {
	w := newWorld(t, "", "")
	gateway := standin.NewGateway(t)
	w.configure(w.withSite("2025-03-01", "").Settings() + fmt.Sprintf("sms: {url: %q, sender: Energo}\n", gateway.URL))
	Contains(t, w.finding("sms"), "true", "the balance is 104.5 UAH")
	t.Setenv("RAKHUNOK_SMS_TOKEN", "wrong")
	Contains(t, w.finding("sms"), "sms false", "105 REQUIRED_AUTH")
	Equal(t, "sent", gateway.Texts(), "[]")
}

func TestAlertsThatWereCuredWhileTheyWaitedAreNotSent(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(noSources + quietDays)
		w.fixed(4)
		server.Down.Store(true)
		d := w.daemon()
		w.at("2025-05-10 09:00")
		w.tick(time.Hour, "2025-05-10 09:00", d)
		w.meter("2025-04", 1000)
		server.Down.Store(false)
		w.at("2025-05-10 12:00")
		w.tick(time.Hour, "2025-05-10 12:00", d)
		told := fmt.Sprint(server.Received())
		Contains(w.t, told, "contract 2 would be held", "contract 4 would be held")
		Equal(w.t, "contract 1 is told of", strings.Contains(told, "contract 1 would be held on 2025-05-12"), "false")

		server.Down.Store(true)
		w.meter("2025-04", 6_000_000, 7_000_000)
		w.at("2025-05-12 08:00")
		w.tick(time.Hour, "2025-05-12 09:00", d)
		Contains(w.t, w.status().Holds, "approval")
		w.meter("2025-04", 1000)
		server.Down.Store(false)
		w.at("2025-05-12 12:00")
		w.tick(time.Hour, "2025-05-12 12:00", d)
		Contains(w.t, server.Received(), "contract 2 is held for 2025-04")
		Equal(w.t, "nor of its later hold", strings.Contains(fmt.Sprint(server.Received()), "contract 1 is held for 2025-04"), "false")
	})
}

func TestTheOperatorHearsOfAChannelThatStaysPaused(t *testing.T) {
	w := newWorld(t, "", "")
	gateway := standin.NewGateway(t)
	gateway.NoBalance.Store(true)
	server := w.withMail(fmt.Sprintf("sms: {url: %q, sender: Energo}\n", gateway.URL) + noSources + quietDays)
	w.settled(2, "contract,phone\n1,0501234501\n2,0501234502\n")
	w.tick(10*time.Minute, "2025-05-12 13:00", w.daemon())
	var texts string
	for _, email := range server.Received() {
		texts += email.Text
	}
	Equal(t, "alerts", strings.Count(texts, "still waits: the SMS gateway did not send it: 203"), "1")
}
