package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// allIn gives contract 1 an invoice of Thursday 10 July for 6,000 UAH, with the 17th printed on it.
func (w *world) allIn(email string) {
	w.configure(quietDays)
	w.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,service_fee,email\n1,all-in,ТОВ 1,%s,2025-06-01,100,%s\n", sample.TaxCode(1), email))
	w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE1,1,B,zrazok,2\n"))
	w.load("rates", "name,from,value\ndistribution:zrazok:2,2025-01-01,1000\npurchase_price,2025-06,3213.77\n")
	w.meter("2025-06", 1000)
	Equal(w.t, "printed", w.run(jobs.Settle, "2025-07-10").Issued[0].Due, "2025-07-17")
}

// lateFrom returns the first day that bears a penalty.
func (w *world) lateFrom() billing.Date {
	claim, _, err := w.Claim(w.t.Context(), "1", Date("2025-12-31"))
	NoError(w.t, err)
	return claim.Debts[0].Stretches[0].Days.From
}

func TestATermRunsFromTheRealDelivery(t *testing.T) {
	t.Parallel()
	for sent, want := range map[string]string{
		"2025-07-10 10:00": "2025-07-18",
		"2025-07-10 16:30": "2025-07-19",
		"2025-07-16 10:00": "2025-07-21", // five working days end on the 23rd, so the offer's 20th applies
	} {
		w := newWorld(t, "", "")
		w.allIn("c1@example.com")
		w.notifyAt(sent)
		Equal(t, sent, w.lateFrom(), want)
		Must(w.Resend(t.Context(), "2025-000001"))(t)
		w.notifyAt("2025-07-18 10:00")
		Equal(t, "a second copy starts no new term", w.lateFrom(), want)
	}
}

func TestALateLetterNamesTheMovedDateAndNobodyIsDunnedBeforeIt(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.editOffer("all-in", "day: 20, month: M+1, ", "")
		w.allIn("c1@example.com")
		w.run(jobs.Penalties, "2025-07-22")
		Contains(t, w.status().Undelivered, "2025-000001", "its printed date of 2025-07-17 stands")
		server := w.withMail("")
		w.run(jobs.Notify, "2025-07-22")
		Equal(t, "letters", len(server.Received()), "1")
		Contains(t, server.Received()[0].Text, "до 29.07.2025 включно")
		Equal(t, "undelivered", w.status().Undelivered, "[]")
		Contains(t, w.run(jobs.Penalties, "2025-07-23").Accruals, "-25.48") // five days of 5.096 are taken back
		w.run(jobs.Notify, "2025-08-04")
		Equal(t, "dunned once it is late", w.mailed(billing.OverdueNotice), "1")
		w.verify()
	})
}

func TestADocumentThatFailedTwiceIsUndeliveredOnce(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.allIn("nobody@example.com")
		w.withMail("")
		w.notifyAt("2025-07-11 10:00")
		Must(w.Resend(w.t.Context(), "2025-000001"))(w.t)
		w.notifyAt("2025-07-14 10:00")
		Equal(w.t, "undelivered", len(w.status().Undelivered), "1")
	})
}

func TestPaperIsReceivedWhenTheOperatorSaysSo(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.allIn("")
		w.at("2025-07-25 10:00")
		Contains(t, w.status().Undelivered[0].Cure(), "documents received 2025-000001")
		Equal(t, "never delivered", w.lateFrom(), "2025-07-18")
		Must(w.RecordAct(t.Context(), Number("2025-000001"), billing.ActEvent{State: billing.ActSent, Date: Date("2025-07-11")}))(t)
		Equal(t, "with its act", fmt.Sprint(w.lateFrom(), w.status().Undelivered), "2025-07-19 []")
		_, err := w.RecordReceipt(t.Context(), Number("2025-000001"), Date("2025-07-09"))
		Contains(t, err, "must be from 2025-07-10")
		Must(w.RecordReceipt(t.Context(), Number("2025-000001"), Date("2025-07-14")))(t)
		Must(w.RecordAct(t.Context(), Number("2025-000001"), billing.ActEvent{State: billing.ActSent, Date: Date("2025-07-10")}))(t)
		Equal(t, "corrected", w.lateFrom(), "2025-07-21")
	})
}

func TestDocumentsSentLateBeforeReceiptsWereKept(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.allIn("c1@example.com")
		w.notifyAt("2025-07-16 10:00")
		Must(w.database().ExecContext(w.t.Context(), `DELETE FROM receipts`))(w.t)
		Must(w.Resend(w.t.Context(), "2025-000001"))(w.t)
		w.notifyAt("2025-07-17 10:00")
		Equal(w.t, "a second copy is no receipt", w.lateFrom(), "2025-07-18")
		w.run(jobs.Penalties, "2025-07-25")
		Equal(w.t, "from the record of sending", w.lateFrom(), "2025-07-21")
	})
}

func TestASanctionsInvoiceRunsFromItsReceipt(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.editOffer("fixed-price", "working_days_from_receipt: 5", "working_days: 5")
		w.owing()
		doc := w.run(jobs.Penalties, "2025-06-20").Issued[0]
		w.run(jobs.Notify, "2025-06-24")
		Equal(t, "printed and moved", fmt.Sprint(doc.Due, Must(w.Explain(t.Context(), doc.Number))(t).Receipt.Due), "2025-06-27 2025-07-01")
		_, err := w.RecordReceipt(t.Context(), Number("2025-000001"), 0)
		Contains(t, err, "whenever it was received")
	})
}

func TestNoticesOfChangeAndOfTermination(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.allIn("c1@example.com")
		server := w.withMail(quietDays)
		Contains(t, w.load("contracts", "contract,from,service_fee\n1,2025-08,110\n").Warnings, "promises 30 days of notice")
		Lacks(t, w.load("contracts", "contract,from,service_fee\n1,2025-09,120\n").Warnings, "promises")
		w.run(jobs.Notify, "2025-07-10")
		Contains(t, server.Received(), "З 01.08.2025", "письмові заперечення")
		w.run(jobs.Notify, "2025-08-01")
		Contains(t, server.Received(), "З 01.09.2025")
		Equal(t, "only on the operator's word", w.mailed(billing.TerminationNotice), "0")

		warning := jobs.Warning{Contract: "1", From: Date("2025-08-20"), Reason: "прострочення оплати"}
		_, err := w.WarnOfTermination(t.Context(), warning)
		Contains(t, err, "the earliest date is 2025-08-21")
		warning.From = 0
		Equal(t, "from", Must(w.WarnOfTermination(t.Context(), warning))(t), "2025-08-21")
		w.run(jobs.Notify, "2025-08-04")
		Contains(t, server.Received(), "(ТОВ 1) з 24.08.2025", "Підстава: прострочення оплати")
	})
}

func TestTheAnnualForecastIsAskedForOnce(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail("")
		w.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,end,k,email\n1,cost-plus,ТОВ 1,%s,2025-04-01,,1,c1@example.com\n"+
			"2,cost-plus,ТОВ 2,%s,2025-04-01,2025-12-31,1,c2@example.com\n", sample.TaxCode(1), sample.TaxCode(2)))
		for _, c := range [][2]string{{"2025-11-16", "0"}, {"2025-11-17", "1"}, {"2025-11-30", "1"}} {
			w.run(jobs.Notify, c[0])
			Equal(w.t, c[0], w.mailed(billing.AnnualForecastNotice), c[1])
		}
		Contains(w.t, server.Received(), "на 2026 рік потрібно подати письмово до 01.12.2025")
	})
}
