package billing_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func (b *book) movement(ref string) *billing.Movement {
	return &b.movements[slices.IndexFunc(b.movements, func(m billing.Movement) bool { return m.Ref == ref })]
}

// replace cancels a document on a day, and issues another in its place.
func (b *book) replace(ref, day, due, charge string) billing.Summary {
	old := b.movement(ref)
	old.Voided = Date(day)
	forerunner := *old
	doc := b.invoice(billing.Kind(old.Kind), old.Month.String(), day, due, charge)
	heir := b.movement(doc.Number.String())
	heir.Replaces, heir.Replaced = Number(ref), append(slices.Clone(forerunner.Replaced), forerunner)
	return doc
}

// drawTangledBook adds to drawBook what makes money change its place: replacements, lapsed prepayments, agreements and set-offs.
func drawTangledBook(t *rapid.T) *book {
	b := drawBook(t)
	for range rapid.IntRange(0, 6).Draw(t, "twists") {
		m := b.movements[rapid.IntRange(0, len(b.movements)-1).Draw(t, "fact")]
		if !m.Kind.IsDocument() || m.Voided != 0 || m.Kind == "purchase" {
			continue
		}
		day, amount := m.Date+billing.Date(rapid.IntRange(0, 40).Draw(t, "later")), billing.Kopecks(rapid.Int64Range(1, 3_000_000).Draw(t, "sum"))
		switch rapid.IntRange(0, 3).Draw(t, "twist") {
		case 0:
			b.replace(m.Ref, day.String(), (day + 7).String(), amount.String())
		case 1:
			b.movement(m.Ref).Lapsed = m.Kind == "planned"
		case 2:
			a := billing.Agreement{ID: billing.AgreementID(len(b.movements)), Date: day, Account: billing.EnergyAccount, Debts: []string{m.Ref}}
			a.Schedule = billing.Schedule{{Due: day + 10, Amount: amount}, {Due: day + 40, Amount: amount}}
			b.movements = append(b.movements, a.Movement())
		default:
			act := b.invoice(billing.Purchase, m.Month.String(), day.String(), (day + 5).String(), amount.Neg().String())
			b.movement(act.Number.String()).SetOff = billing.Kopecks(amount.Kopecks() / 2)
		}
	}
	return b
}

func TestADebtLessItsClearingsIsUnpaidAndAPaymentIsItsClearingsAndItsCredit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, day := drawTangledBook(t), Date("2025-06-01")
		ledger := billing.Ledger{}.Advanced(b.movements, day, day)
		items := ledger.Items(billing.DemandRules{})
		for _, m := range b.movements {
			if m.Voided != 0 || m.Kind == "purchase" || m.Kind == billing.Agreed {
				continue
			}
			left := m.Amount
			for _, c := range ledger.Energy.Clearings {
				switch m.Ref {
				case c.To:
					left = left.Sub(c.Amount)
				case c.From:
					left = left.Add(c.Amount)
				}
			}
			var open billing.Money
			for _, item := range items.Named(m.Ref) {
				open = open.Add(item.Unpaid)
			}
			for _, fund := range ledger.Energy.Funds {
				if fund.Ref == m.Ref {
					open = open.Sub(fund.Amount)
				}
			}
			Equal(t, "what is left of "+m.Ref, left, open.String())
		}
	})
}

func TestACheckpointHasTheItemsOfAReplay(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, today := drawTangledBook(t), Date("2025-06-01")
		rules, stored := billing.DemandRules{Least: Money("3000")}, drawDay(t)
		ledger := billing.Ledger{}.Advanced(b.movements, stored, today)
		var checkpoint billing.Ledger
		NoError(t, json.Unmarshal(Must(json.Marshal(ledger.Fold(Must(ledger.Accrue(b.contract, b.offers, b.rates))(t))))(t), &checkpoint))
		describe := func(start billing.Ledger) string {
			now := start.Advanced(b.movements, today, today)
			return fmt.Sprint(string(Must(json.Marshal(now.Items(rules)))(t)), now.Energy.Funds, now.Unsold())
		}
		Equal(t, "items, credit and prepayments", describe(checkpoint), describe(billing.Ledger{}))
	})
}

func TestAReissueOfTheSameSumMovesNoMoney(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, day := drawBook(t), "2025-06-01"
		old := b.movements[rapid.IntRange(0, len(b.movements)-1).Draw(t, "fact")]
		if !old.Kind.IsDocument() {
			return
		}
		want := fmt.Sprint(b.unpaid(t, day))
		b.replace(old.Ref, "2025-05-01", "2025-05-08", old.Amount.String())
		Equal(t, "unpaid", b.unpaid(t, day), want)
	})
}
