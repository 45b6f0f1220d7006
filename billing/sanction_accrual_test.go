package billing_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func TestPublishedSanctionExamples(t *testing.T) {
	for _, row := range readCSV(t, "data/sanction-examples.csv") {
		kind, first, last := billing.Sanction(row[0]), row[2], row[3]
		if kind == billing.Inflation {
			first, last = Month(first).First().String(), Month(last).Last().String()
		}
		b := newBook("dam-indexed")
		b.debt((Date(first) - 1).String(), row[1])
		Equal(t, fmt.Sprint(row[:4]), b.balance(t, last).Accrued.Of(kind), row[4])
	}
}

func TestAStretchEndsAtARateChangeAndAtNewYear(t *testing.T) {
	b := newBook("dam-indexed")
	b.debt("2023-12-10", "100000")
	// 16% until 14 December, then 15%. 100000 × 0.32 × 4 / 365; × 0.30 × 17 / 365; and in the leap year × 0.30 × 61 / 366.
	Equal(t, "penalty", b.stretches(t, "2024-03-01", billing.Penalty),
		"2023-12-11..2023-12-14 on 100000.00 = 350.68; 2023-12-15..2023-12-31 on 100000.00 = 1397.26; 2024-01-01..2024-03-01 on 100000.00 = 5000.00")
	// 3000 × 21 / 365, and 3000 × 61 / 366.
	Equal(t, "interest", b.stretches(t, "2024-03-01", billing.Interest), "2023-12-11..2023-12-31 on 100000.00 = 172.60; 2024-01-01..2024-03-01 on 100000.00 = 500.00")
}

func TestThePaymentDayCountsWhereTheOfferSaysSo(t *testing.T) {
	// At 31% a year, 36500 costs 31 a day, and 3% is 3 a day.
	for offer, want := range map[billing.OfferName]string{
		"dam-indexed": "{201.50 19.50 0.00 0.00}", // 4 days of all and 5 of half
		"fixed-price": "{232.50 19.50 0.00 0.00}", // 5 and 5; interest never counts the day
		"cost-plus":   "{232.50 0.00 0.00 0.00}",
	} {
		b := newBook(offer)
		b.debt("2025-04-15", "36500")
		b.pay("2025-04-20", "18250")
		b.pay("2025-04-25", "18250")
		Equal(t, string(offer), b.balance(t, "2025-04-25").Accrued, want)
		Equal(t, "paying the principal stops the growth and leaves it owed", b.balance(t, "2025-12-31").Accrued, want)
	}
}

func TestALatePlannedInvoiceMayWaitForTheFinalDueDate(t *testing.T) {
	for offer, want := range map[billing.OfferName]string{"dam-indexed": "0.00 62.00", "imbalance-share": "620.00 713.00"} {
		b := newBook(offer)
		b.invoice(billing.Planned, "2025-03", "2025-03-22", "2025-03-25", "36500")
		b.invoice(billing.Final, "2025-03", "2025-04-12", "2025-04-15", "0")
		Equal(t, string(offer), fmt.Sprint(b.balance(t, "2025-04-14").Penalty, b.balance(t, "2025-04-17").Penalty), want)
	}
}

func TestInflationGoesBySlicesAndWholeMonths(t *testing.T) {
	b := newBook("dam-indexed")
	b.debt("2025-05-15", "30000") // 16 days of May: 101.3. June is 100.8, July and August 99.8.
	b.pay("2025-06-16", "10000")  // 15 days of June do not count
	b.pay("2025-06-17", "10000")  // 16 do
	Equal(t, "before May has ended", b.balance(t, "2025-05-30").Inflation, "0.00")
	Equal(t, "on its last day", b.balance(t, "2025-05-31").Inflation, "390.00")
	// 1.013 × 1.008 = 1.021104; × 0.998 = 1.019061792.
	Equal(t, "slices", b.stretches(t, "2025-07-31", billing.Inflation),
		"2025-05-16..2025-06-15 on 10000.00 = 130.00; 2025-05-16..2025-06-16 on 10000.00 = 211.04; 2025-05-16..2025-07-31 on 10000.00 = 190.62")

	deflated := newBook("dam-indexed")
	deflated.debt("2025-06-30", "30000")
	Equal(t, "never below zero", deflated.balance(t, "2025-08-31").Inflation, "0.00")
}

func TestThePenaltyStopsWhereTheRateIsUnknownAndCatchesUp(t *testing.T) {
	accrued := func(rows ...billing.Rate) string {
		b := newBook("cost-plus", rows...)
		b.debt("2026-10-20", "36500") // 32 a day at 16%
		balance := b.balance(t, "2026-10-31")
		return fmt.Sprint(balance.Penalty, " ", balance.PenaltyThrough, " ", b.stretches(t, "2026-10-31", billing.Penalty))
	}
	Equal(t, "built in", accrued(), "128.00 2026-10-24 2026-10-21..2026-10-24 on 36500.00 = 128.00")
	Contains(t, accrued(rate("nbu_rate", "2026-10-25..", "16")), "128.00 2026-10-24")
	Contains(t, accrued(rate("nbu_rate", "2026-10-27..2026-12-31", "16")), "128.00 2026-10-24")
	Equal(t, "the same rate makes one stretch", accrued(rate("nbu_rate", "2026-10-25..2026-12-31", "16.0")), "352.00  2026-10-21..2026-10-31 on 36500.00 = 352.00")
}

func TestLimitsAndSuspensionsNarrowThePenaltyOnly(t *testing.T) {
	b := newBook("dam-indexed")
	b.debt("2025-03-31", "36500")
	b.contract.Limits = billing.SanctionLimits{Months: 1, Suspended: []billing.Period{{From: Date("2025-04-11"), To: Date("2025-04-20")}}}
	Equal(t, "penalty", b.stretches(t, "2025-05-10", billing.Penalty), "2025-04-01..2025-04-10 on 36500.00 = 310.00; 2025-04-21..2025-04-30 on 36500.00 = 310.00")
	Equal(t, "interest for all 40 days", b.balance(t, "2025-05-10").Interest, "120.00")
	b.contract.Limits = billing.SanctionLimits{Suspended: []billing.Period{{From: Date("2025-04-03")}}}
	Equal(t, "suspended without an end", b.balance(t, "2025-05-10").Penalty, "62.00")
}

func TestAKindBelowWhatWasInvoicedBillsNothing(t *testing.T) {
	claim := billing.Claim{
		Accrued:  billing.Accrued{Penalty: Money("130"), Interest: Money("9"), Inflation: Money("40")},
		Invoiced: billing.Accrued{Penalty: Money("100"), Interest: Money("8"), Inflation: Money("45")},
		Waived:   billing.Accrued{Penalty: Money("21")},
	}
	Equal(t, "unbilled", claim.Unbilled(), "{9.00 1.00 0.00 0.00}")
	Equal(t, "excess", claim.Excess(), "{0.00 0.00 5.00 0.00}")
	Equal(t, "10.00 reaches 10", billing.SanctionBilling{Minimum: Money("10")}.Reaches(claim), "true")
	Equal(t, "but not 10.01", billing.SanctionBilling{Minimum: Money("10.01")}.Reaches(claim), "false")
}
