package jobs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs"
)

const withLinks = noForecastNotices + "http: {public_url: https://example.com}\n"

func (w *world) states() string {
	docs := w.documents()
	standings, parts := Must(w.Standings(w.t.Context(), docs))(w.t), make([]string, len(docs))
	for i, doc := range docs {
		parts[i] = fmt.Sprintf("%d %s %s", doc.Number.Serial, standings[doc.Number].State, standings[doc.Number].Unpaid)
	}
	return strings.Join(parts, "; ")
}

func TestEveryKindOfEntryHasItsWording(t *testing.T) {
	for _, rules := range billing.EntryKinds() {
		for _, m := range (billing.Entry{Kind: billing.EntryKind(rules.Kind)}).Movements() {
			if uk.Movement(m) == uk.Movement(billing.Movement{Kind: billing.Paid}) {
				t.Errorf("%s is called a payment", rules.Kind)
			}
		}
	}
}

func TestAPaidInvoiceThatIsReissuedStaysPaidAndItsDownloadIsMarked(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(withLinks)
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.meter("2025-05", 2000)
		w.run(jobs.Settle, "2025-06-12")
		w.run(jobs.Notify, "2025-06-12")
		w.pay("2025-06-12", "12000", 1, "рах. №2", "")
		sent := server.Received()
		w.at("2025-06-20 10:00")
		NoError(t, w.cancel("2025-2"))
		w.run(jobs.Settle, "2025-06-20")
		Equal(t, "states", w.states(), "1 overdue 6000.00; 2 replaced 0.00; 3 paid 0.00")
		Contains(t, w.paper("2025-000003-invoice"), "сплачувати нічого не потрібно", "Зараховано сплачене раніше: 12 000,00 грн")

		download := Must(w.Cabinet().File(t.Context(), "1", "2025-000002-invoice.pdf"))(t)
		Contains(t, PDFText(t, download.Bytes()), "СКАСОВАНО 20.06.2025", "замінює документ № 2025-000003")
		Lacks(t, PDFText(t, download.Bytes()), "Призначення платежу")
		folder := t.TempDir()
		Must(w.Export(t.Context(), jobs.Selection{Contract: "1"}, folder, nil))(t)
		for _, letter := range sent {
			if file, has := letter.Files["2025-000002-invoice.pdf"]; has {
				Equal(t, "what was sent", PDFText(t, Must(os.ReadFile(filepath.Join(folder, "cancelled_1_2025-000002-invoice.pdf")))(t)), PDFText(t, file))
			}
		}
		w.verify()
	})
}

func TestACancelledReductionIsAskedForAnewWithoutSanctions(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(withLinks + "corrections: {automatic: true}\n")
		w.owing()
		w.run(jobs.Notify, "2025-05-12")
		w.meter("2025-04", 36000)
		w.run(jobs.Settle, "2025-05-13")
		w.run(jobs.Notify, "2025-05-13")
		w.pay("2025-05-13", "216000", 1, "рах. №1", "")
		w.meter("2025-04", 36500)
		w.at("2025-06-02 10:00")
		NoError(t, w.cancel("2025-2"))
		w.run(jobs.Settle, "2025-06-02")
		w.run(jobs.Notify, "2025-06-02")
		letters := server.Received()
		Contains(t, oneLine(letters[len(letters)-1].Text), "3 000,00 грн за рахунком № 2025-000001 сплатіть до 09.06.2025", sample.EnergyIBAN)
		Equal(t, "sanctions by then", w.balance("1", "2025-06-09").Sum(), "0.00")
		Equal(t, "the day after", w.balance("1", "2025-06-10").Overdue.Total, "3000.00")
		w.checkCaches("2025-07-12")
		w.verify()
	})
}

func TestLessThanAHryvniaBringsNoLetterOfItsOwn(t *testing.T) {
	for settings, want := range map[string]string{"": "0", "debts: {minimum: 0}\n": "1"} {
		w := newWorld(t, "", "")
		w.withMail(withLinks + settings)
		w.owing()
		w.run(jobs.Notify, "2025-05-12")
		w.pay("2025-05-12", "218999.01", 1, "", "")
		w.run(jobs.Notify, "2025-05-20")
		Equal(t, "overdue notices with "+settings, w.mailed(billing.OverdueNotice), want)
		Equal(t, "it stays owed", w.balance("1", "2025-05-20").Energy, "0.99")
	}
}

