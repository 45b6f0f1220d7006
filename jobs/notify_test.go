package jobs_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

const noForecastNotices = "notices: {forecast_days_before: 0, expiry_days_before: 0}\n"

func (w *world) withMail(settings string) *standin.SMTP {
	server := standin.NewSMTP(w.t, "starttls")
	w.configure(fmt.Sprintf("mail: {host: 127.0.0.1, port: %d, from: billing@example.com, ca_file: %q}\n", server.Port, server.CAFile) + settings)
	return server
}

func (w *world) notifyAtOnce(processes int) {
	var runs sync.WaitGroup
	for range processes {
		service := w.open()
		runs.Go(func() {
			if _, err := service.Run(w.t.Context(), []jobs.Job{jobs.Notify}, jobs.RunOptions{}); err != nil {
				w.t.Error(err)
			}
		})
	}
	runs.Wait()
}

func TestAfterADaysOutageEachInvoiceArrivesOnce(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noForecastNotices)
		w.fixed(3)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n2,2025-04,3000\n3,2025-04,3000\n")
		w.run(jobs.Invoice, "2025-03-22")
		server.Down.Store(true)
		for minute := range 30 {
			w.at(fmt.Sprintf("2025-03-22 10:%02d", minute))
			w.runWith(jobs.Notify, jobs.RunOptions{})
		}
		// Each message is tried at once, again, and then after 1, 5 and 15 minutes.
		Equal(t, "attempts", len(Must(w.Deliveries(t.Context(), ""))(t)), "15")
		Contains(t, w.status().Notices, "down for maintenance")

		server.Down.Store(false)
		w.at("2025-03-23 10:00")
		w.notifyAtOnce(3)
		Equal(t, "one message for each contract's day", subjects(server.Received()), "[c1@example.com: Рахунки від 22.03.2025 за договором № 1 "+
			"c2@example.com: Рахунки від 22.03.2025 за договором № 2 c3@example.com: Рахунки від 22.03.2025 за договором № 3]")
		Equal(t, "left", fmt.Sprint(w.status().Queued, w.status().Notices), "0 []")

		email := server.Received()[slices.IndexFunc(server.Received(), func(e standin.Email) bool { return e.To[0] == "c1@example.com" })]
		Contains(t, email.Text, "До сплати: 6 000,00 грн, до 10.04.2025")
		Contains(t, email.HTML, "18 000,00 грн")
		for _, attempt := range Must(w.Deliveries(t.Context(), "1"))(t) {
			Equal(t, "every attempt's Message-ID", "<"+attempt.Message+"@example.com>", email.ID)
		}
		// Neither a later payment nor other settings change what was sent.
		w.pay("2025-03-01", "18000", 1, "", "")
		w.configure("documents: {complaints: інша адреса}\n")
		folder := t.TempDir()
		Must(w.Export(t.Context(), jobs.Selection{Contract: "1"}, folder, nil))(t)
		Equal(t, "files", slices.Sorted(maps.Keys(email.Files)), "[2025-000001-invoice.pdf 2025-000002-invoice.pdf 2025-000003-invoice.pdf]")
		for name, sent := range email.Files {
			Equal(t, name+" comes back", bytes.Equal(sent, Must(os.ReadFile(filepath.Join(folder, "1_"+name)))(t)), "true")
		}
	})
}

func TestAHundredRunsSendOneReminderAndAStaleOneIsDropped(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noForecastNotices)
		w.fixed(3)
		w.meter("2025-04", 1000, 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Notify, "2025-05-12")
		server.Down.Store(true)
		w.run(jobs.Notify, "2025-05-13")
		w.pay("2025-05-13", "6000", 2, "", "")
		Must(w.Cancel(t.Context(), Number("2025-3"), jobs.Dating{}, "помилка в ціні"))(t)
		server.Down.Store(false)
		for run := range 100 {
			w.at(fmt.Sprintf("2025-05-13 %d:%02d", 11+run/10, run%10*6))
			w.runWith(jobs.Notify, jobs.RunOptions{})
		}
		Equal(t, "after the invoices", subjects(server.Received()[3:]),
			"[c1@example.com: Нагадування: сплатіть 6 000,00 грн до 15.05.2025, договір № 1 c3@example.com: Скасування рахунку за договором № 3]")
		w.run(jobs.Notify, "2025-05-17")
		w.run(jobs.Notify, "2025-05-18")
		Equal(t, "overdue", subjects(server.Received()[5:]), "[c1@example.com: Прострочена оплата 6 000,00 грн за договором № 1]")
	})
}

