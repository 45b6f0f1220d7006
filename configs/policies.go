package configs

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/rules/joblist"
)

const wattHoursInKWh = 1000

// Issuing says how long documents wait for people.
type Issuing struct {
	// Quiet is how long the inputs of a held contract-month must rest before the daemon tries it again.
	Quiet time.Duration
	// Reviewed are the jobs whose documents wait for an approval.
	Reviewed []joblist.Job
}

func (s *Settings) readPolicies(top yamlnode.Fields) {
	s.AutomaticCorrections = top.Get("corrections").Fields("automatic").Get("automatic").Bool(false)
	s.EarlyFinals = top.Get("ended_contracts").Fields("settle_early").Get("settle_early").Bool(false)

	guard := top.Get("guard").Fields("factor", "months", "ceiling_kwh", "stale_tariff")
	s.HoldsStaleTariffs = check(guard.Get("stale_tariff"), oneOf("warn", "hold")) == "hold"
	s.Guard = billing.Guard{Factor: decimal.NewFromInt(3), Months: guard.Get("months").IntOr(3, 1, 24)}
	s.Guard.Ceiling = wattHoursInKWh * billing.Energy(guard.Get("ceiling_kwh").IntOr(5_000_000, 0, 2_000_000_000))
	if factor := guard.Get("factor"); factor.Present() {
		s.Guard.Factor = check(factor, parseFactor)
	}

	issuing := top.Get("issuing").Fields("quiet_seconds", "review")
	s.Issuing.Quiet = time.Duration(issuing.Get("quiet_seconds").IntOr(600, 0, 7*24*60*60)) * time.Second
	for _, job := range issuing.Get("review").OneOrList() {
		s.Issuing.Reviewed = append(s.Issuing.Reviewed, check(job, oneOf(joblist.Invoice, joblist.Settle, joblist.Penalties)))
	}

	sanctions := top.Get("sanctions").Fields("day", "minimum", "due_working_days", "invoice")
	s.Sanctions = billing.SanctionBilling{
		Day:            sanctions.Get("day").IntOr(12, 1, 31),
		Minimum:        billing.Kopecks(10_00),
		DueWorkingDays: sanctions.Get("due_working_days").IntOr(5, 1, 366),
		Least:          billing.Kopecks(1_00),
	}
	if minimum := sanctions.Get("minimum"); minimum.Present() {
		s.Sanctions.Minimum = parse[billing.Money](minimum)
	}
	if invoicing := sanctions.Get("invoice"); invoicing.Present() {
		s.Sanctions.Invoicing = check(invoicing, oneOf(billing.InvoicedMonthly, billing.InvoicedOnRequest))
	}
	collecting := top.Get("collection").Fields("claim_days", "limitation_years", "penalty_limitation_years")
	s.Collection = Collection{
		ClaimDays:  collecting.Get("claim_days").IntOr(10, 1, 366),
		Limitation: collection.Limitation{Years: collecting.Get("limitation_years").IntOr(3, 1, 50), PenaltyYears: collecting.Get("penalty_limitation_years").IntOr(1, 1, 50)},
	}
	s.Addenda = readAddenda(top.Get("addenda"))
	s.ItemCodes = books.ItemCodes{}
	for _, code := range top.Get("books").Fields("item_codes").Get("item_codes").Pairs() {
		s.ItemCodes[code.Key] = code.Text()
	}
	if least := top.Get("debts").Fields("minimum").Get("minimum"); least.Present() {
		s.Sanctions.Least = check(least, parseLeast)
	}
}

func readAddenda(n yamlnode.Node) addenda.Rules {
	fields := n.Fields("rise_percent", "total_rise_percent", "extension_percent", "grounds")
	rules := addenda.Rules{
		RisePercent: fields.Get("rise_percent").IntOr(10, 1, 1000), TotalPercent: fields.Get("total_rise_percent").IntOr(50, 1, 1000),
		ExtensionPercent: fields.Get("extension_percent").IntOr(20, 1, 100), Laws: map[addenda.Ground]string{},
	}
	for _, law := range fields.Get("grounds").Pairs() {
		ground, err := oneOf(addenda.Grounds()...)(law.Key)
		if err != nil {
			law.Failf("%q is no ground; %s", law.Key, err)
		}
		rules.Laws[ground] = law.Text()
	}
	return rules
}

// Collection is how debts are claimed.
type Collection struct {
	ClaimDays  int // that a claim's letter gives for paying
	Limitation collection.Limitation
}

func oneOf[Word ~string](words ...Word) func(string) (Word, error) {
	return func(text string) (Word, error) {
		if !slices.Contains(words, Word(text)) {
			return "", fmt.Errorf("write one of %q", words)
		}
		return Word(text), nil
	}
}

func parseFactor(text string) (decimal.Decimal, error) {
	var factor billing.Money // the same plain form, with up to two decimals
	if factor.UnmarshalText([]byte(text)) != nil || !factor.IsZero() && factor.Cmp(billing.Kopecks(100)) <= 0 {
		return decimal.Zero, errors.New("write a number above 1, or 0 to turn the guard off")
	}
	return factor.Decimal(), nil
}

func parseLeast(text string) (least billing.Money, err error) {
	if least.UnmarshalText([]byte(text)) != nil || least.Sign() < 0 {
		return least, errors.New("write a sum in UAH like 1.00, or 0 to ask for every kopeck")
	}
	return least, nil
}
