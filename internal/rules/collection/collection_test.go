package collection_test

import (
	"fmt"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/collection"
)

func TestLimitationSkipsTheQuarantineAndMartialLaw(t *testing.T) {
	usual := collection.Limitation{Years: 3, PenaltyYears: 1}
	for due, want := range map[string]string{
		"2026-04-20": "2029-04-20", "2028-02-29": "2031-02-28", "2022-06-01": "2028-09-03", "2025-09-04": "2028-09-04",
		"2017-03-20": "2020-03-20", "2017-04-02": "2025-09-04",
	} {
		Equal(t, "a debt due on "+due, usual.OfDebt(Date(due)), want)
	}
	Equal(t, "a day of penalty", usual.OfDay(billing.Penalty, Date("2024-01-10")), "2026-09-03")
	Equal(t, "a day of interest", usual.OfDay(billing.Interest, Date("2026-04-21")), "2029-04-20")
}

func TestTheFeeHasItsBoundsAndItsOwnYear(t *testing.T) {
	rates := billing.NewRates([]billing.Rate{{Name: billing.SubsistenceMinimum, Days: billing.Period{From: Date("2026-01-01")}, Value: decimal.NewFromInt(3328)}})
	for price, want := range map[string]string{
		"1000": "3328.00 2662.40 332.80", "332800": "4992.00 3993.60 332.80", "332800.01": "4992.00 3993.60 <nil>", "100000000": "1164800.00 931840.00 <nil>",
	} {
		fees := collection.FeesOf(Money(price), rates, Date("2026-09-30"))
		Equal(t, "the fees on "+price, fmt.Sprint(fees.Fee, fees.Electronic, fees.Order), want)
	}
	Equal(t, "next year's", collection.FeesOf(Money("1000"), rates, Date("2027-01-04")).Fee, "<nil>")
}