func TestAReminderThatACatchUpOvertookIsDropped(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(noForecastNotices)
		w.owing()
		Equal(w.t, "report", w.run(jobs.Notify, "2025-05-14").Summary(), "1 email sent; 1 stale notice dropped")
		Equal(w.t, "sent", subjects(server.Received()), "[c1@example.com: Рахунок № 2025-000001 за договором № 1]")
	})
}

func TestARefusedAddressBlocksNobodyAndCanBeMended(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noForecastNotices)
		w.fixed(4)
		w.load("contracts", "contract,email\n1,nobody@example.com\n2,\"nobody@example.com, c2@example.com, b2@example.com\"\n3,busy@example.com\n")
		w.meter("2025-04", 1000, 1000, 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		Equal(t, "troubles", len(w.run(jobs.Notify, "2025-05-12").Troubles), "3")
		Equal(t, "sent", subjects(server.Received()), "[c2@example.com,b2@example.com: Рахунок № 2025-000002 за договором № 2 c4@example.com: Рахунок № 2025-000004 за договором № 4]")
		Equal(t, "status", w.troubledNotices(), "[1 failed 2 sent 3 queued]")

		w.load("contracts", "contract,email\n1,c1@example.com\n")
		Must(w.Resend(t.Context(), "2025-1"))(t)
		NoError(t, w.Dismiss(t.Context(), "2", "the others got it"))
		w.run(jobs.Notify, "2025-05-12")
		Equal(t, "then", fmt.Sprint(w.troubledNotices(), server.Received()[2].To), "[3 queued] [c1@example.com]")
	})
}

func TestSMS(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, gateway := w.t, standin.NewGateway(w.t)
		w.configure(fmt.Sprintf("sms: {url: %q, sender: Energo}\n", gateway.URL) + noForecastNotices)
		w.fixed(2)
		w.load("contracts", "contract,phone\n1,0501234567\n2,0501234404\n")
		w.meter("2025-04", 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.at("2025-05-12 08:59")
		Equal(t, "before nine", w.runWith(jobs.Notify, jobs.RunOptions{}).Summary(), "2 emails written to outbox/")
		gateway.LoseAnswers.Store(true)
		Contains(t, w.run(jobs.Notify, "2025-05-12").Troubles, "504")
		gateway.LoseAnswers.Store(false)
		w.run(jobs.Notify, "2025-05-12")
		Equal(t, "a retry sends nothing twice", gateway.Texts(), "[Договір 1: до сплати 6 000,00 грн, рахунок 2025-000001, до 15.05.2025.]")
		failed := w.status().Notices
		Equal(t, "803 with a refused recipient", fmt.Sprint(len(failed), failed[0].State, failed[0].Problem), "1failedthe SMS gateway did not send it: 404 NOT_ALLOWED_NUMBER_STOPLIST")
	})
}

func TestTheRateLimitAndTheRedirect(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail("notices: {per_hour: 2, redirect_to: trial@example.com, forecast_days_before: 0}\n")
		w.fixed(3)
		w.load("contracts", "contract,phone\n1,0501234567\n")
		w.meter("2025-04", 1000, 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		Contains(w.t, w.run(jobs.Notify, "2025-05-12").Notes, "2 messages an hour")
		w.at("2025-05-12 10:59")
		Equal(w.t, "within the hour", w.runWith(jobs.Notify, jobs.RunOptions{}).Summary(), "nothing to do")
		w.at("2025-05-12 11:00")
		w.runWith(jobs.Notify, jobs.RunOptions{})
		got := subjects(server.Received())
		Equal(w.t, "messages", len(got), "4")
		Contains(w.t, got, "trial@example.com: [sms for +380501234567]", "trial@example.com: [email for c3@example.com]")
		Equal(w.t, "a trial sends no act", Must(w.Acts(w.t.Context(), jobs.Selection{}))(w.t)[0].State, "issued")
	})
}

func TestNoticesOfTheCalendar(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail("")
		w.fixed(2)
		w.load("forecasts", "contract,month,kwh\n2,2025-04,1\n")
		w.load("contracts", "contract,end,prolong\n2,2025-04-30,year\n")
		since := 0
		texts := func(day string) string {
			w.run(jobs.Notify, day)
			emails := server.Received()[since:]
			since += len(emails)
			return fmt.Sprint(len(emails), emails)
		}
		Equal(t, "four days before", texts("2025-03-11"), "0 []")
		Contains(t, texts("2025-03-12"), "1 [{[c1@example.com]", "на квітень 2025 р.", "до 15.03.2025 09:00")
		Contains(t, texts("2025-04-01"), "1 [{[c2@example.com]", "спливає 30.04.2025", "продовжено автоматично")
		w.load("rates", "name,from,value\ntransmission,2025-05-01,700\n")
		w.load("contracts", "contract,from,fixed_price\n1,2025-05,4400\n")
		Equal(t, "queued by the imports", w.status().Queued, "3")
		Contains(t, texts("2025-04-01"), "2 [", "З 01.05.2025 тариф на передачу становить 700 грн/МВт·год без ПДВ (було 686,23)", "«фіксована ціна» становить 4 400 грн/МВт·год без ПДВ (було 4 313,77)")
	})
}

