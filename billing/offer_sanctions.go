package billing

import (
	"github.com/shopspring/decimal"

	"rakhunok/billing/yamlnode"
)

type sanctionTerms struct {
	rateMultiple      decimal.Decimal
	dailyPercent      decimal.Decimal // zero where the penalty is the multiple itself
	countsPaymentDay  bool
	plannedAfterFinal bool
	onlyPaidInFull    bool // a part payment lowers nothing
	creditedBy        TimeOfDay
	interestPercent   decimal.Decimal
	inflation         bool
	finePercent       decimal.Decimal
	fineAfterDays     int
	termFromReceipt   bool
	limits            SanctionLimits
}

func (t sanctionTerms) hasPenalty() bool { return !t.rateMultiple.IsZero() || !t.dailyPercent.IsZero() }

// lawfulMultiple is for terms with a penalty. A daily rate without a multiple has the law's.
func (t sanctionTerms) lawfulMultiple() decimal.Decimal {
	if t.rateMultiple.IsZero() {
		return mostRateMultiple
	}
	return decimal.Min(t.rateMultiple, mostRateMultiple)
}

// AsksTooHighAPenalty reports whether the offer's penalty is charged at the law's cap rather than as written.
func (o *Offer) AsksTooHighAPenalty() bool {
	return o.sanctions.hasPenalty() && !o.sanctions.lawfulMultiple().Equal(o.sanctions.rateMultiple)
}

// SanctionsRunFromReceipt reports whether the term for paying a sanctions invoice starts on its receipt.
func (o *Offer) SanctionsRunFromReceipt() bool { return o.sanctions.termFromReceipt }

func readSanctions(n yamlnode.Node) sanctionTerms {
	fields := n.Fields("nbu_rate_multiple", "daily_percent", "penalty_counts_payment_day", "planned_invoices", "part_payments",
		"interest_percent", "inflation", "fine", "term_from_receipt", "penalty_limit_months", "penalty_suspended")
	terms := sanctionTerms{
		rateMultiple:      readAmount(fields.Get("nbu_rate_multiple"), 2),
		dailyPercent:      readPercent(fields.Get("daily_percent")),
		countsPaymentDay:  fields.Get("penalty_counts_payment_day").Bool(false),
		plannedAfterFinal: yamlnode.OneOf(fields.Get("planned_invoices"), "from_own_due_date", "after_final_due_date") != "from_own_due_date",
		onlyPaidInFull:    yamlnode.OneOf(fields.Get("part_payments"), "lower_the_debt", "count_when_complete") == "count_when_complete",
		interestPercent:   readAmount(fields.Get("interest_percent"), 0),
		inflation:         fields.Get("inflation").Bool(false),
		termFromReceipt:   fields.Get("term_from_receipt").Bool(false),
		limits:            readPenaltyLimit(fields.Get("penalty_limit_months")),
	}
	if n := fields.Get("fine"); n.Present() {
		fine := n.Fields("percent", "after_days")
		terms.finePercent, terms.fineAfterDays = readPercent(fine.Need("percent")), fine.Need("after_days").Int(0, longestTermDays)
	}
	for _, item := range fields.Get("penalty_suspended").List() {
		days, err := ParsePeriod(item.Text())
		if err != nil {
			item.Failf("%s", err)
		}
		terms.limits.Suspended = append(terms.limits.Suspended, days)
	}
	return terms
}

func readPenaltyLimit(n yamlnode.Node) SanctionLimits {
	if n.Present() && n.Text() == noLimitWord {
		return SanctionLimits{Unlimited: true}
	}
	return SanctionLimits{Months: n.Int(1, 1200)}
}

func readPercent(n yamlnode.Node) decimal.Decimal {
	value := readDecimal(n, decimal.Zero)
	if value.IsNegative() || value.GreaterThan(decimal.NewFromInt(100)) {
		n.Failf("%s must be from 0 to 100", n.Key)
	}
	return value
}
