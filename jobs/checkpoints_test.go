package jobs_test

import (
	"fmt"
	"slices"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// oldSanctions leaves sanctions invoice 2025-000002 unpaid behind the checkpoint of 31 July.
func (w *world) oldSanctions() billing.Summary {
	w.fixed(1)
	w.load("contracts", "contract,end\n1,2025-04-30\n")
	w.meter("2025-04", 10_000)
	w.run(jobs.Settle, "2025-05-12")
	w.at("2025-05-25 10:00")
	w.pay("2025-05-25", "60000", 1, "за електроенергію", string(w.Supplier().EnergyAccount.IBAN))
	invoice := w.run(jobs.Penalties, "2025-06-12").Issued[0]
	w.at("2025-07-01 10:00")
	w.pay("2025-07-01", "10", 1, "пеня", string(w.Supplier().GeneralAccount.IBAN))
	w.run(jobs.Penalties, "2025-08-12")
	return invoice
}

func TestSanctionsFromBeforeACheckpointStayOwed(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		invoice := w.oldSanctions()
		left := invoice.Total.Sub(Money("10"))
		Equal(w.t, "due", w.balance("1", "2025-08-12").SanctionsDue, left.String())
		Equal(w.t, "due before the part was paid", w.balance("1", "2025-06-30").SanctionsDue, invoice.Total.String())
		Contains(w.t, w.status().Undelivered, invoice.Number.String())
		w.verify()

		w.pay("2025-08-12", left.Add(Money("7")).String(), 1, "пеня", string(w.Supplier().GeneralAccount.IBAN))
		w.run(jobs.Penalties, "2025-09-12")
		Equal(w.t, "overpaid", w.balance("1", "2025-09-12").SanctionsDue, "-7.00")
		request := billing.Entry{Kind: billing.RefundRequest, Contract: "1", Account: billing.GeneralAccount, Amount: Money("7"), Reason: "a letter"}
		Must(w.Enter(w.t.Context(), request, jobs.Dating{}))(w.t)
		w.run(jobs.Penalties, "2025-09-13")
		Contains(w.t, w.status().Owed, "is owed 7.00 UAH")
		w.verify()
	})
}

func TestALargePortfoliosLookAheadIsASampleThatFindsWhatLacksData(t *testing.T) {
	t.Parallel()
	const contracts, unmetered = 1100, 1100
	w := newWorld(t, "", "")
	w.fixed(contracts)
	meters := "eic,month,kwh\n"
	for n := 1; n <= contracts; n++ {
		if n != unmetered {
			meters += fmt.Sprintf("%s,2025-04,5\n", sample.EIC(n))
		}
	}
	w.load("meters", meters)
	w.at("2025-05-05 10:00")
	april := func(s jobs.Status) jobs.Outlook {
		return s.Ahead[slices.IndexFunc(s.Ahead, func(o jobs.Outlook) bool { return o.Job == jobs.Settle })]
	}
	quick, whole := april(Must(w.QuickStatus(t.Context()))(t)), april(w.status())
	Equal(t, "the whole look", fmt.Sprintln(whole.Contracts, whole.Unchecked, len(whole.Holds), whole.Holds[0].Contract), "1100 0 1 1100\n")
	Equal(t, "the sample's holds", quick.Holds, fmt.Sprint(whole.Holds))
	Equal(t, "it says what it left out", quick.Unchecked > 0 && quick.Contracts+quick.Unchecked == contracts, "true")
}
