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

func days(from, to string) billing.Period { return billing.Period{From: Date(from), To: Date(to)} }

func TestThePortfoliosForecastByHour(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.load("contracts", "contract,end\n2,2025-10-26\n")
		w.load("forecasts", "contract,month,kwh\n1,2025-10,7450\n2,2025-10,625\n")
		w.at("2025-10-25 10:00")
		tomorrow := Must(w.ForecastReport(t.Context(), billing.Period{}))(t)
		hours := strings.Split(cells(tomorrow, "hours", "date", "hour", "kwh", "contracts", "lacking"), "; ")
		Equal(t, "the day of 25 hours", fmt.Sprint(len(hours), " ", hours[24]), "25 2025-10-26 25 11.000 2 1")
		Contains(t, cells(tomorrow, "lacking", "contract", "name", "lacks"), "3 ТОВ 3 no forecast for 25 hours (2025-10-26 hours 1-25)")
		Contains(t, tomorrow.Remarks, "leave out 1 contract")

		across := Must(w.ForecastReport(t.Context(), days("2025-10-31", "2025-11-01")))(t)
		Contains(t, cells(across, "hours", "date", "hour", "kwh", "contracts"), "2025-10-31 24 10.000 1; 2025-11-01 1 10.000 1") // October's stands in
		for _, wrong := range []billing.Period{days("2025-10-02", "2025-10-01"), days("2025-01-01", "2026-01-02")} {
			_, err := w.ForecastReport(t.Context(), wrong)
			Contains(t, err, "from 1 to 366 days")
		}
	})
}

func TestForecastAgainstActual(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(4)
		w.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,1,A,zrazok,2\n%s,3,A,zrazok,2\n%s,3,A,zrazok,2\n", sample.EIC(1), sample.EIC(3), sample.EIC(9)))
		w.load("forecasts", "contract,month,kwh\n1,2025-04,7200\n2,2025-04,7200\n3,2025-04,7200\n")
		w.at("2025-05-02 10:00")
		swinging := make(billing.Hours, 720)
		for i := range swinging {
			swinging[i] = 8000 + int64(i%2)*4000
		}
		w.load("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(1)), Month("2025-04"), swinging)))
		w.load("meters", flatHours(3, "2025-04", 5)) // one of its two points
		w.load("meters", total(2, 7500))
		w.run(jobs.Settle, "2025-05-12")

		april := Must(w.DeviationsReport(t.Context(), billing.Period{}))(t)
		Equal(t, "contracts", cells(april, "contracts", "contract", "forecast_kwh", "actual_kwh", "deviation_kwh", "absolute_kwh", "absolute_percent", "hours"),
			"1 7200.000 7200.000 0.000 1440.000 20.00 720; 2 7200.000 7500.000 300.000 300.000 4.17 0")
		Contains(t, cells(april, "hours", "date", "hour", "forecast_kwh", "deviation_kwh", "contracts", "lacking"), "2025-04-30 23 10.000 -2.000 1 3; 2025-04-30 24 10.000 2.000 1 3")
		Contains(t, cells(april, "lacking", "contract", "lacks"), "3 no hourly meter data", "4 no forecast")
		oneDay := Must(w.DeviationsReport(t.Context(), days("2025-04-03", "2025-04-03")))(t)
		Equal(t, "a month's total says nothing of a day", cells(oneDay, "contracts", "contract", "absolute_kwh"), "1 48.000")
	})
}

func TestTheMarginIsRevenueLessEnergyAndTariffs(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.hourly("fixed-price", "all-in", "dam-indexed", "fixed-price")
		w.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,3,B,zrazok,1\n", sample.EIC(3)))
		w.at("2025-05-02 10:00")
		w.load("meters", flatHours(1, "2025-04", 100))
		w.run(jobs.Settle, "2025-05-12")
		early := Must(w.MarginReport(t.Context(), 0))(t)
		Contains(t, cells(early, "lacking", "contract", "lacks"), "1 no day-ahead price", "2 the month is not settled")
		Contains(t, early.Tables[len(early.Tables)-1].Rows, "Немає цін РДН")

		w.market(Month("2025-04").Days())
		w.load("meters", hoursFile(2, Month("2025-04"), 1))
		w.load("meters", total(3, 70000))
		w.run(jobs.Settle, "2025-05-13")
		report := Must(w.MarginReport(t.Context(), 0))(t)
		// Two of the offers add just their fee to these costs.
		Contains(t, cells(report, "contracts", "contract", "per_mwh"), "2 120.00; 3 100.00; 1 -")
		var cost int64
		for _, price := range sample.Prices(Month("2025-04")) {
			cost += price
		}
		Contains(t, cells(report, "contracts", "contract", "revenue", "energy", "transmission", "distribution"), fmt.Sprintf("1 301408.56 %s 49408.56 0.00", billing.Kopecks((cost+5)/10)))
		Equal(t, "left out", cells(report, "lacking", "contract"), "4")
		Contains(t, report.Remarks, "an estimate", "Це оцінка")
	})
}

func TestExpectedMoneyAndDebtors(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(4)
		w.meter("2025-04", 36500, 1000, 2000, 100)
		w.run(jobs.Settle, "2025-05-12")
		Must(w.Agree(t.Context(), inTwoInstalments()))(t)
		w.load("forecasts", "contract,month,kwh\n4,2025-06,300\n")
		w.pay("2025-05-12", "600", 4, "", "")
		w.run(jobs.Invoice, "2025-05-22")
		w.load("contracts", "contract,end\n4,2025-06-10\n") // two of its three prepayments lapse
		Equal(t, "expected", cells(Must(w.ExpectedReport(t.Context(), 0))(t), "days", "due", "days_overdue", "debts", "total"),
			"2025-05-15 7 2 18000.00; 2025-05-26 0 1 73000.00; 2025-06-10 0 1 600.00; 2025-06-26 0 1 146000.00")
		Equal(t, "debtors", cells(Must(w.DebtorsReport(t.Context(), 0))(t), "debtors", "name", "days_overdue", "overdue", "deferred"),
			"ТОВ 3 7 12000.00 0.00; ТОВ 2 7 6000.00 0.00; ТОВ 1 0 0.00 219000.00")
	})
}
