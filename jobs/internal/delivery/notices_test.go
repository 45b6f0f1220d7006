package delivery_test

import (
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

const noForecastNotices = "notices: {forecast_days_before: 0}\n"

// notify runs the job on a day, and returns the kinds of the messages that this sends to contract 1.
func notify(t *testing.T, site *worktest.Site, day string) string {
	before := Must(delivery.Deliveries(t.Context(), site.Env, "1"))(t)
	site.Run(day, joblist.Notify, delivery.NewNotifier(site.Env.Dir, documents.NewPrinter(site.Env.Settings)).Notify)
	return worktest.Rows(Must(delivery.Deliveries(t.Context(), site.Env, "1"))(t)[len(before):], func(d sql.Delivery) []any { return []any{d.Kind} })
}

func TestADebtIsRecalledTwoDaysBeforeAndAfterItsDateUntilItIsPaid(t *testing.T) {
	site := worktest.New(t, noForecastNotices)
	site.PlanApril()
	for _, c := range [][2]string{{"2025-03-24", "document"}, {"2025-04-07", ""}, {"2025-04-08", "reminder"}, {"2025-04-11", ""}, {"2025-04-12", "overdue"}, {"2025-04-13", ""}} {
		Equal(t, c[0], notify(t, site, c[0]), c[1])
	}
	site.Pay("2025-04-14", 1, "3600", "за електроенергію")
	Equal(t, "two days before the paid second part", notify(t, site, "2025-04-16"), "")
}

func TestADocumentWaitsForAnAddress(t *testing.T) {
	site := worktest.New(t, noForecastNotices)
	site.Load("contracts", "contract,email\n1,\n")
	site.SettleApril()
	Equal(t, "without one", notify(t, site, "2025-05-12"), "")
	Equal(t, "its state", Must(delivery.Notices(t.Context(), site.Env, "1", false))(t)[0].State, "no-address")
	site.Load("contracts", "contract,email\n1,new@example.com\n")
	Equal(t, "with one", notify(t, site, "2025-05-12"), "document")
}

func TestOnlyADocumentThatWentOutHasItsCancellationTold(t *testing.T) {
	site := worktest.New(t, noForecastNotices)
	Must(issuing.Cancel(t.Context(), site.Env, site.SettleApril().Issued[0].Number, work.Dating{}, "a slip"))(t)
	Equal(t, "unsent", notify(t, site, "2025-05-12"), "")
	second := site.Settle("2025-05-12").Issued[0].Number
	Equal(t, "its replacement", notify(t, site, "2025-05-12"), "document")
	Must(issuing.Cancel(t.Context(), site.Env, second, work.Dating{}, "another slip"))(t)
	Equal(t, "sent", notify(t, site, "2025-05-12"), "cancelled")
}
