package vat_test

import (
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/vat"
)

// amend changes an issued document, and its movement with it.
func (s *story) amend(number string, change func(*billing.Document)) {
	doc := s.Documents[number]
	change(&doc)
	s.Documents[number] = doc
	for i, m := range s.Movements {
		if m.Ref == number {
			s.Movements[i] = doc.Movement(billing.Accrued{})
		}
	}
}

// buy is a purchase act of March for some energy fed in, of which a part is set off at once.
func (s *story) buy(total, setOff string) {
	s.move(billing.MovementKind(billing.Purchase), "A", march.Last(), Money(total).Neg())
	purchase := &s.Movements[len(s.Movements)-1]
	purchase.Month, purchase.SetOff = march, Money(setOff)
}

func TestAPaymentPaysTheMonthThatItNames(t *testing.T) {
	t.Parallel()
	s := newStory(vat.Cash)
	s.issue(billing.Final, march, Date("2026-04-12"), energy(1_000_000, 500_000))
	named := s.issue(billing.Final, april, Date("2026-05-12"), energy(1_000_000, 400_000))
	s.pay(Date("2026-05-15"), Money("5400"))
	s.Movements[2].Pays = []billing.Number{named.Number}
	Equal(t, "documents", written(s.draft(Date("2026-05-15"))), `
ПН 1 2026-05-15, by 2026-06-05, seller
  1: 1000 × 4.00 = 4000.00 + 800.00
  2: 100 × 5.00 = 500.00 + 100.00`)
}

func TestAnActOfItsIssueDayMovesOnlyTheRepricing(t *testing.T) {
	t.Parallel()
	onIssueDay := func(d *billing.Document) { d.ActDate = d.Issued }
	s := prepaidMarch(vat.FirstEvent, 23_000)
	s.amend("2026-000003", onIssueDay)
	Contains(t, written(s.draft(Date("2026-04-12"))), "ПН 2 2026-03-31", "РК 3 2026-04-12")

	s = prepaidMarch(vat.Cash, 18_000)
	s.amend("2026-000003", onIssueDay)
	s.refund(Date("2026-04-05"), Money("7680"))
	Contains(t, written(s.draft(Date("2026-04-12"))), "РК 2 2026-04-05, by 2026-05-05, seller", "РК 3 2026-04-05, by 2026-04-23, buyer")
}

func TestWhatIsOwedForEnergyFedInPaysLaterDebtsOnly(t *testing.T) {
	t.Parallel()
	s := newStory(vat.Cash)
	s.issue(billing.Final, march, Date("2026-04-12"), energy(1_000_000, 500_000))
	s.buy("7200", "6000")
	s.issue(billing.Final, april, Date("2026-05-12"), energy(1_000_000, 400_000))
	const setOff = `
ПН 1 2026-03-31, by 2026-04-18, seller
  1: 1000 × 5.00 = 5000.00 + 1000.00`
	Equal(t, "in April", written(s.draft(Date("2026-04-12"))), setOff)
	Equal(t, "in May", written(s.export(Date("2026-05-12"))), setOff+`
ПН 2 2026-05-01, by 2026-06-05, seller
  1: 250 × 4.00 = 1000.00 + 200.00`)

	s.move(billing.MovementKind(billing.Payout), "E", Date("2026-05-20"), Money("1200"))
	Equal(t, "paid out after all", written(s.draft(Date("2026-05-20"))), `
РК 3 2026-05-20, by 2026-06-07, buyer, to 2
  1: -250 × 4.00 = -1000.00 + -200.00 (103/1)`)
}

func TestAnAdvanceTakesNoPriceFromAnExemptInvoice(t *testing.T) {
	t.Parallel()
	s := newStory(vat.Cash)
	s.issue(billing.Planned, march, Date("2026-02-22"), energy(1_000_000, 500_000))
	s.amend("2026-000001", func(d *billing.Document) { d.VATRate = billing.NoVAT })
	s.pay(Date("2026-02-25"), Money("9000"))
	Equal(t, "documents", written(s.draft(Date("2026-02-25"))), "")
	Contains(t, s.reasons(), "9000.00 UAH of payment P2 is not drafted: 2026-000001 is exempt")
}

func (s *story) handleAll(day billing.Date) {
	s.draft(day)
	for _, c := range s.cases {
		s.Handled = append(s.Handled, vat.Handling{Key: c.Key})
	}
}

func TestMoneyThatWasTaxedByHandIsNotTaxedAgain(t *testing.T) {
	t.Parallel()
	day := Date("2026-02-26")
	s := newStory(vat.Cash)
	s.pay(Date("2026-02-25"), Money("6000"))
	s.handleAll(day)
	s.issue(billing.Planned, march, day, energy(1_000_000, 500_000))
	Equal(t, "once it has a price", written(s.draft(day)), "")
	Contains(t, s.reasons(), "6000.00 UAH of payment P1 is not drafted: some of its money was dealt with by hand")

	for debt, want := range map[string]string{"900": "total by -300.00 UAH", "100": "total by 500.00 UAH"} {
		s = newStory(vat.Cash)
		s.move(billing.MovementKind(billing.ManualCharge), "E", Date("2026-02-01"), Money("600"))
		s.issue(billing.Planned, march, Date("2026-02-22"), energy(20_000_000, 500_000))
		s.pay(Date("2026-02-25"), Money("120600"))
		s.handleAll(day)
		s.export(day)
		s.Movements[0].Amount = Money(debt)
		Equal(t, "once the debt is "+debt, written(s.draft(day)), "")
		Contains(t, s.reasons(), want, "the tax invoice for "+debt+".00 UAH")
	}
}

func TestACorrectionThatWasMadeByHandIsNotDraftedAfterAll(t *testing.T) {
	t.Parallel()
	s := prepaidMarch(vat.Cash, 18_000)
	s.amend("2026-000003", func(d *billing.Document) { d.VATRate = "7" })
	s.handleAll(Date("2026-04-12"))
	s.amend("2026-000003", func(d *billing.Document) { d.VATRate = "" })
	s.refund(Date("2026-04-20"), Money("60"))
	Equal(t, "documents", written(s.draft(Date("2026-04-20"))), advance)
	Contains(t, s.reasons(), "2026-04-20", "was made by hand")
}

func TestAPartOfALargeChargeTakesMoreDecimals(t *testing.T) {
	t.Parallel()
	s := newStory(vat.Cash)
	s.issue(billing.Final, march, Date("2026-04-12"), charge("Розподіл", 30_000_000))
	s.pay(Date("2026-04-15"), Money("120"))
	Contains(t, written(s.draft(Date("2026-04-15"))), "1: 0.000333333333 × 300000.00 = 100.00 + 20.00")
}
