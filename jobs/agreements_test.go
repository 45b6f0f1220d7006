package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func inTwoInstalments() billing.Agreement {
	return billing.Agreement{Contract: "1", Debts: []string{"№2025-1"}, Reason: "a letter", Schedule: billing.Schedule{
		{Due: Date("2025-05-26"), Amount: Money("73000")}, {Due: Date("2025-06-26")},
	}}
}

func TestRemindersPagesAndSanctionsFollowAnAgreement(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(noForecastNotices + "http: {public_url: https://example.com}\n")
		w.owing()
		w.run(jobs.Notify, "2025-05-12")
		invoice := w.paper("2025-000001-invoice")
		agreed := Must(w.Agree(t.Context(), inTwoInstalments()))(t)
		Equal(t, "stored", fmt.Sprint(agreed.ID, agreed.Debts, agreed.Schedule), "A1 [2025-000001] 2025-05-26=73000.00 2025-06-26=146000.00")
		Contains(t, w.page("1"), "погоджений строк оплати 26.05.2025", "погоджений строк оплати 26.06.2025", "за рахунком № 2025-000001")
		for day := Date("2025-05-13"); day <= Date("2025-06-24"); day++ {
			w.run(jobs.Penalties, day.String())
			w.run(jobs.Notify, day.String())
			if day == Date("2025-05-31") {
				w.pay("2025-05-31", "73000", 1, "", "")
			}
		}
		var told []string
		for _, email := range server.Received()[1:] {
			told = append(told, email.Subject)
		}
		Equal(t, "emails", told, "[Нагадування: сплатіть 73 000,00 грн до 26.05.2025, договір № 1 Прострочена оплата 73 000,00 грн за договором № 1 "+
			"Рахунок № 2025-000002 за договором № 1 Нагадування: сплатіть 334,00 грн до 19.06.2025, договір № 1 Прострочена оплата 334,00 грн за договором № 1 "+
			"Нагадування: сплатіть 146 000,00 грн до 26.06.2025, договір № 1]")
		// The first instalment was five days late: 5 × 62 of penalty, and 4 × 6 of interest.
		Contains(t, w.paper("2025-000002-invoice"), "334,00 грн", "погоджений строк оплати 26.05.2025", "3% річних")
		Equal(t, "the invoice stays as issued", w.paper("2025-000001-invoice") == invoice, "true")
		Equal(t, "the books have no row for it", cells(w.sales("2025-05"), "entries", "entry"), "")
		w.checkCaches("2025-07-12")
		w.verify()
	})
}

func TestAnAgreementLongAfterTheDueDateIsRemindedOfAndCanBeCancelled(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owing()
		w.run(jobs.Notify, "2025-07-18")
		w.run(jobs.Penalties, "2025-07-18")
		a := billing.Agreement{Contract: "1", Debts: []string{"2025-1"}, Reason: "a letter", Date: Date("2025-05-16"), Schedule: billing.Schedule{{Due: Date("2025-08-29")}}}
		Equal(t, "accrued by its day", Must(w.Agree(t.Context(), a))(t).Accrued, "186.00")
		w.run(jobs.Penalties, "2025-07-19")
		Equal(t, "invoiced too much", w.balance("1", "2025-07-19").Excess.Penalty, "8370.00")
		w.run(jobs.Notify, "2025-08-26")
		w.run(jobs.Notify, "2025-08-27")
		Equal(t, "reminders", w.mailed(billing.ReminderNotice), "1")

		Contains(t, w.CancelAgreement(t.Context(), 1, ""), "give a reason")
		Contains(t, w.CancelAgreement(t.Context(), 2, "broken"), "no agreement A2")
		NoError(t, w.CancelAgreement(t.Context(), 1, "broken"))
		Contains(t, w.CancelAgreement(t.Context(), 1, "broken"), "already cancelled")
		Equal(t, "overdue again", w.balance("1", "2025-08-27").Overdue.Over90, "219000.00")
		w.checkCaches("2025-08-27")
		Equal(t, "the same can be agreed again", Must(w.Agree(t.Context(), a))(t).ID, "A2")
	})
}

func TestAnAgreementComesOnceAndInOrder(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.owing()
	w.at("2025-05-14 10:00")
	Must(w.Agree(t.Context(), inTwoInstalments()))(t)
	for want, change := range map[string]func(*billing.Agreement){
		"A1 already says the same": func(*billing.Agreement) {},
		"is later and covers":      func(a *billing.Agreement) { a.Date = Date("2025-05-13") },
		"in the future":            func(a *billing.Agreement) { a.Date = Date("2025-05-15") },
		"give a reason":            func(a *billing.Agreement) { a.Reason = "" },
		"15 is no debt":            func(a *billing.Agreement) { a.Debts = []string{"15"} },
	} {
		a := inTwoInstalments()
		change(&a)
		_, err := w.Agree(t.Context(), a)
		Contains(t, err, want)
	}
}

