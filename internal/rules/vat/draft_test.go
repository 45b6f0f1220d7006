package vat_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/vat"
)

var march, april = Month("2026-03"), Month("2026-04")

// prepaidMarch has 120,000.00 paid on 25 February for 20,000 kWh at 5.00, and some kWh delivered at 5.20.
func prepaidMarch(method vat.Method, kwh int64) *story {
	s := newStory(method)
	s.issue(billing.Planned, march, Date("2026-02-22"), energy(20_000_000, 500_000))
	s.pay(Date("2026-02-25"), Money("120000"))
	s.issue(billing.Final, march, Date("2026-04-12"), energy(kwh*1000, 520_000))
	return s
}

const (
	advance = `
ПН 1 2026-02-25, by 2026-03-18, seller
  1: 20000 × 5.00 = 100000.00 + 20000.00`
	repricedWithSurplus = advance + `
РК 2 2026-03-31, by 2026-04-18, seller, to 1
  1: -20000 × 5.00 = -100000.00 + -20000.00 (104/1)
  2: 18000 × 5.20 = 93600.00 + 18720.00 (104/1)
  3: 1280 × 5.00 = 6400.00 + 1280.00 (104/1)`
	repricedWhole = advance + `
РК 2 2026-03-31, by 2026-04-18, seller, to 1
  1: -20000 × 5.00 = -100000.00 + -20000.00 (104/1)
  2: 19230.769231 × 5.20 = 100000.00 + 20000.00 (104/1)`
)

func TestAnOverpaidMonthIsTheSameByBothMethods(t *testing.T) {
	t.Parallel()
	for _, method := range []vat.Method{vat.Cash, vat.FirstEvent} {
		s := prepaidMarch(method, 18_000)
		Equal(t, "before the act is issued", written(s.draft(Date("2026-04-11"))), advance)
		s.refund(Date("2026-04-20"), Money("7680"))
		Equal(t, string(method), written(s.draft(Date("2026-04-20"))), repricedWithSurplus+`
РК 3 2026-04-20, by 2026-05-08, buyer, to 1
  3: -1280 × 5.00 = -6400.00 + -1280.00 (103/1)`)
	}
}

func TestTheUnpaidRestIsTaxedOnPaymentOrOnDelivery(t *testing.T) {
	t.Parallel()
	for method, heading := range map[vat.Method]string{vat.Cash: "2026-04-15, by 2026-05-05", vat.FirstEvent: "2026-03-31, by 2026-04-18"} {
		s := prepaidMarch(method, 23_000)
		s.pay(Date("2026-04-15"), Money("23520"))
		Equal(t, string(method), written(s.draft(Date("2026-04-20"))), repricedWhole+"\nПН 3 "+heading+", seller\n  1: 3769.230769 × 5.20 = 19600.00 + 3920.00")
	}
}

