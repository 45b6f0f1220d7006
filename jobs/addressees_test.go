package jobs_test

import (
	"errors"
	"fmt"
	"path"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
	"rakhunok/notify/cabinet"
)

func TestADocumentWaitsForAnAddress(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noForecastNotices)
		w.fixed(4)
		w.load("contracts", "contract,email,phone\n1,,0501234567\n3,,\n4,,\n")
		w.meter("2025-04", 1000, 1000, 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.load("contracts", "contract,email\n2,\n") // after the issue, and before the sending
		w.run(jobs.Notify, "2025-05-12")
		status := w.status()
		Equal(t, "listed, queued and failed", fmt.Sprint(len(status.Unaddressed), status.Queued, status.Notices), "4 0 []")

		NoError(t, w.Dismiss(t.Context(), "2025-3", "it went on paper"))
		Must(w.Cancel(t.Context(), Number("2025-4"), jobs.Dating{}, "a slip"))(t)
		Contains(t, w.load("contracts", "contract,email\n1,a@example.com\n2,b@example.com\n3,c@example.com\n4,d@example.com\n").Warnings, "sends 2 documents")
		w.run(jobs.Notify, "2025-05-12")
		Equal(t, "sent", subjects(server.Received()), "[a@example.com: Рахунок № 2025-000001 за договором № 1 b@example.com: Рахунок № 2025-000002 за договором № 2]")
		Equal(t, "left", w.status().Unaddressed, "[]")
	})
}

func TestNoticesOfAPastDayNeedBackdateOnceMailIsConfigured(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.owing()
	server := w.withMail(noForecastNotices)
	w.at("2025-05-20 10:00")
	past := jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-05-12")}}
	_, err := w.Run(t.Context(), []jobs.Job{jobs.Notify}, past)
	Contains(t, err, "add --backdate")
	w.runWith(jobs.Notify, jobs.RunOptions{Dating: past.Dating, DryRun: true})
	Equal(t, "without it", len(server.Received()), "0")
	past.Backdate = true
	w.runWith(jobs.Notify, past)
	Equal(t, "with it", len(server.Received()), "1")
}

const toBeta = "contract,name,edrpou,email\n1,ТОВ Бета,C9,beta@example.com\n"

func TestANewCompanyWaitsForApprovalAndEarlierDocumentsStay(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noForecastNotices + "corrections: {automatic: true}\nhttp: {public_url: https://example.com}\n")
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.meter("2025-05", 2000)
		w.run(jobs.Settle, "2025-05-12")
		Contains(t, w.load("contracts", withCodes(toBeta)).Warnings, withCodes("the last for ТОВ 1 (C1), and now has the company code C9"))
		Contains(t, w.status().Warnings, "the next document of contract 1 will wait")
		Contains(t, w.run(jobs.Settle, "2025-06-12").Holds, withCodes("it now names ТОВ Бета (C9)"), "rakhunok approve --contract 1 --month 2025-05")
		w.load("forecasts", "contract,month,kwh\n1,2025-07,2000\n")
		Contains(t, w.run(jobs.Invoice, "2025-06-22").Holds, "it now names ТОВ Бета")
		Equal(t, "documents", len(w.documents()), "1")

		oldLink := Must(w.NewLink(t.Context(), "1"))(t)
		w.approve("1", "2025-05")
		w.meter("2025-04", 1100)
		Equal(t, "approved", issued(w.run(jobs.Settle, "2025-06-13").Issued), "2 correction 1 600.00; 3 final 1 12000.00")
		w.sendAsIssued()
		w.pay("2025-06-13", "6600", 1, "за світло", "")
		w.run(jobs.Notify, "2025-06-13")
		Equal(t, "mail", subjects(server.Received()), "[beta@example.com: Рахунок № 2025-000003 за договором № 1 "+
			"c1@example.com: Рахунок № 2025-000001 за договором № 1 c1@example.com: Рахунок № 2025-000002 за договором № 1]")

		for _, email := range server.Received() {
			Equal(t, "a link for "+email.To[0], strings.Contains(email.Text, "/c/"), fmt.Sprint(email.To[0] == "beta@example.com"))
		}

		register := func(month string) (rows []string) {
			for _, turnover := range Must(w.Turnovers(t.Context(), Month(month)))(t) {
				rows = append(rows, fmt.Sprint(turnover.Contract.Consumer.Name, " ", turnover.Energy))
			}
			return rows
		}
		Equal(t, "May's register", register("2025-05"), "[ТОВ 1 {0.00 6000.00 0.00 0.00 6000.00}]")
		Equal(t, "June's", register("2025-06"), "[ТОВ 1 {6000.00 600.00 6600.00 0.00 0.00} ТОВ Бета {0.00 12000.00 0.00 0.00 12000.00}]")
		Equal(t, "the statement", Must(w.Statements(t.Context(), "1", billing.Period{}))(t)[0].Rows[0].Text, withCodes("ТОВ 1 (C1)"))

		page := Must(w.Cabinet().Account(t.Context(), "1", 0))(t)
		Equal(t, "the new company's page", fmt.Sprint(len(page.Documents), len(page.Movements)), "1 1")
		_, err := w.Cabinet().File(t.Context(), "1", "2025-000001-invoice.pdf")
		Equal(t, "the earlier one's file is not found", errors.Is(err, cabinet.ErrNotFound), "true")
		Equal(t, "the earlier one's link", Must(w.Cabinet().LinkedContract(t.Context(), path.Base(oldLink)))(t), "")
		w.verify()
	})
}

func TestAReissueDoesNotPassAMonthToTheNextCompanyUnasked(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.settled(1, "")
		w.load("contracts", withCodes(toBeta))
		w.meter("2025-05", 1000)
		w.run(jobs.Settle, "2025-06-12")
		w.approve("1", "2025-05")
		NoError(w.t, w.cancel("2025-1"))
		report := w.run(jobs.Settle, "2025-06-12")
		Contains(w.t, report.Holds, "the cancelled 2025-000001 was for ТОВ 1", "its replacement would be for ТОВ Бета")
		Equal(w.t, "May", issued(report.Issued), "2 final 1 6000.00")
		w.approve("1", "2025-04")
		Equal(w.t, "April", issued(w.run(jobs.Settle, "2025-06-12").Issued), "3 final 1 6000.00")
	})
}

func TestACodeThatIsMendedInTimeHoldsNothing(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	Equal(t, "before any document", w.load("contracts", withCodes("contract,edrpou\n1,C2\n")).Warnings, "[]")
	w.meter("2025-04", 1000)
	w.meter("2025-05", 1000)
	w.run(jobs.Settle, "2025-05-12")
	w.load("contracts", withCodes(toBeta))
	w.load("contracts", withCodes("contract,edrpou\n1,C1\n"))
	Contains(t, w.wouldBill("2025-05"), "held")
	w.load("contracts", withCodes("contract,edrpou\n1,C2\n"))
	Equal(t, "with its own code again", w.wouldBill("2025-05"), "5000.00")
}

func TestTheConsumersPageHasNoHoursOfAnotherHolder(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.hourly("fixed-price", "fixed-price")
		w.load("points", withEIC("eic,contract,group,dso,voltage_class,start\nE1,2,A,zrazok,1,2025-04-11\n"))
		w.load("meters", flatHours(1, "2025-04", 1))
		w.at("2025-05-05 10:00")
		hours := Must(w.Cabinet().Account(w.t.Context(), "1", 0))(w.t).Actual
		Equal(w.t, "hours not shown", hours.Gaps(Month("2025-04").Days()), "480 hours (2025-04-11 to 2025-04-30)")
	})
}
