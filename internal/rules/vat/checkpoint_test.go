package vat_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/byacts"
	"rakhunok/internal/rules/vat"
)

// drawYear gives more months than drawFacts, fewer corrections, payments that name a month, and energy fed in.
func drawYear(t *rapid.T) []fact {
	var facts []fact
	for month := firstMonth; month < firstMonth+7; month++ {
		planned, final, bought := drawLines(t), drawLines(t), billing.Kopecks(rapid.Int64Range(-90_000_000, 40_000_000).Draw(t, "bought"))
		if month == firstMonth || rapid.Bool().Draw(t, "prepaid") {
			facts = append(facts, fact{(month - 1).Day(22), func(s *story) { s.issue(billing.Planned, month, (month - 1).Day(22), planned...) }})
		}
		facts = append(facts, fact{(month + 1).Day(12), func(s *story) {
			if doc := s.issue(billing.Final, month, (month + 1).Day(12), final...); bought.Sign() > 0 {
				s.buyWith(doc, bought)
			}
		}})
		if day := (month + 2).Day(20); rapid.IntRange(0, 7).Draw(t, "corrected") == 0 {
			facts = append(facts, fact{day, func(s *story) { s.issue(billing.Correction, month, day, planned...) }})
		}
	}
	for range rapid.IntRange(0, 14).Draw(t, "payments") {
		day, amount := (firstMonth-1).Day(22)+billing.Date(rapid.IntRange(0, 240).Draw(t, "day")), billing.Kopecks(rapid.Int64Range(1, 60_000_000).Draw(t, "amount"))
		aim := billing.Aim{Month: day.Month() + billing.Month(rapid.IntRange(-2, 1).Draw(t, "month"))}
		facts = append(facts, fact{day, func(s *story) {
			s.pay(day, amount)
			s.Movements[len(s.Movements)-1].Aims = []billing.Aim{aim}
		}})
	}
	slices.SortStableFunc(facts, func(a, b fact) int { return cmp.Compare(a.day, b.day) })
	return facts
}

func (s *story) buyWith(final billing.Document, total billing.Money) {
	s.serial++
	act := final.Summary
	act.Number.Serial, act.Kind, act.Account, act.Total, act.Charge = s.serial, billing.Purchase, billing.PurchaseAccount, total, total.Neg()
	act.Netted, act.SetOff = true, billing.Kopecks(min(total.Kopecks(), final.Total.Kopecks()))
	s.Movements = append(s.Movements, act.Movement(billing.Accrued{}))
}

// since returns the facts that drafting from a checkpoint is given.
func (s *story) since(from vat.Checkpoint) vat.Facts {
	f := s.Facts
	f.From, f.Stored = from, slices.DeleteFunc(slices.Clone(f.Stored), func(doc vat.Document) bool { return !from.Follows(doc) })
	f.Movements = slices.DeleteFunc(slices.Clone(f.Movements), func(m billing.Movement) bool { return m.Date <= from.Through() })
	return f
}

func TestDraftingFromACheckpointGivesWhatTheWholeHistoryDoes(t *testing.T) {
	t.Parallel()
	resumed := 0
	rapid.Check(t, func(t *rapid.T) {
		s := newStory(rapid.SampledFrom([]vat.Method{vat.Cash, vat.FirstEvent}).Draw(t, "method"))
		facts := drawYear(t)
		var from vat.Checkpoint
		for i, f := range facts {
			if f.happen(s); i+1 < len(facts) && facts[i+1].day == f.day {
				continue
			}
			s.Day = f.day
			if !from.Footing.Takes(s.since(from).Movements) {
				from = vat.Checkpoint{}
			}
			whole, part := vat.Draft(s.Facts), vat.Draft(s.since(from))
			kept := func(docs []vat.Document) []vat.Document {
				return slices.DeleteFunc(slices.Clone(docs), func(doc vat.Document) bool { return from.Follows(doc) || doc.Exported != 0 })
			}
			Equal(t, "the drafts that it follows", written(part.Drafts), written(slices.DeleteFunc(slices.Clone(whole.Drafts), func(doc vat.Document) bool { return !from.Follows(doc) })))
			Equal(t, "how many others there are", len(kept(whole.Drafts)), fmt.Sprint(len(kept(s.Stored))))
			if from.Through() != 0 {
				resumed++
			}
			if s.draft(f.day); rapid.Bool().Draw(t, "export") {
				s.export(f.day)
			}
			if part.Checkpoint != nil {
				from = vat.Checkpoint{}
				NoError(t, json.Unmarshal(Must(json.Marshal(part.Checkpoint))(t), &from))
			}
		}
	})
	Equal(t, "some went from a checkpoint", resumed > 100, "true")
}

func TestTheTwoFootingsDifferByTheUnsettledPlannedInvoices(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		s := newStory(vat.Cash)
		for _, f := range rapid.OneOf(rapid.Custom(drawYear), rapid.Custom(drawFacts)).Draw(t, "facts") {
			f.happen(s)
			footing, _ := byacts.Footing{}.Advanced(s.Movements, f.day, f.day)
			Equal(t, "owed by acts", footing.Owed(), footing.Ledger.Energy.Owed().Sub(footing.Ledger.Unsold()).String())
		}
	})
}

func TestNoMoneyStaysAnAdvanceOnceTheLedgerIsClear(t *testing.T) {
	t.Parallel()
	s := newStory(vat.FirstEvent)
	s.issue(billing.Planned, april, Date("2026-03-22"), energy(10_800_000, 500_000))
	s.issue(billing.Final, march, Date("2026-04-12"), energy(3_600_000, 500_000))
	s.pay(Date("2026-04-22"), Money("21000"))
	s.pay(Date("2026-05-07"), Money("57000"))
	s.refund(Date("2026-05-11"), Money("24000"))
	s.Movements[4].Reopens = true
	s.issue(billing.Final, april, Date("2026-05-12"), energy(4_000_000, 500_000))
	s.issue(billing.Final, april+1, Date("2026-06-12"), energy(4_800_000, 500_000))
	s.pay(Date("2026-06-13"), Money("20400"))
	var total billing.Money
	for _, doc := range s.draft(Date("2026-06-13")) {
		total = total.Add(doc.Total())
	}
	Equal(t, "the documents' total is the acts'", total, "74400.00")
}
