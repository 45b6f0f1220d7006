package vat_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/vat"
)

// fact is something that happens on a day.
type fact struct {
	day    billing.Date
	happen func(*story)
}

var firstMonth = Month("2026-03")

func drawLines(t *rapid.T) []billing.Line {
	prices := rapid.OneOf(rapid.Just[int64](500_000), rapid.Int64Range(100_000, 1_200_000))
	volumes := rapid.OneOf(rapid.Int64Range(1_000, 50_000), rapid.Int64Range(1_000_000, 90_000_000))
	var lines []billing.Line
	for range rapid.IntRange(1, 2).Draw(t, "lines") {
		lines = append(lines, energy(volumes.Draw(t, "Wh"), prices.Draw(t, "price")))
	}
	if rapid.IntRange(0, 2).Draw(t, "charge") == 0 {
		lines = append(lines, charge("Розподіл", rapid.Int64Range(100, 900_000).Draw(t, "sum")))
	}
	return lines
}

// drawFacts gives some months with their invoices and corrections, and payments and refunds among them, by date.
func drawFacts(t *rapid.T) []fact {
	var facts []fact
	issue := func(kind billing.Kind, month billing.Month, day billing.Date) {
		lines := drawLines(t)
		facts = append(facts, fact{day, func(s *story) { s.issue(kind, month, day, lines...) }})
	}
	for month := range billing.Month(rapid.IntRange(1, 3).Draw(t, "months")) {
		month += firstMonth
		if month == firstMonth || rapid.Bool().Draw(t, "prepaid") {
			issue(billing.Planned, month, (month - 1).Day(22))
		}
		day := (month + 1).Day(12)
		issue(billing.Final, month, day)
		for range rapid.IntRange(0, 2).Draw(t, "corrections") {
			day += billing.Date(rapid.IntRange(0, 40).Draw(t, "later"))
			issue(billing.Correction, month, day)
		}
	}
	sums := rapid.OneOf(rapid.Int64Range(1, 20_000), rapid.Int64Range(100_000, 60_000_000))
	for range rapid.IntRange(0, 10).Draw(t, "payments") {
		day, amount := (firstMonth-1).Day(22)+billing.Date(rapid.IntRange(0, 170).Draw(t, "day")), billing.Kopecks(sums.Draw(t, "amount"))
		if rapid.IntRange(0, 3).Draw(t, "refund") > 0 {
			facts = append(facts, fact{day, func(s *story) { s.pay(day, amount) }})
			continue
		}
		facts = append(facts, fact{day, func(s *story) {
			if most := min(amount.Kopecks(), -s.owed()); most > 0 {
				s.refund(day, billing.Kopecks(most))
			}
		}})
	}
	slices.SortStableFunc(facts, func(a, b fact) int { return cmp.Compare(a.day, b.day) })
	return facts
}

func (s *story) owed() (kopecks int64) {
	for _, m := range s.Movements {
		kopecks += m.Amount.Kopecks()
	}
	return kopecks
}

// live goes through the facts, and exports on some evenings.
func (s *story) live(t *rapid.T, facts []fact) {
	for i, f := range facts {
		f.happen(s)
		if isEvening := i+1 == len(facts) || facts[i+1].day > f.day; isEvening && rapid.Bool().Draw(t, "export") {
			s.export(f.day)
		}
	}
}

var lastDay = Date("2026-10-31")

// settleUp pays or refunds what is left, and checks that the documents then say what the acts do.
func (s *story) settleUp(t *rapid.T) {
	if owed := billing.Kopecks(s.owed()); owed.Sign() > 0 {
		s.pay(lastDay, owed)
	} else if owed.Sign() < 0 {
		s.refund(lastDay, owed.Neg())
	}
	s.export(lastDay)
	Equal(t, "cases", s.reasons(), "")
	Equal(t, "faults", vat.Check(s.Stored), "[]")
	Equal(t, "drafts after the export", written(s.draft(lastDay+1)), "")

	acts := map[billing.Month]billing.Document{}
	for _, m := range s.Movements {
		if doc, found := s.Documents[m.Ref]; found && doc.Kind != billing.Planned {
			acts[doc.Month] = doc
		}
	}
	var total, tax billing.Money
	var kwh decimal.Decimal
	var lines int64
	for _, doc := range s.Stored {
		_, own := doc.Sums()
		total, tax, kwh = total.Add(doc.Total()), tax.Add(own), kwh.Add(doc.KWh())
		for _, line := range doc.Lines {
			lines += int64(line.Net.Sign()) // those that stand
		}
	}
	for _, act := range acts {
		total, tax, kwh = total.Sub(act.Total), tax.Sub(act.VAT), kwh.Sub(act.Volume.KWh())
	}
	Equal(t, "the total beyond the acts'", total, "0.00")
	// The manual's bound: a kopeck for each line that stands, and the kWh that two buy at the lowest price, which is 1 UAH here.
	if off := tax.Kopecks(); max(off, -off) > lines || kwh.Abs().GreaterThan(decimal.New(2*lines, -2)) {
		t.Fatalf("%d lines are off the acts by %s UAH of VAT and %s kWh:%s", lines, tax, kwh, written(s.Stored))
	}
}

func TestByTheCashMethodEachMonthAddsUpToItsMoney(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		s := newStory(vat.Cash)
		s.live(t, drawFacts(t))
		s.settleUp(t)
		left := map[billing.Month]billing.Money{}
		for _, m := range s.Movements {
			if !m.Kind.IsDocument() {
				left[m.Date.Month()] = left[m.Date.Month()].Sub(m.Amount)
			}
		}
		for _, doc := range s.Stored {
			left[doc.Date.Month()] = left[doc.Date.Month()].Sub(doc.Total())
		}
		for month, sum := range left {
			if sum.Sign() != 0 {
				t.Fatalf("%s UAH of %s is in no document:%s", sum, month, written(s.Stored))
			}
		}
	})
}

func TestOnceAllIsPaidTheDocumentsAgreeWithTheActs(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		methods := rapid.SampledFrom([]vat.Method{vat.Cash, vat.FirstEvent})
		s := newStory(methods.Draw(t, "method"))
		s.Settings.Methods = append(s.Settings.Methods, vat.DatedMethod{From: Date("2026-04-15"), Method: methods.Draw(t, "later method")})
		s.live(t, drawFacts(t))
		s.settleUp(t)
	})
}

func TestLateAndWithdrawnPaymentsEndInTheSameSums(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		s := newStory(rapid.SampledFrom([]vat.Method{vat.Cash, vat.FirstEvent}).Draw(t, "method"))
		s.live(t, drawFacts(t))
		hasRefunds := slices.ContainsFunc(s.Movements, func(m billing.Movement) bool { return m.Kind == billing.MovementKind(billing.Refund) })
		for day := Date("2026-10-01"); day < Date("2026-10-04"); day++ {
			frozen := slices.DeleteFunc(slices.Clone(s.Stored), func(doc vat.Document) bool { return doc.Exported == 0 })
			if i := rapid.IntRange(0, len(s.Movements)-1).Draw(t, "withdrawn"); s.Movements[i].Kind == billing.Paid && !hasRefunds {
				s.Movements = slices.Delete(s.Movements, i, i+1)
			} else {
				s.pay(day-billing.Date(rapid.IntRange(0, 200).Draw(t, "late by")), billing.Kopecks(rapid.Int64Range(1, 9_000_000).Draw(t, "amount")))
			}
			s.export(day)
			Equal(t, "what was exported", written(s.Stored[:len(frozen)]), written(frozen))
		}
		s.settleUp(t)
	})
}
