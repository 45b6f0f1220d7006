package jobs_test

import (
	"errors"
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
	"rakhunok/sql"
)

func (w *world) cancelForGood(number string) error {
	_, err := w.CancelForGood(w.t.Context(), Number(number), jobs.Dating{}, "as agreed")
	return err
}

func TestNoPlannedInvoiceTakesThePlaceOfOneCancelledForGood(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n2,2025-04,3000\n")
		w.run(jobs.Invoice, "2025-03-22")
		for _, number := range []string{"2025-1", "2025-4", "2025-5", "2025-6"} {
			NoError(t, w.cancelForGood(number))
		}
		NoError(t, errors.Join(w.cancel("2025-2"), w.cancel("2025-3"), w.cancelForGood("2025-3")))
		Equal(t, "only the one that was merely cancelled", issued(w.run(jobs.Invoice, "2025-03-23").Issued), "7 planned 1 6000.00")
		Equal(t, "the next run", w.run(jobs.Invoice, "2025-04-01").Summary(), sql.NothingToDo)
		Contains(t, w.cancelForGood("2025-2"), "2025-000007 has already taken the place of 2025-000002")
		Contains(t, w.cancelForGood("2025-3"), "already cancelled for good")

		w.meter("2025-04", 3000, 3000)
		Equal(t, "finals", issued(w.run(jobs.Settle, "2025-05-12").Issued), "8 final 1 12000.00; 9 final 2 18000.00")
		Contains(t, w.cancelForGood("2025-9"), "another must take its place")
		Equal(t, "which leaves it standing", w.balance("2", "2025-05-12").Energy, "18000.00")
		w.verify()
	})
}

func TestSanctionsCancelledForGoodAreNeverAskedForAgain(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owing()
		Equal(t, "May", issued(w.run(jobs.Penalties, "2025-06-12").Issued), "2 sanctions 1 6111.00")
		w.pay("2025-05-25", "109500", 1, "", "") // which lowers May's to 4066.50
		NoError(t, w.cancelForGood("2025-2"))
		Equal(t, "the next day", issued(w.run(jobs.Penalties, "2025-06-13").Issued), "")
		w.run(jobs.Penalties, "2025-07-12")
		june := Must(w.Explain(t.Context(), Number("2025-3")))(t)
		Equal(t, "waived, and June's own penalty", fmt.Sprint(june.Claim.Waived.Sum(), " ", june.Lines[0].Amount), "4066.50 2790.00")
		w.verify()
	})
}

func TestAWaiverShrinksWithTheDebtThatItForgave(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.load("contracts", "contract,end\n1,2025-05-31\n")
		w.meter("2025-04", 36500)
		w.meter("2025-05", 36500)
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Settle, "2025-06-12")
		w.run(jobs.Penalties, "2025-07-12")
		NoError(w.t, errors.Join(w.cancelForGood("2025-3"), w.cancel("2025-1")))
		claim, _, err := w.Claim(w.t.Context(), "1", Date("2025-07-31"))
		NoError(w.t, err)
		// What stays waived is May's invoice's penalty from 14 June through the day of cancelling.
		Equal(w.t, "waived, and the rest of July", fmt.Sprint(claim.Waived.Penalty, " ", claim.Unbilled().Penalty), "5394.00 3534.00")
		w.verify()
	})
}
