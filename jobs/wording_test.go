package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

// talkative is a world whose contract 1 gets email and SMS.
type talkative struct {
	*world
	mail *standin.SMTP
	sms  *standin.Gateway
}

func newTalkative(t *testing.T) talkative {
	t.Parallel()
	w := talkative{world: newWorld(t, "", ""), sms: standin.NewGateway(t)}
	w.mail = w.withMail(fmt.Sprintf("sms: {url: %q, sender: Energo}\ncorrections: {automatic: true}\n", w.sms.URL) + noForecastNotices)
	w.fixed(1)
	w.load("contracts", "contract,phone\n1,0501234567\n")
	return w
}

// told runs notify on a day, and returns what went out.
func (w talkative) told(day string) (emails []standin.Email, texts []string) {
	emailsBefore, textsBefore := len(w.mail.Received()), len(w.sms.Texts())
	w.run(jobs.Notify, day)
	return w.mail.Received()[emailsBefore:], w.sms.Texts()[textsBefore:]
}

func (w talkative) prepay(paid string) {
	w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n")
	w.run(jobs.Invoice, "2025-03-22")
	w.told("2025-03-22")
	w.at("2025-04-09 10:00")
	w.pay("2025-04-08", paid, 1, "", "")
}

func TestEachSumHasOneNumberAndOneDeadline(t *testing.T) {
	w := newTalkative(t)
	w.prepay("13000")
	w.meter("2025-04", 3500)
	w.run(jobs.Settle, "2025-05-12")
	emails, texts := w.told("2025-05-12")
	Equal(t, "no overdue notice asks again", subjects(emails), "[c1@example.com: Рахунок № 2025-000004 за договором № 1]")
	invoice := w.paper("2025-000004-invoice")
	for _, text := range []string{emails[0].Text, invoice} {
		Contains(t, text, "8 000,00 грн", "5 000,00 грн за рахунком № 2025-000003 сплатіть негайно: строк минув 29.04.2025.",
			"3 000,00 грн за рахунком № 2025-000004 сплатіть до 15.05.2025 включно.")
	}
	Contains(t, invoice, "5 000,00 Не сплачено за попередніми рахунками нараховано 18 000,00 грн, з них сплачено 13 000,00 грн")
	Equal(t, "texts", len(texts), "1")
	Contains(t, texts, "до сплати 8 000,00 грн, з них 5 000,00 грн негайно, наступний платіж до 15.05.2025.")
	emails, _ = w.told("2025-05-17")
	Equal(t, "the invoice's own part", subjects(emails), "[c1@example.com: Прострочена оплата 3 000,00 грн за договором № 1]")
}

func TestAFinalInvoiceThatAddsNothingAsksUnderTheOldNumber(t *testing.T) {
	w := newTalkative(t)
	w.prepay("12000")
	w.meter("2025-04", 2500)
	w.run(jobs.Settle, "2025-05-12")
	emails, texts := w.told("2025-05-13")
	Equal(t, "emails", len(emails), "1")
	invoice := w.paper("2025-000004-invoice")
	for _, text := range []string{emails[0].Text, invoice, fmt.Sprint(texts)} {
		Contains(t, text, "3 000,00 грн", "негайно: строк минув 29.04.2025")
		Lacks(t, text, "15.05.2025")
	}
	Contains(t, invoice, "Оплата за електричну енергію за рахунком № 2025-000003")
}

func TestOneLetterAsksForADebtOnce(t *testing.T) {
	w := newTalkative(t)
	w.meter("2025-04", 1000)
	w.run(jobs.Settle, "2025-05-12")
	w.meter("2025-04", 1100)
	w.run(jobs.Settle, "2025-05-12")
	w.sendAsIssued()
	emails, texts := w.told("2025-05-12")
	Contains(t, emails[0].Text, "До сплати: 6 000,00 грн, до 15.05.2025", "Донараховано: 600,00 грн. До сплати: 600,00 грн, до 19.05.2025")
	Contains(t, texts, "до сплати 6 600,00 грн, перший платіж до 15.05.2025")
}

func TestACorrectionDownwardsIsNoInvoice(t *testing.T) {
	w := newTalkative(t)
	w.load("contracts", "contract,end\n1,2025-04-30\n")
	w.meter("2025-04", 36500)
	w.run(jobs.Settle, "2025-05-12")
	w.run(jobs.Penalties, "2025-06-12")
	w.told("2025-06-12")
	w.pay("2025-05-14", "219000", 1, "", "")
	w.at("2025-06-13 10:00")
	Must(w.CreditSanctions(t.Context(), "1", jobs.Dating{}, "платіж надійшов вчасно"))(t)
	emails, texts := w.told("2025-06-13")
	Equal(t, "subject", subjects(emails), "[c1@example.com: Коригування № 2025-000003 за договором № 1]")
	credit := w.paper("2025-000003-invoice")
	Contains(t, credit, "Коригування № 2025-000003", "3% річних 288,00", "Усього зменшено")
	for _, text := range []string{emails[0].Text, credit, fmt.Sprint(texts)} {
		Contains(t, text, "зменшено на")
		Lacks(t, text, "Рахунок №", "-2 976", "-3 ", "Відсотки річних")
	}

	w.meter("2025-04", 36400)
	w.run(jobs.Settle, "2025-06-14")
	emails, texts = w.told("2025-06-14")
	Contains(t, emails[0].Text, "Коригування № 2025-000004", "Зменшення вартості", "Нарахування зменшено на 600,00 грн. Сплачувати нічого не потрібно.")
	Contains(t, texts, "Договір 1: нарахування зменшено на 600,00 грн.")
	Must(w.Cancel(t.Context(), Number("2025-4"), jobs.Dating{}, "помилка"))(t)
	emails, _ = w.told("2025-06-14")
	Contains(t, emails[0].Text, "що зменшувало нарахування на 600,00 грн, скасовано")
}

func TestInterestIsNamedByTheOffersFigure(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.editOffer("fixed-price", "interest_percent: 3", "interest_percent: 12.5")
	w.owing()
	w.run(jobs.Penalties, "2025-06-12")
	invoice := w.paper("2025-000002-invoice")
	Contains(t, invoice, "12,5% річних 1 200,00")
	Lacks(t, invoice, "Відсотки", "3% річних")
}

func TestAChangedParameterIsToldWithItsUnit(t *testing.T) {
	w := newTalkative(t)
	w.editOffer("fixed-price", "  fixed_price: 3500", "  fixed_price: 3500\n  discount: 0\n  factor: 1\nunits: {discount: '%'}\nlabels: {discount: знижка}")
	w.editOffer("fixed-price", "formula: transmission", "formula: transmission * factor * (1 - discount / 100)")
	w.meter("2025-04", 1000)
	w.run(jobs.Settle, "2025-05-12")
	w.told("2025-05-12")
	w.load("contracts", "contract,from,fixed_price,discount,factor\n1,2025-06,4500.5,2,1.1\n")
	emails, _ := w.told("2025-05-12")
	Contains(t, emails[0].Text, "«фіксована ціна» становить 4 500,5 грн/МВт·год без ПДВ (було 4 313,77)",
		"«знижка» становить 2% (було 0)", "2025 параметр у складовій „Тариф на передачу“ становить 1,1 (було 1)")
	w.load("contracts", "contract,fixed_price\n1,4400\n")
	Equal(t, "kind", w.run(jobs.Settle, "2025-05-13").Issued[0].Kind, string(billing.Correction))
	Contains(t, w.paper("2025-000002-invoice"), "стало 4 400 грн/МВт·год без ПДВ")
}
