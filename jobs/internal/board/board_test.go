package board_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/sample"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/board"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func april() board.Selection { return board.Selection{Month: Month("2025-04")} }

func read(t *testing.T, s *worktest.Site) board.Board {
	return Must(board.Read(t.Context(), s.Env, april(), paging.Page{Size: 50}))(t)
}

// line tells a contract's stage and what it lacks.
func line(t *testing.T, s *worktest.Site, contract int) string {
	l := read(t, s).Lines[contract-1]
	return fmt.Sprintf("%s: %s", l.Stage(), message.Join(l.Lacks, "; ").English)
}

func TestAContractGoesThroughEveryStage(t *testing.T) {
	s := worktest.New(t, "")
	Contains(t, line(t, s, 1), "forecast: no forecast for 2025-04 came")
	s.Load("forecasts", "contract,month,kwh\n1,2025-04,900\n2,2025-04,0\n")
	Equal(t, "declared", line(t, s, 1), "prepayment: its planned invoices are ready to be issued")
	Equal(t, "declared nothing", line(t, s, 2), "meter-data: it waits for the month to end")
	s.Run("2025-03-24", joblist.Invoice, closing.Invoice)
	s.At("2025-04-12")
	Contains(t, line(t, s, 1), "prepayment: ", "1800.00 UAH is overdue; 3600.00 UAH is still to be paid")
	s.Pay("2025-04-12", 1, "5400", "за договором № 1")
	s.At("2025-05-02")
	Contains(t, line(t, s, 1), "meter-data: point", "has no monthly total")
	s.Meter(1, 1000)
	Equal(t, "metered", line(t, s, 1), "settlement: it is ready to be settled")
	final := s.Settle("2025-05-12").Issued[0].Number
	Equal(t, "settled", line(t, s, 1), "delivery: the invoice has not gone out yet; 600.00 UAH is still to be paid")
	record := func(state billing.ActState) {
		Must(documents.RecordAct(t.Context(), s.Env, final, billing.ActEvent{State: state, Reason: "so"}))(t)
	}
	record(billing.ActSent)
	Contains(t, line(t, s, 1), "signature: the act is not signed yet")
	record(billing.ActDisputed)
	Contains(t, line(t, s, 1), "signature: the consumer disputes the act")
	record(billing.ActSigned)
	Equal(t, "signed", line(t, s, 1), "payment: 600.00 UAH is still to be paid")
	s.Pay("2025-05-13", 1, "600", "за договором № 1")
	Equal(t, "paid", line(t, s, 1), "done: ")

	status := Must(overview.ReadFindings(t.Context(), s.Env, closing.NoOutlook))(t)
	Equal(t, "the month", fmt.Sprint(read(t, s).Status), fmt.Sprint(status.Months[0]))
}

func TestACorrectionTakesTheFinalInvoicesPlace(t *testing.T) {
	s := worktest.New(t, "")
	s.SettleApril()
	s.Pay("2025-05-13", 1, "6000", "за договором № 1")
	s.Run("2025-05-13", joblist.Penalties, sanctions.Accrue) // it lets the paid contract rest
	s.Meter(1, 1100)
	s.Settle("2025-05-14")
	Contains(t, line(t, s, 1), "settlement: ", "600.00")
	s.Approve("1")
	s.Settle("2025-05-15")
	Equal(t, "corrected", line(t, s, 1), "delivery: the invoice has not gone out yet; 600.00 UAH is still to be paid")

	s.Load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-05,800\n", sample.EIC(1)))
	s.Settle("2025-06-12")
	trend := Must(board.ReadTrend(t.Context(), s.Env, Month("2025-05")))(t)
	Equal(t, "months", worktest.Rows(trend.Months, func(m board.Totals) []any { return []any{m.Month, m.Contracts, m.Total, m.Received} }),
		"2025-04 1 6600.00 0.00; 2025-05 1 4800.00 6000.00")
	Equal(t, "changes", worktest.Rows(trend.Changes, func(c board.Change) []any { return []any{c.Consumer.Name, c.Growth()} }), "ТОВ 1 -1800.00")
	sum := Must(work.Read(t.Context(), s.Env.Store, func(tx *sql.Tx) (billing.Summary, error) { return tx.SettledSum(april().Month) }))(t)
	Equal(t, "the operator's page", sum.Total, "6600.00")
}

