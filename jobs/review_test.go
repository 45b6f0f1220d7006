package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

func (w *world) approveReview(job jobs.Job, month string) {
	w.t.Helper()
	Must(w.Approve(w.t.Context(), jobs.Approval{All: true, Month: Month(month), Job: job, Cause: billing.NeedsReview, Reason: "checked"}))(w.t)
}

func TestAReviewShowsTheMonthBesideTheLastAndTakesOneApproval(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.settled(4, "")
		w.configure("issuing: {review: [settle]}\n")
		w.meter("2025-05", 1100, 500, 2000, 9000)
		Equal(t, "the run", w.run(jobs.Settle, "2025-06-12").Summary(), "4 held")
		review := Must(w.Reviews(t.Context()))(t)[0]
		Equal(t, "totals", fmt.Sprint(review.Waiting, review.Held, review.Now, review.Before), "3 1 {3 3600.000 21600.00} {4 4000.000 24000.00}")
		Equal(t, "the largest change", fmt.Sprint(review.Largest[0], review.Largest[1].Difference()), "{3 ТОВ 3 {1 2000.000 12000.00} {1 1000.000 6000.00}} -3000.00")

		w.approveReview(jobs.Settle, "2025-05")
		w.meter("2025-05", 1200)
		Equal(t, "what did not move, and is not unusual", issued(w.run(jobs.Settle, "2025-06-12").Issued), "5 final 2 3000.00; 6 final 3 12000.00")
		Equal(t, "with what is issued", Must(w.Reviews(t.Context()))(t)[0].Now, "{3 3700.000 22200.00}")
		Must(w.Approve(t.Context(), jobs.Approval{All: true, Month: Month("2025-05"), Reason: "checked"}))(t)
		Equal(t, "one approval for the guard and the review", issued(w.run(jobs.Settle, "2025-06-12").Issued), "7 final 1 7200.00; 8 final 4 54000.00")

		NoError(t, w.cancel("2025-7"))
		Equal(t, "an approval serves once", w.run(jobs.Settle, "2025-06-12").Summary(), "1 held")
	})
}

func TestEachJobHasItsOwnReview(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.load("forecasts", "contract,month,kwh\n1,2025-07,3100\n")
		w.meter("2025-04", 36500)
		w.meter("2025-05", 36500)
		w.run(jobs.Settle, "2025-05-12")
		server := w.withMail(noSources + quietDays + "issuing: {review: [invoice, settle, penalties]}\n")
		w.at("2025-06-22 09:00")
		d := w.daemon()
		w.tickThrough("2025-06-22 09:00", d)
		Equal(t, "documents and reviews", fmt.Sprint(len(w.documents()), len(Must(w.Reviews(t.Context()))(t))), "1 3")
		Contains(t, server.Received(), "settle of 2025-05 waits for review: 1 contract, 219000.00 UAH", "approve --review penalties --month 2025-05")

		Must(w.Approve(t.Context(), jobs.Approval{All: true, Month: Month("2025-05"), Reason: "checked"}))(t)
		w.tickThrough("2025-06-22 09:10", d)
		Equal(t, "both of May", issued(w.documents()[1:]), "2 final 1 219000.00; 3 sanctions 1 6111.00")
		w.approveReview(jobs.Invoice, "2025-07")
		w.tickThrough("2025-06-22 09:20", d)
		Equal(t, "July", issued(w.documents()[3:]), "4 planned 1 6000.00; 5 planned 1 6000.00; 6 planned 1 6600.00")
	})
}
