package reports_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs/internal/reports"
	"rakhunok/jobs/internal/worktest"
)

// table returns one of a report's tables with only some of its columns.
func table(report tabular.Report, name string, keys ...string) string {
	found := report.Tables[slices.IndexFunc(report.Tables, func(t tabular.Table) bool { return t.Name == name })]
	return worktest.Rows(found.Rows, func(row []tabular.Cell) (cells []any) {
		for _, key := range keys {
			cells = append(cells, row[slices.IndexFunc(found.Columns, func(c tabular.Column) bool { return c.Key == key })].English)
		}
		return cells
	})
}

func TestDebtsAreListedByDueDateAndByAge(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.PlanApril()
	site.At("2025-05-05")
	site.Meter(2, 2000)
	site.SettleApril()
	site.Pay("2025-05-20", 1, "800", "за електроенергію")
	Equal(t, "expected", table(Must(reports.Expected(ctx, site.Env, 0))(t), "days", "due", "debts", "total"),
		"2025-04-10 1 1000.00; 2025-04-18 1 1800.00; 2025-04-29 1 1800.00; 2025-05-15 2 12600.00")
	Equal(t, "debtors", table(Must(reports.Debtors(ctx, site.Env, 0))(t), "debtors", "contract", "days_overdue", "days_1_30", "days_31_60"),
		"2 5 12000.00 0.00; 1 40 2400.00 2800.00")
	Equal(t, "on the due date", table(Must(reports.Debtors(ctx, site.Env, Date("2025-05-15")))(t), "debtors", "contract"), "1")
}

func TestTheMarginIsRevenueLessEnergyAndTransmission(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	Equal(t, "without prices", table(Must(reports.Margin(t.Context(), site.Env, 0))(t), "lacking", "contract"), "1; 2")
	site.Load("prices", "date,hour,price_uah_mwh,volume_mwh\n"+worktest.Hourly("2025-04-01", "2025-04-15", "%s,%d,3000,300")+worktest.Hourly("2025-04-16", "2025-04-30", "%s,%d,5000,100"))
	report := Must(reports.Margin(t.Context(), site.Env, 0))(t)
	Equal(t, "1 MWh at the weighted 3500", table(report, "contracts", "revenue", "energy", "transmission", "estimated_margin"), "5000.00 3500.00 686.23 813.77")
	Equal(t, "unsettled", table(report, "lacking", "contract"), "2")
}

func TestDeviationsCancelOutOnlyWithTheirSigns(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.Load("points", fmt.Sprintf("eic,contract,group\n%s,1,A\n", sample.EIC(1)))
	site.Load("forecasts", "contract,month,kwh\n1,2025-04,7200\n")
	site.At("2025-04-01")
	tomorrow := Must(reports.Forecast(ctx, site.Env, billing.Period{}))(t)
	Equal(t, "tomorrow", table(tomorrow, "hours", "date", "kwh", "contracts", "lacking")+"; ", strings.Repeat("2025-04-02 10.000 1 1; ", 24))

	site.At("2025-05-05")
	eic := string(sample.EIC(1))
	site.Load("meters", "eic,date,hour,kwh\n"+worktest.Hourly("2025-04-01", "2025-04-15", eic+",%s,%d,12")+worktest.Hourly("2025-04-16", "2025-04-30", eic+",%s,%d,9"))
	report := Must(reports.Deviations(ctx, site.Env, billing.Period{}))(t)
	Equal(t, "360 hours 2 over, and 360 hours 1 under", table(report, "contracts", "contract", "deviation_kwh", "absolute_kwh"), "1 360.000 1080.000")
}