func TestThoseWithoutDataAreThoseThatSettlingHolds(t *testing.T) {
	s := worktest.New(t, "")
	var contracts strings.Builder
	for n, start := range map[int]string{3: "01", 4: "01", 5: "16", 6: "01", 7: "01", 8: "16", 9: "01"} {
		fmt.Fprintf(&contracts, "%d,fixed-price,ТОВ %[1]d,%s,2025-04-%s,4313.77\n", n, sample.TaxCode(n), start)
	}
	s.Load("contracts", "contract,offer,name,edrpou,start,fixed_price\n"+contracts.String())
	points := "eic,contract,group,dso,voltage_class,start,end\n"
	for _, n := range []int{3, 4, 5, 6} {
		points += fmt.Sprintf("%s,%d,A,zrazok,2,,\n", sample.EIC(n), n)
	}
	s.Load("points", points+fmt.Sprintf("%s,7,B,zrazok,2,,2025-04-15\n%[1]s,8,B,zrazok,2,2025-04-16,\n%s,9,B,other,2,,\n", sample.EIC(7), sample.EIC(9)))
	s.At("2025-05-02")
	hours := func(n int, first string) string {
		return worktest.Hourly(first, "2025-04-30", string(sample.EIC(n))+",%s,%d,1")
	}
	// 3 is whole, 4 lacks days, 5 lacks only days before its start, and 6 is at odds with its total. 7 and 8 need a total each.
	s.Load("meters", "eic,date,hour,kwh\n"+hours(3, "2025-04-01")+hours(4, "2025-04-03")+hours(5, "2025-04-16")+hours(6, "2025-04-01"))
	s.Meter(1, 1000)
	s.Meter(6, 900)
	s.Meter(7, 900)

	lacking := Must(board.ReadAll(t.Context(), s.Env, board.Selection{Month: april().Month, Stage: board.MeterData}))(t)
	found := worktest.Rows(lacking, func(l board.Line) []any { return []any{l.Contract, billing.NeedsMeterData} })
	Equal(t, "found", found, "2 meter-data; 4 meter-data; 6 meter-data; 7 meter-data; 8 meter-data; 9 meter-data")
	Equal(t, "counted", Must(board.CountUnmetered(t.Context(), s.Env, april().Month))(t), "6")
	Equal(t, "operators", fmt.Sprint(read(t, s).Operators), "[{other 1 1} {zrazok 5 4}]")
	gaps := Must(board.ReadGaps(t.Context(), s.Env, board.Selection{Month: april().Month, Operator: "zrazok"}))(t)
	told := worktest.Rows(gaps, func(g board.Gap) []any { return []any{g.Contract, g.Days.From, g.Lacks.English} })
	Contains(t, told, "2 2025-04-01 the total for these days", "4 2025-04-01 hourly data: ", "6 2025-04-01 the data for these days", "8 2025-04-16")
	Lacks(t, told, "9 2025")

	Equal(t, "held", worktest.Causes(s.Settle("2025-05-12")), found)
	Contains(t, line(t, s, 3), "delivery: the invoice has not gone out: ", "email")
	s.Meter(2, 500)
	Equal(t, "a cured hold", line(t, s, 2), "settlement: it is ready to be settled")
}

func TestAPastMonthLacksAForecastOnlyWhereSettlingReadsIt(t *testing.T) {
	s := worktest.New(t, "")
	s.Load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,k\n3,cost-plus,ТОВ 3,%s,2025-03-01,1.05\n", sample.TaxCode(3)))
	s.Load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,3,B,zrazok,2\n", sample.EIC(3)))
	s.At("2025-05-02")
	s.Meter(1, 1000)
	s.Meter(3, 1000)
	Equal(t, "at a fixed price", line(t, s, 1), "settlement: it is ready to be settled")
	Contains(t, line(t, s, 3), "forecast: no forecast for 2025-04 came")
	Equal(t, "before the first month", Must(board.CountUnmetered(t.Context(), s.Env, Month("2025-03")))(t), "0")
}

func TestSilenceAcceptsAnActOnlyWhereItsOfferSaysSo(t *testing.T) {
	s := worktest.New(t, "")
	s.Load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,service_fee\n3,all-in,ТОВ 3,%s,2025-04-01,100\n", sample.TaxCode(3)))
	s.Load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,3,B,zrazok,2\n", sample.EIC(3)))
	s.At("2025-05-02")
	s.Load("prices", string(sample.PricesCSV(april().Month.Days())))
	s.Load("rates", "name,from,value\ndistribution:zrazok:2,2025-01-01,1500\n")
	s.Meter(3, 1000)
	for _, doc := range s.SettleApril().Issued {
		Must(documents.RecordAct(t.Context(), s.Env, doc.Number, billing.ActEvent{State: billing.ActSent}))(t)
	}
	s.At("2025-05-30")
	Contains(t, line(t, s, 1), "signature: ")
	Contains(t, line(t, s, 3), "payment: ")
}