func TestAWaiverForgivesWhatIsInvoicedFirstAndItsLetterSaysWhatIsLeft(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	server := w.withMail(withLinks)
	w.owing()
	w.run(jobs.Penalties, "2025-06-12")
	w.run(jobs.Notify, "2025-06-12")
	w.at("2025-06-13 10:00")
	waiver := billing.Entry{Kind: billing.Waiver, Contract: "1", Sanction: billing.Penalty, Amount: Money("1000"), Reason: "a letter"}
	Equal(t, "the preview", Must(w.TryEntry(t.Context(), waiver, jobs.Dating{}))(t).Credit.Charge, "-1000.00")
	Equal(t, "after the preview", w.states(), "1 overdue 219000.00; 2 unpaid 6111.00")
	Must(w.Enter(t.Context(), waiver, jobs.Dating{}))(t)
	Equal(t, "after the waiver", w.states(), "1 overdue 219000.00; 2 part-paid 5111.00; 3 nothing-to-pay 0.00")
	w.run(jobs.Notify, "2025-06-13")
	letters := server.Received()
	Contains(t, oneLine(letters[len(letters)-1].Text), "5 111,00 грн за рахунком № 2025-000002")
	w.verify()
}

func TestAReductionThatCameLateAndIsCancelledAddsNoDelay(t *testing.T) {
	for _, agreed := range []bool{false, true} {
		w := newWorld(t, "", "corrections: {automatic: true}\n")
		w.owing()
		w.meter("2025-04", 30000)
		w.run(jobs.Settle, "2025-05-18")
		if w.at("2025-05-19 10:00"); agreed {
			Must(w.Agree(t.Context(), billing.Agreement{Contract: "1", Debts: []string{"2025-1"}, Reason: "a letter", Schedule: billing.Schedule{
				{Due: Date("2025-07-25"), Amount: Money("80000")}, {Due: Date("2025-08-29")},
			}}))(t)
		} else {
			w.pay("2025-05-19", "180000", 1, "", "")
		}
		w.at("2025-07-02 10:00")
		before := w.balance("1", "2025-07-09")
		NoError(t, w.cancel("2025-2"))
		after := w.balance("1", "2025-07-09")
		Equal(t, "the penalty, and what is overdue", fmt.Sprint(after.Penalty, after.Overdue.Total), fmt.Sprint(before.Penalty, before.Overdue.Total))
	}
}

func TestTheReceiptOfAReplacementReachesBackToItsForerunner(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.editOffer("fixed-price", "due: {day: 15, month: M+1, working_days_from_receipt: 5}", "due: {working_days_from_receipt: 5}")
		w.owing()
		w.at("2025-06-13 10:00")
		NoError(w.t, w.cancel("2025-1"))
		w.run(jobs.Settle, "2025-06-13")
		w.run(jobs.Penalties, "2025-06-13")
		w.at("2025-06-25 10:00")
		Must(w.RecordReceipt(w.t.Context(), Number("2025-2"), Date("2025-06-25")))(w.t)
		w.pay("2025-06-25", "219000", 1, "рах. №2", "")
		Equal(w.t, "sanctions", issued(w.run(jobs.Penalties, "2025-07-12").Issued), "")
	})
}

func TestASecondWaiverCreditsNoMoreOfAKindThanTheInvoiceBills(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.owing()
	w.run(jobs.Penalties, "2025-06-12")
	Equal(t, "all its penalty", Must(w.enter(billing.Waiver, "", "2976"))(t).Credit.Charge, "-2976.00")
	Equal(t, "more of it is credited", Must(w.enter(billing.Waiver, "", "1000"))(t).Credit != nil, "false")
}

func TestAnInvoiceAndANoticeCallOverdueWhatIs(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	server := w.withMail(withLinks)
	w.aprilOfTheFirst()
	w.meter("2025-05", 36500)
	w.run(jobs.Notify, "2025-05-12")
	w.run(jobs.Notify, "2025-05-20")
	w.run(jobs.Settle, "2025-06-12")
	w.run(jobs.Penalties, "2025-06-12")
	w.run(jobs.Notify, "2025-06-12")
	w.run(jobs.Notify, "2025-06-16")
	letters := server.Received()
	Contains(t, oneLine(letters[len(letters)-1].Text), "Разом із попередніми рахунками прострочено 438 000,00 грн")

	w.pay("2025-05-25", "219000", 1, "рах. №1", "") // so May bore no inflation, and June's index is lower than May's
	w.run(jobs.Penalties, "2025-07-12")
	overdue := Must(w.Owed(t.Context(), "1", 0))(t)[0].Items.On(billing.GeneralAccount).Overdue()
	Equal(t, "some is undue", overdue[0].Undue.Sign(), "1")
	Contains(t, w.paper("2025-000004-invoice"), "прострочено "+oneLine(uk.Money(overdue.Sum())))
}