func TestWhatFollowsAnExportedMonth(t *testing.T) {
	t.Parallel()
	day := Date("2026-05-20")
	correct := func(kwh, price int64) func(*story) {
		return func(s *story) { s.issue(billing.Correction, march, day, energy(kwh*1000, price)) }
	}
	for name, c := range map[string]struct {
		method vat.Method
		kwh    int64
		then   func(*story)
		want   string
	}{
		"a part refund": {vat.Cash, 18_000, func(s *story) { s.refund(day, Money("1680")) }, `
РК 3 2026-05-20, by 2026-06-07, buyer, to 1
  3: -1280 × 5.00 = -6400.00 + -1280.00 (102/1)
  4: 1000 × 5.00 = 5000.00 + 1000.00 (102/1)`},
		"the next month uses the advance": {vat.Cash, 18_000, func(s *story) { s.issue(billing.Final, april, day, energy(9_000_000, 400_000)) }, `
РК 3 2026-04-30, by 2026-05-18, seller, to 1
  3: -1280 × 5.00 = -6400.00 + -1280.00 (104/1)
  4: 1600 × 4.00 = 6400.00 + 1280.00 (104/1)`},
		"the next month has the advance's price": {vat.Cash, 18_000, func(s *story) { s.issue(billing.Final, april, day, energy(1_000_000, 500_000)) }, ""},
		"a lower price frees money": {vat.Cash, 23_000, correct(23_000, 400_000), `
РК 3 2026-05-20, by 2026-06-18, seller, to 1
  2: -19230.769231 × 5.20 = -100000.00 + -20000.00 (104/1)
  3: 23000 × 4.00 = 92000.00 + 18400.00 (104/1)
  4: 1600 × 5.00 = 8000.00 + 1600.00 (104/1)`},
		"more energy waits for its money": {vat.Cash, 23_000, correct(24_000, 520_000), ""},
		"more energy is taxed at once": {vat.FirstEvent, 23_000, correct(24_000, 520_000), `
РК 4 2026-05-20, by 2026-06-18, seller, to 3
  1: -3769.230769 × 5.20 = -19600.00 + -3920.00 (102/1)
  2: 4769.230769 × 5.20 = 24800.00 + 4960.00 (102/1)`},
		"a payment pays the debt and more": {vat.Cash, 23_000, func(s *story) { s.pay(day, Money("23620.05")) }, `
ПН 3 2026-05-20, by 2026-06-18, seller
  1: 3769.230769 × 5.20 = 19600.00 + 3920.00
  2: 16.032692 × 5.20 = 83.37 + 16.68`},
		"a charge is a line of its own": {vat.FirstEvent, 20_000, func(s *story) {
			s.issue(billing.Final, april, day, energy(1_000_000, 431_377), charge("Розподіл", 50_000))
		}, `
ПН 4 2026-04-30, by 2026-05-18, seller
  1: 1000 × 4.31377 = 4313.77 + 862.75
  2: 1 × 500.00 = 500.00 + 100.00 Розподіл`},
		"the payment was not this contract's": {vat.Cash, 23_000, func(s *story) { s.Movements = slices.Delete(s.Movements, 1, 2) }, `
РК 3 2026-05-20, by 2026-06-07, buyer, to 1, revising
  2: -19230.769231 × 5.20 = -100000.00 + -20000.00 (103/1)`},
		"the payment is imported anew": {vat.Cash, 23_000, func(s *story) { s.Movements[1].Ref = "P99" }, ""},
	} {
		s := prepaidMarch(c.method, c.kwh)
		s.export(Date("2026-04-12"))
		c.then(s)
		Equal(t, name, written(s.draft(day)), c.want)
		Equal(t, name+": cases and faults", fmt.Sprint(s.reasons(), vat.Check(s.Stored)), "[]")
	}
}

func TestARevisionKeepsTheDayOnWhichItWasFound(t *testing.T) {
	t.Parallel()
	s := prepaidMarch(vat.Cash, 23_000)
	s.export(Date("2026-04-12"))
	payment := s.Movements[1]
	s.Movements = slices.Delete(s.Movements, 1, 2)
	s.draft(Date("2026-04-14"))
	Contains(t, written(s.export(Date("2026-04-25"))), "РК 3 2026-04-14")
	s.Movements = append(s.Movements, payment)
	Contains(t, written(s.draft(Date("2026-04-26"))), "ПН 4 2026-02-25", "РК 5 2026-03-31, by 2026-04-18, seller, to 4")
}

func TestEachMonthGoesByTheMethodOfItsLastDay(t *testing.T) {
	t.Parallel()
	s := prepaidMarch(vat.Cash, 23_000)
	s.Settings.Methods = append(s.Settings.Methods, vat.DatedMethod{From: april.First(), Method: vat.FirstEvent})
	s.issue(billing.Final, april, Date("2026-05-12"), energy(1_000_000, 400_000))
	s.pay(Date("2026-05-15"), Money("28320"))
	Equal(t, "documents", written(s.draft(Date("2026-05-20"))), repricedWhole+`
ПН 3 2026-04-30, by 2026-05-18, seller
  1: 1000 × 4.00 = 4000.00 + 800.00
ПН 4 2026-05-15, by 2026-06-05, seller
  1: 3769.230769 × 5.20 = 19600.00 + 3920.00`)
}