func (w *world) transfer(to billing.ContractID, amount, day string) (jobs.Entered, error) {
	entry := billing.Entry{Kind: billing.TransferOut, Contract: "1", Counterpart: to, Account: billing.EnergyAccount, Amount: Money(amount), Reason: "a letter"}
	return w.Enter(w.t.Context(), entry, jobs.Dating{Date: Date(day)})
}

func TestAnOverpaymentMovesToTheCompanysOtherContract(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.load("contracts", fmt.Sprintf("contract,edrpou\n2,%s\n", sample.TaxCode(1)))
		w.meter("2025-04", 1000, 36500, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.at("2025-05-25 10:00")
		w.pay("2025-05-17", "230000", 1, "договір 1", "")
		for want, c := range map[string][3]string{
			"has 224000.00 UAH credit": {"2", "224000.01", "2025-05-17"}, "has 0.00 UAH credit": {"2", "1", "2025-05-16"},
			"another company's": {"3", "1", "2025-05-17"}, "on both sides": {"1", "1", "2025-05-17"}, "no contract": {"9", "1", "2025-05-17"},
		} {
			_, err := w.transfer(billing.ContractID(c[0]), c[1], c[2])
			Contains(t, err, want)
		}
		Must(w.transfer("2", "219000", "2025-05-18"))(t)
		_, err := w.transfer("2", "6000", "2025-05-17")
		Contains(t, err, "after E1")
		w.refusesUndo(w.lastImport().ID, "the transfer-out E1")
		Equal(t, "the penalty stops on its day", w.balance("2", "2025-05-25").Penalty, "558.00")
		Equal(t, "the books", cells(w.sales("2025-05"), "entries", "contract", "date", "kind", "amount", "reason"),
			"1 2025-05-18 transfer-out 219000.00 № 2, a letter; 2 2025-05-18 transfer-in -219000.00 № 1, a letter")

		Must(w.Reverse(t.Context(), 2, 0, "a slip"))(t)
		Equal(t, "both sides are reversed", fmt.Sprint(w.balance("1", "2025-05-25").Energy, w.balance("2", "2025-05-25").Energy), "-224000.00 219000.00")
		Must(w.transfer("2", "100", "2025-05-17"))(t) // the day's payment comes first
		Must(w.Reverse(t.Context(), 5, 0, "a slip"))(t)
		Equal(t, "from the other side too", w.balance("2", "2025-05-25").Energy, "219000.00")
		w.verify()
	})
}

func TestATransferBearsNoSanctionsWhenItsMoneyIsMovedAway(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(2)
	w.load("contracts", fmt.Sprintf("contract,edrpou\n2,%s\n", sample.TaxCode(1)))
	w.at("2025-05-25 10:00")
	w.pay("2025-05-01", "219000", 1, "договір 1", "")
	Must(w.transfer("2", "219000", "2025-05-02"))(t)
	w.assign(1, "2")
	balance := w.balance("1", "2025-05-25")
	Equal(t, "owed and accrued", fmt.Sprint(balance.Energy, balance.Sum()), "219000.00 0.00")
}

func TestAnOpeningsFileSaysFromWhenSanctionsAreOurs(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.at("2025-05-10 10:00")
		const plain = "contract,date,amount,due\n1,2025-05-01,219000,2025-04-20\n"
		penalty := func() billing.Money { return w.balance("1", "2025-05-10").Penalty }
		w.load("openings", plain)
		Equal(t, "from the due date", penalty(), "3720.00")
		revised := w.load("openings", "Договір;Станом на;Сальдо;Строк оплати;Санкції з\n1;01.05.2025;219000;20.04.2025;01.05.2025\n2;01.05.2025;-5;;01.05.2025\n")
		Contains(t, revised.Details(), "with sanctions from 2025-05-01")
		Equal(t, "from the day named", penalty(), "1860.00")
		Equal(t, "a file without the column repeats it", w.load("openings", plain).Same, "1")
		w.load("openings", "contract,date,amount\n1,2025-05-01,438000\n")
		Equal(t, "and a new sum keeps it", penalty(), "3720.00")
		_, err := w.Enter(t.Context(), billing.Entry{Kind: billing.ManualCharge, Contract: "1", Account: billing.EnergyAccount, Amount: Money("1"), Reason: "r", SanctionsFrom: 1}, jobs.Dating{})
		Contains(t, err, "only an opening debt")
	})
}
