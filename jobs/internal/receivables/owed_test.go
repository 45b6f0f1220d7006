package receivables_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
)

func items(t *testing.T, site *worktest.Site, day string) string {
	owed := Must(receivables.ListOwed(t.Context(), site.Env, "1", Date(day)))(t)[0]
	return worktest.Rows(owed.Items, func(i billing.Item) []any { return []any{i.Unpaid, i.Deadline, i.DaysLate} })
}

func TestMoneyPaysTheInvoiceThatItNamesAndThenTheEarliest(t *testing.T) {
	site := worktest.New(t, "")
	site.PlanApril()
	site.Pay("2025-04-14", 1, "2000", "за рах. 2025-000003")
	Equal(t, "the day before", items(t, site, "2025-04-13"), "1800.00 2025-04-10 3; 1800.00 2025-04-18 0; 1800.00 2025-04-29 0")
	Equal(t, "on its day", items(t, site, "2025-04-14"), "1600.00 2025-04-10 4; 1800.00 2025-04-18 0")
	statement := Must(receivables.Statements(t.Context(), site.Env, "1", billing.Period{From: Date("2025-04-01"), To: Date("2025-04-14")}))(t)[0]
	Equal(t, "April's statement", fmt.Sprint(statement.Opening, len(statement.Rows), statement.Closing), "5400.00 1 3400.00")
}

func TestAnAgreementMovesDueDatesUntilItIsCancelled(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.SettleApril()
	agreed := Must(receivables.Agree(ctx, site.Env, billing.Agreement{Contract: "1", Debts: []string{"2025-000001"}, Reason: "a letter",
		Schedule: billing.Schedule{{Due: Date("2025-05-20"), Amount: Money("1000")}, {Due: Date("2025-06-20")}}}))(t)
	site.At("2025-05-22")
	Equal(t, "agreed", items(t, site, "2025-05-22"), "1000.00 2025-05-20 2; 5000.00 2025-06-20 0")
	NoError(t, receivables.CancelAgreement(ctx, site.Env, agreed.ID, "broken"))
	Equal(t, "cancelled", items(t, site, "2025-05-22"), "6000.00 2025-05-15 7")
}

func TestOnlyAnOverpaymentIsTransferredAndBothSidesAreReversed(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.Load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start\n3,fixed-price,ТОВ 1,%s,2025-05-01\n", sample.TaxCode(1)))
	site.SettleApril()
	site.Pay("2025-05-13", 1, "6500", "за рах. 2025-000001")
	transfer := func(to billing.ContractID, amount string) (receivables.Entered, error) {
		return receivables.Enter(ctx, site.Env, billing.Entry{Kind: billing.TransferOut, Contract: "1", Counterpart: to, Amount: Money(amount), Reason: "a letter"}, work.Dating{}, nil)
	}
	_, err := transfer("3", "500.01")
	Contains(t, err, "500.00")
	_, err = transfer("2", "100")
	Contains(t, err, "compan")
	moved := Must(transfer("3", "300"))(t)
	Equal(t, "moved", fmt.Sprint(site.Balance("1").Energy, site.Balance("3").Energy), "-200.00 -300.00")
	Must(receivables.Reverse(ctx, site.Env, moved.Entry.ID, 0, "a slip"))(t)
	Equal(t, "reversed", fmt.Sprint(site.Balance("1").Energy, site.Balance("3").Energy), "-500.00 0.00")
}

func TestALateReceiptMovesATermThatRunsFromIt(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-05-05")
	site.Meter(1, 1000)
	number := site.Settle("2025-06-02").Issued[0].Number
	site.At("2025-06-05")
	Equal(t, "as printed", items(t, site, "2025-06-05"), "6000.00 2025-06-09 0")
	Must(receivables.RecordReceipt(t.Context(), site.Env, number, Date("2025-06-04")))(t)
	Equal(t, "received on the 4th", items(t, site, "2025-06-05"), "6000.00 2025-06-11 0")
}
