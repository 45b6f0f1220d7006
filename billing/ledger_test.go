package billing_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

// book is one contract's facts, with the public rates unless a test adds to them.
type book struct {
	contract  billing.Contract
	rates     billing.SanctionRates
	movements []billing.Movement
	offers    billing.Offers
}

func newBook(offer billing.OfferName, rows ...billing.Rate) *book {
	return &book{
		contract: billing.Contract{ID: "1", Terms: []billing.Terms{{Offer: offer}}},
		offers:   offers(),
		rates:    billing.NewRates(slices.Concat(publicRates(), rows)).SanctionRates(),
	}
}

func (b *book) invoice(kind billing.Kind, month, issued, due, charge string) billing.Summary {
	doc := billing.Summary{
		Number: billing.Number{Year: 2025, Serial: len(b.movements) + 1}, Kind: kind, Account: billing.EnergyAccount,
		Month: Month(month), Issued: Date(issued), Due: Date(due), Charge: Money(charge), Total: Money(charge),
	}
	b.movements = append(b.movements, doc.Movement(billing.Accrued{}))
	return doc
}

// debt is a final invoice that is due on the day that it is issued.
func (b *book) debt(due, charge string) billing.Summary {
	return b.invoice(billing.Final, due[:7], due, due, charge)
}

func (b *book) pay(day, amount string, names ...billing.Number) {
	p := billing.Payment{ID: billing.PaymentID(len(b.movements) + 1), Date: Date(day)}
	b.movements = append(b.movements, p.Movement(billing.Allocation{Account: billing.EnergyAccount, Amount: Money(amount), Invoices: names}))
}

func (b *book) on(t Failer, day billing.Date) (billing.Ledger, billing.Accrual) {
	ledger := billing.Ledger{}.Advanced(b.movements, day, day)
	return ledger, Must(ledger.Accrue(b.contract, b.offers, b.rates))(t)
}

func (b *book) balance(t Failer, day string) billing.Balance {
	ledger, accrual := b.on(t, Date(day))
	return ledger.Balance("1", accrual)
}

func (b *book) unpaid(t Failer, day string) (left []billing.Money) {
	ledger, _ := b.on(t, Date(day))
	for _, debt := range ledger.Energy.Debts {
		left = append(left, debt.Unpaid())
	}
	return left
}

func (b *book) stretches(t Failer, day string, kind billing.Sanction) string {
	_, accrual := b.on(t, Date(day))
	var parts []string
	for _, debt := range accrual.Debts {
		for _, s := range debt.Stretches {
			if s.Sanction == kind {
				parts = append(parts, fmt.Sprintf("%s on %s = %s", s.Days, s.Balance, s.Amount))
			}
		}
	}
	return strings.Join(parts, "; ")
}

func TestAPaymentGoesToTheInvoiceItNamesAndThenByDueDate(t *testing.T) {
	b := newBook("fixed-price")
	b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-04-20", "200")
	b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-04-10", "100")
	third := b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-04-29", "300")
	b.pay("2025-04-01", "450", third.Number)
	Equal(t, "300 to the third, 100 to the earliest due, 50 to the next", b.unpaid(t, "2025-04-01"), "[150.00 0.00 0.00]")
	Equal(t, "the day before", b.unpaid(t, "2025-03-31"), "[200.00 100.00 300.00]")
}

func TestCreditPaysLaterInvoicesOnTheirDay(t *testing.T) {
	b := newBook("fixed-price")
	b.pay("2025-03-01", "250")
	b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-04-10", "100")
	b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-04-20", "200")
	Equal(t, "before", b.balance(t, "2025-03-21").Energy, "-250.00")
	Equal(t, "after", b.unpaid(t, "2025-03-22"), "[0.00 50.00]")
}

func TestANegativeChargeCancelsItsOwnMonthLatestDueFirst(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-03-14", "1000")
	b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-04-10", "100")
	b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-04-20", "200")
	b.invoice(billing.Final, "2025-04", "2025-05-12", "2025-05-15", "-250")
	b.invoice(billing.Correction, "2025-04", "2025-05-20", "2025-05-27", "-80")
	Equal(t, "200 and then 50", b.unpaid(t, "2025-05-12"), "[1000.00 50.00 0.00]")
	Equal(t, "50, and the other 30 as a payment", b.unpaid(t, "2025-05-20"), "[970.00 0.00 0.00]")
}

