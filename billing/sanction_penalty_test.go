package billing_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func editedBook(t *testing.T, name billing.OfferName, old, replacement string, rows ...billing.Rate) *book {
	b := newBook(name, rows...)
	b.offers = billing.Offers{name: edited(t, name, old, replacement)}
	return b
}

func TestADailyPercentageIsCappedAtTheNBUMultiple(t *testing.T) {
	for _, c := range [][3]string{
		{"25", "25", "2030-01-01..2030-01-10 on 100000.00 = 1000.00"}, // not 1,369.86
		{"25", "20", "2030-01-01..2030-01-10 on 100000.00 = 1000.00"},
		{"25", "14.6", "2030-01-01..2030-01-05 on 100000.00 = 500.00; 2030-01-06..2030-01-10 on 100000.00 = 400.00"},
	} {
		b := newBook("deviation-fine", rate("nbu_rate", "2026-10-25..2030-01-05", c[0]), rate("nbu_rate", "2030-01-06..2030-12-31", c[1]))
		b.debt("2029-12-31", "100000")
		Equal(t, c[1], b.stretches(t, "2030-01-10", billing.Penalty), c[2])
	}
}

func TestNoOfferChargesAboveTwiceTheNBURate(t *testing.T) {
	// Ten days on 36,500 at an NBU rate of 15% cost at most 300.
	for terms, want := range map[string]string{
		"nbu_rate_multiple: 3":                        "300.00 true",
		"nbu_rate_multiple: 0\n  daily_percent: 0.5":  "300.00 true",
		"nbu_rate_multiple: 5\n  daily_percent: 0.1":  "300.00 true",
		"nbu_rate_multiple: 0\n  daily_percent: 0.05": "182.50 true",
		"daily_percent: 0.5":                          "300.00 false",
		"nbu_rate_multiple: 1":                        "150.00 false",
		"nbu_rate_multiple: 0":                        "0.00 false",
	} {
		b := editedBook(t, "deviation-fine", "daily_percent: 0.1", terms, rate("nbu_rate", "2026-10-25..2030-12-31", "15"))
		b.debt("2029-12-31", "36500")
		Equal(t, terms, fmt.Sprint(b.balance(t, "2030-01-10").Penalty, b.offers["deviation-fine"].AsksTooHighAPenalty()), want)
	}
}

func TestAnOldDebtLacksItsLimitUntilOneIsStated(t *testing.T) {
	for _, c := range []struct {
		offer, due, day string
		own             billing.SanctionLimits
		want            string
	}{
		{"", "2025-08-27", "2026-03-01", billing.SanctionLimits{}, "1 2026-03-01"},
		{"", "2025-08-27", "2026-02-27", billing.SanctionLimits{}, "0 2026-02-27"}, // the answer changes nothing yet
		{"", "2025-08-28", "2026-03-01", billing.SanctionLimits{}, "0 2026-03-01"},
		{"", "2025-08-27", "2026-03-01", billing.SanctionLimits{Months: 6}, "0 2026-02-27"},
		{"", "2025-08-27", "2026-03-01", billing.SanctionLimits{Unlimited: true}, "0 2026-03-01"},
		{"penalty_limit_months: none", "2025-08-27", "2026-03-01", billing.SanctionLimits{}, "0 2026-03-01"},
		{"penalty_limit_months: 6", "2025-08-27", "2026-03-01", billing.SanctionLimits{}, "0 2026-02-27"},
		{"penalty_limit_months: 6", "2025-08-27", "2026-03-01", billing.SanctionLimits{Unlimited: true}, "0 2026-03-01"},
	} {
		b := editedBook(t, "fixed-price", "inflation: true", c.offer)
		b.contract.Limits = c.own
		b.debt(c.due, "1000")
		ledger, accrual := b.on(t, Date(c.day))
		var lastDay billing.Date
		for _, s := range accrual.Debts[0].Stretches {
			if s.Sanction == billing.Penalty {
				lastDay = s.Days.To
			}
		}
		Equal(t, fmt.Sprint(c), fmt.Sprint(len(ledger.LackingPenaltyLimit(b.contract, b.offers)), " ", lastDay), c.want)
	}
}