func TestWhatIsLeftToAPerson(t *testing.T) {
	t.Parallel()
	day := Date("2026-04-20")
	edit := func(change func(*billing.Document)) func(*story) {
		return func(s *story) {
			final := s.Documents["2026-000003"]
			change(&final)
			s.Documents["2026-000003"] = final
		}
	}
	for want, c := range map[string]struct {
		change  func(*story)
		drafted int
	}{
		"2026-02-25 by 2026-03-18: it is not stated whether ТОВ Покупець pays VAT": {func(s *story) { s.Consumer.VATNumber = "" }, 0},
		"was 990010126551 and is none":              {func(s *story) { s.Consumer.VATNumber, s.Consumer.NotVATPayer = "", true }, 0},
		"from before vat.first_day":                 {func(s *story) { s.Settings.FirstDay = march.First() }, 0},
		"2026-000003 is exempt from VAT":            {edit(func(d *billing.Document) { d.VATRate = billing.NoVAT }), 1},
		"2026-000003 has VAT at 7%":                 {edit(func(d *billing.Document) { d.VATRate = "7" }), 1},
		"2026-000003 has a line below zero":         {edit(func(d *billing.Document) { d.Lines = append(d.Lines, charge("Знижка", -100)) }), 1},
		"no invoice to take a price from":           {func(s *story) { s.Movements = s.Movements[1:2] }, 0},
		"is 5.00 UAH more than the tax invoices":    {func(s *story) { s.refund(day, Money("120005")) }, 3},
		"the VAT on entry E4 (credit of 60.00 UAH)": {func(s *story) { s.move(billing.MovementKind(billing.ManualCredit), "E", day, Money("-60")) }, 2},
		"its money went to another contract":        {func(s *story) { s.move(billing.MovementKind(billing.TransferOut), "E", day, Money("60")) }, 2},
		"over 1095 days old": {func(s *story) {
			s.refund(Date("2029-02-25"), Money("60"))
		}, 2},
		"a decrease for a buyer that pays no VAT": {func(s *story) {
			s.Consumer.VATNumber, s.Consumer.NotVATPayer, s.Settings.FirstDay = "", true, Date("2026-02-23")
			edit(func(d *billing.Document) { d.Consumer = s.Consumer })(s)
			s.refund(day, Money("60"))
		}, 2},
	} {
		s := prepaidMarch(vat.Cash, 18_000)
		c.change(s)
		Equal(t, want+": drafts", len(s.draft(Date("2029-03-01"))), strconv.Itoa(c.drafted))
		Contains(t, s.reasons(), want)
	}
}

func TestMoneyForAnOpeningDebtIsKeptOutOfTheDrafts(t *testing.T) {
	t.Parallel()
	s := newStory(vat.Cash)
	s.move(billing.MovementKind(billing.ManualCharge), "E", Date("2026-02-01"), Money("600"))
	s.issue(billing.Planned, march, Date("2026-02-22"), energy(20_000_000, 500_000))
	s.pay(Date("2026-02-25"), Money("120600"))
	Equal(t, "documents", written(s.draft(Date("2026-02-25"))), advance)
	Contains(t, s.reasons(), "the tax invoice for 600.00 UAH of payment P3 is not drafted: it pays E1")
	for _, c := range s.cases {
		s.Handled = append(s.Handled, vat.Handling{Key: c.Key})
	}
	Equal(t, "once they are dealt with", written(s.draft(Date("2026-02-26")))+s.reasons(), advance)
}

func TestDeadlines(t *testing.T) {
	t.Parallel()
	settings := vat.Settings{PeacetimeFrom: Date("2027-02-01")}
	for day, want := range map[string]string{
		"2026-12-15": "2027-01-05", "2026-12-16": "2027-01-18", "2027-01-31": "2027-02-18", "2027-02-01": "2027-02-28", "2027-02-16": "2027-03-15",
	} {
		Equal(t, day, settings.Deadline(Date(day)), want)
	}
	s := prepaidMarch(vat.Cash, 18_000)
	s.Settings.PeacetimeFrom = april.First()
	s.refund(Date("2026-04-20"), Money("7680"))
	Contains(t, written(s.draft(Date("2026-04-20"))), "by 2026-05-05, buyer")
}

func TestCheckSeesDamage(t *testing.T) {
	t.Parallel()
	for want, damage := range map[string]func(docs []vat.Document){
		"ПН 1: in line 1, 20000 × 5 is not 100000.01": func(docs []vat.Document) { docs[0].Lines[0].Net = Money("100000.01") },
		"РК 2: in line 3, 1290.00 is not the VAT":     func(docs []vat.Document) { docs[1].Lines[2].VAT = Money("1290") },
		"РК 2: its rows do not fit":                   func(docs []vat.Document) { docs[1].Lines[0].Number = 7 },
		"РК 2: it does not follow":                    func(docs []vat.Document) { docs[1].Corrects.Number = 7 },
	} {
		docs := prepaidMarch(vat.Cash, 18_000).draft(Date("2026-04-12"))
		damage(docs)
		Contains(t, vat.Check(docs), want)
	}
}