func TestOverdueByAge(t *testing.T) {
	b := newBook("dam-indexed")
	for due, charge := range map[string]string{"2025-06-30": "1", "2025-06-29": "2", "2025-05-31": "4", "2025-05-30": "8", "2025-04-01": "16", "2025-03-31": "32"} {
		b.debt(due, charge)
	}
	// Late by 0, 1, 30, 31, 90 and 91 days.
	Equal(t, "total, then by age", b.balance(t, "2025-06-30").Overdue, "{62.00 6.00 8.00 16.00 32.00}")
}

func TestWhatADocumentAsksFor(t *testing.T) {
	b := newBook("dam-indexed")
	b.invoice(billing.Planned, "2025-03", "2025-02-22", "2025-02-25", "1000")
	b.pay("2025-02-25", "400")
	b.invoice(billing.Planned, "2025-04", "2025-03-22", "2025-03-25", "700")
	final := b.invoice(billing.Final, "2025-03", "2025-04-12", "2025-04-15", "200")
	final.Total = Money("1200")
	b.pay("2025-04-12", "5000")
	// Of March's 1200, 400 is prepaid; of the 800 left, 600 is late. That day's payment comes after.
	Equal(t, "prepaid, credit used, to pay, late, overpaid, other, credit", billing.NewPayable(final, b.movements), "{400.00 0.00 800.00 600.00 0.00 700.00 0.00 0.00 0.00 }")
	next := b.invoice(billing.Planned, "2025-05", "2025-04-22", "2025-04-25", "4000")
	Equal(t, "3500 of credit", billing.NewPayable(next, b.movements), "{0.00 3500.00 500.00 0.00 0.00 0.00 0.00 0.00 0.00 }")
}

// drawBook makes a year of documents, payments and entries, around a leap day and several changes of the rate.
func drawBook(t *rapid.T) *book {
	b := newBook(rapid.SampledFrom([]billing.OfferName{"dam-indexed", "fixed-price", "cost-plus", "all-in"}).Draw(t, "offer"))
	var numbers []billing.Number
	for range rapid.IntRange(1, 25).Draw(t, "facts") {
		day := Date("2023-11-01") + billing.Date(rapid.IntRange(0, 60).Draw(t, "day")*5)
		amount := billing.Kopecks(rapid.Int64Range(1, 5_000_000).Draw(t, "amount"))
		due := (day + billing.Date(rapid.IntRange(0, 20).Draw(t, "term"))).String()
		switch rapid.IntRange(0, 6).Draw(t, "kind") {
		case 0:
			numbers = append(numbers, b.invoice(billing.Planned, day.Month().String(), day.String(), due, amount.String()).Number)
		case 1, 2:
			charge := amount.Sub(Money("15000"))
			numbers = append(numbers, b.invoice(billing.Final, (day.Month()-1).String(), day.String(), due, charge.String()).Number)
		case 3:
			kind := rapid.SampledFrom([]billing.EntryKind{billing.OpeningDebt, billing.ManualCredit, billing.Refund}).Draw(t, "entry")
			b.movements = append(b.movements, billing.Entry{ID: billing.EntryID(len(b.movements) + 1), Kind: kind, Date: day, Account: billing.EnergyAccount, Amount: amount}.Movements()...)
		default:
			b.pay(day.String(), amount.String(), numbers[rapid.IntRange(0, len(numbers)).Draw(t, "names"):]...)
		}
	}
	return b
}

func drawDay(t *rapid.T) billing.Date {
	return Date("2023-11-01") + billing.Date(rapid.IntRange(0, 420).Draw(t, "date"))
}

