package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestAWriteOffLeavesOurBooksAndStaysOwed(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(noForecastNotices + "corrections: {automatic: true}\nhttp: {public_url: https://example.com}\n" + sample.VATSettings("first_event"))
		w.owing()
		w.run(jobs.VAT, "2025-06-02")
		taxes := w.taxes()
		_, err := w.enter(billing.WriteOff, billing.EnergyAccount, "219000.01")
		Contains(t, err, "219000.00 UAH")
		Must(w.enter(billing.WriteOff, billing.EnergyAccount, "219000"))(t)
		_, err = w.enter(billing.WriteOff, billing.EnergyAccount, "1")
		Contains(t, err, "has 0.00 UAH")

		Equal(t, "debtors", w.progress(), "")
		Equal(t, "the books", w.salesBalances("2025-06"), "1 219000.00 0.00 0.00 -219000.00 0.00")
		w.run(jobs.Notify, "2025-06-02")
		Equal(t, "reminders", w.mailed(billing.OverdueNotice), "0")
		w.run(jobs.VAT, "2025-06-03")
		Equal(t, "VAT", w.taxes(), taxes)
		for _, shown := range []string{strings.ReplaceAll(w.page("1"), "\u00a0", " "), w.reconciliation(jobs.Reconciling{Contract: "1", Days: Month("2025-06").Days()})} {
			Contains(t, shown, "219 000,00")
			Lacks(t, shown, "безнадійн", "заборгованості немає")
		}

		w.at("2025-07-10 10:00")
		w.pay("2025-07-10", "19000", 1, "", "")
		Equal(t, "a recovery", w.salesBalances("2025-07"), "1 0.00 0.00 19000.00 19000.00 0.00")
		w.meter("2025-04", 36000)
		Equal(t, "a correction", issued(w.run(jobs.Settle, "2025-07-11").Issued), "2 correction 1 -3000.00")
		balance := w.balance("1", "2025-07-11")
		Equal(t, "receivable, and written off", fmt.Sprint(balance.Energy, balance.WrittenOff), "0.00 197000.00")
		w.checkCaches("2025-09-20")
		w.verify()
	})
}

func TestAPartThatIsWrittenOffStaysAsLargeAsItWasEntered(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("corrections: {automatic: true}\n")
		w.owing()
		w.at("2025-06-02 10:00")
		Must(w.enter(billing.WriteOff, billing.EnergyAccount, "10000"))(t)
		_, err := w.Enter(t.Context(), billing.Entry{Kind: billing.WriteOff, Contract: "1", Account: billing.EnergyAccount, Amount: Money("1"), Reason: "bad"}, jobs.Dating{Date: Date("2025-06-01")})
		Contains(t, err, "give that day or a later one")
		_, err = w.Agree(t.Context(), billing.Agreement{Contract: "1", Debts: []string{"2025-000001"}, Schedule: billing.Schedule{{Due: Date("2025-09-01")}}, Reason: "a letter"})
		Contains(t, err, "is written off")

		w.meter("2025-04", 36000)
		w.run(jobs.Settle, "2025-06-03")
		w.at("2025-06-04 10:00")
		NoError(t, w.cancel("2025-000002"))
		Equal(t, "after a correction is cancelled", w.balance("1", "2025-06-04").WrittenOff, "10000.00")
	})
}
