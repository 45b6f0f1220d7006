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

func TestTheSuppliersVolumeCountsEachPointsOwnDaysOnce(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		april := Month("2025-04")
		w.configure("guard: {factor: 0}\n")
		w.hourly("cost-plus")
		w.market(april.Days())
		w.load("contracts", "contract,offer,name,edrpou,start\n2,fixed-price,ТОВ 2,99000011,2025-04-01\n3,fixed-price,ТОВ 3,99000011,2025-04-21\n")
		w.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,3,A,zrazok,1\n%s,2,B,zrazok,1\n%s,2,A,zrazok,1\n%s,2,A,zrazok,1\n",
			sample.EIC(2), sample.EIC(3), sample.EIC(4), sample.EIC(5)))
		meter := func(point int, hours billing.Hours) {
			w.load("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(point)), april, hours)))
		}
		flat := func(wattHours int64) billing.Hours { return slices.Repeat(billing.Hours{wattHours}, april.Hours()) }
		withGap := append(billing.Hours{billing.Missing}, flat(1000)[1:]...)
		meter(1, flat(9000))
		meter(1, flat(1000)) // 720 kWh: the newest version counts
		meter(2, flat(1000)) // 240 kWh: ours for ten days
		meter(3, flat(1000)) // 721 kWh: group B goes by its total
		meter(4, withGap)    // 800 kWh: so does a point with a gap
		meter(5, withGap)    // 719 kWh: unless it has none
		w.load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-04,721\n%s,2025-04,800\n", sample.EIC(3), sample.EIC(4)))
		invoice := w.run(jobs.Settle, "2025-05-12").Issued[0]
		Equal(w.t, "kWh", Must(w.Explain(w.t.Context(), invoice.Number))(w.t).Basis.SupplierVolume, "3200.000")
	})
}
