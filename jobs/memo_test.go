package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/internal/sample"
	. "rakhunok/internal/testenv"
	"rakhunok/jobs"
)

func TestARateAndAPaymentThatArriveDuringARunCount(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(2)
		w.load("contracts", fmt.Sprintf("contract,edrpou\n2,%s\n", sample.TaxCode(1)))
		w.meter("2025-04", 1000, 1000)
		w.meter("2025-05", 1000, 1000)
		w.at("2025-06-20 10:00")
		w.pay("2025-06-15", "100", 1, "за рах.№3", "")
		report := w.runWith(jobs.Settle, jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-06-12")}, Progress: func(string, int, int) {
			if len(w.documents()) == 2 { // April is committed, and May is next
				w.load("rates", "name,from,value\ntransmission,2025-05-01,1686.23\n")
				w.pay("2025-06-14", "500", 1, "за рах.№4", "")
			}
		}})
		Equal(w.t, "issued", issued(report.Issued), "1 final 1 6000.00; 2 final 2 6000.00; 3 final 1 7200.00; 4 final 2 7200.00")
		Equal(w.t, "balances", fmt.Sprint(w.balance("1", "2025-06-15").Energy, w.balance("2", "2025-06-15").Energy), "13100.00 12700.00")
	})
}