func TestADisconnectionWarningNeedsApprovalAndGivesTenWorkingDays(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noForecastNotices)
		w.owing()
		w.stillSupplied()
		warn := func(from billing.Date) (billing.Date, error) {
			return w.WarnOfDisconnection(t.Context(), jobs.Warning{Contract: "1", From: from, Reason: "order 41"})
		}
		_, err := warn(0)
		Contains(t, err, "no overdue debt")
		w.run(jobs.Notify, "2025-07-01")
		Equal(t, "without approval", strings.Contains(fmt.Sprint(subjects(server.Received())), "припинення"), "false")
		_, err = warn(Date("2025-07-15"))
		Contains(t, err, "the earliest date is 2025-07-16")
		Equal(t, "approved", Must(warn(0))(t), "2025-07-16")
		w.run(jobs.Notify, "2025-07-03")
		Contains(t, server.Received()[2].Text, "219 000,00 грн", "з 16.07.2025, але не раніше ніж через 10 робочих днів") // as its paper says
	})
}

func TestImportedTextStaysTextAndTemplatesCanBeOverridden(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.write("templates/document.tmpl", `{{define "subject"}}Для {{.Consumer}}{{end}}`)
		w.configure(noForecastNotices)
		w.load("contracts", "contract,offer,name,edrpou,start,email\n../x,fixed-price,\"<script>{{.Link}}\r\nBcc: e@example.com\",99000011,2025-04-01,c@example.com\n")
		w.load("points", "eic,contract,group,dso,voltage_class\n62Z000000000001B,../x,B,d,1\n")
		w.load("meters", "eic,month,kwh\n62Z000000000001B,2025-04,1\n")
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Notify, "2025-05-12")
		paths := Must(filepath.Glob(filepath.Join(w.dir, "outbox", "2025-05-12-___x-document-*.eml")))(t)
		email := Must(standin.ParseEmail(Must(os.ReadFile(paths[0]))(t)))(t)
		Equal(t, "subject", email.Subject, "Для <script>{{.Link}} Bcc: e@example.com")
		Equal(t, "a header or a tag got in", slices.Contains(email.Headers, "Bcc") || strings.Contains(email.HTML, "<script>"), "false")
		Contains(t, email.Text, "Надсилаємо документи", "http://127.0.0.1:8080/c/")

		w.write("templates/reminder.tmpl", "\n"+`{{define "sms"}}{{.Sum}}{{end}}`)
		_, err := w.open().Run(t.Context(), []jobs.Job{jobs.Notify}, jobs.RunOptions{})
		Contains(t, err, "reminder.tmpl:2", "Sum")
	})
}

func TestTheLifeOfAnAct(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.hourly("all-in")
		w.market(Month("2025-04").Days())
		w.load("meters", hoursFile(1, Month("2025-04"), 1))
		w.run(jobs.Settle, "2025-05-10")
		state := func(day string) billing.ActEvent {
			w.at(day + " 12:00")
			return Must(w.Acts(t.Context(), jobs.Selection{}))(t)[0].ActEvent
		}
		Equal(t, "not sent", state("2025-05-30"), "{issued 2025-05-10 }")
		w.run(jobs.Notify, "2025-05-10")
		Equal(t, "sent on Saturday, received on Monday", state("2025-05-19"), "{sent 2025-05-12 }")
		Equal(t, "after five working days", state("2025-05-20"), "{deemed-accepted 2025-05-20 }")
		_, err := w.RecordAct(t.Context(), Number("2025-1"), billing.ActEvent{State: billing.ActDisputed})
		Contains(t, err, "give a reason")
		Must(w.RecordAct(t.Context(), Number("2025-1"), billing.ActEvent{State: billing.ActDisputed, Date: Date("2025-05-16"), Reason: "обсяг"}))(t)
		Equal(t, "disputed", state("2025-05-21"), "{disputed 2025-05-16 обсяг}")
		Must(w.RecordAct(t.Context(), Number("2025-1"), billing.ActEvent{State: billing.ActSigned}))(t)
		Equal(t, "signed", state("2025-05-22"), "{signed 2025-05-21 }")
	})
}
