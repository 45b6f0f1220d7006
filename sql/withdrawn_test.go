package sql

import (
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
)

func inTransaction(t *testing.T, test func(t *testing.T, tx *Tx)) {
	EachDatabase(t, func(t *testing.T, url string) {
		NoError(t, opened(t, optionsFor(t, url)).Write(t.Context(), func(tx *Tx) error {
			NoError(t, tx.SaveContracts([]billing.Contract{{ID: "1"}}))
			test(t, tx)
			return nil
		}))
	})
}

func TestAWithdrawnFilingCountsNowhere(t *testing.T) {
	inTransaction(t, func(t *testing.T, tx *Tx) {
		ids, april := []billing.ContractID{"1"}, Month("2025-04")
		for month := april - 2; month <= april; month++ {
			hours := billing.NewHours(month)
			hours[0] = int64(month.OfYear()) * 1000
			Must(tx.ReviseFilings(month, []ContractFiling{{"1", billing.Filing{ReceivedAt: Moment("2025-01-01 10:00"), OnTime: true, Hours: hours}}}, func(string) {}))(t)
		}
		for _, month := range []billing.Month{april - 1, april} {
			NoError(t, tx.WithdrawFilings(month, []journal.Filing{{Contract: "1", Version: 1}}))
		}
		Equal(t, "declared", Must(tx.Declared(april, ids))(t), "[]")
		Equal(t, "the volume", Must(tx.DeclaredVolumes(april, ids))(t), "map[1:{2.000 1}]")
		Equal(t, "filings", len(Must(tx.Filings(april, ids, april.Last()))(t)["1"]), "1")
	})
}

func TestAWithdrawnRateIsNoticedByWhatKeepsRates(t *testing.T) {
	inTransaction(t, func(t *testing.T, tx *Tx) {
		Must(tx.SaveRates([]billing.Rate{{Name: billing.NBURate, Days: billing.Period{From: Date("2025-04-01")}, Value: decimal.NewFromInt(99), Origin: billing.Imported}}))(t)
		NoError(t, tx.SaveAccrualStates([]AccrualState{{Contract: "1", Resting: true}}, ""))
		newest := Must(tx.NewestRate())(t)
		NoError(t, tx.WithdrawRates(Must(tx.NumberedRates())(t)))
		Equal(t, "a run's cache is stale", Must(tx.NewestRate())(t) > newest, "true")
		Equal(t, "accrued again", Must(tx.Accruing(""))(t), "[1]")
		NoError(t, tx.RemoveContracts([]billing.ContractID{"1"}))
		Equal(t, "not once it is removed", Must(tx.Accruing(""))(t), "[]")
	})
}

func TestAPaymentCanFollowAnEqualOneWhoseForerunnerWasWithdrawn(t *testing.T) {
	inTransaction(t, func(t *testing.T, tx *Tx) {
		payment := billing.Payment{Date: Date("2025-04-01"), Amount: Money("5"), Placement: billing.Placement{State: billing.Waiting}}
		twins := []billing.Payment{payment, payment}
		NoError(t, tx.AddPayments(twins, nil))
		NoError(t, tx.WithdrawPayment(twins[0], "undone"))
		NoError(t, tx.AddPayments([]billing.Payment{payment}, Must(tx.PaymentsLike(twins))(t)))
		Equal(t, "the newest", Must(tx.Payments(PaymentFilter{}))(t)[1].ID, "P3")
	})
}

func TestAWithdrawnNoticesCauseCanBeQueuedAgain(t *testing.T) {
	inTransaction(t, func(t *testing.T, tx *Tx) {
		alert := []Notice{{Cause: "alert hold", Channel: Email}}
		Must(tx.Queue(alert))(t)
		NoError(t, tx.WithdrawNotices([]int{1}))
		Equal(t, "queued", Must(tx.Queue(alert))(t), "1")
	})
}