func TestTheFineIsChargedOnceOnWhatThirtyDaysLeft(t *testing.T) {
	fresh := func() *book {
		b := newBook("deviation-fine")
		b.debt("2025-03-31", "100000")
		return b
	}
	b := fresh()
	b.pay("2025-04-30", "40000")
	b.pay("2025-05-01", "60000")
	Equal(t, "on days 30, 31 and 90", fmt.Sprint(b.balance(t, "2025-04-30").Fine, b.balance(t, "2025-05-01").Fine, b.balance(t, "2025-06-29").Fine), "0.00 4200.00 4200.00")

	for agreed, want := range map[string]string{"2025-04-30": "0.00 7000.00", "2025-05-01": "7000.00 7000.00"} {
		b = fresh()
		b.agree(t, agreement(agreed, []string{"2025-000001"}, "2025-05-20"))
		Equal(t, "with an agreement of "+agreed, fmt.Sprint(b.balance(t, "2025-06-19").Fine, b.balance(t, "2025-06-20").Fine), want)
	}
	b = fresh()
	b.contract.Limits.Suspended = []billing.Period{{From: Date("2025-04-01")}}
	Equal(t, "suspended", b.balance(t, "2025-06-01").Fine, "0.00")
}

func TestMoneyAfterTheCutOffCountsFromTheNextDay(t *testing.T) {
	// 36,500 costs 31 a day, and the day of payment counts.
	for _, c := range []struct {
		offer billing.OfferName
		day   string
		at    billing.TimeOfDay
		want  string
	}{
		{"imbalance-share", "2025-04-15", 0, "0.00"},
		{"imbalance-share", "2025-04-15", billing.NewTimeOfDay(15, 0, 0), "0.00"},
		{"imbalance-share", "2025-04-15", billing.NewTimeOfDay(15, 0, 1), "31.00"},
		{"imbalance-share", "2025-04-17", billing.NewTimeOfDay(16, 0, 0), "93.00"},
		{"fixed-price", "2025-04-17", billing.NewTimeOfDay(16, 0, 0), "62.00"},
	} {
		b := newBook(c.offer)
		b.debt("2025-04-15", "36500")
		b.pay(c.day, "36500")
		b.movements[1].Time = c.at
		Equal(t, fmt.Sprint(c), b.balance(t, "2025-04-30").Penalty, c.want)
		ledger, accrual := b.on(t, Date(c.day))
		later := ledger.Fold(accrual).Advanced(b.movements, Date("2025-04-30"), Date("2025-04-30"))
		Equal(t, "from that day's checkpoint", Must(later.Accrue(b.contract, b.offers, b.rates))(t).Total.Penalty, c.want)
	}
}

func TestALatePartPaymentMayCountOnlyOnceAllIsPaid(t *testing.T) {
	for reading, want := range map[string]string{
		"lower_the_debt":      "2025-04-16..2025-04-19 on 36500.00 = 124.00; 2025-04-20..2025-04-21 on 26500.00 = 45.01; 2025-04-22..2025-04-24 on 20000.00 = 50.96",
		"count_when_complete": "2025-04-16..2025-04-21 on 36500.00 = 186.00; 2025-04-22..2025-04-24 on 30000.00 = 76.44",
	} {
		b := editedBook(t, "all-in", "part_payments: lower_the_debt", "part_payments: "+reading)
		b.debt("2025-04-15", "40000")
		b.pay("2025-04-15", "3500") // in time, so it always counts
		b.pay("2025-04-20", "10000")
		b.invoice(billing.Correction, "2025-04", "2025-04-22", "2025-04-29", "-6500") // and so does a correction
		Equal(t, reading+", still unpaid", b.stretches(t, "2025-04-24", billing.Penalty), want)
		b.pay("2025-04-25", "20000")
		Equal(t, reading, b.stretches(t, "2025-05-31", billing.Penalty), want)
	}
}

func TestACreditOfSanctionsLeavesTheMonthsFineAlone(t *testing.T) {
	b := newBook("deviation-fine")
	for i, doc := range []billing.Summary{
		{Kind: billing.Sanctions, Charge: Money("100"), Due: Date("2025-05-12")}, {Kind: billing.Fine, Charge: Money("500"), Due: Date("2025-05-19")}, {Kind: billing.Correction, Charge: Money("-100")},
	} {
		doc.Number, doc.Account, doc.Month, doc.Issued = billing.Number{Year: 2025, Serial: i + 1}, billing.GeneralAccount, Month("2025-04"), Date("2025-05-05")
		b.movements = append(b.movements, doc.Movement(billing.Accrued{}))
	}
	ledger, _ := b.on(t, Date("2025-05-31"))
	Equal(t, "open", fmt.Sprintf("%d %s", len(ledger.Open()), ledger.Open()[0].Unpaid()), "1 500.00")
}
