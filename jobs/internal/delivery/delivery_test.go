package delivery_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func TestADocumentGoesThroughEachChannelThatItsConsumerHas(t *testing.T) {
	site := worktest.New(t, "notices: {forecast_days_before: 0}\n")
	site.Load("contracts", "contract,phone\n1,+380501234567\n")
	site.Meter(2, 500)
	site.SettleApril()
	notifier := delivery.NewNotifier(site.Env.Dir, documents.NewPrinter(site.Env.Settings))
	Equal(t, "sent", site.Run("2025-05-12", joblist.Notify, notifier.Notify).Did, "[2 emails written to outbox/ 1 SMS written to outbox/]")

	var sent []string
	for _, d := range Must(delivery.Deliveries(t.Context(), site.Env, "1"))(t) {
		sent = append(sent, fmt.Sprint(d.Channel, " ", d.Recipients, " ", len(d.Files)))
	}
	Equal(t, "files go by email alone", sent, "[email c1@example.com 3 sms +380501234567 0]")
	Equal(t, "a second run", site.Run("2025-05-12", joblist.Notify, notifier.Notify).Summary(), sql.NothingToDo)
}