func TestDebtsLessPaymentsEqualTheBalance(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, day := drawBook(t), drawDay(t)
		var sum billing.Money
		for _, m := range b.movements {
			if m.Date <= day {
				sum = sum.Add(m.Amount)
			}
		}
		ledger, _ := b.on(t, day)
		Equal(t, "balance", ledger.Energy.Owed(), sum.String())
		Equal(t, "statement", billing.Statements(b.movements, billing.Period{From: day - 30, To: day})[0].Closing, sum.String())
		if len(ledger.Open()) > 0 {
			Equal(t, "credit beside an open debt", ledger.Energy.Credit, "0.00")
		}
	})
}

func TestTheOrderOfFactsChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, day := drawBook(t), drawDay(t).String()
		want := fmt.Sprint(b.balance(t, day), b.unpaid(t, day))
		b.movements = rapid.Permutation(b.movements).Draw(t, "order")
		for i := range b.movements { // payments are numbered as they are imported
			if b.movements[i].Kind == billing.Paid {
				b.movements[i].Ref = billing.PaymentID(i).String()
			}
		}
		Equal(t, "balance", fmt.Sprint(b.balance(t, day), b.unpaid(t, day)), want)
	})
}

func TestAStoredCheckpointGivesTheSameBalanceAsAllHistory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := drawBook(t)
		var checkpoint billing.Ledger
		for day := Date("2023-11-01"); day < Date("2024-12-01"); day += billing.Date(rapid.IntRange(1, 60).Draw(t, "step")) {
			ledger := checkpoint.Advanced(b.movements, day, day)
			accrual := Must(ledger.Accrue(b.contract, offers(), b.rates))(t)
			Equal(t, day.String(), ledger.Balance("1", accrual), fmt.Sprint(b.balance(t, day.String())))
			checkpoint = billing.Ledger{}
			NoError(t, json.Unmarshal(Must(json.Marshal(ledger.Fold(accrual)))(t), &checkpoint))
		}
	})
}

func TestOnlyAFoldedDebtThatNoClaimSetOutCallsForAReplay(t *testing.T) {
	penalty := func(amount string) billing.Accrued { return billing.Accrued{Penalty: Money(amount)} }
	claim := billing.Claim{Accrued: penalty("30"), Debts: []billing.DebtAccrual{
		{Debt: billing.Debt{Ref: "paid"}, Accrued: penalty("10")}, {Debt: billing.Debt{Ref: "open"}, Accrued: penalty("20")},
	}}
	checkpoint := func(folded string) billing.Ledger {
		return billing.Ledger{Folded: penalty(folded), Energy: billing.Book{Debts: []billing.Debt{{Ref: "open"}, {Ref: "new"}}}}
	}
	Equal(t, "never late", checkpoint("0").SetOutBy(nil), "true")
	Equal(t, "late, but never invoiced", checkpoint("0.01").SetOutBy(nil), "false")
	Equal(t, "as invoiced", checkpoint("10").SetOutBy([]billing.Claim{claim}), "true")
	Equal(t, "grown before it was paid", checkpoint("12").SetOutBy([]billing.Claim{claim}), "false")
	Equal(t, "put right by a late import", checkpoint("8").SetOutBy([]billing.Claim{claim}), "false")
}

func TestWhatWasPaidOfAVoidPrepaymentCanBeTakenBackAfterLaterPayments(t *testing.T) {
	day := Date("2025-04-01")
	ledger := billing.Ledger{}.Advanced([]billing.Movement{
		{Date: day, Kind: "planned", Ref: "void", Account: billing.EnergyAccount, Amount: Money("100"), Lapsed: true},
		{Date: day + 1, Kind: billing.Paid, Account: billing.EnergyAccount, Amount: Money("-100")},
		{Date: day + 2, Kind: billing.Paid, Account: billing.EnergyAccount, Amount: Money("-10")},
		{Date: day + 3, Kind: "charge", Ref: "real", Account: billing.EnergyAccount, Amount: Money("50")},
	}, day+3, day+3)
	open := ledger.Open()
	Equal(t, "open debts", len(open), "1")
	Equal(t, "what is left", open[0].Ref+" "+open[0].Unpaid().String(), "void 40.00")
}
